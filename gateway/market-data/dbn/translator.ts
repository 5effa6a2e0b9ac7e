import type { VendorEvent } from '../../market/events.js';
import type { Product } from '../../rulebook/products.js';
import { isOptionSymbol } from '../../rulebook/symbols.js';
import { Book, BookFlag, RecordType } from './layout.js';
import { definitionOf, phaseOf, statisticOf } from './messages.js';
import type { DbnReader } from './reader.js';
import { Symbology } from './symbology.js';

const TRADE_ACTION = 'T'.charCodeAt(0);
/** Most updates change only a size. The same prices are still said this often, in case they were refused or forgotten. */
const REPEAT_MS = 1000;

/** What was last said of one instrument. */
class Said {
  bidNanos: number | undefined = undefined;
  askNanos: number | undefined = undefined;
  quoteMs = -Infinity;
  tradeMs = -Infinity;
  tradeType = 0;
}

/** Turns DBN records, of one stream or of several in order of time, into the market's events. */
export class Translator {
  readonly symbology: Symbology;
  private readonly said = new Map<string, Said>();

  /** Records of other products are skipped. With none, only what could be no contract's is. */
  constructor(
    products: readonly Product[] | undefined,
    private readonly emit: (event: VendorEvent) => void,
  ) {
    this.symbology = new Symbology(products);
  }

  /** Returns whether the record is about one of the products. */
  take(record: DbnReader): boolean {
    const { type } = record;
    if (type === RecordType.Mapping || type === RecordType.Definition) this.symbology.learn(record);
    const symbol = Number.isNaN(record.receivedMs) ? '' : this.symbology.symbolOf(record);
    if (symbol === '') return false;
    if (type === RecordType.Status) {
      // Options follow their future, and there are thousands of them.
      const phase = isOptionSymbol(symbol) ? undefined : phaseOf(record);
      if (phase) this.emit({ type: 'exchangeStatus', symbol, phase, atMs: Math.floor(record.receivedMs) });
    } else if (type === RecordType.Statistic || type === RecordType.Definition) {
      const event = type === RecordType.Statistic ? statisticOf(record, symbol) : definitionOf(record, symbol);
      if (event) this.emit(event);
    } else this.takeBook(record, symbol);
    return true;
  }

  private takeBook(record: DbnReader, symbol: string): void {
    const flags = record.u8(Book.Flags);
    let said = this.said.get(symbol);
    if (said === undefined) this.said.set(symbol, (said = new Said()));
    const isTrade = record.type === RecordType.Trade || record.u8(Book.Action) === TRADE_ACTION;
    if (isTrade && !(flags & BookFlag.Snapshot)) this.takeTrade(record, symbol, said);
    // Within one of the exchange's events a book may be half changed.
    if (record.type === RecordType.Trade || !(flags & BookFlag.EndsEvent)) return;
    const bidNanos = flags & BookFlag.MayBeBad ? undefined : record.nanos(Book.Bid);
    const askNanos = flags & BookFlag.MayBeBad ? undefined : record.nanos(Book.Ask);
    const isSame = bidNanos === said.bidNanos && askNanos === said.askNanos;
    if (isSame && record.receivedMs < said.quoteMs + REPEAT_MS) return;
    said.bidNanos = bidNanos;
    said.askNanos = askNanos;
    said.quoteMs = record.receivedMs;
    this.emit({ type: 'quote', symbol, bidNanos, askNanos });
  }

  /** A file of quotes has the trades too. Beside a file of trades, the first to give an instant's trades gives them all. */
  private takeTrade(record: DbnReader, symbol: string, said: Said): void {
    const priceNanos = record.nanos(Book.Price);
    if (priceNanos === undefined || (record.type !== said.tradeType && record.receivedMs <= said.tradeMs)) return;
    said.tradeType = record.type;
    said.tradeMs = record.receivedMs;
    this.emit({ type: 'trade', symbol, priceNanos, quantity: record.u32(Book.Size) });
  }
}

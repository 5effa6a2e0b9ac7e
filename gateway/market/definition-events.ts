import { each, type Work } from '../platform/work.js';
import { yearOf } from '../rulebook/dates.js';
import { type Product, productOf } from '../rulebook/products.js';
import { parseSymbol } from '../rulebook/symbols.js';
import { formatNanos } from '../units/price.js';
import type { Difference } from './contracts.js';
import { isOfContract } from './definitions.js';
import type { DefinitionEvent } from './events.js';
import { tickOf } from './instruments.js';
import type { MarketState } from './state.js';

/** Takes in the exchange's definitions, and compares them with the config. */
export class DefinitionEvents {
  /** By symbol. Each holds until its contract ends. */
  private readonly found = new Map<string, Difference[]>();

  constructor(
    private readonly state: MarketState,
    private readonly products: readonly Product[],
  ) {}

  /** One for each product and kind, which tells of the first contract and counts the rest. */
  get differences(): Difference[] {
    const groups = new Map<string, Difference[]>();
    for (const found of [...this.found.values()].flat()) {
      const key = `${found.product} ${found.kind}`;
      if (found.untilMs > this.state.nowMs && !groups.get(key)?.push(found)) groups.set(key, [found]);
    }
    return Array.from(groups.values(), ([first, ...more]) =>
      more.length === 0 ? first : { ...first, text: `${first.text}; ${more.length} more contracts differ too` },
    );
  }

  /** It may be of a month or a strike that is not listed yet. Returns the reason if it is refused. */
  hear(event: DefinitionEvent): string | undefined {
    const { symbol, atMs, tickNanos, multiplier, expiresMs, priceBandNanos, maxOrderQuantity } = event;
    const figures = { tickNanos, multiplier, expiresMs, priceBandNanos, maxOrderQuantity };
    if (this.contractOf(symbol) === undefined) return `${symbol} is not a contract of a known product`;
    if (Object.values(figures).some((figure = 1) => !(figure > 0 && figure <= 8e15)))
      return 'a figure is not plausible';
    this.state.definitions.hear({ type: 'definition', symbol, atMs: atMs || this.state.nowMs, ...figures });
    this.follow(symbol);
    return undefined;
  }

  /** Call after the calendar is set, as the definitions are compared with it. */
  *loadFile(rows: readonly DefinitionEvent[]): Work {
    yield* each(yield* this.state.definitions.loadFile(rows), (symbol) => this.follow(symbol));
  }

  /** Whether it is of a contract that has not ended. */
  isCurrent(definition: DefinitionEvent): boolean {
    const endsMs = this.contractOf(definition.symbol)?.endsMs ?? -Infinity;
    return endsMs > this.state.nowMs && isOfContract(definition, endsMs);
  }

  private contractOf(symbol: string) {
    const parts = parseSymbol(symbol, yearOf(this.state.today.day));
    const product = parts && productOf(parts, this.products);
    return product && { parts, product, endsMs: this.state.instruments.endsMs(product, parts) };
  }

  private follow(symbol: string): void {
    const { definitions, instruments, nowMs } = this.state;
    const contract = this.contractOf(symbol);
    const instrument = instruments.find(symbol);
    if (instrument) instruments.writeExchangeTerms(instrument);
    this.found.delete(symbol);
    if (contract === undefined || contract.endsMs <= nowMs) return definitions.forget(symbol);
    const { parts, product, endsMs } = contract;
    const theirs = definitions.of(symbol, endsMs);
    const differences: Difference[] = [];
    const compare = (
      kind: Difference['kind'],
      ours: number,
      given: number | undefined,
      show: (value: number) => string,
    ) => {
      if (given === undefined || given === ours) return;
      const text = `${symbol}: the exchange defines its ${kind} as ${show(given)}, and the gateway uses ${show(ours)}`;
      differences.push({ kind, product: product.code, text, untilMs: endsMs });
    };
    compare('tick', instruments.nanosOf(tickOf(product, parts)), theirs?.tickNanos, formatNanos);
    // A spread's unit is a contract, not a point.
    if (parts.deferredMonth === undefined) compare('multiplier', product.multiplier, theirs?.multiplier, String);
    compare('expiry', endsMs, theirs?.expiresMs, (ms) => new Date(ms).toISOString());
    if (differences.length > 0) this.found.set(symbol, differences);
  }
}

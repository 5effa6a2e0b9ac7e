import type { ExchangeEvent, VendorEvent } from '../../market/events.js';
import type { Calendar, TradingDay } from '../../rulebook/calendar.js';
import { isOptionSymbol } from '../../rulebook/symbols.js';
import { Backlog } from './backlog.js';
import { REPLAYED_SCHEMAS } from './control.js';

/** Each depends on those before it: strikes, for one, are listed from the limits and the settlement. */
const ORDER: ExchangeEvent['type'][] = ['exchangeLimit', 'settlement', 'definition', 'exchangeStatus'];

/** Folds the replay that opens a session into the present state, so that a halt which is over never takes effect. */
export class CatchUp {
  private readonly latest = new Map<string, ExchangeEvent>();
  /** Quotes and trades are not replayed, and wait for the state that they are to be judged in. */
  readonly tape = new Backlog();
  private readonly finished = new Set<string>();
  private day: TradingDay | undefined;

  constructor(private readonly calendar: Calendar) {}

  get isDone(): boolean {
    return this.finished.size >= REPLAYED_SCHEMAS.length;
  }

  add(event: VendorEvent): void {
    if (event.type === 'quote' || event.type === 'trade') return this.tape.add(event);
    const key = `${event.type} ${event.symbol} ${this.scopeOf(event)}`;
    this.latest.delete(key);
    this.latest.set(key, event);
  }

  /** `text` is the vendor's word that one schema's replay has ended, which may name it. */
  finishOne(text: string): void {
    if (text.includes('mbp-1')) return;
    this.finished.add(REPLAYED_SCHEMAS.find((schema) => text.includes(schema)) ?? String(this.finished.size));
  }

  events(): VendorEvent[] {
    const rank = (event: ExchangeEvent): number =>
      event.type === 'settlement' && isOptionSymbol(event.symbol) ? ORDER.length : ORDER.indexOf(event.type);
    return [...[...this.latest.values()].sort((a, b) => rank(a) - rank(b)), ...this.tape.take(Infinity)];
  }

  /** An earlier window's limits no longer hold, but the day's reference is found from them. */
  private scopeOf(event: ExchangeEvent): string {
    if (event.type !== 'exchangeLimit') return event.type === 'settlement' ? event.date : '';
    const { atMs, isUpper, priceNanos } = event;
    if (this.day?.day !== this.calendar.dayAt(atMs)) this.day = this.calendar.tradingDayAt(atMs);
    const window = this.day.windows.findLastIndex(({ fromMs }) => fromMs <= atMs);
    return `${this.day.day} ${window} ${isUpper} ${priceNanos === undefined}`;
  }
}

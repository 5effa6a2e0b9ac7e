import type { VendorEvent } from '../../market/events.js';

type Quote = Extract<VendorEvent, { type: 'quote' }>;

/** Events in order, except that a quote which is still waiting gives way to its instrument's next. */
export class Backlog {
  private events: VendorEvent[] = [];
  private taken = 0;
  private readonly waitingQuotes = new Map<string, Quote>();

  get size(): number {
    return this.events.length - this.taken;
  }

  add(event: VendorEvent): void {
    if (event.type === 'quote') {
      const waiting = this.waitingQuotes.get(event.symbol);
      if (waiting) return void Object.assign(waiting, event);
      this.waitingQuotes.set(event.symbol, event);
    }
    // A quote means one thing before a halt or a new limit, and another after it.
    else if (event.type !== 'trade') this.waitingQuotes.clear();
    this.events.push(event);
  }

  take(most: number): VendorEvent[] {
    const events = this.events.slice(this.taken, this.taken + most);
    for (const event of events)
      if (this.waitingQuotes.get(event.symbol) === event) this.waitingQuotes.delete(event.symbol);
    this.taken += events.length;
    if (this.taken >= this.size) [this.events, this.taken] = [this.events.slice(this.taken), 0];
    return events;
  }
}

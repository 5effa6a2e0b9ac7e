import type { InstrumentTable } from '../market/instrument-table.js';
import type { Positions } from './ledger/positions.js';
import type { RiskTables } from './risk-tables.js';

const enum Scale {
  NanosPerCent = 1e7,
}

/** Marks positions to the market, and keeps each account's and owner's profit for the day. */
export class Profit {
  /** Some account or owner may have broken its loss limit. Whoever acts on that clears it. */
  breached = false;
  /** The result of `mark`, kept here because V8 puts a returned double on the heap. */
  markNanos = NaN;

  constructor(
    private readonly positions: Positions,
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
  ) {}

  /** The midpoint; else the last trade, unless a lone bid or offer has passed it; else that lone quote; else NaN. */
  mark(instrument: number): void {
    const bid = this.instruments.bidNanos[instrument];
    const ask = this.instruments.askNanos[instrument];
    const last = this.instruments.lastNanos[instrument];
    const midpoint = (bid + ask) / 2;
    if (!Number.isNaN(midpoint)) this.markNanos = midpoint;
    else if (Number.isNaN(last)) this.markNanos = Number.isNaN(bid) ? ask : bid;
    else this.markNanos = bid > last ? bid : ask < last ? ask : last;
  }

  revalueHolders(instrumentId: number): void {
    const { positions } = this;
    for (let held = positions.firstHolder(instrumentId); held !== 0; held = positions.nextHolder[held]) {
      this.revalue(held);
    }
  }

  /** What was held overnight counts from the prior close, and today's trades from their prices. */
  revalue(position: number): void {
    const { positions, instruments } = this;
    const { accounts, owners, products } = this.tables;
    const instrument = instruments.rowOf(positions.instrumentId[position]);
    this.mark(instrument);
    const mark = Number.isNaN(this.markNanos) ? positions.lastPriceNanos[position] : this.markNanos;
    const carried = positions.startOfDay[position];
    const carriedNanos = carried * (mark - instruments.priorCloseNanos[instrument]);
    const tradedNanos = (positions.quantity[position] - carried) * mark - positions.costNanos[position];
    const nanos = (Number.isNaN(carriedNanos) ? 0 : carriedNanos) + (Number.isNaN(tradedNanos) ? 0 : tradedNanos);
    const cents = Math.round((nanos * products[instruments.product[instrument]].multiplier) / Scale.NanosPerCent);
    const change = cents - positions.profitCents[position];
    const account = accounts.rowOf(positions.accountId[position]);
    const owner = owners.rowOf(accounts.ownerId[account]);
    positions.profitCents[position] = cents;
    accounts.profitCents[account] += change;
    owners.profitCents[owner] += change;
    if (accounts.needsKill(account) || owners.needsKill(owner)) this.breached = true;
  }
}

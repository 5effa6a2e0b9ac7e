import type { InstrumentTable } from '../market/instrument-table.js';
import type { AwaitedMarks } from './awaited-marks.js';
import type { Positions } from './ledger/positions.js';
import type { Parties } from './parties.js';
import type { RiskTables } from './risk-tables.js';

const enum Scale {
  NanosPerCent = 1e7,
}

/** The prices at which all of an instrument's holders were last valued together. */
class Valuation {
  markNanos = NaN;
  priorCloseNanos = NaN;
  /** The mark has moved since, within the leeway. */
  isBehind = false;
}

/**
 * Marks positions to the market, and keeps each account's and owner's profit for the day.
 *
 * A future can have thousands of holders, and orders wait while they are valued. So they are left alone while its mark
 * stays within a leeway: a move so small that nobody would break a loss limit if every mark made it against them at
 * once. A limit therefore trips on the very quote that breaks it, but the totals are exact only after `settle`.
 */
export class Profit {
  /** Some account or owner may have broken its loss limit, or come close. Whoever settles and acts on that clears it. */
  needsLook = false;
  /** The result of `mark`, kept here because V8 puts a returned double on the heap. */
  markNanos = NaN;

  private leewayNanos = Infinity;
  /** By instrument id. */
  private readonly valuations = new Map<number, Valuation>();
  private readonly behind: number[] = [];

  constructor(
    private readonly positions: Positions,
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
    private readonly awaited: AwaitedMarks,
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

  /** Call when an instrument's prices may have changed. */
  follow(instrumentId: number): void {
    if (this.positions.firstHolder(instrumentId) === 0) return;
    const instrument = this.instruments.rowOf(instrumentId);
    const valuation = this.valuationOf(instrumentId);
    this.mark(instrument);
    const isNear = Math.abs(this.markNanos - valuation.markNanos) < this.leewayNanos;
    if (!isNear || !Object.is(valuation.priorCloseNanos, this.instruments.priorCloseNanos[instrument])) {
      this.revalueHolders(instrumentId);
    } else if (!valuation.isBehind) {
      valuation.isBehind = true;
      this.behind.push(instrumentId);
    }
  }

  followAll(): void {
    for (const instrumentId of this.positions.heldInstruments()) this.follow(instrumentId);
  }

  /** Brings every profit up to date, and measures the leeway afresh. */
  settle(): void {
    for (const instrumentId of this.behind.splice(0)) {
      this.valuationOf(instrumentId).isBehind = false;
      this.revalueHolders(instrumentId);
    }
    const { accounts, accountNames, owners, ownerIds } = this.tables;
    // Half of what is safe, so that the next small loss does not call for another look.
    this.leewayNanos = Math.min(safeMoveNanos(accounts, accountNames.count), safeMoveNanos(owners, ownerIds.size)) / 2;
  }

  /** Call when the parties' totals have been cleared. Every position must then be revalued. */
  forget(): void {
    const { rows, profitCents, dollarsPerPoint } = this.positions;
    for (const position of rows) profitCents[position] = dollarsPerPoint[position] = 0;
    this.valuations.clear();
    this.behind.length = 0;
    this.leewayNanos = Infinity;
  }

  /** What was held overnight counts from the prior close, and today's trades from their prices. */
  revalue(position: number): void {
    const { positions, instruments } = this;
    const { accounts, owners, products } = this.tables;
    const instrument = instruments.rowOf(positions.instrumentId[position]);
    const { multiplier } = products[instruments.product[instrument]];
    this.mark(instrument);
    const mark = Number.isNaN(this.markNanos) ? positions.lastPriceNanos[position] : this.markNanos;
    const carried = positions.startOfDay[position] + positions.takenBack[position];
    const traded = positions.quantity[position] - carried;
    const carriedNanos = carried * (mark - instruments.priorCloseNanos[instrument]);
    const tradedNanos = traded * mark - positions.costNanos[position];
    const nanos = (Number.isNaN(carriedNanos) ? 0 : carriedNanos) + (Number.isNaN(tradedNanos) ? 0 : tradedNanos);
    const cents = Math.round((nanos * multiplier) / Scale.NanosPerCent);
    const dollarsPerPoint = (Math.abs(carried) + Math.abs(traded)) * Math.ceil(multiplier);

    const change = cents - positions.profitCents[position];
    const steeper = dollarsPerPoint - positions.dollarsPerPoint[position];
    const account = accounts.rowOf(positions.accountId[position]);
    const owner = owners.rowOf(accounts.ownerId[account]);
    positions.profitCents[position] = cents;
    accounts.profitCents[account] += change;
    owners.profitCents[owner] += change;
    positions.dollarsPerPoint[position] = dollarsPerPoint;
    accounts.dollarsPerPoint[account] += steeper;
    owners.dollarsPerPoint[owner] += steeper;
    if (this.isAtRisk(accounts, account) || this.isAtRisk(owners, owner)) this.needsLook = true;
  }

  /** Two valuations within the leeway can be twice that apart, and each position may round by a cent. */
  private isAtRisk(parties: Parties, row: number): boolean {
    const swingCents = this.leewayNanos === 0 ? 0 : (2 * this.leewayNanos) / Scale.NanosPerCent + 1;
    const unseenCents = parties.dollarsPerPoint[row] === 0 ? 0 : parties.dollarsPerPoint[row] * swingCents;
    return unseenCents - parties.profitCents[row] > parties.lossLimitCents[row] && parties.watchesLoss(row);
  }

  private revalueHolders(instrumentId: number): void {
    const { positions, instruments } = this;
    const instrument = instruments.rowOf(instrumentId);
    const valuation = this.valuationOf(instrumentId);
    this.mark(instrument);
    valuation.markNanos = this.markNanos;
    valuation.priorCloseNanos = instruments.priorCloseNanos[instrument];
    if (!Number.isNaN(valuation.markNanos + valuation.priorCloseNanos)) this.awaited.arrived(instrumentId);
    for (let held = positions.firstHolder(instrumentId); held !== 0; held = positions.nextHolder[held]) {
      this.revalue(held);
    }
  }

  private valuationOf(instrumentId: number): Valuation {
    let valuation = this.valuations.get(instrumentId);
    if (valuation === undefined) this.valuations.set(instrumentId, (valuation = new Valuation()));
    return valuation;
  }
}

/** The largest leeway that leaves none of these parties at risk, but for those that are about to be killed. */
function safeMoveNanos(parties: Parties, count: number): number {
  let leastCents = Infinity;
  for (let id = 1; id <= count; id++) {
    const row = parties.rowOf(id);
    if (parties.dollarsPerPoint[row] === 0 || !parties.watchesLoss(row) || parties.needsKill(row)) continue;
    const roomCents = parties.lossLimitCents[row] + parties.profitCents[row];
    leastCents = Math.min(leastCents, roomCents / parties.dollarsPerPoint[row]);
  }
  return (Math.max(0, leastCents - 1) * Scale.NanosPerCent) / 2;
}

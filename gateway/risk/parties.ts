import { Columns } from '../tables/columns.js';
import type { MoneyLimits } from './settings.js';

/** The switches that can be set on a party, as bits. */
export const enum Mode {
  Killed = 1,
  ReduceOnly = 2,
  RepeatGuard = 4,
  /** An operator turned a kill into reduce-only, so the loss that caused it must not kill again. */
  LossAccepted = 8,
}

const enum Layout {
  Stride = 8,
}

/** The controls and totals of logins, of accounts or of owners. */
export class Parties {
  readonly modes: Int32Array;
  /** Of an account: its owner's id. */
  readonly ownerId: Int32Array;
  /** Of an owner. */
  readonly preventSelfMatch: Int32Array;

  readonly creditLimitCents: Float64Array;
  readonly marginCents: Float64Array;
  /** Exposure in products that have no margin figure. Under a credit limit, any of it stops new exposure. */
  readonly unmarginedLots: Float64Array;
  readonly lossLimitCents: Float64Array;
  /** Exact only once Profit has settled. */
  readonly profitCents: Float64Array;
  /** At least as much as it would lose if every mark moved a point against it. */
  readonly dollarsPerPoint: Float64Array;

  constructor(readonly capacity: number) {
    const columns = new Columns(capacity + 1, Layout.Stride);
    this.modes = columns.int();
    this.ownerId = columns.int();
    this.preventSelfMatch = columns.int();
    this.creditLimitCents = columns.float();
    this.marginCents = columns.float();
    this.unmarginedLots = columns.float();
    this.lossLimitCents = columns.float();
    this.profitCents = columns.float();
    this.dollarsPerPoint = columns.float();
  }

  rowOf(id: number): number {
    return id * Layout.Stride;
  }

  setLimits(row: number, limits: MoneyLimits): void {
    this.creditLimitCents[row] = Math.round((limits.creditLimit ?? Infinity) * 100);
    this.lossLimitCents[row] = Math.round((limits.dailyLossLimit ?? Infinity) * 100);
  }

  clearModes(count: number): void {
    for (let id = 1; id <= count; id++) this.modes[this.rowOf(id)] = 0;
  }

  clearTotals(row: number): void {
    this.marginCents[row] = this.unmarginedLots[row] = this.profitCents[row] = this.dollarsPerPoint[row] = 0;
  }

  /** Breaking its loss limit would kill it. */
  watchesLoss(row: number): boolean {
    return (this.modes[row] & (Mode.Killed | Mode.LossAccepted)) === 0;
  }

  /** The loss limit is broken and nobody has acted on it yet. */
  needsKill(row: number): boolean {
    return -this.profitCents[row] > this.lossLimitCents[row] && this.watchesLoss(row);
  }
}

import { Columns } from '../tables/columns.js';
import type { MoneyLimits, Throttle } from './settings.js';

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

const enum Bucket {
  /** A bucket holds thousandths of an order, so that a millisecond adds a whole number of them. */
  PerOrder = 1000,
}

/** The controls and totals of logins, of accounts or of owners. */
export class Parties {
  readonly modes: Int32Array;
  /** Of an account: its owner's id. */
  readonly ownerId: Int32Array;
  /** Of an account: how many identical orders may follow each other (0 for any), and within how long. */
  readonly maxIdentical: Int32Array;
  readonly identicalWithinMs: Int32Array;
  /** Of an owner. */
  readonly preventSelfMatch: Int32Array;
  /** 0 when there is no throttle. */
  readonly ordersPerSecond: Int32Array;
  private readonly burst: Int32Array;

  readonly creditLimitCents: Float64Array;
  readonly marginCents: Float64Array;
  /** Exposure in products that have no margin figure. Under a credit limit, any of it stops new exposure. */
  readonly unmarginedLots: Float64Array;
  readonly lossLimitCents: Float64Array;
  readonly profitCents: Float64Array;
  private readonly tokens: Float64Array;
  private readonly refilledMs: Float64Array;

  constructor(readonly capacity: number) {
    const columns = new Columns(capacity + 1, Layout.Stride);
    this.modes = columns.int();
    this.ownerId = columns.int();
    this.maxIdentical = columns.int();
    this.identicalWithinMs = columns.int();
    this.preventSelfMatch = columns.int();
    this.ordersPerSecond = columns.int();
    this.burst = columns.int();
    this.creditLimitCents = columns.float();
    this.marginCents = columns.float();
    this.unmarginedLots = columns.float();
    this.lossLimitCents = columns.float();
    this.profitCents = columns.float();
    this.tokens = columns.float();
    this.refilledMs = columns.float();
  }

  rowOf(id: number): number {
    return id * Layout.Stride;
  }

  setLimits(row: number, limits: MoneyLimits & { throttle?: Throttle }): void {
    this.creditLimitCents[row] = Math.round((limits.creditLimit ?? Infinity) * 100);
    this.lossLimitCents[row] = Math.round((limits.dailyLossLimit ?? Infinity) * 100);
    this.ordersPerSecond[row] = limits.throttle?.ordersPerSecond ?? 0;
    this.burst[row] = limits.throttle?.burst ?? this.ordersPerSecond[row];
  }

  clearModes(count: number): void {
    for (let id = 1; id <= count; id++) this.modes[this.rowOf(id)] = 0;
  }

  clearTotals(row: number): void {
    this.marginCents[row] = this.unmarginedLots[row] = this.profitCents[row] = 0;
  }

  /** Tops the party's token bucket up to the present, and says whether it lacks a token. */
  isThrottled(row: number, clock: { readonly nowMs: number }): boolean {
    const rate = this.ordersPerSecond[row];
    if (rate === 0) return false;
    const tokens = this.tokens[row] + (clock.nowMs - this.refilledMs[row]) * rate;
    const full = this.burst[row] * Bucket.PerOrder;
    this.tokens[row] = tokens < full ? tokens : full;
    this.refilledMs[row] = clock.nowMs;
    return tokens < Bucket.PerOrder;
  }

  takeToken(row: number): void {
    if (this.ordersPerSecond[row] !== 0) this.tokens[row] -= Bucket.PerOrder;
  }

  /** The loss limit is broken and nobody has acted on it yet. */
  needsKill(row: number): boolean {
    return -this.profitCents[row] > this.lossLimitCents[row] && !(this.modes[row] & (Mode.Killed | Mode.LossAccepted));
  }
}

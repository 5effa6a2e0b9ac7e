import { bounded, Columns } from '../tables/columns.js';
import { MAX_QUANTITY, Side } from '../wire/codes.js';
import type { Decision } from './outcomes.js';
import type { AccountSettings } from './settings.js';

/** A row for each side of each account. */
const enum Cell {
  /** 0 when there is no guard. */
  MaxIdentical,
  WithinMs,
  /** The run's instrument and quantity, as one number. */
  Terms,
  PriceNanos,
  SinceMs,
  Count,
  Stride = 8,
}

/** The run of identical orders on each side of each account. A loop that alternates buys and sells makes two runs. */
export class Repeats {
  private readonly cells: Float64Array;
  /** Of the order last looked at: its run, or 0 if it has no guard, and how many came before it in that run. */
  private run = 0;
  private count = 0;

  constructor(
    accountCapacity: number,
    private readonly clock: { readonly nowMs: number },
  ) {
    this.cells = new Columns(2 * (accountCapacity + 1), Cell.Stride).float();
  }

  set(accountId: number, guard: AccountSettings['repeatGuard']): void {
    for (const run of [runOf(accountId, Side.Buy), runOf(accountId, Side.Sell)]) {
      this.cells[run + Cell.MaxIdentical] = guard?.maxIdentical ?? 0;
      this.cells[run + Cell.WithinMs] = guard?.withinMs ?? 0;
    }
  }

  maxIdentical(accountId: number, side: Side): number {
    return this.cells[runOf(accountId, side) + Cell.MaxIdentical] | 0;
  }

  /** Whether this new order is one too many. Market orders are identical whatever protection price they get. */
  exceeds(order: Decision): boolean {
    const { cells } = this;
    const run = runOf(order.accountId, order.side);
    const allowed = cells[run + Cell.MaxIdentical];
    this.run = allowed === 0 ? 0 : run;
    this.count = 0;
    if (allowed === 0 || cells[run + Cell.PriceNanos] !== order.statedPriceNanos) return false;
    if (cells[run + Cell.Terms] !== order.instrumentId * (MAX_QUANTITY + 1) + order.quantity) return false;
    if (this.clock.nowMs - cells[run + Cell.SinceMs] < cells[run + Cell.WithinMs])
      this.count = cells[run + Cell.Count] | 0;
    return this.count >= allowed;
  }

  /** Counts the order that `exceeds` last looked at, once it is forwarded. */
  note(order: Decision): void {
    const { cells } = this;
    const run = bounded(this.run);
    if (run === 0) return;
    cells[run + Cell.Count] = this.count + 1;
    if (this.count > 0) return;
    cells[run + Cell.Terms] = order.instrumentId * (MAX_QUANTITY + 1) + order.quantity;
    cells[run + Cell.PriceNanos] = order.statedPriceNanos;
    cells[run + Cell.SinceMs] = this.clock.nowMs;
  }

  forget(accountId: number): void {
    this.cells[runOf(accountId, Side.Buy) + Cell.Terms] = this.cells[runOf(accountId, Side.Sell) + Cell.Terms] = 0;
  }
}

function runOf(accountId: number, side: Side): number {
  return bounded((2 * accountId + side - Side.Buy) * Cell.Stride);
}

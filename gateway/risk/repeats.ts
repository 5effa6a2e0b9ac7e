import { Columns } from '../tables/columns.js';
import { Side } from '../wire/codes.js';
import type { Decision } from './outcomes.js';
import type { Parties } from './parties.js';

const enum Layout {
  Stride = 4,
}

/** The run of identical orders on each side of each account. A loop that alternates buys and sells makes two runs. */
export class Repeats {
  private readonly instrumentId: Int32Array;
  private readonly quantity: Int32Array;
  private readonly count: Int32Array;
  private readonly priceNanos: Float64Array;
  private readonly sinceMs: Float64Array;

  constructor(
    private readonly accounts: Parties,
    private readonly clock: { readonly nowMs: number },
  ) {
    const columns = new Columns(2 * (accounts.capacity + 1), Layout.Stride);
    this.instrumentId = columns.int();
    this.quantity = columns.int();
    this.count = columns.int();
    this.priceNanos = columns.float();
    this.sinceMs = columns.float();
  }

  /** Whether this new order is one too many. Market orders are identical whatever protection price they get. */
  exceeds(decision: Decision, account: number): boolean {
    const allowed = this.accounts.maxIdentical[account];
    if (allowed === 0) return false;
    const run = this.runOf(decision.accountId, decision.side);
    return this.count[run] >= allowed && this.continues(run, decision, account);
  }

  /** Counts a forwarded order. */
  note(decision: Decision, account: number): void {
    if (this.accounts.maxIdentical[account] === 0) return;
    const run = this.runOf(decision.accountId, decision.side);
    if (this.continues(run, decision, account)) {
      this.count[run]++;
      return;
    }
    this.instrumentId[run] = decision.instrumentId;
    this.quantity[run] = decision.quantity;
    this.priceNanos[run] = decision.statedPriceNanos;
    this.sinceMs[run] = this.clock.nowMs;
    this.count[run] = 1;
  }

  forget(accountId: number): void {
    this.instrumentId[this.runOf(accountId, Side.Buy)] = this.instrumentId[this.runOf(accountId, Side.Sell)] = 0;
  }

  private runOf(accountId: number, side: Side): number {
    return (2 * accountId + side - Side.Buy) * Layout.Stride;
  }

  private continues(run: number, decision: Decision, account: number): boolean {
    return (
      this.instrumentId[run] === decision.instrumentId &&
      this.quantity[run] === decision.quantity &&
      this.priceNanos[run] === decision.statedPriceNanos &&
      this.clock.nowMs - this.sinceMs[run] < this.accounts.identicalWithinMs[account]
    );
  }
}

import type { Conditions } from './conditions.js';
import type { Positions } from './ledger/positions.js';

const GRACE_MS = 5000;

/**
 * The held instruments that have had no price since the day or the process began. Prices come back one at a time, and
 * a hedge that is valued on one leg shows a loss that it does not have. So their holders are not killed for loss while
 * the feed is stale, which stops their orders anyway, nor for a moment after that or after the first price.
 */
export class AwaitedMarks {
  private readonly instrumentIds = new Set<number>();
  private hasFirstPrice = false;
  private graceEndsMs = -Infinity;

  constructor(
    private readonly positions: Positions,
    private readonly conditions: Conditions,
  ) {}

  /** Call when there are no prices. */
  awaitAll(): void {
    const { rows, quantity, instrumentId } = this.positions;
    this.instrumentIds.clear();
    for (const position of rows) if (quantity[position] !== 0) this.instrumentIds.add(instrumentId[position]);
    this.hasFirstPrice = false;
  }

  arrived(instrumentId: number): void {
    if (!this.instrumentIds.delete(instrumentId) || this.hasFirstPrice) return;
    this.hasFirstPrice = true;
    this.graceEndsMs = this.conditions.nowMs + GRACE_MS;
  }

  /** The ids of the accounts whose loss cannot be judged yet. */
  *sparedAccounts(): Generator<number> {
    const { positions, conditions } = this;
    if (conditions.feedStale) this.graceEndsMs = conditions.nowMs + GRACE_MS;
    if (conditions.nowMs >= this.graceEndsMs) return;
    for (const instrumentId of this.instrumentIds) {
      for (let held = positions.firstHolder(instrumentId); held !== 0; held = positions.nextHolder[held]) {
        if (positions.quantity[held] !== 0) yield positions.accountId[held];
      }
    }
  }
}

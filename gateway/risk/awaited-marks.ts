import type { Conditions } from './conditions.js';
import type { Positions } from './ledger/positions.js';
import type { RiskTables } from './risk-tables.js';

const GRACE_MS = 5000;

/**
 * The held instruments that have had no price since the day or the process began. Prices come back one at a time, and
 * a hedge that is valued on one leg shows a loss that it does not have. So their holders are not killed for loss while
 * the feed is stale, which stops their orders anyway, nor for a moment after that or after their owner's first price.
 */
export class AwaitedMarks {
  private readonly instrumentIds = new Set<number>();
  /** By owner id. */
  private readonly firstPriceMs = new Map<number, number>();
  private staleMs = -Infinity;

  constructor(
    private readonly positions: Positions,
    private readonly tables: RiskTables,
    private readonly conditions: Conditions,
  ) {}

  /** Call when there are no prices. */
  awaitAll(): void {
    const { rows, quantity, instrumentId } = this.positions;
    this.instrumentIds.clear();
    this.firstPriceMs.clear();
    for (const position of rows) if (quantity[position] !== 0) this.instrumentIds.add(instrumentId[position]);
  }

  /** Call when an instrument has both a mark and a prior close. */
  arrived(instrumentId: number): void {
    if (!this.instrumentIds.delete(instrumentId)) return;
    for (const accountId of this.holdersOf(instrumentId)) {
      const ownerId = this.tables.ownerIdOf(accountId);
      if (!this.firstPriceMs.has(ownerId)) this.firstPriceMs.set(ownerId, this.conditions.nowMs);
    }
  }

  /** The ids of the accounts whose loss cannot be judged yet. */
  *sparedAccounts(): Generator<number> {
    const { nowMs, feedStale } = this.conditions;
    if (feedStale) this.staleMs = nowMs;
    for (const instrumentId of this.instrumentIds) {
      for (const accountId of this.holdersOf(instrumentId)) {
        const firstPriceMs = this.firstPriceMs.get(this.tables.ownerIdOf(accountId)) ?? -Infinity;
        if (nowMs < Math.max(this.staleMs, firstPriceMs) + GRACE_MS) yield accountId;
      }
    }
  }

  private *holdersOf(instrumentId: number): Generator<number> {
    const { positions } = this;
    for (let held = positions.firstHolder(instrumentId); held !== 0; held = positions.nextHolder[held]) {
      if (positions.quantity[held] !== 0) yield positions.accountId[held];
    }
  }
}

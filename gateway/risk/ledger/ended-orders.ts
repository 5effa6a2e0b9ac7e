import { Columns } from '../../tables/columns.js';
import type { SavedTable } from '../../tables/saved-table.js';
import type { OrderKey } from '../outcomes.js';
import type { Orders } from './orders.js';

const enum Layout {
  Stride = 4,
}

/**
 * The latest orders to have ended, so that a fill which arrives after the end still finds its account. That is rare,
 * so this is a ring that is cheap to write and slow to search.
 */
export class EndedOrders implements SavedTable {
  readonly loginId: Int32Array;
  readonly accountId: Int32Array;
  readonly instrumentId: Int32Array;
  readonly side: Int32Array;
  readonly orderId: Float64Array;
  readonly filled: Float64Array;
  readonly statedFilled: Float64Array;
  readonly priceNanos: Float64Array;

  private readonly lastRow: number;
  private newest = 0;

  constructor(capacity: number) {
    const columns = new Columns(capacity + 1, Layout.Stride);
    this.loginId = columns.int();
    this.accountId = columns.int();
    this.instrumentId = columns.int();
    this.side = columns.int();
    this.orderId = columns.float();
    this.filled = columns.float();
    this.statedFilled = columns.float();
    this.priceNanos = columns.float();
    this.lastRow = capacity * Layout.Stride;
  }

  remember(orders: Orders, order: number): void {
    const ended = this.restoreRow();
    this.loginId[ended] = orders.loginId[order];
    this.accountId[ended] = orders.accountId[order];
    this.instrumentId[ended] = orders.instrumentId[order];
    this.side[ended] = orders.side[order];
    this.orderId[ended] = orders.orderId[order];
    this.filled[ended] = orders.filled[order];
    this.statedFilled[ended] = orders.statedFilled[order];
    this.priceNanos[ended] = orders.priceNanos[order];
  }

  /** Searches from the newest. Returns 0 if it is not there. */
  find(key: OrderKey): number {
    let ended = this.newest;
    while (this.loginId[ended] !== 0) {
      if (this.orderId[ended] === key.orderId && this.loginId[ended] === key.loginId) return ended;
      ended = ended === Layout.Stride ? this.lastRow : ended - Layout.Stride;
      if (ended === this.newest) break;
    }
    return 0;
  }

  get savedColumns(): SavedTable['savedColumns'] {
    const { loginId, orderId, accountId, instrumentId, side, filled, statedFilled, priceNanos } = this;
    return { loginId, orderId, accountId, instrumentId, side, filled, statedFilled, priceNanos };
  }

  *savedRows(): Iterable<number> {
    for (let step = 0; step < this.lastRow; step += Layout.Stride) {
      const ended = ((this.newest + step) % this.lastRow) + Layout.Stride;
      if (this.loginId[ended] !== 0) yield ended;
    }
  }

  restoreRow(): number {
    return (this.newest = this.newest === this.lastRow ? Layout.Stride : this.newest + Layout.Stride);
  }
}

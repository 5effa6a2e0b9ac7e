import { KeyedRows } from '../../tables/keyed-rows.js';
import type { SavedTable } from '../../tables/saved-table.js';
import { Word } from '../../wire/put.js';
import type { OrderKey } from '../outcomes.js';

export const enum OrderFlag {
  /** The venue has it. */
  Accepted = 1,
  /** A cancel is on its way and unanswered. */
  CancelSent = 2,
  /** The gateway itself wants it gone, and keeps asking until it is. */
  CancelWanted = 4,
  /** Its price is a protection price that follows its stop price. */
  ProtectedStop = 8,
  /** The venue was asked about it and has not answered. */
  Inquired = 16,
  /** One of its trades was busted or corrected. */
  Undone = 32,
}

export const enum OrderLayout {
  Stride = 16,
}

/** The working orders: forwarded, and not yet ended by the venue. */
export class Orders implements SavedTable {
  readonly rows: KeyedRows;
  readonly loginId: Int32Array;
  readonly orderId: Float64Array;
  readonly accountId: Int32Array;
  readonly instrumentId: Int32Array;
  readonly side: Int32Array;
  readonly timeInForce: Int32Array;
  readonly tradeDay: Int32Array;
  readonly flags: Int32Array;

  /** The terms that the venue has confirmed. */
  readonly quantity: Int32Array;
  readonly priceNanos: Float64Array;
  readonly stopPriceNanos: Float64Array;
  readonly confirmedRevision: Int32Array;
  /** Its place in time at the venue: lower is earlier. */
  readonly priority: Float64Array;

  readonly filled: Int32Array;
  /** The venue's total when fills were last booked from it, or 0. A later report of one of those is not booked again. */
  readonly statedFilled: Float64Array;
  /** The most that could still trade, whichever pending replace takes effect. This is what is reserved. */
  readonly leaves: Int32Array;
  /** The last revision sent, and the last sent before the open inquiry. */
  readonly revision: Int32Array;
  readonly inquiredRevision: Float64Array;
  /** The oldest pending replace, as a row of Replaces. */
  readonly firstReplace: Int32Array;
  readonly cancelRequestId: Float64Array;

  lastPriority = NaN;

  constructor(capacity: number) {
    this.rows = new KeyedRows('capacity.orders', capacity, OrderLayout.Stride);
    const { columns } = this.rows;
    this.loginId = this.rows.first;
    this.accountId = columns.int();
    this.instrumentId = columns.int();
    this.side = columns.int();
    this.timeInForce = columns.int();
    this.tradeDay = columns.int();
    this.flags = columns.int();
    this.quantity = columns.int();
    this.confirmedRevision = columns.int();
    this.filled = columns.int();
    this.leaves = columns.int();
    this.revision = columns.int();
    this.firstReplace = columns.int();
    this.orderId = columns.float();
    this.priceNanos = columns.float();
    this.stopPriceNanos = columns.float();
    this.priority = columns.float();
    this.cancelRequestId = columns.float();
    this.inquiredRevision = columns.float();
    this.statedFilled = columns.float();
    this.lastPriority = 0;
  }

  find(key: OrderKey): number {
    return this.rows.find(key.loginId, key.orderId | 0, (key.orderId / Word.Span) | 0);
  }

  add(key: OrderKey): number {
    const order = this.rows.add(key.loginId, key.orderId | 0, (key.orderId / Word.Span) | 0);
    this.orderId[order] = key.orderId;
    return order;
  }

  get savedColumns(): SavedTable['savedColumns'] {
    const { loginId, orderId, accountId, instrumentId, side, timeInForce, tradeDay, flags, quantity } = this;
    const { priceNanos, stopPriceNanos, confirmedRevision, priority, filled, leaves, revision, cancelRequestId } = this;
    return {
      ...{ loginId, orderId, accountId, instrumentId, side, timeInForce, tradeDay, flags, quantity },
      ...{ priceNanos, stopPriceNanos, confirmedRevision, priority, filled, leaves, revision, cancelRequestId },
      statedFilled: this.statedFilled,
    };
  }

  savedRows(): Iterable<number> {
    return this.rows;
  }

  restoreRow(valueOf: (column: string) => number): number {
    this.lastPriority = Math.max(this.lastPriority, valueOf('priority'));
    return this.add({ loginId: valueOf('loginId'), orderId: valueOf('orderId') });
  }
}

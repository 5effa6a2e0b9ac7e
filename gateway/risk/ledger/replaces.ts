import { KeyedRows } from '../../tables/keyed-rows.js';
import type { SavedTable } from '../../tables/saved-table.js';
import type { Orders } from './orders.js';

const enum Layout {
  Stride = 8,
}

/** Replaces that were sent and not yet answered. Each order's form a list, oldest first. */
export class Replaces implements SavedTable {
  readonly rows: KeyedRows;
  readonly revision: Int32Array;
  readonly next: Int32Array;
  readonly quantity: Int32Array;
  /** OrderFlag.ProtectedStop, if the order will have it. */
  readonly flags: Int32Array;
  readonly requestId: Float64Array;
  readonly priceNanos: Float64Array;
  readonly stopPriceNanos: Float64Array;
  /** Which order it belongs to, in terms that outlive the process. */
  private readonly loginId: Int32Array;
  private readonly orderId: Float64Array;

  constructor(private readonly orders: Orders) {
    this.rows = new KeyedRows('capacity.orders', orders.rows.capacity, Layout.Stride);
    const { columns } = this.rows;
    this.revision = this.rows.second;
    this.next = columns.int();
    this.quantity = columns.int();
    this.flags = columns.int();
    this.loginId = columns.int();
    this.requestId = columns.float();
    this.priceNanos = columns.float();
    this.stopPriceNanos = columns.float();
    this.orderId = columns.float();
  }

  find(order: number, revision: number): number {
    return this.rows.find(order, revision, 0);
  }

  /** The order's newest pending replace, or 0. */
  last(order: number): number {
    let replace = this.orders.firstReplace[order];
    while (replace !== 0 && this.next[replace] !== 0) replace = this.next[replace];
    return replace;
  }

  count(order: number): number {
    let count = 0;
    for (let replace = this.orders.firstReplace[order]; replace !== 0; replace = this.next[replace]) count++;
    return count;
  }

  add(order: number, revision: number): number {
    const last = this.last(order);
    const replace = this.rows.add(order, revision, 0);
    this.next[replace] = 0;
    this.loginId[replace] = this.orders.loginId[order];
    this.orderId[replace] = this.orders.orderId[order];
    if (last === 0) this.orders.firstReplace[order] = replace;
    else this.next[last] = replace;
    return replace;
  }

  /** Drops the order's replaces with revisions in this range, both ends included. */
  drop(order: number, fromRevision: number, toRevision: number): void {
    let kept = 0;
    for (let replace = this.orders.firstReplace[order]; replace !== 0; replace = this.next[replace]) {
      if (this.revision[replace] < fromRevision || this.revision[replace] > toRevision) {
        kept = replace;
        continue;
      }
      if (kept === 0) this.orders.firstReplace[order] = this.next[replace];
      else this.next[kept] = this.next[replace];
      this.rows.remove(replace);
    }
  }

  get savedColumns(): SavedTable['savedColumns'] {
    const { loginId, orderId, revision, requestId, quantity, priceNanos, stopPriceNanos, flags } = this;
    return { loginId, orderId, revision, requestId, quantity, priceNanos, stopPriceNanos, flags };
  }

  savedRows(): Iterable<number> {
    return [...this.rows].sort((a, b) => this.revision[a] - this.revision[b]);
  }

  restoreRow(valueOf: (column: string) => number): number {
    const order = this.orders.find({ loginId: valueOf('loginId'), orderId: valueOf('orderId') });
    return this.add(order, valueOf('revision'));
  }
}

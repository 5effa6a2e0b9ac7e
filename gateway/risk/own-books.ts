import { HeapLayout, Heaps } from '../tables/heaps.js';
import { KeyedRows } from '../tables/keyed-rows.js';
import { Side } from '../wire/codes.js';
import type { Ledger } from './ledger/ledger.js';
import { OrderLayout } from './ledger/orders.js';
import type { Decision } from './outcomes.js';

const enum Layout {
  BookStride = 8,
  OrderRowsPerNode = OrderLayout.Stride / HeapLayout.Stride,
}

/**
 * Each owner's own best bid and offer in each instrument, for self-match prevention.
 *
 * A side of a book is a heap of the owner's orders. The key is the price for a buy and its negative for a sell: the
 * root is always the most aggressive order, and two orders cross when their keys sum to zero or more.
 */
export class OwnBooks {
  private readonly books: KeyedRows;
  /** The buy side's root; the sell side's is the next column. */
  private readonly roots: Int32Array;
  private readonly heaps: Heaps;

  constructor(private readonly ledger: Ledger) {
    const { capacity } = ledger.orders.rows;
    this.books = new KeyedRows('capacity.orders', capacity, Layout.BookStride);
    this.roots = this.books.columns.int();
    this.heaps = new Heaps(capacity);
  }

  /** If the order would trade with one of the owner's own, puts that one's price in its bound. */
  crosses(ownerId: number, decision: Decision): boolean {
    const direction = decision.side === Side.Buy ? 1 : -1;
    const best = this.roots[this.books.find(ownerId, decision.instrumentId, 0) + (direction === 1 ? 1 : 0)];
    if (best === 0 || this.heaps.key[best] + direction * decision.priceNanos < 0) return false;
    decision.bound = -direction * this.heaps.key[best];
    return true;
  }

  /** An order with pending replaces rests at the most aggressive of its prices. */
  add(ownerId: number, order: number): void {
    const { heaps, roots } = this;
    const { orders, replaces } = this.ledger;
    const side = orders.side[order];
    const direction = side === Side.Buy ? 1 : -1;
    const node = (order / Layout.OrderRowsPerNode) | 0;
    heaps.key[node] = direction * orders.priceNanos[order];
    for (let replace = orders.firstReplace[order]; replace !== 0; replace = replaces.next[replace]) {
      heaps.key[node] = Math.max(heaps.key[node], direction * replaces.priceNanos[replace]);
    }
    const instrumentId = orders.instrumentId[order];
    const book = this.books.find(ownerId, instrumentId, 0) || this.books.add(ownerId, instrumentId, 0);
    heaps.home[node] = book;
    roots[book + side - Side.Buy] = heaps.add(roots[book + side - Side.Buy], node);
  }

  remove(order: number): void {
    const { heaps, roots } = this;
    const node = (order / Layout.OrderRowsPerNode) | 0;
    const book = heaps.home[node];
    const root = book + this.ledger.orders.side[order] - Side.Buy;
    roots[root] = heaps.remove(roots[root], node);
    if (roots[book] === 0 && roots[book + 1] === 0) this.books.remove(book);
  }

  clear(): void {
    for (const book of this.books) {
      this.roots[book] = this.roots[book + 1] = 0;
      this.books.remove(book);
    }
  }
}

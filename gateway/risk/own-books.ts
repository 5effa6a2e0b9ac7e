import { HeapLayout, Heaps } from '../tables/heaps.js';
import { KeyedRows } from '../tables/keyed-rows.js';
import { directionOf, Side } from '../wire/codes.js';
import type { Ledger } from './ledger/ledger.js';
import { OrderLayout } from './ledger/orders.js';
import type { Decision } from './outcomes.js';
import type { Standing } from './standing.js';

const enum Layout {
  BookStride = 8,
  OrderRowsPerNode = OrderLayout.Stride / HeapLayout.Stride,
}

/**
 * Each owner's own orders in each instrument, for self-match prevention.
 *
 * A side of a book is a heap. The key is the price for a buy and its negative for a sell, so the best is the most
 * aggressive order, and two orders cross when their keys sum to zero or more. Each side also keeps a ceiling that no
 * key in it is above. An order that does not cross the ceiling, which is nearly every order, never looks at the heap.
 */
export class OwnBooks {
  private readonly books: KeyedRows;
  /** These two are read at a book's row plus 0 for its buy side, or 1 for its sell side. */
  private readonly firsts: Int32Array;
  /** Rounded to fit the row. Rounding keeps the order of two numbers or makes them equal, so no cross is missed. */
  private readonly ceilings: Float32Array;
  private readonly heaps: Heaps;

  constructor(private readonly ledger: Ledger) {
    const { capacity } = ledger.orders.rows;
    this.books = new KeyedRows('capacity.orders', capacity, Layout.BookStride);
    this.firsts = this.books.columns.int();
    this.ceilings = new Float32Array(this.firsts.buffer, this.firsts.byteOffset + 2 * Int32Array.BYTES_PER_ELEMENT);
    this.heaps = new Heaps(capacity);
  }

  /** The book's row, or 0. */
  find(ownerId: number, instrumentId: number): number {
    return this.books.find(ownerId, instrumentId, 0);
  }

  /** If the order would trade with one of the owner's own, puts that one's price in its bound. */
  crosses(book: number, order: Decision): boolean {
    if (book === 0) return false;
    const against = book + Side.Sell - order.side;
    const least = -directionOf(order.side) * order.priceNanos;
    return this.ceilings[against] >= Math.fround(least) && this.crossesBest(against, order);
  }

  addNew({ book, ownerId }: Standing, order: number, { instrumentId, side, priceNanos }: Decision): void {
    const node = nodeOf(order);
    this.heaps.key[node] = directionOf(side) * priceNanos;
    this.insert((book || this.open(ownerId, instrumentId)) + side - Side.Buy, node);
  }

  /** An order with pending replaces rests at the most aggressive of its prices. */
  add(ownerId: number, order: number, side: Side): void {
    const { orders, replaces } = this.ledger;
    const direction = directionOf(side);
    const node = nodeOf(order);
    let key = direction * orders.priceNanos[order];
    for (let replace = orders.firstReplace[order]; replace !== 0; replace = replaces.next[replace]) {
      key = Math.max(key, direction * replaces.priceNanos[replace]);
    }
    this.heaps.key[node] = key;
    const instrumentId = orders.instrumentId[order];
    const book = this.find(ownerId, instrumentId) || this.open(ownerId, instrumentId);
    this.insert(book + side - Side.Buy, node);
  }

  remove(order: number): void {
    const { heaps, firsts } = this;
    const node = nodeOf(order);
    const half = heaps.homeOf(node);
    if ((firsts[half] = heaps.remove(firsts[half], node)) !== 0) return;
    if (firsts[half ^ 1] === 0) this.books.remove(half & ~1);
    else this.ceilings[half] = -Infinity;
  }

  clear(): void {
    for (const book of this.books) {
      this.firsts[book] = this.firsts[book + 1] = 0;
      this.books.remove(book);
    }
  }

  private open(ownerId: number, instrumentId: number): number {
    const book = this.books.add(ownerId, instrumentId, 0);
    this.ceilings[book] = this.ceilings[book + 1] = -Infinity;
    return book;
  }

  private insert(half: number, node: number): void {
    const { heaps, firsts, ceilings } = this;
    heaps.add(firsts[half], node, half);
    firsts[half] = node;
    const key = heaps.key[node];
    if (key > ceilings[half]) ceilings[half] = key;
  }

  private crossesBest(half: number, order: Decision): boolean {
    const best = (this.firsts[half] = this.heaps.settle(this.firsts[half]));
    const key = best === 0 ? -Infinity : this.heaps.key[best];
    const direction = directionOf(order.side);
    this.ceilings[half] = key;
    if (key + direction * order.priceNanos < 0) return false;
    order.bound = -direction * key;
    return true;
  }
}

function nodeOf(order: number): number {
  return (order / Layout.OrderRowsPerNode) | 0;
}

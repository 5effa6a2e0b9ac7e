import { Columns } from '../tables/columns.js';
import { KeyedRows } from '../tables/keyed-rows.js';
import { Side } from '../wire/codes.js';
import type { Ledger } from './ledger/ledger.js';
import { OrderLayout } from './ledger/orders.js';
import type { Decision } from './outcomes.js';

const enum Layout {
  BookStride = 8,
  NodeStride = 4,
  OrderRowsPerNode = OrderLayout.Stride / NodeStride,
}

/**
 * Each owner's own best bid and offer in each instrument, for self-match prevention.
 *
 * A side of a book is a pairing heap of the owner's orders, so adding one is constant work however many rest there.
 * The key is the price for a buy and its negative for a sell: the root is always the most aggressive order, and two
 * orders cross when their keys sum to zero or more.
 */
export class OwnBooks {
  private readonly books: KeyedRows;
  /** The buy side's root; the sell side's is the next column. */
  private readonly roots: Int32Array;

  private readonly book: Int32Array;
  private readonly child: Int32Array;
  private readonly sibling: Int32Array;
  /** The previous sibling, or the parent of a first child. */
  private readonly previous: Int32Array;
  private readonly key: Float64Array;

  constructor(private readonly ledger: Ledger) {
    const { capacity } = ledger.orders.rows;
    this.books = new KeyedRows('capacity.orders', capacity, Layout.BookStride);
    this.roots = this.books.columns.int();
    const nodes = new Columns(capacity + 1, Layout.NodeStride);
    this.book = nodes.int();
    this.child = nodes.int();
    this.sibling = nodes.int();
    this.previous = nodes.int();
    this.key = nodes.float();
  }

  /** If the order would trade with one of the owner's own, puts that one's price in its bound. */
  crosses(ownerId: number, decision: Decision): boolean {
    const buying = decision.side === Side.Buy;
    const best = this.roots[this.books.find(ownerId, decision.instrumentId, 0) + (buying ? 1 : 0)];
    if (best === 0 || this.key[best] + (buying ? decision.priceNanos : -decision.priceNanos) < 0) return false;
    decision.bound = buying ? -this.key[best] : this.key[best];
    return true;
  }

  /** An order with pending replaces rests at the most aggressive of its prices. */
  add(ownerId: number, order: number): void {
    const { orders, replaces } = this.ledger;
    const direction = orders.side[order] === Side.Buy ? 1 : -1;
    let key = direction * orders.priceNanos[order];
    for (let replace = orders.firstReplace[order]; replace !== 0; replace = replaces.next[replace]) {
      key = Math.max(key, direction * replaces.priceNanos[replace]);
    }
    const instrumentId = orders.instrumentId[order];
    const book = this.books.find(ownerId, instrumentId, 0) || this.books.add(ownerId, instrumentId, 0);
    const root = book + orders.side[order] - Side.Buy;
    const node = (order / Layout.OrderRowsPerNode) | 0;
    this.key[node] = key;
    this.book[node] = book;
    this.child[node] = this.sibling[node] = 0;
    this.roots[root] = this.meld(this.roots[root], node);
  }

  remove(order: number): void {
    const { child, sibling, previous, roots } = this;
    const node = (order / Layout.OrderRowsPerNode) | 0;
    const book = this.book[node];
    const root = book + this.ledger.orders.side[order] - Side.Buy;
    const orphans = this.meldSiblings(child[node]);
    if (roots[root] === node) {
      roots[root] = orphans;
      if (roots[book] === 0 && roots[book + 1] === 0) this.books.remove(book);
      return;
    }
    const before = previous[node];
    if (child[before] === node) child[before] = sibling[node];
    else sibling[before] = sibling[node];
    previous[sibling[node]] = before;
    roots[root] = this.meld(roots[root], orphans);
  }

  clear(): void {
    for (const book of this.books) {
      this.roots[book] = this.roots[book + 1] = 0;
      this.books.remove(book);
    }
  }

  /** Joins two heaps under the greater root. Node 0 absorbs the writes meant for an absent neighbour. */
  private meld(a: number, b: number): number {
    if (a === 0 || b === 0) return a | b;
    const parent = this.key[a] >= this.key[b] ? a : b;
    const node = parent === a ? b : a;
    this.sibling[node] = this.child[parent];
    this.previous[this.child[parent]] = node;
    this.previous[node] = parent;
    this.child[parent] = node;
    return parent;
  }

  /** The pairing heap's two passes: meld in pairs, then meld the pairs from last to first. */
  private meldSiblings(first: number): number {
    const { sibling } = this;
    let pairs = 0;
    while (first !== 0) {
      const second = sibling[first];
      const rest = second === 0 ? 0 : sibling[second];
      const pair = this.meld(first, second);
      sibling[pair] = pairs;
      pairs = pair;
      first = rest;
    }
    let heap = 0;
    while (pairs !== 0) {
      const rest = sibling[pairs];
      heap = this.meld(heap, pairs);
      pairs = rest;
    }
    return heap;
  }
}

import type { Instruction } from '../../engine/instruction.js';
import type { OrderKey } from '../../risk/outcomes.js';
import { HeapLayout, Heaps } from '../../tables/heaps.js';
import { KeyedRows } from '../../tables/keyed-rows.js';
import { directionOf, Side } from '../../wire/codes.js';
import { Word } from '../../wire/put.js';

/** An instrument's four queues. In each, the first order is the first to trade or be triggered. */
export const enum Queue {
  Bids = 0,
  Offers = 1,
  BuyStops = 2,
  SellStops = 3,
  Count = 4,
}

const enum Layout {
  Stride = 8,
  RowsPerNode = Stride / HeapLayout.Stride,
}

/** The simulator's orders, in price and then time priority. They are rows, so that a deep book makes no garbage. */
export class Book {
  readonly rows: KeyedRows;
  readonly loginId: Int32Array;
  readonly orderId: Float64Array;
  readonly instrumentId: Int32Array;
  readonly side: Int32Array;
  readonly quantity: Int32Array;
  readonly filled: Int32Array;
  readonly timeInForce: Float64Array;
  readonly revision: Float64Array;
  readonly priceNanos: Float64Array;
  /** NaN once it has been triggered. */
  readonly stopPriceNanos: Float64Array;
  /** The stop price as it was last given, triggered or not. */
  readonly givenStopNanos: Float64Array;

  private readonly heaps: Heaps;
  private readonly roots: Int32Array;
  /** For each queue, a key that none in it is above. */
  private readonly ceilings: Float64Array;
  private turns = NaN;

  constructor(capacity: { orders: number; instruments: number }) {
    this.rows = new KeyedRows('capacity.orders', capacity.orders, Layout.Stride);
    const { columns } = this.rows;
    this.loginId = this.rows.first;
    this.instrumentId = columns.int();
    this.side = columns.int();
    this.quantity = columns.int();
    this.filled = columns.int();
    this.orderId = columns.float();
    this.timeInForce = columns.float();
    this.revision = columns.float();
    this.priceNanos = columns.float();
    this.stopPriceNanos = columns.float();
    this.givenStopNanos = columns.float();
    this.heaps = new Heaps(capacity.orders);
    this.roots = new Int32Array(Queue.Count * (capacity.instruments + 1));
    this.ceilings = new Float64Array(this.roots.length).fill(-Infinity);
    this.turns = 0;
  }

  find(key: OrderKey): number {
    return this.rows.find(key.loginId, key.orderId | 0, (key.orderId / Word.Span) | 0);
  }

  /** It is in no queue yet. */
  add(terms: Instruction, filled: number): number {
    const order = this.rows.add(terms.loginId, terms.orderId | 0, (terms.orderId / Word.Span) | 0);
    this.orderId[order] = terms.orderId;
    this.instrumentId[order] = terms.instrumentId;
    this.side[order] = terms.side;
    this.timeInForce[order] = terms.timeInForce;
    this.revision[order] = terms.revision;
    this.quantity[order] = terms.quantity;
    this.filled[order] = filled;
    this.priceNanos[order] = terms.priceNanos;
    this.stopPriceNanos[order] = this.givenStopNanos[order] = terms.stopPriceNanos;
    if (filled > 0) this.stopPriceNanos[order] = NaN;
    return order;
  }

  first(instrumentId: number, queue: Queue): number {
    const home = Queue.Count * instrumentId + queue;
    const node = (this.roots[home] = this.heaps.settle(this.roots[home]));
    this.ceilings[home] = node === 0 ? -Infinity : this.heaps.key[node];
    return node * Layout.RowsPerNode;
  }

  /** False only if the order cannot trade with any in the queue. It is far quicker than `first`. */
  mayReach(order: number, queue: Queue.Bids | Queue.Offers): boolean {
    const key = directionOf(this.side[order]) * this.priceNanos[order];
    return key + this.ceilings[Queue.Count * this.instrumentId[order] + queue] >= 0;
  }

  /** Puts it behind the others at its price or, with `keepTurn`, back where it was. */
  enqueue(order: number, keepTurn = false): void {
    const { heaps, roots } = this;
    const node = (order / Layout.RowsPerNode) | 0;
    const direction = directionOf(this.side[order]);
    const isStop = !Number.isNaN(this.stopPriceNanos[order]);
    const home =
      Queue.Count * this.instrumentId[order] + (isStop ? Queue.BuyStops : Queue.Bids) + this.side[order] - Side.Buy;
    heaps.key[node] = isStop ? -direction * this.stopPriceNanos[order] : direction * this.priceNanos[order];
    if (!keepTurn) heaps.turn[node] = ++this.turns;
    heaps.add(roots[home], node, home);
    roots[home] = node;
    if (heaps.key[node] > this.ceilings[home]) this.ceilings[home] = heaps.key[node];
  }

  dequeue(order: number): void {
    const { heaps, roots } = this;
    const node = (order / Layout.RowsPerNode) | 0;
    const home = heaps.homeOf(node);
    if (home !== 0) roots[home] = heaps.remove(roots[home], node);
  }

  remove(order: number): void {
    this.dequeue(order);
    this.rows.remove(order);
  }
}

import { KeyedRows } from '../../tables/keyed-rows.js';
import type { SavedTable } from '../../tables/saved-table.js';
import { Word } from '../../wire/put.js';
import type { ShortText } from '../../wire/short-text.js';
import type { Execution, OrderKey } from '../outcomes.js';

const enum Layout {
  Stride = 16,
}

const MOST_CORRECTIONS = 100;

/** The two halves of a fill's key are hashes with these multipliers. They are part of the stored format. */
export const enum KeyHalf {
  Low = 0x5bd1e995,
  High = 0x27d4eb2f,
}

/** Half of the 64-bit key that stands for an order's execution id. */
export function fillKey(order: OrderKey, execId: ShortText, half: KeyHalf): number {
  let hash = stir(stir(half, order.orderId | 0, half), (order.orderId / Word.Span) | 0, half);
  for (let i = 0; i < execId.length; i++) hash = stir(hash, execId.bytes[i], half);
  return stir(hash, execId.length, half);
}

function stir(hash: number, word: number, multiplier: number): number {
  const product = Math.imul(hash ^ word, multiplier);
  return product ^ (product >>> 15);
}

/** The latest fills, so that one delivered twice counts once and a bust knows what to undo. The oldest makes room. */
export class Fills implements SavedTable {
  readonly rows: KeyedRows;
  readonly loginId: Int32Array;
  readonly keyLow: Int32Array;
  readonly keyHigh: Int32Array;
  readonly orderId: Float64Array;
  readonly accountId: Int32Array;
  readonly instrumentId: Int32Array;
  readonly side: Int32Array;
  readonly quantity: Int32Array;
  readonly priceNanos: Float64Array;
  readonly basePriceNanos: Float64Array;
  readonly pricingDay: Int32Array;
  readonly busted: Int32Array;
  /** The key of the correction that took its place, or 0 and 0. */
  private readonly nextKeyLow: Int32Array;
  private readonly nextKeyHigh: Int32Array;
  /** 1 if it traded on an earlier trading day. */
  readonly isEarlier: Int32Array;

  /** Rows are taken in order, and a removed row is the next one reused, so they form a ring. */
  private oldest: number = Layout.Stride;

  constructor(capacity: number) {
    this.rows = new KeyedRows('capacity.history', capacity, Layout.Stride);
    const { columns } = this.rows;
    this.loginId = this.rows.first;
    this.keyLow = this.rows.second;
    this.keyHigh = this.rows.third;
    this.accountId = columns.int();
    this.instrumentId = columns.int();
    this.side = columns.int();
    this.quantity = columns.int();
    this.pricingDay = columns.int();
    this.busted = columns.int();
    this.isEarlier = columns.int();
    this.nextKeyLow = columns.int();
    this.nextKeyHigh = columns.int();
    this.orderId = columns.float();
    this.priceNanos = columns.float();
    this.basePriceNanos = columns.float();
  }

  has(execution: Execution): boolean {
    return this.rows.find(execution.loginId, execution.keyLow, execution.keyHigh) !== 0;
  }

  /** The fill that a bust or correction undoes, or 0. It may name a trade that has been corrected since. */
  undoneBy({ loginId, refKeyLow, refKeyHigh }: Execution): number {
    const { rows, nextKeyLow, nextKeyHigh } = this;
    let fill = rows.find(loginId, refKeyLow, refKeyHigh);
    for (let step = 0; step < MOST_CORRECTIONS && (nextKeyLow[fill] | nextKeyHigh[fill]) !== 0; step++) {
      fill = rows.find(loginId, nextKeyLow[fill], nextKeyHigh[fill]);
    }
    return fill;
  }

  /** `corrected` is the fill that it takes the place of, or 0. */
  remember(execution: Execution, corrected: number): void {
    const isEarlier = this.isEarlier[corrected];
    if (corrected !== 0) {
      this.nextKeyLow[corrected] = execution.keyLow;
      this.nextKeyHigh[corrected] = execution.keyHigh;
    }
    const fill = this.add(execution.loginId, execution.keyLow, execution.keyHigh);
    this.orderId[fill] = execution.orderId;
    this.accountId[fill] = execution.accountId;
    this.instrumentId[fill] = execution.instrumentId;
    this.side[fill] = execution.side;
    this.quantity[fill] = execution.quantity;
    this.priceNanos[fill] = execution.priceNanos;
    this.basePriceNanos[fill] = execution.basePriceNanos;
    this.pricingDay[fill] = execution.pricingDay;
    this.busted[fill] = this.nextKeyLow[fill] = this.nextKeyHigh[fill] = 0;
    this.isEarlier[fill] = isEarlier;
  }

  startDay(): void {
    for (const fill of this.rows) this.isEarlier[fill] = 1;
  }

  private add(loginId: number, keyLow: number, keyHigh: number): number {
    if (this.rows.size === this.rows.capacity) {
      this.rows.remove(this.oldest);
      this.oldest = (this.oldest % (this.rows.capacity * Layout.Stride)) + Layout.Stride;
    }
    return this.rows.add(loginId, keyLow, keyHigh);
  }

  get savedColumns(): SavedTable['savedColumns'] {
    const { loginId, keyLow, keyHigh, orderId, accountId, instrumentId } = this;
    const { side, quantity, priceNanos, basePriceNanos, pricingDay, busted, isEarlier, nextKeyLow, nextKeyHigh } = this;
    return {
      ...{ loginId, keyLow, keyHigh, orderId, accountId, instrumentId },
      ...{ side, quantity, priceNanos, basePriceNanos, pricingDay, busted, isEarlier, nextKeyLow, nextKeyHigh },
    };
  }

  *savedRows(): Iterable<number> {
    for (const row of this.rows) if (row >= this.oldest) yield row;
    for (const row of this.rows) if (row < this.oldest) yield row;
  }

  restoreRow(valueOf: (column: string) => number): number {
    return this.add(valueOf('loginId'), valueOf('keyLow'), valueOf('keyHigh'));
  }
}

import { bounded, Columns } from '../tables/columns.js';
import type { Throttle } from './settings.js';

const enum Cell {
  /** 0 when there is no throttle. */
  OrdersPerSecond,
  Full,
  Tokens,
  RefilledMs,
  Stride,
}

const enum Bucket {
  /** A bucket holds thousandths of an order, so that a millisecond adds a whole number of them. */
  PerOrder = 1000,
}

/** A token bucket for each login, or for each account. */
export class Throttles {
  private readonly cells: Float64Array;
  /** The bucket last looked at, or 0 if there was none, and what it holds at present. */
  private row = 0;
  private tokens = NaN;

  constructor(
    capacity: number,
    private readonly clock: { readonly nowMs: number },
  ) {
    this.cells = new Columns(capacity + 1, Cell.Stride).float();
  }

  set(id: number, throttle: Throttle | undefined): void {
    const rate = throttle?.ordersPerSecond ?? 0;
    this.cells[id * Cell.Stride + Cell.OrdersPerSecond] = rate;
    this.cells[id * Cell.Stride + Cell.Full] = (throttle?.burst ?? rate) * Bucket.PerOrder;
  }

  ordersPerSecond(id: number): number {
    return this.cells[id * Cell.Stride + Cell.OrdersPerSecond] | 0;
  }

  isEmpty(id: number): boolean {
    const { cells } = this;
    const row = bounded(id * Cell.Stride);
    const rate = cells[row + Cell.OrdersPerSecond];
    this.row = rate === 0 ? 0 : row;
    if (rate === 0) return false;
    const tokens = cells[row + Cell.Tokens] + (this.clock.nowMs - cells[row + Cell.RefilledMs]) * rate;
    const full = cells[row + Cell.Full];
    this.tokens = tokens < full ? tokens : full;
    return tokens < Bucket.PerOrder;
  }

  /** Takes a token from the bucket that `isEmpty` last looked at. */
  take(): void {
    const row = bounded(this.row);
    if (row === 0) return;
    this.cells[row + Cell.Tokens] = this.tokens - Bucket.PerOrder;
    this.cells[row + Cell.RefilledMs] = this.clock.nowMs;
  }
}

import type { Decimal } from 'decimal.js';
import { MINUTE_MS } from './dates.js';

export const INTERVAL_MS = 30_000;

/** Tier 3 gives up here: a price from further back says little about the close. */
const WIDEST_INTERVAL_MS = 30 * MINUTE_MS;

/** Trades weighted by their quantity, or quotes by 1 each. */
export interface Prints {
  /** The sum of price times weight, in nanos, and of the weights, from one instant up to but not including another. */
  sum(fromMs: number, toMs: number): { nanos: Decimal; weight: number };
}

export interface ComputedReference {
  /** Cut to whole nanos; the product's rounding comes later. */
  priceNanos: number;
  tier: 1 | 2 | 3;
  intervalSeconds: number;
}

/**
 * 36202.I.1.a: the volume-weighted average of the interval's trades, else the mean of its quotes' midpoints, else the
 * same over an interval that is 30 s longer each time. `quotes` holds bid plus ask, of the narrow enough quotes only.
 */
export function referencePrice(trades: Prints, quotes: Prints, closeMs: number): ComputedReference | undefined {
  for (let widthMs = INTERVAL_MS; widthMs <= WIDEST_INTERVAL_MS; widthMs += INTERVAL_MS) {
    const traded = trades.sum(closeMs - widthMs, closeMs);
    const { nanos, weight } = traded.weight > 0 ? traded : quotes.sum(closeMs - widthMs, closeMs);
    if (weight === 0) continue;
    const priceNanos = nanos.divToInt(traded.weight > 0 ? weight : 2 * weight).toNumber();
    return { priceNanos, tier: widthMs > INTERVAL_MS ? 3 : traded.weight > 0 ? 1 : 2, intervalSeconds: widthMs / 1000 };
  }
  return undefined;
}

import type { Decimal } from 'decimal.js';
import { Exact, formatNanos, fromNanos, toNanos } from '../units/price.js';
import type { Product } from './products.js';

export interface ReferenceFigures {
  referencePriceNanos?: number;
  indexCloseNanos?: number;
  settlementNanos?: number;
  quarterAverageNanos?: number;
}

export interface Offset {
  /** "7%". */
  name: string;
  nanos: number;
  arithmetic: string;
  /** It may be a little too small. */
  isEstimate?: boolean;
}

/** One delivery month's limits for one trading day. */
export interface DayLimits {
  /** What the offsets are measured from: the rounded reference price, or in the quarterly regime the settlement. */
  baseNanos: number;
  /** The previous settlement, or the base in its place. */
  settlementNanos: number;
  overnight: Offset;
  ladder: Offset[];
  /** Rule 589.D's variant, or NaN where it does not apply. */
  variantNanos: number;
  /** They were worked back from the exchange's own. */
  isInferred?: boolean;
}

export function roundDown(points: Decimal, step: string): Decimal {
  return points.toNearest(step, Exact.ROUND_FLOOR);
}

/** Nothing, unless the figures that the product's regime needs are all there. */
export function dayLimits(product: Product, figures: ReferenceFigures): DayLimits | undefined {
  return product.regime === 'daily' ? dailyLimits(product, figures) : quarterlyLimits(figures);
}

/** 36202.I.1: each offset is a share of the index close, not of the reference price, and is rounded down on its own. */
export function offsetOf({ limitRounding }: Product, percent: string, indexCloseNanos: number): Offset {
  const exact = fromNanos(indexCloseNanos).times(percent).div(100);
  const arithmetic = `${percent}% of ${formatNanos(indexCloseNanos)} = ${exact.toFixed()}, rounded down to ${limitRounding}`;
  return { name: `${percent}%`, nanos: toNanos(roundDown(exact, limitRounding)), arithmetic };
}

export function variantOf({ dynamicLimits, tick }: Product, settlementNanos: number): number {
  return dynamicLimits
    ? toNanos(roundDown(fromNanos(settlementNanos).times(dynamicLimits.percent).div(100), tick))
    : NaN;
}

function dailyLimits(product: Product, { referencePriceNanos, indexCloseNanos, settlementNanos }: ReferenceFigures) {
  if (referencePriceNanos === undefined || indexCloseNanos === undefined) return undefined;
  const baseNanos = toNanos(roundDown(fromNanos(referencePriceNanos), product.limitRounding));
  return {
    baseNanos,
    settlementNanos: settlementNanos ?? baseNanos,
    overnight: offsetOf(product, product.overnightPercent, indexCloseNanos),
    ladder: product.ladderPercents.map((percent) => offsetOf(product, percent, indexCloseNanos)),
    variantNanos: variantOf(product, settlementNanos ?? baseNanos),
  };
}

/** 36802.I. */
function quarterlyLimits({ settlementNanos, quarterAverageNanos }: ReferenceFigures): DayLimits | undefined {
  if (settlementNanos === undefined || quarterAverageNanos === undefined) return undefined;
  const tenth = roundDown(fromNanos(quarterAverageNanos).div(10), '10');
  const first = `10% of ${formatNanos(quarterAverageNanos)}, rounded down to 10`;
  return {
    baseNanos: settlementNanos,
    settlementNanos,
    overnight: {
      name: '5%',
      nanos: toNanos(roundDown(tenth.div(2), '1')),
      arithmetic: `half of ${tenth.toFixed()}, rounded down to 1`,
    },
    ladder: [1, 2, 3].map((times) => ({
      name: `${10 * times}%`,
      nanos: toNanos(tenth.times(times)),
      arithmetic: times === 1 ? first : `${times} x ${tenth.toFixed()}`,
    })),
    variantNanos: NaN,
  };
}

// A day's limits worked back from the two that the exchange publishes for the night.
import { formatNanos, fromNanos, toNanos } from '../units/price.js';
import { type DayLimits, offsetOf, type Offset, type ReferenceFigures, roundDown, variantOf } from './limits.js';
import type { Product } from './products.js';

/** A future is within this share of its index, so limits that are not came from some other rule. */
const WIDEST_BASIS = 0.15;
/** An estimated offset is short by a few roundings, which is far less than this share of it. */
const MOST_SHORTFALL = 0.01;

/** This is stored, so its keys keep their meaning. */
export interface Inferred {
  referenceNanos: number;
  offsetNanos: number;
  /** The ladder's offsets that have been published since, by level. */
  stepsNanos?: Record<number, number | undefined>;
}

/** 36202.I.2. In the evening, the lower one may have been cut short at `floorNanos`, the day's last limit. */
export function inferReference(
  product: Product,
  lowerNanos = NaN,
  upperNanos = NaN,
  floorNanos = NaN,
): Inferred | undefined {
  const [referenceNanos, offsetNanos] = [(upperNanos + lowerNanos) / 2, (upperNanos - lowerNanos) / 2];
  const basis = offsetNanos / ((referenceNanos * Number(product.overnightPercent)) / 100) - 1;
  const isSound = product.regime === 'daily' && Number.isInteger(referenceNanos) && Math.abs(basis) <= WIDEST_BASIS;
  return isSound && !(lowerNanos <= floorNanos) ? { referenceNanos, offsetNanos } : undefined;
}

/**
 * The published offset was rounded down, so the index closed at least as high as it implies. Offsets taken from that
 * level can only be too small, which makes their limits too tight. An index close that agrees makes them exact.
 */
export function inferredLimits(product: Product, inferred: Inferred, figures: ReferenceFigures): DayLimits {
  const { referenceNanos: baseNanos, offsetNanos, stepsNanos } = inferred;
  const { overnightPercent, limitRounding } = product;
  const { indexCloseNanos, settlementNanos = baseNanos } = figures;
  const agrees =
    indexCloseNanos !== undefined && offsetOf(product, overnightPercent, indexCloseNanos).nanos === offsetNanos;
  const overnight = {
    name: `${overnightPercent}%`,
    nanos: offsetNanos,
    arithmetic: 'half the width of the published limits',
  };
  const stepOf = (percent: string, level: number): Offset => {
    const [name, published] = [`${percent}%`, stepsNanos?.[level]];
    if (Number(percent) === Number(overnightPercent)) return overnight;
    if (published !== undefined) return { name, nanos: published, arithmetic: 'from the published limit' };
    if (agrees) return offsetOf(product, percent, indexCloseNanos);
    const nanos = toNanos(roundDown(fromNanos(offsetNanos).times(percent).div(overnightPercent), limitRounding));
    const arithmetic = `${formatNanos(offsetNanos)} x ${percent} / ${overnightPercent}, rounded down to ${limitRounding}`;
    return { name: `estimated ${name}`, nanos, arithmetic, isEstimate: true };
  };
  const ladder = product.ladderPercents.map(stepOf);
  return {
    baseNanos,
    settlementNanos,
    overnight,
    ladder,
    variantNanos: variantOf(product, settlementNanos),
    isInferred: true,
  };
}

/** The step of the ladder that a lower limit is, if any. */
export function levelAt({ baseNanos, ladder }: DayLimits, lowerNanos: number): number | undefined {
  const offsetNanos = baseNanos - lowerNanos;
  const level = ladder.findIndex(
    ({ nanos, isEstimate }) => offsetNanos >= nanos && offsetNanos <= nanos * (isEstimate ? 1 + MOST_SHORTFALL : 1),
  );
  return level < 0 ? undefined : level;
}

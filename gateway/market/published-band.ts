import type { Band, Limit } from '../rulebook/band.js';
import { formatNanos } from '../units/price.js';
import type { Sides } from './references.js';

/** A side that is given replaces the band's own. With `mayConfirm`, one that agrees leaves it its name and rule. */
export function overlaid(band: Band, { lowerNanos, upperNanos }: Sides, name: string, mayConfirm = false): Band {
  const limit = (own: Limit | undefined, nanos: number | undefined): Limit | undefined =>
    nanos === undefined || (mayConfirm && nanos === own?.nanos && !own.isEstimate) ? own : { nanos, name, rule: '' };
  return { lower: limit(band.lower, lowerNanos), upper: limit(band.upper, upperNanos) };
}

/** How the exchange's limits contradict the computed band, if they do. An estimate is not expected to agree. */
export function contradiction(band: Band, { lowerNanos, upperNanos }: Sides): string | undefined {
  const compare = (side: string, own: Limit | undefined, nanos: number | undefined): string[] => {
    if (nanos === undefined || nanos === own?.nanos || (own?.isEstimate && Math.abs(nanos / own.nanos - 1) < 0.002))
      return [];
    return [
      `the published ${side} limit is ${formatNanos(nanos)} and the computed one ${own ? formatNanos(own.nanos) : 'none'}`,
    ];
  };
  const sides = [...compare('lower', band.lower, lowerNanos), ...compare('upper', band.upper, upperNanos)];
  return sides.length > 0 ? `${sides.join(', and ')}; the published one applies` : undefined;
}

import { Reason } from './codes.js';
import { formatNanos } from '../units/price.js';

/** What a rejected request broke: index points where it is a price, and otherwise the plain figure. */
export function formatBound({ reason, bound }: { reason: Reason; bound: number }): string | undefined {
  if (Number.isNaN(bound) || reason === Reason.MarketClosed) return undefined;
  const isPrice = (reason >= Reason.OffTick && reason <= Reason.PriceCollar) || reason === Reason.SelfMatch;
  return isPrice ? formatNanos(bound) : String(bound);
}

/** A decision's record keeps this in the place of a bound. */
export function opensAtMsOf({ reason, bound }: { reason: Reason; bound: number }): number | undefined {
  return reason === Reason.MarketClosed && !Number.isNaN(bound) ? bound : undefined;
}

// Which of a venue's prices can be true, and what stands in for one that cannot.
import { Side } from '../../wire/codes';
import { InstrumentRow, instruments } from '../market/instruments';
import { directionOf } from '../market/sides';
import { Outline } from '../records/outline';

/** As shares of a contract's value. No market jumps further than the first, even across a halt. */
const FARTHEST = 0.15;
/** For an option or a difference whose market is known, as a share of what it rests on. */
const FARTHEST_OF_BASE = 0.05;
/** A trade cannot be worse than its order's price, but the venue may have moved that price unheard. */
const FARTHEST_PAST_LIMIT = 0.05;

/** Whether it is near enough to the order's own price, or to the market, to be a price of this instrument. */
export function isPossible(priceNanos: f64, order: Outline, instrumentId: i32): bool {
  const instrument = instruments.at(instrumentId);
  const own = ownNanosOf(order, instrumentId);
  const market = marketNanosOf(instrument);
  if (!(abs(priceNanos) <= f64.MAX_SAFE_INTEGER) || (priceNanos <= 0 && !instrument.isDifference)) return false;
  const low = min(either(own, market), either(market, own));
  const high = max(either(own, market), either(market, own));
  // Venues write 0 for a price that they do not have, so even a spread's is believed only where the spread is near 0.
  const reach = priceNanos === 0 ? protectionNanosOf(instrument) : reachOf(instrument, market, own);
  return !(priceNanos < low - reach || priceNanos > high + reach);
}

export function isPossibleTrade(priceNanos: f64, order: Outline, instrumentId: i32): bool {
  if (!isPossible(priceNanos, order, instrumentId)) return false;
  const own = ownNanosOf(order, instrumentId);
  const direction = directionOf(order.side);
  if (!(direction * (priceNanos - own) > 0)) return true;
  const instrument = instruments.at(instrumentId);
  const market = either(marketNanosOf(instrument), own);
  const worst = order.side === Side.Buy ? max(own, market) : min(own, market);
  const reach = min(shareOf(instrument, FARTHEST_PAST_LIMIT, market), max(abs(worst), protectionNanosOf(instrument)));
  return direction * (priceNanos - worst) <= reach;
}

/** The order's own price, unless it has none or that is far through the market. NaN if the market has none either. */
export function guessNanosOf(order: Outline, instrumentId: i32): f64 {
  const instrument = instruments.at(instrumentId);
  const own = ownNanosOf(order, instrumentId);
  const market = marketNanosOf(instrument);
  return directionOf(order.side) * (own - market) > shareOf(instrument, FARTHEST, market)
    ? market
    : either(own, market);
}

export function marketNanosOf(instrument: InstrumentRow): f64 {
  return Math.round(either(instrument.markNanos, instrument.priorCloseNanos));
}

export function either(nanos: f64, otherwise: f64): f64 {
  return isNaN(nanos) ? otherwise : nanos;
}

function ownNanosOf(order: Outline, instrumentId: i32): f64 {
  return instrumentId === order.instrumentId ? order.priceNanos : NaN;
}

function reachOf(instrument: InstrumentRow, marketNanos: f64, ownNanos: f64): f64 {
  if (isNaN(marketNanos)) return shareOf(instrument, FARTHEST, ownNanos);
  const reach = FARTHEST * abs(marketNanos) + FARTHEST_OF_BASE * either(instrument.baseValueNanos, 0);
  return max(reach, protectionNanosOf(instrument));
}

/** Of what one contract is worth at this price. */
function shareOf(instrument: InstrumentRow, share: f64, priceNanos: f64): f64 {
  return max(share * (either(instrument.baseValueNanos, 0) + abs(priceNanos)), protectionNanosOf(instrument));
}

function protectionNanosOf(instrument: InstrumentRow): f64 {
  return f64(instrument.protectionTicks) * instrument.tickNanos;
}

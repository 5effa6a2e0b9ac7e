// The checks against the exchange's rules and the market.
import { Cause, OrderType, Reason, Side, TimeInForce, TradingStatus } from '../../wire/codes';
import { InstrumentKind, Unlimited } from '../codes';
import { conditions } from '../market/conditions';
import { directionOf } from '../market/sides';
import { Decision } from '../records/decision';
import { standing } from '../totals/standing';
import { because, broke } from './verdict';

/** What the collar of the order in hand is measured from. */
let anchorNanos: f64 = NaN;

export function checkSession(order: Decision): Reason {
  const status = standing.instrument.status;
  if (status === TradingStatus.Open) return Reason.None;
  if (status === TradingStatus.Expired) return Reason.Expired;
  if (status === TradingStatus.Halted) return Reason.Halted;
  if (status === TradingStatus.UnderlyingAtLimit) return Reason.UnderlyingAtLimit;
  if (status !== TradingStatus.PreOpen) return broke(order, Reason.MarketClosed, opensAtMs());
  const rests = order.orderType !== OrderType.Market && i32(order.timeInForce) <= TimeInForce.GoodTillCancel;
  return rests ? Reason.None : Reason.OrderTypeNotAllowed;
}

function opensAtMs(): f64 {
  return standing.instrument.kind === InstrumentKind.Btic ? conditions.bticOpensAtMs : conditions.opensAtMs;
}

/** Finds the anchor, which is usually the other side's quote. */
export function checkReferences(order: Decision, awaitsTrigger: bool): Reason {
  if (!standing.instrument.hasReference) return Reason.NoReferencePrice;
  // A stop order will meet the market at its stop price.
  anchorNanos = awaitsTrigger ? order.stopPriceNanos : standing.instrument.quoteAgainst(order.side);
  return isNaN(anchorNanos + order.priceNanos) ? findMissingPrices(order, awaitsTrigger) : Reason.None;
}

/** Falls back on what prices there are, and gives a market or stop order its protection price. */
function findMissingPrices(order: Decision, awaitsTrigger: bool): Reason {
  const instrument = standing.instrument;
  const isBuy = order.side === Side.Buy;
  let anchor = anchorNanos;
  if (isNaN(anchor)) anchor = instrument.lastNanos;
  if (isNaN(order.priceNanos) && !isNaN(anchor))
    order.priceNanos = protectionPrice(anchor, order.side, restsAsStop(order, awaitsTrigger));
  if (isNaN(anchor)) anchor = isBuy ? instrument.bidNanos : instrument.askNanos;
  if (isNaN(anchor)) anchor = instrument.priorCloseNanos;
  anchorNanos = anchor;
  const lacksAnchor = isNaN(anchor) && standing.holding.collarNanos !== Infinity;
  return lacksAnchor || isNaN(order.priceNanos)
    ? because(order, Reason.NoReferencePrice, Cause.NoMarketPrice)
    : Reason.None;
}

/** The tick and the band. Where both prices are wrong, the reason that comes first wins. */
export function checkBand(order: Decision): Reason {
  const ofPrice = placeInBand(order, order.priceNanos);
  if (isNaN(order.stopPriceNanos)) return ofPrice;
  const priceBound = order.bound;
  const ofStop = placeInBand(order, order.stopPriceNanos);
  if (ofStop === Reason.None || (ofPrice !== Reason.None && ofPrice < ofStop)) return broke(order, ofPrice, priceBound);
  return because(order, ofStop, Cause.StopPrice);
}

/** 589.D limits only the aggressive side. A stop is not aggressive until the market reaches it. */
export function checkDynamicLimit(order: Decision, awaitsTrigger: bool): Reason {
  const instrument = standing.instrument;
  const ticks = select(instrument.dynamicHighTicks, instrument.dynamicLowTicks, order.side === Side.Buy);
  const limit = f64(ticks) * instrument.tickNanos;
  return isBeyond(order, limit) && !restsAsStop(order, awaitsTrigger)
    ? broke(order, Reason.DynamicLimit, limit)
    : Reason.None;
}

export function checkCollar(order: Decision): Reason {
  const collar = standing.holding.collarNanos;
  if (collar === Infinity) return Reason.None;
  const furthest = anchorNanos + directionOf(order.side) * collar;
  return isBeyond(order, furthest) ? broke(order, Reason.PriceCollar, furthest) : Reason.None;
}

export function restsAsStop(order: Decision, awaitsTrigger: bool): bool {
  return awaitsTrigger && !standing.instrument.hasReached(order.side, order.stopPriceNanos);
}

/** A buy above the limit, or a sell below it. What cannot be compared is beyond. */
function isBeyond(order: Decision, limitNanos: f64): bool {
  return !(directionOf(order.side) * (order.priceNanos - limitNanos) <= 0);
}

function placeInBand(order: Decision, priceNanos: f64): Reason {
  const instrument = standing.instrument;
  const tick = instrument.tickNanos;
  // Both are whole numbers below 2^53, so the product equals the price only if the division is exact.
  const ticks = ceil(priceNanos / tick);
  if (ticks * tick !== priceNanos && priceNanos !== standing.product.oddPriceNanos)
    return broke(order, Reason.OffTick, tick);
  if (ticks < instrument.lowTicks) return broke(order, Reason.BelowLowerLimit, f64(instrument.lowTicks) * tick);
  if (ticks <= instrument.highTicks) return Reason.None;
  return broke(order, Reason.AboveUpperLimit, f64(instrument.highTicks) * tick);
}

/** The anchor plus the protection range. It is kept inside the limits, and where the anchor is, inside the other bounds. */
function protectionPrice(anchor: f64, side: Side, rests: bool): f64 {
  const instrument = standing.instrument;
  const tick = instrument.tickNanos;
  // Ticks are counted in the order's own direction, so that further is always more.
  const direction = directionOf(side);
  const from = floor((direction * anchor) / tick);
  let furthest = rests
    ? Infinity
    : direction * (side === Side.Buy ? instrument.dynamicHighTicks : instrument.dynamicLowTicks);
  if (instrument.bandTicks !== Unlimited.HighTicks)
    furthest = min(
      furthest,
      (direction * instrument.bandEdge(side, rests ? anchor : instrument.bandReference(side))) / tick,
    );
  const ticks = direction * min(from + instrument.protectionTicks, max(from, furthest));
  return max<f64>(instrument.lowTicks, min<f64>(ticks, instrument.highTicks)) * tick + 0;
}

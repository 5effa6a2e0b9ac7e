// What Globex itself would refuse. Each is told under a reason that every client knows, with `exchangeCheck` beside it.
import { Cause, ExchangeCheck, Reason, Side, TradingStatus } from '../../wire/codes';
import { Unlimited } from '../codes';
import { Order } from '../ledger/orders';
import { conditions } from '../market/conditions';
import { directionOf } from '../market/sides';
import { Decision } from '../records/decision';
import { standing } from '../totals/standing';
import { because, broke } from './verdict';

export function checkNoCancel(order: Decision): Reason {
  if (!conditions.isNoCancel || standing.instrument.status !== TradingStatus.PreOpen) return Reason.None;
  return byExchange(order, Reason.OrderTypeNotAllowed, ExchangeCheck.NoCancel);
}

/** For a stop that is not in the market yet. One that is only resized keeps its place, wherever the market has gone. */
export function checkStop(order: Decision, replaced: Order | null): Reason {
  if (!conditions.checksStops) return Reason.None;
  if (standing.isOption) return byExchange(order, Reason.OrderTypeNotAllowed, ExchangeCheck.OptionStop);
  const instrument = standing.instrument;
  const direction = directionOf(order.side);
  const stop = order.stopPriceNanos;
  const tooNear = order.side === Side.Buy ? Reason.BelowLowerLimit : Reason.AboveUpperLimit;
  if (direction * (order.priceNanos - stop) < 0)
    return byExchange(order, broke(order, tooNear, stop), ExchangeCheck.StopLimit);
  const last = instrument.stopReference(order.side);
  if (!(direction * (stop - last) <= 0) || (replaced && replaced.stopPriceNanos === stop)) return Reason.None;
  const nearest = direction * (floor((direction * last) / instrument.tickNanos) + 1) * instrument.tickNanos;
  return byExchange(order, because(order, broke(order, tooNear, nearest), Cause.StopPrice), ExchangeCheck.StopSide);
}

/** A stop that rests is measured from its own stop price. */
export function checkPriceBand(order: Decision, rests: bool): Reason {
  const instrument = standing.instrument;
  if (instrument.bandTicks === Unlimited.HighTicks) return Reason.None;
  const furthest = instrument.bandEdge(order.side, rests ? order.stopPriceNanos : instrument.bandReference(order.side));
  if (directionOf(order.side) * (order.priceNanos - furthest) <= 0) return Reason.None;
  const reason = isNaN(furthest)
    ? because(order, Reason.NoReferencePrice, Cause.NoMarketPrice)
    : broke(order, order.side === Side.Buy ? Reason.AboveUpperLimit : Reason.BelowLowerLimit, furthest);
  return byExchange(order, reason, ExchangeCheck.PriceBand);
}

export function checkLargestOrder(order: Decision): Reason {
  const most = standing.instrument.maxLots;
  if (order.lots <= most) return Reason.None;
  return byExchange(order, broke(order, Reason.MaxQuantity, most), ExchangeCheck.LargestOrder);
}

function byExchange(order: Decision, reason: Reason, check: ExchangeCheck): Reason {
  order.exchangeCheck = check;
  return reason;
}

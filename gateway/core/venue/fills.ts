// A trade is booked once, in what it traded, at a price that is a fact or a marked estimate, and on its own day.
import { ExecutionKind, MAX_QUANTITY } from '../../wire/codes';
import { FillFlag, Finding, OrderFlag, Receipt } from '../codes';
import { fillKey, findFill, KeyHalf } from '../ledger/fills';
import { findOrder } from '../ledger/orders';
import { positionRoom } from '../ledger/positions';
import { conditions } from '../market/conditions';
import { isLegOf, legDirectionOf } from '../market/instruments';
import { directionOf } from '../market/sides';
import { Outline } from '../records/outline';
import { catchUp, followThrough } from './catch-up';
import { doubtAboutDay, identify, impliedNanos, isCounted, likelyDayOf, takeTruePrice } from './estimates';
import { EventFields } from './event';
import { beginExecution, describeTerms, recallFill } from './execution-in-hand';
import { find } from './findings';
import { standingLots } from './history';
import { followLegs, instrumentOf, sideOf } from './legs';
import { guessNanosOf, isPossibleTrade } from './prices';
import { hearsayOf, statedDayOf, subjectOf } from './subject';
import { inquireOnce } from './sweeps';
import { commitTrade, enterFill, findTrade, giveKey, takeOut } from './trades';

export function receiveFill(event: EventFields): Receipt {
  if (event.elsewhereId > 0) forgetTwin(event);
  const subject = subjectOf(event);
  if (!subject) return isRepeat(event) ? Receipt.Ignored : Receipt.Unmatched;
  const instrumentId = instrumentOf(event, subject);
  const known = findTrade(subject, instrumentId, event.execId);
  if (known) return takeTruePrice(known, event, subject) ? Receipt.Applied : Receipt.Ignored;
  // The spare rows of the positions table are kept for orders that went through the gateway.
  if (!isTradeQuantity(event.quantity) || (subject.isHearsay && positionRoom() < 2)) return Receipt.Unmatched;
  if (isLegOf(subject.instrumentId, instrumentId)) {
    followLegs(event, enter(event, subject, instrumentId, FillFlag.Leg));
    return Receipt.Applied;
  }
  if (isCounted(event, subject)) return takeLateReport(event, subject);
  catchUp(event, i32(event.quantity));
  const caughtUp = event.saysWorking || event.filledQuantity > 0 ? subjectOf(event) : subject;
  if (!caughtUp) return Receipt.Unmatched;
  if (event.filledQuantity <= 0) askIfCounted(caughtUp);
  if (isBeyondOrder(event, caughtUp)) find(Finding.FillsDiffer);
  enter(event, caughtUp, instrumentId, 0);
  followThrough(event);
  return Receipt.Applied;
}

export function isTradeQuantity(quantity: f64): bool {
  return quantity === floor(quantity) && quantity >= 1 && quantity <= MAX_QUANTITY;
}

/** Of an order that is no longer remembered. */
function isRepeat(event: EventFields): bool {
  const keyLow = fillKey(event.orderId, event.execId, KeyHalf.Low);
  return findFill(event.loginId, keyLow, fillKey(event.orderId, event.execId, KeyHalf.High)) !== null;
}

/** Returns the fill's day. */
function enter(event: EventFields, order: Outline, instrumentId: i32, flags: i32): i32 {
  let priceNanos = event.priceNanos;
  if (!isPossibleTrade(priceNanos, order, instrumentId)) {
    const hasAverage = instrumentId === order.instrumentId && !order.isHearsay;
    priceNanos = hasAverage ? impliedNanos(event.averagePriceNanos, order, i32(event.quantity), 0) : NaN;
    flags |= FillFlag.Estimate | (isNaN(priceNanos) ? FillFlag.Guess : 0);
  }
  const side = sideOf(event, order, instrumentId);
  if (legDirectionOf(order.instrumentId, order.side, instrumentId) !== directionOf(side)) find(Finding.OtherInstrument);
  const trade = beginExecution(ExecutionKind.Filled, order.loginId, order.orderId);
  describeTerms(trade, order.accountId, instrumentId, side);
  trade.revision = event.revision;
  trade.quantity = i32(event.quantity);
  trade.priceNanos = isNaN(priceNanos) ? guessNanosOf(order, instrumentId) : priceNanos;
  trade.execId = event.execId;
  trade.text = event.text;
  giveKey(trade, order, event.execId.length === 0);
  const statedDay = statedDayOf(event, order);
  const day = statedDay || likelyDayOf(order);
  enterFill(trade, order, day, (flags & FillFlag.Estimate ? flags : 0) | (statedDay === 0 ? doubtAboutDay(order) : 0));
  return day;
}

/** A report that a total overtook is too old to say how the order stands. One that only its own legs overtook is not. */
function takeLateReport(event: EventFields, order: Outline): Receipt {
  const isCurrent = order.has(OrderFlag.Irregular) && standingLots(order, FillFlag.FromLegs) > 0;
  if (!identify(event, order)) return Receipt.Ignored;
  if (isCurrent && event.filledQuantity >= order.filled) {
    catchUp(event, 0);
    followThrough(event);
  }
  return Receipt.Applied;
}

/** A report without a total may be of lots that a total has shown already. It is booked, and the venue is asked. */
function askIfCounted(order: Outline): void {
  const working = order.has(OrderFlag.Irregular) ? findOrder(order.loginId, order.orderId) : null;
  if (working && standingLots(order, FillFlag.Unreported) > 0) inquireOnce(working);
}

/** The venue's order is then larger than the gateway's, and there is no telling how much is left of it. */
function isBeyondOrder(event: EventFields, order: Outline): bool {
  if (order.filled + event.quantity <= order.quantity || order.quantity === 0) return false;
  const working = findOrder(order.loginId, order.orderId);
  return !working || event.quantity > working.leaves;
}

/** A drop copy may report a fill before it can be known for one of the gateway's own. It is then taken back. */
function forgetTwin(event: EventFields): void {
  const order = hearsayOf(event, 0, event.elsewhereId);
  const twin = order ? findTrade(order, order.instrumentId, event.execId) : null;
  if (!order || !twin || twin.busted) return;
  const bust = recallFill(ExecutionKind.Busted, twin);
  bust.refExecId = event.execId;
  takeOut(bust, twin, order, statedDayOf(event, order) || conditions.tradeDay);
  commitTrade(bust, order);
}

// Fills that are known only from a venue's total, prices that it did not give, and putting both right when it does.
import { ExecutionKind } from '../../wire/codes';
import { BookingKind, FillFlag, OrderFlag } from '../codes';
import { beginFillMark, commitFillMark, commitNotice, commitSilently } from '../ledger/commit';
import { Fill } from '../ledger/fills';
import { findOrder } from '../ledger/orders';
import { conditions } from '../market/conditions';
import { Execution } from '../records/execution';
import { Outline } from '../records/outline';
import { NO_TEXT, Text, TEXT_ROOM } from '../tables/text';
import { accounts } from '../totals/parties';
import { book, bookLate } from './bookings';
import { EventFields } from './event';
import { beginExecution, describeTerms, recallFill } from './execution-in-hand';
import { newestFillOf, olderFill, standingLots, stands } from './history';
import { NO_OVERLAP } from './overlap';
import { guessNanosOf, isPossibleTrade } from './prices';
import { endsWithItsDay, statedDayOf } from './subject';
import { enterFill, ESTIMATED, giveKey, isUnpriced, markNew, rebook } from './trades';

const madeUpId = changetype<Text>(memory.data(TEXT_ROOM));

/** The day of a fill whose report gives none. */
export function likelyDayOf(order: Outline): i32 {
  return endsWithItsDay(order) ? min<i32>(order.tradeDay, conditions.tradeDay) : conditions.tradeDay;
}

/** FillFlag.Undated, if such a fill may be from before the link was lost, and from before the positions file. */
export function doubtAboutDay(order: Outline): i32 {
  const mayBeInFile = accounts.at(order.accountId).positionsDay > i32(order.tradeDay) && !order.isHearsay;
  return mayBeInFile && order.has(OrderFlag.Inquired) && !endsWithItsDay(order) ? FillFlag.Undated : 0;
}

/**
 * The price that the order's average implies for so many lots, and for those whose price is a guess. NaN if it implies
 * none that is possible. `besideNanos` is what any other fill that is not yet remembered adds to the average, in all.
 */
export function impliedNanos(averageNanos: f64, order: Outline, lots: i32, besideNanos: f64): f64 {
  if (averageNanos === 0 || isNaN(averageNanos)) return NaN;
  let excess = besideNanos;
  for (let fill = newestFillOf(order); fill; fill = olderFill()) {
    if (!stands(fill, order)) continue;
    if (fill.has(FillFlag.Guess)) lots += fill.quantity;
    else excess += f64(fill.quantity) * (fill.priceNanos - averageNanos);
  }
  const implied = Math.round(averageNanos - excess / lots);
  return isPossibleTrade(implied, order, order.instrumentId) ? implied : NaN;
}

/** Books lots that no report of their own has told of. The price may be NaN. */
export function enterUnreported(order: Outline, lots: i32, priceNanos: f64, day: i32, flags: i32): void {
  const trade = beginExecution(ExecutionKind.Filled, order.loginId, order.orderId);
  describeTerms(trade, order.accountId, order.instrumentId, order.side);
  trade.quantity = lots;
  trade.priceNanos = isNaN(priceNanos) ? guessNanosOf(order, order.instrumentId) : priceNanos;
  trade.statedFilled = order.filled + lots;
  trade.execId = idOf(flags, trade.statedFilled);
  giveKey(trade, order, true);
  enterFill(
    trade,
    order,
    day,
    FillFlag.Unreported | flags | (isNaN(priceNanos) ? FillFlag.Estimate | FillFlag.Guess : 0),
  );
}

/** Whether a total that overtook this fill's own report, or its legs, have counted it already. */
export function isCounted(event: EventFields, order: Outline): bool {
  const total = event.filledQuantity;
  if (order.isHearsay) return false;
  if (total > 0 && total <= order.statedFilled && !order.has(OrderFlag.Undone)) return true;
  if (!order.has(OrderFlag.Irregular) || standingLots(order, FillFlag.Unreported) < event.quantity) return false;
  if (standingLots(order, FillFlag.FromLegs) >= event.quantity) return true;
  if (total > 0) return total <= standingLots(order, 0);
  // What is left shows the total too.
  if (event.leavesQuantity > 0) return (event.orderQuantity || order.quantity) - event.leavesQuantity <= order.filled;
  return order.filled + event.quantity > order.quantity;
}

/** The fill takes the place of as much that was unreported. Returns false if there is none. */
export function identify(event: EventFields, order: Outline): bool {
  const isPriced = isPossibleTrade(event.priceNanos, order, order.instrumentId);
  const day = statedDayOf(event, order);
  let last: Fill | null = null;
  let lots = i32(event.quantity);
  while (lots > 0) {
    const fill = unreportedFor(event, order);
    if (!fill) break;
    const part = min(lots, fill.quantity);
    reprice(fill, part, isPriced ? event.priceNanos : fill.priceNanos, day, event.execId, 0);
    lots -= part;
    last = fill;
  }
  if (!last) return false;
  const flags = isPriced ? 0 : last.flags & (FillFlag.Estimate | FillFlag.Guess);
  const isEarlier = day === 0 || last.has(FillFlag.FromLegs) ? last.isEarlier : day < conditions.tradeDay;
  const trade = recallFill(ExecutionKind.Filled, last);
  trade.quantity = i32(event.quantity) - lots;
  if (isPriced) trade.priceNanos = event.priceNanos;
  trade.execId = event.execId;
  giveKey(trade, order, event.execId.length === 0);
  commitSilently(trade, findOrder(order.loginId, order.orderId));
  if (flags !== 0 || isEarlier) markNew(trade, flags, isEarlier);
  return true;
}

/** A fill has come again. Returns whether it brought the price that it lacked. */
export function takeTruePrice(fill: Fill, event: EventFields, order: Outline): bool {
  const isWanted = fill.has(FillFlag.Estimate) && !fill.busted;
  if (!isWanted || !isPossibleTrade(event.priceNanos, order, fill.instrumentId)) return false;
  reprice(fill, 0, event.priceNanos, 0, event.execId, FillFlag.Estimate | FillFlag.Guess);
  return true;
}

/** The average of all that has traded replaces any guesses at its parts. */
export function followAverage(averageNanos: f64, order: Outline): void {
  const priceNanos = order.has(OrderFlag.Irregular) ? impliedNanos(averageNanos, order, 0, 0) : NaN;
  if (isNaN(priceNanos)) return;
  for (let fill = newestFillOf(order); fill; fill = olderFill()) {
    if (stands(fill, order) && fill.has(FillFlag.Guess)) reprice(fill, 0, priceNanos, 0, NO_TEXT, FillFlag.Guess);
  }
}

/** Valid until the next one. */
export function idOf(flags: i32, statedFilled: i32): Text {
  madeUpId.length = 0;
  return madeUpId.addAscii(flags & FillFlag.FromLegs ? 'legs-' : 'status-').addNumber(statedFilled);
}

/** The earliest whose total reaches the event's, or else the latest. */
function unreportedFor(event: EventFields, order: Outline): Fill | null {
  let best: Fill | null = null;
  for (let fill = newestFillOf(order); fill; fill = olderFill()) {
    if (!stands(fill, order) || !fill.has(FillFlag.Unreported)) continue;
    if (!best || fill.statedFilled >= event.filledQuantity) best = fill;
  }
  return best;
}

/** A `part` leaves the fill, for a report of its own. With a part of 0 all of it is meant, and stays. A day of 0 is none. */
function reprice(fill: Fill, part: i32, priceNanos: f64, day: i32, execId: Text, lostFlags: i32): void {
  const lots = part || fill.quantity;
  const change = f64(lots) * (priceNanos - fill.priceNanos);
  const trade = recallFill(ExecutionKind.Corrected, fill);
  trade.quantity = lots;
  // Legs were booked at their own prices.
  if (!fill.has(FillFlag.FromLegs)) move(trade, fill, priceNanos, day);
  const mark = beginFillMark(fill);
  mark.quantity -= part;
  if (part === 0) mark.priceNanos = priceNanos;
  mark.toldPriceNanos = Math.round(fill.toldPriceNanos + change / fill.toldQuantity);
  mark.flags &= u8(~lostFlags);
  commitFillMark(mark);
  if (change !== 0) tellRouter(trade, fill, lots === fill.toldQuantity ? execId : NO_TEXT);
}

/** Books it afresh if its day was wrong or, as what was held overnight counts from the close, if today's price was. */
function move(trade: Execution, fill: Fill, priceNanos: f64, day: i32): void {
  const isLate = day > 0 && day < conditions.tradeDay;
  if (fill.isEarlier ? day === 0 || (isLate && !fill.has(FillFlag.Undated)) : !isLate && priceNanos === fill.priceNanos)
    return;
  // One that counts as held overnight was booked as an earlier day's, and is taken back as one.
  rebook(trade, NO_OVERLAP, -1, fill, conditions.tradeDay - 1);
  trade.priceNanos = priceNanos;
  if (isLate) bookLate(trade, NO_OVERLAP, 1, day);
  else book(trade, NO_OVERLAP, 1, isUnpriced(trade) ? BookingKind.EarlierTrade : BookingKind.Trade);
}

/** It knows an unreported fill by the id made up for it, and another only by an id that the event repeats. */
function tellRouter(correction: Execution, fill: Fill, execId: Text): void {
  const order = findOrder(fill.loginId, fill.orderId);
  correction.refExecId = fill.has(FillFlag.Unreported) ? idOf(fill.flags, fill.statedFilled) : execId;
  if (correction.refExecId.length === 0 || fill.loginId === 0 || fill.has(FillFlag.Leg)) return;
  correction.execId = execId.length > 0 ? execId : correction.refExecId;
  correction.quantity = fill.toldQuantity;
  correction.priceNanos = fill.toldPriceNanos;
  if (fill.has(FillFlag.Estimate) && !fill.busted) correction.text = ESTIMATED;
  commitNotice(correction, order);
}

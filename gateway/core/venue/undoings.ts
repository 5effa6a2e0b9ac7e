// Busts and corrections.
import { ExecutionKind } from '../../wire/codes';
import { FillFlag, Finding, OrderFlag, Receipt, Trait } from '../codes';
import { Fill, fillKey, fillUndoneBy, findFill, KeyHalf, TAIL_LENGTH, tailKeyOf } from '../ledger/fills';
import { findOrder } from '../ledger/orders';
import { conditions } from '../market/conditions';
import { isLegOf } from '../market/instruments';
import { Outline } from '../records/outline';
import { addressOf } from '../tables/memory';
import { accounts } from '../totals/parties';
import { identify } from './estimates';
import { EVENT_ROOM, eventAt, EventFields } from './event';
import { recallFill } from './execution-in-hand';
import { isTradeQuantity } from './fills';
import { find } from './findings';
import { anyFillOf, newestFillOf, olderFill, standingLots } from './history';
import { followBustedLegs } from './legs';
import { isPossibleTrade } from './prices';
import { outlineOfFill, statedDayOf, subjectOf } from './subject';
import { followEnd, followTerms } from './terms';
import { commitTrade, findTrade, giveKey, keyHighOf, markNew, putInstead, takeOut } from './trades';

const lateReport = eventAt(memory.data(EVENT_ROOM, 16));

export function receiveUndoing(event: EventFields): Receipt {
  const isCorrection = event.kind === ExecutionKind.Corrected;
  const order = subjectOf(event) || forgottenSubjectOf(event);
  const named = order ? namedFill(event, order) || unreportedFill(event, order) : null;
  if (!order || !named) return Receipt.Unmatched;
  if (isCorrection && findTrade(order, named.instrumentId, event.execId)) return Receipt.Ignored;
  if (isCorrection && !isTradeQuantity(event.quantity)) return Receipt.Unmatched;
  const fill = fillUndoneBy(recallFill(event.kind, named));
  if (!fill) return Receipt.Unmatched;
  if (fill.busted) return isCorrection ? Receipt.Unmatched : Receipt.Ignored;
  const isLeg = isLegOf(order.instrumentId, fill.instrumentId);
  const lots = fill.quantity;
  undo(event, order, fill, isLeg ? 0 : givenBackBy(event, order, fill));
  if (isLeg && !isCorrection) followBustedLegs(event, lots);
  const after = !isLeg && event.leavesQuantity > 0 ? subjectOf(event) : null;
  if (after) followTerms(event, after, 0);
  if (!isLeg && event.has(Trait.Done)) followEnd(event);
  return Receipt.Applied;
}

function undo(event: EventFields, order: Outline, fill: Fill, givenBack: i32): void {
  const statedDay = statedDayOf(event, order);
  const day = statedDay || conditions.tradeDay;
  const mayBeInFile = fill.isEarlier && accounts.at(fill.accountId).positionsDay === conditions.tradeDay;
  if (mayBeInFile && event.has(Trait.MayBeRepeat) && statedDay === 0) find(Finding.UnknownDay);
  const undoing = recallFill(event.kind, fill);
  undoing.revision = event.revision;
  undoing.givenBack = givenBack;
  undoing.execId = event.execId;
  undoing.refExecId = event.refExecId;
  undoing.text = event.text;
  takeOut(undoing, fill, order, day);
  if (event.kind === ExecutionKind.Busted) return commitTrade(undoing, order);

  const isPriced = isPossibleTrade(event.priceNanos, order, fill.instrumentId);
  const flags = isPriced ? 0 : fill.flags & (FillFlag.Estimate | FillFlag.Guess | FillFlag.Leg);
  const isEarlier = fill.isEarlier;
  undoing.quantity = i32(event.quantity);
  if (isPriced) undoing.priceNanos = event.priceNanos;
  giveKey(undoing, order, event.execId.length === 0);
  putInstead(undoing, fill, order, day);
  commitTrade(undoing, order);
  if (flags !== 0) markNew(undoing, flags, isEarlier);
}

/** The quantity goes back to the order only if the venue says that it is working again, and not as the order has grown. */
function givenBackBy(event: EventFields, order: Outline, fill: Fill): i32 {
  const working = findOrder(order.loginId, order.orderId);
  const undone = fill.quantity - (event.kind === ExecutionKind.Corrected ? i32(event.quantity) : 0);
  const grown = max<f64>(0, event.orderQuantity - (working ? working.filled + working.leaves : order.quantity));
  const reopened = event.leavesQuantity - (working ? working.leaves : 0) - grown;
  return order.isHearsay ? 0 : max(0, min(undone, i32(reopened)));
}

/** A fill may be remembered for longer than its order. */
function forgottenSubjectOf(event: EventFields): Outline | null {
  const fill = event.loginId !== 0 || event.has(Trait.Elsewhere) ? anyFillOf(event.loginId, event.orderId) : null;
  return fill ? outlineOfFill(fill) : null;
}

/** By its id or the end of it. The reports of a spread and of its legs may share both. Null if it cannot be told. */
function namedFill(event: EventFields, order: Outline): Fill | null {
  const id = event.refExecId;
  const keyLow = fillKey(order.orderId, id, KeyHalf.Low);
  const isPlain = !order.has(OrderFlag.Irregular) && !event.has(Trait.Leg);
  const exact = isPlain ? findFill(order.loginId, keyLow, keyHighOf(order, order.instrumentId, id)) : null;
  if (exact) return exact;
  const tailKey = i32(id.length) === TAIL_LENGTH ? tailKeyOf(id, TAIL_LENGTH) : 0;
  let best: Fill | null = null;
  let bestLikeness = -1;
  let isTied = false;
  for (let fill = newestFillOf(order); fill; fill = olderFill()) {
    const isExact = fill.keyLow === keyLow && fill.keyHigh === keyHighOf(order, fill.instrumentId, id);
    if (!isExact && (tailKey === 0 || fill.tailKey !== tailKey)) continue;
    const likeness = likenessOf(fill, event, order, isExact);
    // A correction may keep the end of the id that it corrects, and both lead to the same fill.
    if (likeness === bestLikeness && !fill.busted) isTied = true;
    if (likeness <= bestLikeness) continue;
    best = fill;
    bestLikeness = likeness;
    isTied = false;
  }
  return isTied ? null : best;
}

/** Each clue outweighs all those after it. */
function likenessOf(fill: Fill, event: EventFields, order: Outline, isExact: bool): i32 {
  const isWhole = !isLegOf(order.instrumentId, fill.instrumentId);
  const clues =
    (i32(event.has(isWhole ? Trait.Whole : Trait.Leg)) << 6) |
    (i32(fill.instrumentId === event.instrumentId) << 5) |
    (i32(isExact) << 4) |
    (i32(event.instrumentId === 0 && !event.has(Trait.Leg) && isWhole) << 3);
  return (
    clues |
    (i32(fill.side === event.side) << 2) |
    (i32(fill.priceNanos === event.priceNanos) << 1) |
    i32(fill.quantity === event.quantity)
  );
}

/** A bust may name a trade that is known only from a total. It is believed if its own total is the lower for it. */
function unreportedFill(event: EventFields, order: Outline): Fill | null {
  const isWhole = event.instrumentId === 0 || event.instrumentId === order.instrumentId;
  if (event.kind !== ExecutionKind.Busted || event.has(Trait.Leg) || !isWhole) return null;
  if (!isTradeQuantity(event.quantity) || standingLots(order, FillFlag.Unreported) < event.quantity) return null;
  if (event.filledQuantity !== standingLots(order, 0) - event.quantity || event.refExecId.length === 0) return null;
  lateReport.begin(ExecutionKind.Filled, event.loginId, event.orderId).quantity = event.quantity;
  event.refExecId.copyTo(addressOf(lateReport.execId));
  return identify(lateReport, order) ? findTrade(order, order.instrumentId, event.refExecId) : null;
}

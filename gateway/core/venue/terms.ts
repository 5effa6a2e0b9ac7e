// The venue's word on what is live wins: on how much, at what price, and whether the order is working at all.
import { ExecutionKind, MAX_QUANTITY } from '../../wire/codes';
import { Finding, Mode, OrderFlag, Trait } from '../codes';
import { commitExecution, commitNotice, commitRestatement } from '../ledger/commit';
import { findOrder, Order, orders } from '../ledger/orders';
import { nextReplace, Replace } from '../ledger/replaces';
import { conditions } from '../market/conditions';
import { Outline } from '../records/outline';
import { Text, TEXT_ROOM } from '../tables/text';
import { modesOf } from '../totals/parties';
import { answerReplace } from './answers';
import { EventFields } from './event';
import { beginExecution, describeTerms, executionOf } from './execution-in-hand';
import { find } from './findings';
import { either, guessNanosOf, isPossible } from './prices';
import { endsWithItsDay, statedDayOf } from './subject';
import { cancelOrder, inquire, inquireOnce } from './sweeps';

const CHANGED = changetype<Text>(memory.data(TEXT_ROOM)).addAscii('The venue has the order on other terms');
const STILL_WORKING = changetype<Text>(memory.data(TEXT_ROOM)).addAscii('The venue is still working the order');
const NOTHING_LEFT = changetype<Text>(memory.data(TEXT_ROOM)).addAscii('The venue has nothing left of the order');

/** What an event says of an order, in the ledger's terms. What it does not say is NaN. */
@unmanaged
class Stated {
  quantity: f64;
  priceNanos: f64;
  stopPriceNanos: f64;

  fits(quantity: i32, priceNanos: f64, stopPriceNanos: f64): bool {
    return (
      !(abs(this.quantity - quantity) > 0) &&
      !(abs(this.priceNanos - priceNanos) > 0) &&
      !(abs(this.stopPriceNanos - stopPriceNanos) > 0)
    );
  }

  fitsReplace(replace: Replace): bool {
    return this.fits(replace.quantity, replace.priceNanos, replace.stopPriceNanos);
  }

  writeInto(outline: Outline): void {
    outline.quantity = i32(either(this.quantity, outline.quantity));
    outline.priceNanos = either(this.priceNanos, outline.priceNanos);
    outline.stopPriceNanos = either(this.stopPriceNanos, outline.stopPriceNanos);
  }
}

const stated = changetype<Stated>(memory.data(offsetof<Stated>(), 8));

/** For an event that says that the order is working. It comes before the `lots` that the event is about to fill. */
export function followTerms(event: EventFields, subject: Outline, lots: i32): void {
  if (isKnownRepeat(event, subject)) return;
  const isOvertaken = wasOvertaken(event, subject);
  read(event, subject, isOvertaken ? event.filledQuantity : subject.filled + lots);
  const order = findOrder(event.loginId, event.orderId);
  if (!order && !isOvertaken) takeBackIn(event, subject, lots);
  if (!order) return;
  if (event.kind === ExecutionKind.Replaced && grantReplace(event, order, subject)) return;
  // It is working and has nothing left: one of the two is wrong.
  const isAtOdds = event.leavesQuantity === 0 || stated.quantity <= order.filled + lots;
  if (isAtOdds && !event.isStatus && order.leaves > lots) inquireOnce(order);
  if (stated.quantity <= order.filled + lots) return;
  if (stated.fits(order.quantity, order.priceNanos, order.stopPriceNanos) || showsReplace(event, order)) return;
  const isDoubtful = isOvertaken || event.has(Trait.Interim | Trait.MayBeRepeat);
  if (!isDoubtful || stated.quantity > order.filled + order.leaves) restate(subject, order.orderId, CHANGED);
  if (event.has(Trait.MayBeRepeat)) inquireOnce(order);
}

/** For an event that says that nothing is left, once its own trade has been booked. */
export function followEnd(event: EventFields): void {
  const order = findOrder(event.loginId, event.orderId);
  if (!order) return;
  // A replace on its way may open the order again.
  if (order.firstReplace || event.has(Trait.Interim)) return inquireOnce(order);
  find(Finding.Restated);
  const end = executionOf(ExecutionKind.Canceled, order);
  end.text = NOTHING_LEFT;
  commitExecution(end, order);
}

function read(event: EventFields, subject: Outline, filled: f64): void {
  const total = event.orderQuantity > 0 ? min<f64>(event.orderQuantity, filled + MAX_QUANTITY) : NaN;
  stated.quantity = event.leavesQuantity > 0 ? filled + min<f64>(event.leavesQuantity, MAX_QUANTITY) : total;
  stated.priceNanos = isPossible(event.orderPriceNanos, subject, subject.instrumentId) ? event.orderPriceNanos : NaN;
  const hasStop = !isNaN(subject.stopPriceNanos) && isPossible(event.stopPriceNanos, subject, subject.instrumentId);
  stated.stopPriceNanos = hasStop ? event.stopPriceNanos : NaN;
}

/** A status that is sent again is no loss, as every order is asked about afresh when a link returns. */
function isKnownRepeat(event: EventFields, subject: Outline): bool {
  if (!event.has(Trait.MayBeRepeat)) return false;
  if (event.kind === ExecutionKind.Accepted) return subject.has(OrderFlag.Accepted) && event.filledQuantity <= 0;
  if (event.kind !== ExecutionKind.Replaced) return event.isStatus;
  if (event.revision === 0 || event.has(Trait.Unnamed)) return false;
  // The venue may change an order unasked under the revision that it has.
  const isOther = event.orderQuantity > 0 && event.orderQuantity !== subject.quantity;
  const hasMoved = abs(event.orderPriceNanos - subject.priceNanos) > 0;
  return event.revision <= subject.confirmedRevision - i32(isOther || hasMoved);
}

/** It knows of fewer fills than have been booked. A trade, a status or a replace is the latest word all the same. */
function wasOvertaken(event: EventFields, subject: Outline): bool {
  if (event.filledQuantity < 0 || event.filledQuantity >= subject.filled || subject.has(OrderFlag.Undone)) return false;
  const kind = event.kind;
  const mayLag = kind === ExecutionKind.Accepted || kind === ExecutionKind.Unspecified;
  return mayLag || (kind === ExecutionKind.Replaced && event.has(Trait.MayBeRepeat));
}

/** Returns whether the event answers a replace. One that is granted as asked is left to the caller. */
function grantReplace(event: EventFields, order: Order, subject: Outline): bool {
  const replace = order.findReplace(event.revision);
  if (!replace || stated.fitsReplace(replace)) return replace !== null;
  if (event.has(Trait.Unnamed)) {
    event.revision = 0;
    return false;
  }
  subject.quantity = replace.quantity;
  subject.priceNanos = replace.priceNanos;
  subject.stopPriceNanos = replace.stopPriceNanos;
  subject.flags = u8((subject.flags & ~OrderFlag.ProtectedStop) | replace.flags);
  subject.confirmedRevision = replace.revision;
  restate(subject, replace.requestId, CHANGED);
  return true;
}

/** Whether the terms are those of a replace on its way. If the event shows that it took effect, it is answered. */
function showsReplace(event: EventFields, order: Order): bool {
  for (let replace = order.firstReplace; replace; replace = nextReplace(replace)) {
    if (!stated.fitsReplace(replace)) continue;
    const namesIt = event.revision === replace.revision && !event.has(Trait.Interim) && !event.isStatus;
    if (namesIt || event.kind === ExecutionKind.Replaced) {
      const answer = executionOf(ExecutionKind.Replaced, order);
      answer.revision = replace.revision;
      answerReplace(answer, order);
    }
    return true;
  }
  return false;
}

/** An order that has ended here is working there. It counts again, and a kill reaches it. */
function takeBackIn(event: EventFields, subject: Outline, lots: i32): void {
  const day = statedDayOf(event, subject);
  const isOldNews =
    day > 0 && day < conditions.tradeDay && (event.kind === ExecutionKind.Filled || event.has(Trait.MayBeRepeat));
  if (subject.loginId === 0 || (isOldNews && endsWithItsDay(subject))) return;
  const isNews = event.kind !== ExecutionKind.Accepted || !subject.has(OrderFlag.Accepted);
  const mustSayHowMuch = !isNews || event.kind === ExecutionKind.Filled || event.has(Trait.Interim);
  if (mustSayHowMuch && event.leavesQuantity <= 0) return;
  if (subject.isHearsay) {
    subject.filled = i32(max<f64>(0, event.filledQuantity - lots));
    read(event, subject, subject.filled + lots);
    subject.priceNanos = guessNanosOf(subject, subject.instrumentId);
  }
  if (either(stated.quantity, subject.quantity) <= subject.filled + lots || orders.isFull || isNaN(subject.priceNanos))
    return find(Finding.NotTakenBack);
  const mustGo =
    subject.has(OrderFlag.CancelWanted) || (modesOf(subject.loginId, subject.accountId) & Mode.Killed) !== 0;
  subject.flags &= u8(OrderFlag.ProtectedStop | OrderFlag.Undone | OrderFlag.Irregular);
  if (i32(subject.tradeDay) < conditions.tradeDay && endsWithItsDay(subject))
    subject.tradeDay = u16(conditions.tradeDay);
  subject.revision = max(subject.revision, event.revision);
  if (event.kind === ExecutionKind.Replaced || subject.isHearsay)
    subject.confirmedRevision = max(subject.confirmedRevision, event.revision);
  restate(subject, subject.orderId, STILL_WORKING);
  const order = findOrder(subject.loginId, subject.orderId);
  if (order && !event.isStatus) inquire(order);
  if (order && mustGo) cancelOrder(order);
}

/** The router hears of it as a replace. */
function restate(subject: Outline, requestId: f64, text: Text): void {
  find(text === STILL_WORKING ? Finding.TakenBack : Finding.Restated);
  stated.writeInto(subject);
  subject.flags |= u8(OrderFlag.Accepted);
  commitRestatement(subject);
  const notice = beginExecution(ExecutionKind.Replaced, subject.loginId, subject.orderId);
  describeTerms(notice, subject.accountId, subject.instrumentId, subject.side);
  notice.requestId = requestId;
  notice.quantity = subject.quantity;
  notice.priceNanos = subject.priceNanos;
  notice.text = text;
  commitNotice(notice, findOrder(subject.loginId, subject.orderId));
}

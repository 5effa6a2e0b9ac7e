// Turns what a venue says of an order's state into the events that the gateway must have missed.
import { ExecutionKind } from '../../wire/codes';
import { Finding, OrderFlag, Trait } from '../codes';
import { findOrder, Order } from '../ledger/orders';
import { addressOf } from '../tables/memory';
import { takeAnswer } from './answers';
import { catchUp, followThrough } from './catch-up';
import { EVENT_ROOM, eventAt, EventFields } from './event';
import { find } from './findings';
import { isPossible } from './prices';
import { subjectOf } from './subject';
import { cancelIfOver, expireIfOver } from './sweeps';

const implied = eventAt(memory.data(EVENT_ROOM, 16));

/** Takes the answer to an inquiry. */
export function settleStatus(status: EventFields): void {
  const before = orderOf(status);
  // The answer to an earlier inquiry, sent again after a reconnect, says nothing of the replaces made since.
  if (before && status.inquiryRevision >= 0 && status.inquiryRevision < before.inquiredRevision) return;
  if (status.kind === ExecutionKind.StatusWorking) settleWorking(status, before);
  else settleGone(status);
}

function settleWorking(status: EventFields, before: Order | null): void {
  if (before ? hasMissedBust(status, before) : !status.has(Trait.MayBeRepeat) && !subjectOf(status))
    find(before ? Finding.FillsDiffer : Finding.NotTakenBack);
  takeAnswer(imply(ExecutionKind.Accepted, status));
  settleReplaces(status);
  catchUp(status, 0);
  followThrough(status);
  const order = orderOf(status);
  if (!order) return;
  order.setFlag(OrderFlag.Inquired, false);
  cancelIfOver(order);
}

function settleGone(status: EventFields): void {
  catchUp(status, 0);
  followThrough(status);
  const order = orderOf(status);
  if (!order) return;
  if (status.has(Trait.Unclear) && order.has(OrderFlag.Accepted)) return expireIfOver(order);
  const end = imply(order.has(OrderFlag.Accepted) ? ExecutionKind.Canceled : ExecutionKind.Rejected, status);
  if (status.text.length > 0) status.text.copyTo(addressOf(end.text));
  else end.text.addAscii('The venue does not have this order');
  takeAnswer(end);
}

function hasMissedBust(status: EventFields, order: Order): bool {
  const isFewer = status.filledQuantity >= 0 && status.filledQuantity < order.filled;
  return isFewer && !order.has(OrderFlag.Undone) && !status.has(Trait.MayBeRepeat);
}

/** A replace sent before the inquiry either took effect or never will. Later ones get their own answers. */
function settleReplaces(status: EventFields): void {
  let order = orderOf(status);
  if (!order || !order.has(OrderFlag.Inquired)) return;
  // Terms that the order had anyway show nothing, and a lost replace taken as done would misname later requests.
  const hasChanged = !hasTerms(status, order.quantity, order.priceNanos, order.stopPriceNanos);
  // Each answer takes its replace off the list, and may end the order.
  for (; order; order = orderOf(status)) {
    const replace = order.firstReplace;
    if (!replace || replace.revision > order.inquiredRevision) return;
    const hasItsTerms = hasChanged && hasTerms(status, replace.quantity, replace.priceNanos, replace.stopPriceNanos);
    const tookEffect = status.revision === replace.revision || hasItsTerms;
    const answer = imply(tookEffect ? ExecutionKind.Replaced : ExecutionKind.ReplaceRejected, status);
    answer.revision = replace.revision;
    takeAnswer(answer);
  }
}

/** A venue that leaves out a price, or gives an impossible one, is judged by the rest. */
function hasTerms(status: EventFields, quantity: i32, priceNanos: f64, stopPriceNanos: f64): bool {
  const subject = subjectOf(status);
  const hasPrice = subject !== null && isPossible(status.orderPriceNanos, subject, subject.instrumentId);
  return (
    status.orderQuantity === quantity &&
    (!hasPrice || status.orderPriceNanos === priceNanos) &&
    (isNaN(status.stopPriceNanos) || status.stopPriceNanos === stopPriceNanos)
  );
}

function orderOf(event: EventFields): Order | null {
  return findOrder(event.loginId, event.orderId);
}

function imply(kind: ExecutionKind, status: EventFields): EventFields {
  return implied.begin(kind, status.loginId, status.orderId);
}

// A router's request goes in, and the record of its verdict comes out.
import { Action, Cause, OrderType, Reason, TimeInForce } from '../wire/codes';
import { mayUse } from './checks/grants';
import { countForwarded } from './checks/pace';
import { checkOrder } from './checks/rules';
import { hasValidId, isWellFormed } from './checks/shape';
import { broke } from './checks/verdict';
import { OrderFlag } from './codes';
import { Request } from './frames/request';
import { commitDecision } from './ledger/commit';
import { describeMarket, describeOrder } from './ledger/describe';
import { findOrder, Order } from './ledger/orders';
import { sequences } from './ledger/sequences';
import { conditions } from './market/conditions';
import { instrumentOrNone, instruments } from './market/instruments';
import { Decision } from './records/decision';
import { nextRecord } from './records/log';

/** The decision is whole until the next record is made. */
export function decide(loginId: i32, request: Request): Decision {
  const decision = begin(loginId, request);
  const refusal = refusalOf(decision, request);
  const changesOrder = request.action === Action.Cancel || request.action === Action.Replace;
  const order = refusal === Reason.None && changesOrder ? findOrder(loginId, request.orderId) : null;
  if (order) describeOrder(decision, order);
  decision.reason = u8(refusal || judge(decision, request, order));
  describeMarket(decision);
  commitDecision(decision, order);
  return decision;
}

function begin(loginId: i32, request: Request): Decision {
  const decision = nextRecord<Decision>();
  decision.reportSequence = sequences.at(loginId).lastReport + 1;
  decision.requestId = hasValidId(request) ? request.id : 0;
  decision.orderId = request.action === Action.New ? decision.requestId : request.orderId;
  decision.loginId = u16(loginId);
  decision.accountId = request.accountId;
  decision.instrumentId = request.instrumentId;
  decision.action = byteOf(request.action);
  decision.side = byteOf(request.side);
  decision.orderType = byteOf(request.orderType || OrderType.Limit);
  decision.timeInForce = byteOf(request.timeInForce || TimeInForce.Day);
  decision.setQuantity(request.quantity);
  decision.priceNanos = request.priceNanos;
  decision.stopPriceNanos = request.stopPriceNanos;
  decision.cause = u8(Cause.Unspecified);
  decision.bound = NaN;
  decision.sent = false;
  decision.clearSecondPart();
  return decision;
}

function byteOf(code: i32): u8 {
  return u8(min<u32>(code, u8.MAX_VALUE));
}

function refusalOf(decision: Decision, request: Request): Reason {
  if (!isWellFormed(request)) return Reason.Malformed;
  const lastRequestId = sequences.at(decision.loginId).lastRequestId;
  return request.id > lastRequestId ? Reason.None : broke(decision, Reason.DuplicateId, lastRequestId);
}

function judge(decision: Decision, request: Request, order: Order | null): Reason {
  if (request.action === Action.New) return checkAndCount(decision, null, request.orderType >= OrderType.Stop);
  if (request.action === Action.MassCancel) return judgeMassCancel(decision);
  if (!order) return Reason.UnknownOrder;
  return request.action === Action.Cancel ? judgeCancel(decision, order) : judgeReplace(decision, request, order);
}

function checkAndCount(decision: Decision, replaced: Order | null, awaitsTrigger: bool): Reason {
  const reason = checkOrder(decision, replaced, awaitsTrigger);
  decision.sent = reason === Reason.None;
  if (decision.sent) countForwarded(decision);
  return reason;
}

/** A replace is checked in full, whatever it changes. */
function judgeReplace(decision: Decision, request: Request, order: Order): Reason {
  const awaitsTrigger = decision.orderType !== OrderType.Limit && !mayHaveTriggered(order);
  decision.setQuantity(request.quantity);
  if (!isNaN(request.stopPriceNanos)) {
    if (decision.orderType === OrderType.Limit) return Reason.Malformed;
    decision.stopPriceNanos = request.stopPriceNanos;
    if (decision.orderType === OrderType.Stop) decision.priceNanos = NaN;
  }
  if (!isNaN(request.priceNanos)) {
    decision.priceNanos = request.priceNanos;
    if (decision.orderType === OrderType.Stop) decision.orderType = u8(OrderType.StopLimit);
  }
  decision.revision++;
  return checkAndCount(decision, order, awaitsTrigger);
}

/** A venue does not say when a stop is triggered. From then on it is a limit order, whatever stop a replace names. */
function mayHaveTriggered(order: Order): bool {
  return order.filled > 0 || instruments.at(order.instrumentId).hasReached(order.side, order.stopPriceNanos);
}

/** Only a lost venue stops a cancel. One already on its way is not sent again, so cancels cannot flood the link. */
function judgeCancel(decision: Decision, order: Order): Reason {
  if (!conditions.venueConnected) return Reason.VenueUnavailable;
  decision.sent = !order.has(OrderFlag.CancelSent);
  if (decision.sent) decision.revision++;
  return Reason.None;
}

function judgeMassCancel(decision: Decision): Reason {
  if (decision.accountId !== 0 && !mayUse(decision.loginId, decision.accountId)) return Reason.UnknownAccount;
  const isKnown = decision.instrumentId === 0 || instrumentOrNone(decision.instrumentId).isListed;
  return isKnown ? Reason.None : Reason.UnknownInstrument;
}

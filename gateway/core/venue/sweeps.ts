// What the gateway does to working orders unasked: cancelling, inquiring and expiring.
import { Action, Cause, ExecutionKind, Reason, TimeInForce, TradingStatus } from '../../wire/codes';
import { OrderFlag } from '../codes';
import { commitDecision, commitExecution, commitRestatement } from '../ledger/commit';
import { describeMarket, describeOrder } from '../ledger/describe';
import { Order, orders } from '../ledger/orders';
import { conditions } from '../market/conditions';
import { instruments } from '../market/instruments';
import { Decision } from '../records/decision';
import { nextRecord } from '../records/log';
import { Outline } from '../records/outline';
import { executionOf } from './execution-in-hand';

const overdue = changetype<Outline>(memory.data(offsetof<Outline>(), 16));

let hasRefusedCancels = false;

/** Cancels it, and keeps asking until the venue confirms. */
export function cancelOrder(order: Order): void {
  if (!order.has(OrderFlag.CancelWanted)) instruct(Action.Cancel, order, !order.has(OrderFlag.CancelSent));
}

/** Call when the venue refuses a cancel that the gateway wants. */
export function noteRefusedCancel(): void {
  hasRefusedCancels = true;
}

export function retryRefusedCancels(): void {
  if (!hasRefusedCancels) return;
  hasRefusedCancels = false;
  for (let order = orders.first(); order; order = orders.after(order)) {
    if (order.has(OrderFlag.CancelWanted) && !order.has(OrderFlag.CancelSent)) instruct(Action.Cancel, order, true);
  }
}

/** After a connect nothing is certain. An order is asked about, never sent again; a cancel is safe to repeat. */
export function reconcile(): void {
  for (let order = orders.first(); order; order = orders.after(order)) {
    inquire(order);
    if (order.has(OrderFlag.CancelSent | OrderFlag.CancelWanted)) instruct(Action.Cancel, order, true);
  }
}

export function inquire(order: Order): void {
  instruct(Action.Inquiry, order, true);
}

export function inquireOnce(order: Order): void {
  if (!order.has(OrderFlag.Inquired)) inquire(order);
}

/**
 * Ends up to so many orders, and returns whether there may be more. An order whose fate is in doubt may have traded, so
 * it waits for the venue's word.
 */
export function expireSome(most: i32): bool {
  if (!conditions.venueConnected) return false;
  const sizeBefore = orders.size;
  for (let order = orders.first(); order; order = orders.after(order)) {
    if (sizeBefore - orders.size === most) return true;
    if (!order.has(OrderFlag.Inquired | OrderFlag.Overdue)) expireIfOver(order);
  }
  return false;
}

export function expireIfOver(order: Order): void {
  if (!isOver(order)) return;
  instruct(Action.Expire, order, true);
  commitExecution(executionOf(ExecutionKind.Expired, order), order);
}

/** For an order that the venue says it is working. It stays reserved until the venue confirms. */
export function cancelIfOver(order: Order): void {
  if (!isOver(order) || order.has(OrderFlag.Overdue)) return;
  order.outlineIn(overdue).flags |= u8(OrderFlag.Overdue);
  commitRestatement(overdue);
  cancelOrder(order);
}

/** Its contract has expired, or it is a day order of an earlier day. */
function isOver(order: Order): bool {
  const dayIsOver = order.timeInForce !== TimeInForce.GoodTillCancel && i32(order.tradeDay) < conditions.tradeDay;
  return dayIsOver || instruments.at(order.instrumentId).status === TradingStatus.Expired;
}

function instruct(action: Action, order: Order, sent: bool): void {
  const decision = nextRecord<Decision>();
  decision.requestId = decision.reportSequence = 0;
  decision.action = u8(action);
  decision.loginId = order.loginId;
  decision.orderId = order.orderId;
  decision.reason = u8(Reason.None);
  decision.cause = u8(Cause.Unspecified);
  decision.bound = NaN;
  decision.sent = sent;
  decision.clearSecondPart();
  describeOrder(decision, order);
  describeMarket(decision);
  if (sent && action !== Action.Inquiry) decision.revision++;
  commitDecision(decision, order);
}

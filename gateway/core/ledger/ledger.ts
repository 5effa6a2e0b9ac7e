// The ledger is a fold of outcomes and nothing else. It knows no config and no rules, so the live gateway, recovery and
// the snapshot thread arrive at the same state by the same code.
//
// A row is counted out of the totals before it changes and in again after, so no total can drift from its rows.
import { Action, ExecutionKind, OrderType, Reason } from '../../wire/codes';
import { BookingKind, OrderFlag } from '../codes';
import { Booking } from '../records/booking';
import { Decision } from '../records/decision';
import { Execution } from '../records/execution';
import { Outline } from '../records/outline';
import { Count, countNewOrder, countOrder, countPosition } from '../totals/count';
import { addEnded, findEnded } from './ended-orders';
import { carryFills } from './fills';
import { addOrder, findOrder, Order, orders } from './orders';
import { addPosition, carryPositions, findPosition } from './positions';
import { nextReplace, Replace } from './replaces';
import { sequences } from './sequences';
import { applySilentTrade, rememberTrade } from './trades';

/** `order` is the one that the decision is about, unless that is new. */
export function applyDecision(decision: Decision, order: Order | null): void {
  const login = sequences.at(decision.loginId);
  if (decision.requestId > login.lastRequestId) login.lastRequestId = decision.requestId;
  if (decision.reportSequence > 0) login.lastReport = decision.reportSequence;
  if (decision.reason !== Reason.None) return;
  if (decision.action === Action.New) return open(decision);
  if (!order) return;
  if (decision.action === Action.Cancel) noteCancel(decision, order);
  else if (decision.action === Action.Replace) noteReplace(decision, order);
  else if (decision.action === Action.Inquiry) noteInquiry(order);
}

/** Also fills in the execution's filled and leaves quantities. */
export function applyExecution(execution: Execution, order: Order | null): void {
  const kind = execution.kind;
  if (execution.isSilent) return applySilentTrade(execution, order);
  sequences.at(execution.loginId).lastReport = execution.reportSequence;
  if (execution.isNotice) return describeProgress(execution, order);
  const traded = execution.isTrade ? rememberTrade(execution, order) : 0;
  if (!order) return applyAfterEnd(execution, traded);
  if (kind === ExecutionKind.CancelRejected) order.setFlag(OrderFlag.CancelSent, false);
  else if (kind !== ExecutionKind.ReplaceRejected && !execution.endsOrder) order.setFlag(OrderFlag.Accepted, true);
  if (execution.isTrade && restatesTotal(execution)) order.statedFilled = execution.statedFilled;
  if (execution.isTrade && kind !== ExecutionKind.Filled) order.setFlag(OrderFlag.Undone, true);
  if (kind !== ExecutionKind.Accepted) change(execution, order, traded);
  describeProgress(execution, order);
}

/** Opens the order again if it has ended. */
export function applyRestatement(stated: Outline): void {
  const working = findOrder(stated.loginId, stated.orderId);
  if (working) countOrder(working, Count.Out);
  const order = working ? working : reopen(stated);
  if (!working || stated.priceNanos !== order.priceNanos || stated.quantity > order.quantity)
    order.priority = ++orders.lastPriority;
  order.tradeDay = stated.tradeDay;
  order.flags = stated.flags;
  order.quantity = stated.quantity;
  order.priceNanos = stated.priceNanos;
  order.stopPriceNanos = stated.stopPriceNanos;
  order.confirmedRevision = stated.confirmedRevision;
  order.dropReplaces(0, stated.confirmedRevision);
  reserve(order);
}

export function applyBooking(booking: Booking): void {
  if (booking.kind === BookingKind.NewDay) {
    carryFills();
    return carryPositions();
  }
  const known = findPosition(booking.accountId, booking.instrumentId);
  const position = known ? known : addPosition(booking.accountId, booking.instrumentId);
  countPosition(position, Count.Out);
  position.book(booking);
  countPosition(position, Count.In);
}

/** Takes back a new order or a replace that was forwarded in memory but never left the process. */
export function withdraw(decision: Decision, order: Order): void {
  countOrder(order, Count.Out);
  if (decision.action === Action.New) {
    order.dropReplaces(0, order.revision);
    return orders.remove(order);
  }
  order.dropReplaces(decision.revision, decision.revision);
  reserve(order);
}

function open(decision: Decision): void {
  const order = addOrder(decision.loginId, decision.orderId);
  order.priority = ++orders.lastPriority;
  order.tradeDay = decision.tradeDay;
  order.side = decision.side;
  order.timeInForce = decision.timeInForce;
  order.flags = protectionFlagOf(decision);
  order.priceNanos = decision.priceNanos;
  order.stopPriceNanos = decision.stopPriceNanos;
  order.quantity = order.leaves = decision.lots;
  order.accountId = decision.accountId;
  order.instrumentId = decision.instrumentId;
  order.filled = order.statedFilled = order.revision = order.confirmedRevision = 0;
  order.cancelRequestId = 0;
  countNewOrder(order);
}

function reopen(stated: Outline): Order {
  const order = addOrder(stated.loginId, stated.orderId);
  order.side = stated.side;
  order.timeInForce = stated.timeInForce;
  order.accountId = stated.accountId;
  order.instrumentId = stated.instrumentId;
  order.filled = stated.filled;
  order.statedFilled = stated.statedFilled;
  order.revision = stated.revision;
  order.cancelRequestId = 0;
  return order;
}

function protectionFlagOf(decision: Decision): u8 {
  return u8(decision.orderType === OrderType.Stop ? OrderFlag.ProtectedStop : 0);
}

/** A cancel releases nothing: the order can still fill until the venue confirms. */
function noteCancel(decision: Decision, order: Order): void {
  if (decision.requestId === 0) order.setFlag(OrderFlag.CancelWanted, true);
  else order.cancelRequestId = decision.requestId;
  order.setFlag(OrderFlag.CancelSent, true);
  order.revision = decision.revision;
}

function noteReplace(decision: Decision, order: Order): void {
  countOrder(order, Count.Out);
  const replace = order.addReplace(decision.revision);
  replace.requestId = decision.requestId;
  replace.quantity = decision.lots;
  replace.priceNanos = decision.priceNanos;
  replace.stopPriceNanos = decision.stopPriceNanos;
  replace.flags = protectionFlagOf(decision);
  order.revision = decision.revision;
  reserve(order);
}

function noteInquiry(order: Order): void {
  order.setFlag(OrderFlag.Inquired, true);
  order.inquiredRevision = order.revision;
}

function describeProgress(execution: Execution, order: Order | null): void {
  const ended = !order ? findEnded(execution.loginId, execution.orderId) : null;
  execution.filledQuantity = order ? order.filled : ended ? ended.filled : 0;
  execution.leavesQuantity = order ? order.leaves : 0;
}

/** A bust or correction lowers the venue's total, so the one that it stated before no longer covers later fills. */
function restatesTotal(execution: Execution): bool {
  return execution.statedFilled > 0 || execution.kind !== ExecutionKind.Filled;
}

function applyAfterEnd(execution: Execution, traded: i32): void {
  const ended = findEnded(execution.loginId, execution.orderId);
  execution.filledQuantity = execution.leavesQuantity = 0;
  if (!ended) return;
  if (restatesTotal(execution)) ended.statedFilled = execution.statedFilled;
  if (execution.kind !== ExecutionKind.Filled) ended.flags |= u8(OrderFlag.Undone);
  ended.filled += traded;
  execution.filledQuantity = ended.filled;
}

function change(execution: Execution, order: Order, traded: i32): void {
  const kind = execution.kind;
  countOrder(order, Count.Out);
  order.filled += traded;
  if (kind === ExecutionKind.Replaced) adopt(order, order.findReplace(execution.revision));
  else if (kind === ExecutionKind.ReplaceRejected) order.dropReplaces(execution.revision, execution.revision);
  if (execution.endsOrder) end(order);
  else reserve(order);
}

function adopt(order: Order, replace: Replace | null): void {
  if (!replace) return;
  const keepsPlace = replace.priceNanos === order.priceNanos && replace.quantity <= order.quantity;
  if (!keepsPlace) order.priority = ++orders.lastPriority;
  order.quantity = replace.quantity;
  order.priceNanos = replace.priceNanos;
  order.stopPriceNanos = replace.stopPriceNanos;
  order.setFlag(OrderFlag.ProtectedStop, replace.flags !== 0);
  order.confirmedRevision = replace.revision;
  order.dropReplaces(0, replace.revision);
}

/** Reserves the largest of the order's confirmed and pending quantities, or ends it if all of that has traded. */
function reserve(order: Order): void {
  let largest = order.quantity;
  for (let replace = order.firstReplace; replace; replace = nextReplace(replace))
    largest = max(largest, replace.quantity);
  if (largest <= order.filled) return end(order);
  order.leaves = largest - order.filled;
  countOrder(order, Count.In);
}

function end(order: Order): void {
  order.dropReplaces(0, order.revision);
  order.outlineIn(addEnded());
  order.leaves = 0;
  orders.remove(order);
}

// The reports of order_entry.proto. A tag is the field's number times 8, plus its wire type.
import { Action, Cause, OrderType, Reason } from '../../wire/codes';
import { Decision } from '../records/decision';
import { Execution } from '../records/execution';
import { Buffer } from '../tables/buffer';
import { closeMessage, openMessage, putCode, putSigned, putText, putUint, putWhole, SCRIBBLED_BYTES } from './put';

/** No report needs more room: three texts, and a few numbers. */
export const REPORT_ROOM: usize = 1024;

const enum ReportTag {
  Report = 0x0a,
  Sequence = 0x08,
  RequestId = 0x10,
  Forwarded = 0x22,
  Rejected = 0x2a,
  Execution = 0x32,
}

const enum VerdictTag {
  ProtectionPrice = 0x08,
  Reason = 0x08,
  Bound = 0x10,
  Cause = 0x18,
  ExchangeCheck = 0x20,
  OpensAt = 0x28,
}

const enum ExecutionTag {
  OrderId = 0x08,
  Kind = 0x10,
  Quantity = 0x18,
  Price = 0x20,
  Filled = 0x28,
  Leaves = 0x30,
  ExecId = 0x3a,
  RefExecId = 0x42,
  Text = 0x4a,
  PricingDay = 0x50,
}

export function writeVerdict(out: Buffer, decision: Decision): void {
  const body = openReport(out, decision.reportSequence, decision.requestId);
  if (decision.reason === Reason.None) closeReport(out, body, ReportTag.Forwarded, putForwarded(body, decision));
  else closeReport(out, body, ReportTag.Rejected, putRejected(body, decision));
}

export function writeExecutionReport(out: Buffer, execution: Execution): void {
  const body = openReport(out, execution.reportSequence, execution.requestId);
  let at = putWhole(body, ExecutionTag.OrderId, execution.orderId);
  at = putCode(at, ExecutionTag.Kind, execution.kind);
  if (execution.filledQuantity !== 0) at = putUint(at, ExecutionTag.Filled, u32(execution.filledQuantity));
  if (execution.leavesQuantity !== 0) at = putUint(at, ExecutionTag.Leaves, u32(execution.leavesQuantity));
  closeReport(out, body, ReportTag.Execution, execution.hasDetails ? putDetails(at, execution) : at);
}

/** Returns where the fields of its body start. */
function openReport(out: Buffer, sequence: f64, requestId: f64): usize {
  assert(out.hasRoom(REPORT_ROOM));
  const at = putWhole(openMessage(out.at), ReportTag.Sequence, sequence);
  return openMessage(putWhole(at, ReportTag.RequestId, requestId));
}

function closeReport(out: Buffer, body: usize, tag: ReportTag, bodyEnd: usize): void {
  const end = closeMessage(openMessage(out.at), ReportTag.Report, closeMessage(body, tag, bodyEnd));
  assert(end + SCRIBBLED_BYTES - out.at <= REPORT_ROOM);
  out.advanceTo(end);
}

function putForwarded(at: usize, decision: Decision): usize {
  const isProtected = decision.orderType === OrderType.Market || decision.orderType === OrderType.Stop;
  if (!isProtected || decision.action === Action.Cancel) return at;
  return putSigned(at, VerdictTag.ProtectionPrice, decision.priceNanos);
}

function putRejected(at: usize, decision: Decision): usize {
  at = putCode(at, VerdictTag.Reason, decision.reason);
  if (!isNaN(decision.bound)) at = putBound(at, decision);
  if (decision.cause !== Cause.Unspecified) at = putCode(at, VerdictTag.Cause, decision.cause);
  return decision.exchangeCheck === 0 ? at : putCode(at, VerdictTag.ExchangeCheck, u8(decision.exchangeCheck));
}

/** A closed market's bound is the time that it opens. */
function putBound(at: usize, decision: Decision): usize {
  if (decision.reason === Reason.MarketClosed) return putWhole(at, VerdictTag.OpensAt, decision.bound);
  return putSigned(at, VerdictTag.Bound, decision.bound);
}

function putDetails(at: usize, execution: Execution): usize {
  if (execution.quantity !== 0) at = putUint(at, ExecutionTag.Quantity, u32(execution.quantity));
  if (!isNaN(execution.priceNanos)) at = putSigned(at, ExecutionTag.Price, execution.priceNanos);
  if (execution.execId.length > 0) at = putText(at, ExecutionTag.ExecId, execution.execId);
  if (execution.refExecId.length > 0) at = putText(at, ExecutionTag.RefExecId, execution.refExecId);
  if (execution.text.length > 0) at = putText(at, ExecutionTag.Text, execution.text);
  return execution.pricingDay === 0 ? at : putUint(at, ExecutionTag.PricingDay, u32(execution.pricingDay));
}

import type { Decision, Execution } from '../../risk/outcomes.js';
import { Action, Cause, OrderType, Reason } from '../../wire/codes.js';
import type { ProtoWriter } from '../../wire/proto-writer.js';
import { putHeader, putSint64, putSmall, putText, putUint64, Word } from '../../wire/put.js';

// Tags of order_entry.proto: the field's number times 8, plus its wire type.
export const enum ReportTag {
  Report = 0x0a,
  Sequence = 0x08,
  RequestId = 0x10,
  Welcome = 0x1a,
  Forwarded = 0x22,
  Rejected = 0x2a,
  Execution = 0x32,
  Instrument = 0x3a,
}
const enum VerdictTag {
  ProtectionPrice = 0x08,
  Reason = 0x08,
  Bound = 0x10,
  Cause = 0x18,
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

export function writeVerdict(out: ProtoWriter, decision: Decision): void {
  const { reportSequence, requestId } = decision;
  const report = out.open();
  const { view } = out;
  let at = putUint64(view, report, ReportTag.Sequence, reportSequence | 0, (reportSequence / Word.Span) | 0);
  const body = putUint64(view, at, ReportTag.RequestId, requestId | 0, (requestId / Word.Span) | 0) + 2;
  const isForwarded = decision.reason === Reason.None;
  if (!isForwarded) at = putRejection(view, body, decision);
  else at = hasProtectionPrice(decision) ? putPrice(view, body, VerdictTag.ProtectionPrice, decision) : body;
  // A verdict is never long enough for a second byte of length.
  view.setUint16(body - 2, (isForwarded ? ReportTag.Forwarded : ReportTag.Rejected) | ((at - body) << 8), true);
  view.setUint16(report - 2, ReportTag.Report | ((at - report) << 8), true);
  out.length = at;
}

function putRejection(view: DataView, at: number, { reason, bound, cause }: Decision): number {
  at = putSmall(view, at, VerdictTag.Reason, reason);
  if (!Number.isNaN(bound)) at = putSint64(view, at, VerdictTag.Bound, bound | 0, Math.floor(bound / Word.Span) | 0);
  return cause === Cause.Unspecified ? at : putSmall(view, at, VerdictTag.Cause, cause);
}

function hasProtectionPrice({ orderType, action }: Decision): boolean {
  return (orderType === OrderType.Market || orderType === OrderType.Stop) && action !== Action.Cancel;
}

function putPrice(view: DataView, at: number, tag: number, { priceNanos }: { priceNanos: number }): number {
  return putSint64(view, at, tag, priceNanos | 0, Math.floor(priceNanos / Word.Span) | 0);
}

export function writeExecutionReport(out: ProtoWriter, execution: Execution): void {
  const { reportSequence, requestId, orderId, filledQuantity, leavesQuantity } = execution;
  const report = out.open();
  const { view } = out;
  let at = putUint64(view, report, ReportTag.Sequence, reportSequence | 0, (reportSequence / Word.Span) | 0);
  const body = putUint64(view, at, ReportTag.RequestId, requestId | 0, (requestId / Word.Span) | 0) + 2;
  at = putUint64(view, body, ExecutionTag.OrderId, orderId | 0, (orderId / Word.Span) | 0);
  at = putSmall(view, at, ExecutionTag.Kind, execution.kind);
  if (filledQuantity !== 0) at = putUint64(view, at, ExecutionTag.Filled, filledQuantity, 0);
  if (leavesQuantity !== 0) at = putSmall(view, at, ExecutionTag.Leaves, leavesQuantity);
  if (execution.hasDetails) at = putDetails(view, at, execution);
  out.length = putHeader(out, report, ReportTag.Report, putHeader(out, body, ReportTag.Execution, at));
}

function putDetails(view: DataView, at: number, execution: Execution): number {
  const { quantity, priceNanos, execId, refExecId, text, pricingDay } = execution;
  if (quantity !== 0) at = putSmall(view, at, ExecutionTag.Quantity, quantity);
  if (!Number.isNaN(priceNanos)) at = putPrice(view, at, ExecutionTag.Price, execution);
  if (execId.length > 0) at = putText(view, at, ExecutionTag.ExecId, execId);
  if (refExecId.length > 0) at = putText(view, at, ExecutionTag.RefExecId, refExecId);
  if (text.length > 0) at = putText(view, at, ExecutionTag.Text, text);
  return pricingDay === 0 ? at : putSmall(view, at, ExecutionTag.PricingDay, pricingDay);
}

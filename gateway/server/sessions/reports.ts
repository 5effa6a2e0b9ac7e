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
  const { reportSequence, requestId, reason, orderType } = decision;
  const report = out.open();
  const { bytes } = out;
  let at = putUint64(bytes, report, ReportTag.Sequence, reportSequence | 0, (reportSequence / Word.Span) | 0);
  const body = putUint64(bytes, at, ReportTag.RequestId, requestId | 0, (requestId / Word.Span) | 0) + 2;
  at = body;
  if (reason !== Reason.None) {
    const { bound, cause } = decision;
    at = putSmall(bytes, at, VerdictTag.Reason, reason);
    if (!Number.isNaN(bound)) at = putSint64(bytes, at, VerdictTag.Bound, bound | 0, Math.floor(bound / Word.Span) | 0);
    if (cause !== Cause.Unspecified) at = putSmall(bytes, at, VerdictTag.Cause, cause);
  } else if ((orderType === OrderType.Market || orderType === OrderType.Stop) && decision.action !== Action.Cancel) {
    const price = decision.priceNanos;
    at = putSint64(bytes, at, VerdictTag.ProtectionPrice, price | 0, Math.floor(price / Word.Span) | 0);
  }
  // A verdict is never long enough for a second byte of length.
  bytes[body - 2] = reason === Reason.None ? ReportTag.Forwarded : ReportTag.Rejected;
  bytes[body - 1] = at - body;
  bytes[report - 2] = ReportTag.Report;
  bytes[report - 1] = at - report;
  out.length = at;
}

export function writeExecutionReport(out: ProtoWriter, execution: Execution): void {
  const { reportSequence, requestId, orderId, quantity, priceNanos: price, filledQuantity, leavesQuantity } = execution;
  const report = out.open();
  const { bytes } = out;
  let at = putUint64(bytes, report, ReportTag.Sequence, reportSequence | 0, (reportSequence / Word.Span) | 0);
  const body = putUint64(bytes, at, ReportTag.RequestId, requestId | 0, (requestId / Word.Span) | 0) + 2;
  at = putUint64(bytes, body, ExecutionTag.OrderId, orderId | 0, (orderId / Word.Span) | 0);
  at = putSmall(bytes, at, ExecutionTag.Kind, execution.kind);
  if (quantity !== 0) at = putSmall(bytes, at, ExecutionTag.Quantity, quantity);
  if (!Number.isNaN(price)) at = putSint64(bytes, at, ExecutionTag.Price, price | 0, Math.floor(price / Word.Span) | 0);
  if (filledQuantity !== 0) at = putSmall(bytes, at, ExecutionTag.Filled, filledQuantity);
  if (leavesQuantity !== 0) at = putSmall(bytes, at, ExecutionTag.Leaves, leavesQuantity);
  at = putText(bytes, at, ExecutionTag.ExecId, execution.execId);
  at = putText(bytes, at, ExecutionTag.RefExecId, execution.refExecId);
  at = putText(bytes, at, ExecutionTag.Text, execution.text);
  if (execution.pricingDay !== 0) at = putSmall(bytes, at, ExecutionTag.PricingDay, execution.pricingDay);
  out.length = putHeader(bytes, report, ReportTag.Report, putHeader(bytes, body, ReportTag.Execution, at));
}

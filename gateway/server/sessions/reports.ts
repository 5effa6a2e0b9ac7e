import type { Decision, Execution } from '../../risk/outcomes.js';
import { Action, Cause, OrderType, Reason } from '../../wire/codes.js';
import type { ProtoWriter } from '../../wire/proto-writer.js';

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
  const report = out.beginOuter(ReportTag.Report);
  out.value = decision.reportSequence;
  out.uint64(ReportTag.Sequence);
  out.value = decision.requestId;
  out.uint64(ReportTag.RequestId);
  const body = out.begin(decision.reason === Reason.None ? ReportTag.Forwarded : ReportTag.Rejected);
  if (decision.reason !== Reason.None) {
    out.small(VerdictTag.Reason, decision.reason);
    out.value = decision.bound;
    if (!Number.isNaN(out.value)) out.sint64(VerdictTag.Bound);
    if (decision.cause !== Cause.Unspecified) out.small(VerdictTag.Cause, decision.cause);
  } else if (decision.orderType === OrderType.Market || decision.orderType === OrderType.Stop) {
    out.value = decision.priceNanos;
    if (decision.action !== Action.Cancel) out.sint64(VerdictTag.ProtectionPrice);
  }
  out.end(body);
  out.end(report);
}

export function writeExecutionReport(out: ProtoWriter, execution: Execution): void {
  const { execId, refExecId, text } = execution;
  const report = out.beginOuter(ReportTag.Report);
  out.value = execution.reportSequence;
  out.uint64(ReportTag.Sequence);
  out.value = execution.requestId;
  out.uint64(ReportTag.RequestId);
  const body = out.begin(ReportTag.Execution);
  out.value = execution.orderId;
  out.uint64(ExecutionTag.OrderId);
  out.small(ExecutionTag.Kind, execution.kind);
  if (execution.quantity !== 0) out.small(ExecutionTag.Quantity, execution.quantity);
  out.value = execution.priceNanos;
  if (!Number.isNaN(out.value)) out.sint64(ExecutionTag.Price);
  if (execution.filledQuantity !== 0) out.small(ExecutionTag.Filled, execution.filledQuantity);
  if (execution.leavesQuantity !== 0) out.small(ExecutionTag.Leaves, execution.leavesQuantity);
  out.text(ExecutionTag.ExecId, execId.bytes, 0, execId.length);
  out.text(ExecutionTag.RefExecId, refExecId.bytes, 0, refExecId.length);
  out.text(ExecutionTag.Text, text.bytes, 0, text.length);
  if (execution.pricingDay !== 0) out.small(ExecutionTag.PricingDay, execution.pricingDay);
  out.end(body);
  out.end(report);
}

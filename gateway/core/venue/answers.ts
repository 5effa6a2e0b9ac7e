// A venue's answers to orders, replaces and cancels.
import { ExecutionKind } from '../../wire/codes';
import { OrderFlag, Receipt, Trait } from '../codes';
import { commitExecution } from '../ledger/commit';
import { findOrder, Order } from '../ledger/orders';
import { Execution } from '../records/execution';
import { EventFields } from './event';
import { executionOf } from './execution-in-hand';
import { inquire, inquireOnce, noteRefusedCancel } from './sweeps';

export function takeAnswer(event: EventFields): Receipt {
  const order = findOrder(event.loginId, event.orderId);
  if (!order) return Receipt.Ignored;
  const execution = executionOf(event.kind, order);
  execution.revision = event.revision;
  execution.execId = event.execId;
  execution.refExecId = event.refExecId;
  execution.text = event.text;
  switch (event.kind) {
    case ExecutionKind.Accepted:
      return order.has(OrderFlag.Accepted) ? Receipt.Ignored : commit(execution, order);
    case ExecutionKind.Canceled:
      if (!order.has(OrderFlag.Overdue)) return answerCancel(execution, order);
      execution.kind = u8(ExecutionKind.Expired);
      return commit(execution, order);
    case ExecutionKind.Rejected:
      if (!event.has(Trait.Unclear) || !order.has(OrderFlag.Accepted)) return commit(execution, order);
      inquireOnce(order);
      return Receipt.Ignored;
    case ExecutionKind.Expired:
      return commit(execution, order);
    case ExecutionKind.Replaced:
    case ExecutionKind.ReplaceRejected:
      return answerReplace(execution, order);
    case ExecutionKind.CancelRejected:
      return refuseCancel(execution, order);
    default:
      return Receipt.Ignored;
  }
}

export function answerReplace(execution: Execution, order: Order): Receipt {
  const replace = order.findReplace(execution.revision);
  if (!replace) return Receipt.Ignored;
  execution.requestId = replace.requestId;
  execution.quantity = replace.quantity;
  execution.priceNanos = replace.priceNanos;
  return commit(execution, order);
}

function commit(execution: Execution, order: Order): Receipt {
  commitExecution(execution, order);
  return Receipt.Applied;
}

function answerCancel(execution: Execution, order: Order): Receipt {
  if (order.cancelRequestId > 0) execution.requestId = order.cancelRequestId;
  return commit(execution, order);
}

/** A venue refuses a cancel when the order is no longer what we think, so it is asked about too. */
function refuseCancel(execution: Execution, order: Order): Receipt {
  if (!order.has(OrderFlag.CancelSent) || execution.revision !== order.revision) return Receipt.Ignored;
  if (order.has(OrderFlag.CancelWanted)) noteRefusedCancel();
  answerCancel(execution, order);
  inquire(order);
  return Receipt.Applied;
}

// The part of the ledger that keeps the history of fills.
import { ExecutionKind } from '../../wire/codes';
import { OrderFlag } from '../codes';
import { Execution } from '../records/execution';
import { FillMark } from '../records/fill-mark';
import { findEnded } from './ended-orders';
import { fillUndoneBy, findFill, rememberFill } from './fills';
import { findOrder, Order } from './orders';

/** Returns how much more of the order has traded. */
export function rememberTrade(execution: Execution, order: Order | null): i32 {
  const undone = execution.kind !== ExecutionKind.Filled ? fillUndoneBy(execution) : null;
  const traded = max(0, execution.quantity - (undone ? undone.quantity : 0));
  if (undone) undone.busted = true;
  if (execution.kind === ExecutionKind.Busted) return -execution.givenBack;
  rememberFill(execution, undone, order ? !mayHaveFills(order.filled, order.flags) : false);
  return traded - execution.givenBack;
}

export function mayHaveFills(filled: i32, flags: i32): bool {
  return filled > 0 || (flags & (OrderFlag.Undone | OrderFlag.Irregular)) !== 0;
}

/** It is no news of the order, which stays as it is. */
export function applySilentTrade(execution: Execution, order: Order | null): void {
  rememberTrade(execution, order);
  execution.filledQuantity = execution.leavesQuantity = 0;
  noteIrregular(execution.loginId, execution.orderId);
}

export function applyFillMark(mark: FillMark): void {
  const fill = findFill(mark.loginId, mark.keyLow, mark.keyHigh);
  if (!fill) return;
  fill.priceNanos = mark.priceNanos;
  fill.toldPriceNanos = mark.toldPriceNanos;
  fill.quantity = mark.quantity;
  fill.toldQuantity = mark.toldQuantity;
  fill.statedFilled = mark.statedFilled;
  fill.flags = mark.flags;
  fill.isEarlier = mark.isEarlier;
  if (mark.quantity === 0) fill.busted = true;
  noteIrregular(mark.loginId, mark.orderId);
}

function noteIrregular(loginId: i32, orderId: f64): void {
  const order = findOrder(loginId, orderId);
  const ended = !order ? findEnded(loginId, orderId) : null;
  if (order) order.setFlag(OrderFlag.Irregular, true);
  else if (ended) ended.flags |= u8(OrderFlag.Irregular);
}

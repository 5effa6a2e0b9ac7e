import { ExecutionKind, Side } from '../../wire/codes';
import { Fill } from '../ledger/fills';
import { Order } from '../ledger/orders';
import { Execution } from '../records/execution';

const inHand = changetype<Execution>(memory.data(offsetof<Execution>(), 16));

/** It is valid until the next one. */
export function beginExecution(kind: ExecutionKind, loginId: i32, orderId: f64): Execution {
  inHand.kind = u8(kind);
  inHand.loginId = u16(loginId);
  inHand.requestId = inHand.orderId = orderId;
  inHand.revision = 0;
  inHand.clearDetails();
  return inHand;
}

export function executionOf(kind: ExecutionKind, order: Order): Execution {
  const execution = beginExecution(kind, order.loginId, order.orderId);
  describeTerms(execution, order.accountId, order.instrumentId, order.side);
  return execution;
}

export function describeTerms(execution: Execution, accountId: i32, instrumentId: i32, side: Side): void {
  execution.accountId = accountId;
  execution.instrumentId = instrumentId;
  execution.side = u8(side);
}

/** A remembered fill, as it was booked. */
export function recallFill(kind: ExecutionKind, fill: Fill): Execution {
  const trade = beginExecution(kind, fill.loginId, fill.orderId);
  describeTerms(trade, fill.accountId, fill.instrumentId, fill.side);
  trade.quantity = fill.quantity;
  trade.priceNanos = fill.priceNanos;
  trade.basePriceNanos = fill.basePriceNanos;
  trade.pricingDay = fill.pricingDay;
  trade.refKeyLow = fill.keyLow;
  trade.refKeyHigh = fill.keyHigh;
  return trade;
}

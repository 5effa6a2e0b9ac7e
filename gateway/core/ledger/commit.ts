// The one way that the live gateway changes the ledger: apply, then record.
import { Side } from '../../wire/codes';
import { BookingKind, RecordKind } from '../codes';
import { conditions } from '../market/conditions';
import { Booking } from '../records/booking';
import { Decision } from '../records/decision';
import { Execution, writeExecution } from '../records/execution';
import { FillMark } from '../records/fill-mark';
import { appendRecord, log, nextRecord } from '../records/log';
import { Outline, outlineIn, RESTATEMENT_BYTES } from '../records/outline';
import { addressOf } from '../tables/memory';
import { Fill } from './fills';
import { applyBooking, applyDecision, applyExecution, applyRestatement } from './ledger';
import { Order } from './orders';
import { sequences } from './sequences';
import { applyFillMark } from './trades';

/** The decision must be the one that `nextRecord` gave. */
export function commitDecision(decision: Decision, order: Order | null): void {
  applyDecision(decision, order);
  assert(addressOf(decision) === log.at);
  appendRecord(RecordKind.Decision, decision.neededSize);
}

export function commitExecution(execution: Execution, order: Order | null): void {
  execution.reportSequence = sequences.at(execution.loginId).lastReport + 1;
  record(execution, order);
}

export function commitSilently(trade: Execution, order: Order | null): void {
  trade.reportSequence = 0;
  record(trade, order);
}

export function commitNotice(notice: Execution, order: Order | null): void {
  notice.side = u8(Side.Unspecified);
  commitExecution(notice, order);
}

function record(execution: Execution, order: Order | null): void {
  execution.timeMs = conditions.nowMs;
  applyExecution(execution, order);
  writeExecution(appendRecord(RecordKind.Execution, execution.neededSize), execution);
}

export function commitRestatement(stated: Outline): void {
  applyRestatement(stated);
  stated.copyTo(outlineIn(appendRecord(RecordKind.Restatement, RESTATEMENT_BYTES)));
}

/** It starts with the fill's present values. Nothing else may be recorded before it is committed. */
export function beginFillMark(fill: Fill): FillMark {
  const mark = nextRecord<FillMark>();
  mark.orderId = fill.orderId;
  mark.priceNanos = fill.priceNanos;
  mark.toldPriceNanos = fill.toldPriceNanos;
  mark.keyLow = fill.keyLow;
  mark.keyHigh = fill.keyHigh;
  mark.accountId = fill.accountId;
  mark.instrumentId = fill.instrumentId;
  mark.quantity = fill.quantity;
  mark.toldQuantity = fill.toldQuantity;
  mark.statedFilled = fill.statedFilled;
  mark.loginId = fill.loginId;
  mark.flags = fill.flags;
  mark.isEarlier = fill.isEarlier;
  return mark;
}

export function commitFillMark(mark: FillMark): void {
  applyFillMark(mark);
  assert(addressOf(mark) === log.at);
  appendRecord(RecordKind.FillMark, offsetof<FillMark>());
}

export function commitBooking(
  kind: BookingKind,
  accountId: i32,
  instrumentId: i32,
  quantity: f64,
  priceNanos: f64,
): void {
  const booking = nextRecord<Booking>();
  booking.quantity = quantity;
  booking.priceNanos = priceNanos;
  booking.accountId = accountId;
  booking.instrumentId = instrumentId;
  booking.kind = kind;
  booking.padding = 0;
  applyBooking(booking);
  appendRecord(RecordKind.Booking, offsetof<Booking>());
}

import { Action } from '../../wire/codes';
import { RecordKind } from '../codes';
import { Booking } from '../records/booking';
import { readDecision } from '../records/decision';
import { readExecution } from '../records/execution';
import { FillMark } from '../records/fill-mark';
import { outlineIn } from '../records/outline';
import { storedRecord } from '../records/stored';
import { applyBooking, applyDecision, applyExecution, applyRestatement } from './ledger';
import { findOrder } from './orders';
import { applyFillMark } from './trades';

/** Applies what was decided. It never decides again. */
export function applyStored(): void {
  const record = storedRecord();
  if (record.recordKind === RecordKind.Decision) {
    const decision = readDecision(record);
    applyDecision(decision, decision.action !== Action.New ? findOrder(decision.loginId, decision.orderId) : null);
  } else if (record.recordKind === RecordKind.Execution) {
    const execution = readExecution(record);
    applyExecution(execution, findOrder(execution.loginId, execution.orderId));
  } else if (record.recordKind === RecordKind.Booking) applyBooking(changetype<Booking>(record));
  else if (record.recordKind === RecordKind.Restatement) applyRestatement(outlineIn(record));
  else if (record.recordKind === RecordKind.FillMark) applyFillMark(changetype<FillMark>(record));
}

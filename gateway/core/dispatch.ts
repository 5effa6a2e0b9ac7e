// Where the order path ends: journalled records go in, and reports and venue instructions come out.
import { RecordKind } from './codes';
import { INSTRUCTION_ROOM, instructions, writeInstruction } from './output/instructions';
import { noteWaiting, Outbox, outboxes } from './output/outboxes';
import { REPORT_ROOM, writeExecutionReport, writeVerdict } from './output/reports';
import { countVerdict, executionCounts } from './output/statistics';
import { Decision, readDecision } from './records/decision';
import { Execution, readExecution } from './records/execution';
import { loggedRecord } from './records/log';
import { RecordHeader } from './records/record';

/**
 * Goes between two offsets in the log, and returns how far it got: it stops early when a buffer is full. The instructions
 * last until the next call.
 */
export function dispatch(start: usize, end: usize): usize {
  let offset = start;
  instructions.clear();
  while (offset < end) {
    const record = loggedRecord(offset);
    if (!dispatchRecord(record)) break;
    offset += record.size;
  }
  return offset;
}

/** The login whose outbox the decision or execution at this offset needs. */
export function loginAt(offset: usize): i32 {
  const record = loggedRecord(offset);
  return record.recordKind === RecordKind.Decision ? readDecision(record).loginId : readExecution(record).loginId;
}

/** Returns false, having done nothing, if there is no room. */
function dispatchRecord(record: RecordHeader): bool {
  if (record.recordKind === RecordKind.Decision) return dispatchDecision(readDecision(record));
  return record.recordKind !== RecordKind.Execution || dispatchExecution(readExecution(record));
}

function dispatchDecision(decision: Decision): bool {
  const outbox = outboxes.at(decision.loginId);
  if ((decision.reportSequence > 0 && isFull(outbox)) || !instructions.hasRoom(INSTRUCTION_ROOM)) return false;
  if (decision.sent) writeInstruction(decision);
  if (decision.reportSequence === 0) return true;
  countVerdict(decision);
  if (release(outbox, decision.loginId, decision.reportSequence)) writeVerdict(outbox, decision);
  return true;
}

function dispatchExecution(execution: Execution): bool {
  if (execution.isSilent) return true;
  const outbox = outboxes.at(execution.loginId);
  if (isFull(outbox)) return false;
  executionCounts.at(execution.kind).count++;
  if (release(outbox, execution.loginId, execution.reportSequence)) writeExecutionReport(outbox, execution);
  return true;
}

/** Returns whether the router is there to be told. */
function release(outbox: Outbox, loginId: i32, sequence: f64): bool {
  outbox.lastReleased = sequence;
  if (outbox.isLive) noteWaiting(loginId);
  return outbox.isLive;
}

function isFull(outbox: Outbox): bool {
  return outbox.isLive && !outbox.hasRoom(REPORT_ROOM);
}

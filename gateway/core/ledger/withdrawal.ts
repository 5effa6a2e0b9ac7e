// Turns the orders and replaces in records that could not be written into rejections. Nobody has heard of them yet,
// and one that went out unjournalled would be unknown after a crash. Cancels stand, unless their order was withdrawn.
import { Action, Cause, Reason } from '../../wire/codes';
import { RecordKind } from '../codes';
import { Decision, readDecision } from '../records/decision';
import { Execution } from '../records/execution';
import { log, loggedRecord, seal } from '../records/log';
import { copyRecord } from '../records/record';
import { KeyedPool, KeyedRow } from '../tables/keyed-pool';
import { addressOf } from '../tables/memory';
import { describeOrder } from './describe';
import { findEnded } from './ended-orders';
import { withdraw } from './ledger';
import { findOrder } from './orders';

@unmanaged
class Withdrawn extends KeyedRow {
  /** The order itself was, rather than a replace of it. */
  isWhole: bool;
}

/** By login and order id. It is empty between withdrawals. */
export const withdrawn = changetype<KeyedPool<Withdrawn>>(memory.data(offsetof<KeyedPool<Withdrawn>>()));

/** From this offset in the log to its end. */
export function withdrawUnwritten(start: usize): void {
  const end = log.at - log.start;
  for (let offset = start; offset < end; offset += loggedRecord(offset).size) {
    const record = loggedRecord(offset);
    if (record.recordKind !== RecordKind.Decision) continue;
    const decision = readDecision(record);
    if (decision.reason === Reason.None) takeBack(decision);
    copyRecord(addressOf(record), addressOf(decision), record.size);
  }
  for (let offset = start; offset < end; offset += loggedRecord(offset).size) {
    const record = loggedRecord(offset);
    if (record.recordKind === RecordKind.Execution) restateLeaves(changetype<Execution>(record));
  }
  withdrawn.clear();
  seal(start);
}

function takeBack(decision: Decision): void {
  const order = decision.action !== Action.MassCancel ? findOrder(decision.loginId, decision.orderId) : null;
  const known = withdrawn.find(decision.loginId, i64(decision.orderId));
  if (decision.action === Action.New || decision.action === Action.Replace) {
    const isWhole = decision.action === Action.New;
    if (!known && (isWhole || order)) withdrawn.add(decision.loginId, i64(decision.orderId)).isWhole = isWhole;
    if (order) withdraw(decision, order);
    decision.cause = u8(Cause.Journal);
    refuse(decision, Reason.Capacity);
  } else if (known && known.isWhole) refuse(decision, Reason.UnknownOrder);
  else if (order) {
    // A cancel must not build on a replace that the venue will never see.
    const revision = decision.revision;
    describeOrder(decision, order);
    decision.revision = revision;
  }
}

function refuse(decision: Decision, reason: Reason): void {
  decision.reason = u8(reason);
  decision.sent = false;
}

/** An execution in the same write counted the withdrawn replace's quantity as still to trade. */
function restateLeaves(execution: Execution): void {
  const known = withdrawn.find(execution.loginId, i64(execution.orderId));
  if (!known || known.isWhole || execution.isSilent) return;
  const order = findOrder(execution.loginId, execution.orderId);
  const ended = !order ? findEnded(execution.loginId, execution.orderId) : null;
  const total = order ? order.filled + order.leaves : ended ? ended.filled : 0;
  execution.leavesQuantity = min(execution.leavesQuantity, total - execution.filledQuantity);
}

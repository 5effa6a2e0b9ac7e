import { describeOrder } from '../engine/describe.js';
import { readDecision, writeDecision } from '../journal/decision-record.js';
import { RecordKind, type Records } from '../journal/records.js';
import type { Ledger } from '../risk/ledger/ledger.js';
import { Decision } from '../risk/outcomes.js';
import { Action, Cause, Reason } from '../wire/codes.js';

/**
 * Turns the orders and replaces in records that could not be written into rejections. Nobody has heard of them yet,
 * and one that went out unjournalled would be unknown after a crash. Cancels stand, unless their order was withdrawn.
 */
export function withdrawUnwritten(records: Records, start: number, ledger: Ledger): void {
  const decision = new Decision();
  const withdrawn = new Set<string>();
  for (let at = start; at < records.length; at += records.sizeAt(at)) {
    if (records.kindAt(at) !== RecordKind.Decision || readDecision(records, at, decision).reason !== Reason.None)
      continue;
    const key = `${decision.loginId}/${decision.orderId}`;
    if (decision.action === Action.New) withdrawn.add(key);
    if (decision.action === Action.New || decision.action === Action.Replace) {
      ledger.withdraw(decision);
      decision.reason = Reason.Capacity;
      decision.cause = Cause.Journal;
    } else if (withdrawn.has(key)) decision.reason = Reason.UnknownOrder;
    else restate(decision, ledger);
    if (decision.reason !== Reason.None) decision.sent = false;
    writeDecision(records, at, records.sizeAt(at), decision);
  }
  records.seal(start);
}

/** A cancel must not build on a replace that the venue will never see. */
function restate(decision: Decision, ledger: Ledger): void {
  const { action, revision } = decision;
  const order = action === Action.MassCancel ? 0 : ledger.orders.find(decision);
  if (order !== 0) describeOrder(decision, ledger, order);
  decision.revision = revision;
}

import type { Capacity } from '../bridge/capacity.js';
import type { Workspace } from '../bridge/compiled-core.js';
import { RecordKind } from '../core/codes.js';
import { InputError } from '../platform/input-error.js';
import { Ledger } from '../risk/ledger.js';
import type { Disk } from './disk.js';
import { fileName, listFiles } from './files.js';
import { JournalCursor, missing } from './journal-cursor.js';
import type { FactRecord } from './records.js';
import type { SegmentCursor } from './segment-cursor.js';
import { readSnapshot } from './snapshot.js';

export interface Recovered {
  ledger: Ledger;
  nextSequence: number;
}

/** Rebuilds the ledger from the newest snapshot and the records after it, up to a segment if one is named. */
export function recover(disk: Disk, capacity: Capacity, workspace?: Workspace, untilSequence = Infinity): Recovered {
  const ledger = new Ledger(capacity, workspace);
  const snapshot = listFiles(disk, 'snapshot').findLast(({ sequence }) => sequence <= untilSequence);
  if (snapshot !== undefined) readSnapshot(disk, snapshot, ledger);
  return foldOnward(disk, { ledger, nextSequence: snapshot?.sequence ?? 1 }, untilSequence);
}

/** Applies the records from the start of a segment onward. */
export function foldOnward(disk: Disk, { ledger, nextSequence }: Recovered, untilSequence: number): Recovered {
  const segment = listFiles(disk, 'journal').find(({ sequence }) => sequence >= nextSequence);
  if (segment === undefined && nextSequence === 1) return { ledger, nextSequence };
  if (segment === undefined) throw new InputError(`${disk.pathOf(fileName('journal', nextSequence))} is missing`);
  if (segment.sequence !== nextSequence) throw missing(disk, nextSequence, segment);
  const cursor = new JournalCursor(disk, segment);
  try {
    while (cursor.current.sequence < untilSequence && cursor.next()) apply(ledger, cursor.current);
    if (cursor.current.sequence < untilSequence) cursor.current.expectEnd();
    return { ledger, nextSequence: cursor.current.sequence };
  } finally {
    cursor.close();
  }
}

function apply({ core, facts, history }: Ledger, cursor: SegmentCursor): void {
  const { records, at } = cursor;
  switch (records.kindAt(at)) {
    case RecordKind.Decision:
    case RecordKind.Execution:
    case RecordKind.Booking:
    case RecordKind.Restatement:
    case RecordKind.FillMark:
      return records.storeIn(core, at).applyStored();
    case RecordKind.Fact: {
      const [key, json] = records.jsonAt<FactRecord>(at);
      return facts.restore(key, json);
    }
    case RecordKind.Note:
      return history.add({ sequence: records.sequenceAt(at), atMs: records.timeAt(at), note: records.jsonAt(at) });
    default:
      throw cursor.damage('the record before this offset is of an unknown kind');
  }
}

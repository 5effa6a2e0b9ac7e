import { existsSync } from 'node:fs';
import { stringify } from 'csv-stringify/sync';
import { dataDirOf, loadConfig } from '../../config/load.js';
import { parseBound } from '../../config/time.js';
import { RecordKind } from '../../core/codes.js';
import { directoryDisk, withFile } from '../../journal/disk.js';
import { listFiles } from '../../journal/files.js';
import { JournalCursor } from '../../journal/journal-cursor.js';
import { readSnapshotFacts } from '../../journal/snapshot.js';
import { findLastWholeWrite } from '../../journal/torn-tail.js';
import { InputError } from '../../platform/input-error.js';
import { isDecimalText } from '../../units/price.js';
import { StreamOutput } from '../stream-output.js';
import { COLUMNS, Entries, type Entry } from './entries.js';

export interface AuditOptions {
  config?: string;
  dataDir?: string;
  format: 'jsonl' | 'csv';
  from?: string;
  to?: string;
  account?: string;
  login?: string;
  order?: string;
  facts?: boolean;
}

/** It only reads, so it can run beside the gateway. It ends at the last whole write as of its start. */
export async function audit(options: AuditOptions): Promise<void> {
  const directory = directoryOf(options);
  const disk = directoryDisk(directory);
  const fromMs = options.from === undefined ? -Infinity : parseBound(options.from, '--from', 'start');
  const toMs = options.to === undefined ? Infinity : parseBound(options.to, '--to', 'end');
  const entries = new Entries();
  const matches = filterOf(options, entries);
  const segments = existsSync(directory) ? listFiles(disk, 'journal') : [];
  if (segments.length === 0) throw new InputError(`there is no journal in ${disk.pathOf('')}`);
  const last = segments[segments.length - 1];
  const end = findLastWholeWrite(disk, last);
  const totalBytes = segments.reduce((sum, { name }) => sum + withFile(disk, name, 'read', (file) => file.size()), 0);

  // Where retention has deleted the start of the journal, a snapshot has the names that were given out in it.
  const snapshot = segments[0].sequence > 1 ? listFiles(disk, 'snapshot').at(-1) : undefined;
  for (const fact of snapshot ? readSnapshotFacts(disk, snapshot) : []) entries.learn(fact);

  const output = new StreamOutput('exporting');
  if (options.format === 'csv') output.write(stringify([COLUMNS]));
  const cursor = new JournalCursor(disk, segments[0]);
  let bytesRead = 0;
  try {
    while (cursor.next()) {
      const { records, at, offset } = cursor.current;
      if (cursor.segment.sequence > last.sequence || (cursor.segment.sequence === last.sequence && offset > end)) break;
      bytesRead += records.sizeAt(at);
      if (output.isDue) await output.flush(bytesRead / totalBytes);
      const isFact = records.kindAt(at) === RecordKind.Fact;
      if (isFact) entries.learn(records.jsonAt(at));
      if ((isFact && !options.facts) || records.timeAt(at) < fromMs || records.timeAt(at) >= toMs) continue;
      const entry = entries.read(records, at);
      if (!matches(entry)) continue;
      entry.account ??= options.account;
      const whole = { sequence: records.sequenceAt(at), at: new Date(records.timeAt(at)).toISOString(), ...entry };
      output.write(options.format === 'csv' ? csvRow(whole) : `${JSON.stringify(whole)}\n`);
    }
  } finally {
    cursor.close();
    await output.flush();
  }
  const { account } = options;
  if (account !== undefined && !entries.hasAccount(account)) {
    throw new InputError(`the journal has no account named "${account}"`);
  }
}

function directoryOf({ config = 'tickgate.yaml', dataDir }: AuditOptions): string {
  return dataDir ?? dataDirOf(loadConfig(config));
}

function filterOf({ account, login, order }: AuditOptions, entries: Entries): (entry: Entry) => boolean {
  if (order !== undefined && !/^\d+$/.test(order))
    throw new InputError(`--order: expected an order's id, found "${order}"`);
  return (entry) =>
    (account === undefined || entries.isAbout(account, entry)) &&
    (login === undefined || entry.login === login || entry.by === login) &&
    (order === undefined || entry.orderId === Number(order));
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A negative number is left a number. */
function csvRow(entry: Entry): string {
  const cells = COLUMNS.map((column) => {
    const value = entry[column] ?? '';
    const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
    return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && !isDecimalText(text) ? `'${text}` : text;
  });
  return stringify([cells], { quoted_match: /[;\t]/ });
}

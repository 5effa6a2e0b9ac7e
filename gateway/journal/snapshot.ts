import { crc32 } from 'node:zlib';
import type { Ledger } from '../risk/ledger/ledger.js';
import type { SavedTable } from '../tables/saved-table.js';
import { type Disk, readRest, withFile } from './disk.js';
import { checkPreamble, damaged, fileName, preamble, PREAMBLE_BYTES, type StoredFile } from './files.js';

/**
 *     0          16          20                 24
 *     | preamble | CRC-32 u32 | index length u32 | index: JSON, padded to 8 | each table: rows of f64 ...
 *
 * The CRC covers everything after it. Columns are found by name, so a later release can add one.
 */
const CRC_AT = PREAMBLE_BYTES;
const INDEX_LENGTH_AT = 20;
const INDEX_AT = 24;

interface Index {
  facts: [key: string, json: string][];
  tables: { name: string; columns: string[]; rows: number }[];
}

const TEMPORARY = 'snapshot.tmp';

/** `sequence` is that of the first record that the ledger has not applied. */
export function writeSnapshot(disk: Disk, ledger: Ledger, sequence: number): void {
  const tables = Object.entries(ledger.savedTables).map(([name, table]) => ({ name, ...flatten(table) }));
  const index: Index = {
    facts: ledger.facts.saved(),
    tables: tables.map(({ name, columns, rows }) => ({ name, columns, rows })),
  };
  const json = Buffer.from(JSON.stringify(index));
  const padded = Buffer.alloc((json.length + 7) & ~7, ' ').fill(json, 0, json.length);
  const bytes = Buffer.concat([preamble(), Buffer.alloc(8), padded, ...tables.map(({ values }) => values)]);
  bytes.writeUInt32LE(padded.length, INDEX_LENGTH_AT);
  bytes.writeUInt32LE(crc32(bytes.subarray(INDEX_LENGTH_AT)), CRC_AT);
  try {
    withFile(disk, TEMPORARY, 'create', (file) => {
      file.write(bytes, 0, bytes.length, 0);
      file.syncNow();
    });
    disk.rename(TEMPORARY, fileName('snapshot', sequence));
  } finally {
    disk.remove(TEMPORARY);
  }
  disk.syncDirectory();
}

export function readSnapshot(disk: Disk, snapshot: StoredFile, ledger: Ledger): void {
  const { index, values } = open(disk, snapshot);
  for (const [key, json] of index.facts) ledger.facts.restore(key, json);
  let at = 0;
  for (const { name, columns, rows } of index.tables) {
    restore(ledger.savedTables[name], columns, values.subarray(at, (at += rows * columns.length)));
  }
}

export function readSnapshotFacts(disk: Disk, snapshot: StoredFile): Index['facts'] {
  return open(disk, snapshot).index.facts;
}

function open(disk: Disk, { name }: StoredFile): { index: Index; values: Float64Array } {
  const bytes = withFile(disk, name, 'read', (file) => readRest(file, 0));
  checkPreamble(bytes, disk.pathOf(name));
  if (bytes.length < INDEX_AT || bytes.readUInt32LE(CRC_AT) !== crc32(bytes.subarray(INDEX_LENGTH_AT))) {
    throw damaged(disk.pathOf(name), CRC_AT, 'it fails its checksum. Move it away, and the journal is read instead');
  }
  const valuesAt = INDEX_AT + bytes.readUInt32LE(INDEX_LENGTH_AT);
  return {
    index: JSON.parse(bytes.toString('utf8', INDEX_AT, valuesAt)) as Index,
    values: new Float64Array(bytes.buffer, bytes.byteOffset + valuesAt, (bytes.length - valuesAt) / 8),
  };
}

function flatten(table: SavedTable): { columns: string[]; rows: number; values: Uint8Array } {
  const saved = table.savedColumns;
  const columns = Object.values(saved);
  const rows = [...table.savedRows()];
  const values = new Float64Array(rows.length * columns.length);
  let at = 0;
  for (const row of rows) for (const column of columns) values[at++] = column[row];
  return { columns: Object.keys(saved), rows: rows.length, values: new Uint8Array(values.buffer) };
}

function restore(table: SavedTable, names: string[], values: Float64Array): void {
  const saved = table.savedColumns;
  const columns = names.map((name) => saved[name]);
  let at = 0;
  const valueOf = (name: string): number => values[at + names.indexOf(name)];
  while (at < values.length) {
    const row = table.restoreRow(valueOf);
    for (const column of columns) column[row] = values[at++];
  }
}

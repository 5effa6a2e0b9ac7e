import { crc32 } from 'node:zlib';
import type { DatedNote } from '../facts/history.js';
import type { Ledger } from '../risk/ledger.js';
import { type Disk, readRest, withFile } from './disk.js';
import { checkPreamble, damaged, fileName, preamble, PREAMBLE_BYTES, type StoredFile } from './files.js';
import { type SavedTable, savedTables } from './saved-tables.js';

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
  /** Earlier releases kept none. */
  history?: DatedNote[];
  tables: { name: string; columns: string[]; rows: number }[];
}

const TEMPORARY = 'snapshot.tmp';
const CHUNK_VALUES = 8192;

/** `sequence` is that of the first record that the ledger has not applied. */
export function writeSnapshot(disk: Disk, ledger: Ledger, sequence: number): void {
  const tables = Object.entries(savedTables(ledger));
  const index: Index = {
    facts: ledger.facts.saved(),
    history: ledger.history.saved(),
    tables: tables.map(([name, table]) => ({ name, columns: table.columns, rows: countOf(table) })),
  };
  const json = Buffer.from(JSON.stringify(index));
  const padded = Buffer.alloc((json.length + 7) & ~7, ' ').fill(json, 0, json.length);
  const head = Buffer.concat([preamble(), Buffer.alloc(8), padded]);
  head.writeUInt32LE(padded.length, INDEX_LENGTH_AT);
  try {
    withFile(disk, TEMPORARY, 'create', (file) => {
      let crc = crc32(head.subarray(INDEX_LENGTH_AT));
      let position = head.length;
      file.write(head, 0, head.length, 0);
      for (const chunk of chunksOf(tables.map(([, table]) => table))) {
        crc = crc32(chunk, crc);
        file.write(chunk, 0, chunk.length, position);
        position += chunk.length;
      }
      head.writeUInt32LE(crc, CRC_AT);
      file.write(head, CRC_AT, INDEX_LENGTH_AT, CRC_AT);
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
  for (const dated of index.history ?? []) ledger.history.add(dated);
  const tables = savedTables(ledger);
  let at = 0;
  for (const { name, columns, rows } of index.tables) {
    restore(tables[name], columns, values.subarray(at, (at += rows * columns.length)));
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

function countOf(table: SavedTable): number {
  const rows = table.rows()[Symbol.iterator]();
  let count = 0;
  while (!rows.next().done) count++;
  return count;
}

/** The tables' values, a piece at a time in one buffer, so that writing them takes no memory to speak of. */
function* chunksOf(tables: SavedTable[]): Generator<Uint8Array> {
  const values = new Float64Array(CHUNK_VALUES);
  let count = 0;
  for (const table of tables) {
    const { columns } = table;
    for (const row of table.rows()) {
      if (count + columns.length > values.length) {
        yield new Uint8Array(values.buffer, 0, 8 * count);
        count = 0;
      }
      for (const column of columns) values[count++] = Number(row[column]);
    }
  }
  yield new Uint8Array(values.buffer, 0, 8 * count);
}

function restore(table: SavedTable, columns: string[], values: Float64Array): void {
  let at = 0;
  const valueOf = (name: string): number => values[at + columns.indexOf(name)];
  while (at < values.length) {
    const row = table.add(valueOf);
    for (const column of columns) row[column] = values[at++];
  }
}

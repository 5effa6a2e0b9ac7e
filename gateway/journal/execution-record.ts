import type { Execution } from '../risk/outcomes.js';
import type { ShortText } from '../wire/short-text.js';
import type { Records } from './records.js';

/**
 * After the header, in 8-byte slots:
 *
 *      3 report sequence    4 request id    5 order id                                           (each an f64)
 *      6 login u16, kind u8, side u8, account i32      7 instrument i32, revision i32
 *      8 filled i32, leaves i32
 *
 * An acknowledgement ends there. One with a quantity or a text goes on:
 *
 *      9 price f64    10 base price f64    11 quantity i32, pricing day i32
 *     12 the trade's key, 2 x i32          13 the undone trade's key, 2 x i32
 *     14 stated filled i32, given back i32
 *     15 onward: exec id, ref exec id and text, each a length byte and UTF-8; then zeros
 */
const enum Layout {
  DetailsAt = 72,
  TextsAt = 120,
}

export function executionBytes({ hasDetails, execId, refExecId, text }: Execution): number {
  return hasDetails ? (Layout.TextsAt + 3 + execId.length + refExecId.length + text.length + 7) & ~7 : Layout.DetailsAt;
}

export function writeExecution(records: Records, at: number, size: number, execution: Execution): void {
  const { floats, words } = records;
  const slot = at >>> 3;
  const word = at >>> 2;
  floats[slot + 3] = execution.reportSequence;
  floats[slot + 4] = execution.requestId;
  floats[slot + 5] = execution.orderId;
  words[word + 12] = execution.loginId | (execution.kind << 16) | (execution.side << 24);
  words[word + 13] = execution.accountId;
  words[word + 14] = execution.instrumentId;
  words[word + 15] = execution.revision;
  words[word + 16] = execution.filledQuantity;
  words[word + 17] = execution.leavesQuantity;
  if (size > Layout.DetailsAt) writeDetails(records, at, size, execution);
}

function writeDetails({ floats, words, bytes }: Records, at: number, size: number, execution: Execution): void {
  const slot = at >>> 3;
  const word = at >>> 2;
  floats[slot + 9] = execution.priceNanos;
  floats[slot + 10] = execution.basePriceNanos;
  words[word + 22] = execution.quantity;
  words[word + 23] = execution.pricingDay;
  words[word + 24] = execution.keyLow;
  words[word + 25] = execution.keyHigh;
  words[word + 26] = execution.refKeyLow;
  words[word + 27] = execution.refKeyHigh;
  words[word + 28] = execution.statedFilled;
  words[word + 29] = execution.givenBack;
  floats[slot + (size >> 3) - 1] = 0;
  const refAt = writeText(bytes, at + Layout.TextsAt, execution.execId);
  writeText(bytes, writeText(bytes, refAt, execution.refExecId), execution.text);
}

export function readExecution(records: Records, at: number, execution: Execution): Execution {
  const { floats, words } = records;
  const slot = at >>> 3;
  const word = at >>> 2;
  execution.reportSequence = floats[slot + 3];
  execution.requestId = floats[slot + 4];
  execution.orderId = floats[slot + 5];
  const who = words[word + 12];
  execution.loginId = who & 0xffff;
  execution.kind = (who >>> 16) & 0xff;
  execution.side = who >>> 24;
  execution.accountId = words[word + 13];
  execution.instrumentId = words[word + 14];
  execution.revision = words[word + 15];
  execution.filledQuantity = words[word + 16];
  execution.leavesQuantity = words[word + 17];
  if (records.sizeAt(at) > Layout.DetailsAt) readDetails(records, at, execution);
  else execution.clearDetails();
  return execution;
}

function readDetails({ floats, words, bytes }: Records, at: number, execution: Execution): void {
  const slot = at >>> 3;
  const word = at >>> 2;
  execution.priceNanos = floats[slot + 9];
  execution.basePriceNanos = floats[slot + 10];
  execution.quantity = words[word + 22];
  execution.pricingDay = words[word + 23];
  execution.keyLow = words[word + 24];
  execution.keyHigh = words[word + 25];
  execution.refKeyLow = words[word + 26];
  execution.refKeyHigh = words[word + 27];
  execution.statedFilled = words[word + 28];
  execution.givenBack = words[word + 29];
  const refAt = readText(bytes, at + Layout.TextsAt, execution.execId);
  readText(bytes, readText(bytes, refAt, execution.refExecId), execution.text);
}

function writeText(bytes: Uint8Array, at: number, text: ShortText): number {
  bytes[at++] = text.length;
  for (let i = 0; i < text.length; i++) bytes[at++] = text.bytes[i];
  return at;
}

function readText(bytes: Uint8Array, at: number, text: ShortText): number {
  text.copy(bytes, at + 1, bytes[at]);
  return at + 1 + text.length;
}

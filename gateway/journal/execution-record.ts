import type { Booking, Execution } from '../risk/outcomes.js';
import type { ShortText } from '../wire/short-text.js';
import type { Records } from './records.js';

/**
 * An execution, after the header, in 8-byte slots:
 *
 *      3 report sequence    4 request id    5 order id    6 price    7 base price                (each an f64)
 *      8 login u16, pricing day u16, account i32       9 instrument i32, revision i32
 *     10 quantity i32, filled i32                     11 leaves i32, kind u8, side u8, 0 u16
 *     12 the trade's key, 2 x i32                     13 the undone trade's key, 2 x i32
 *     14 onward: exec id, ref exec id and text, each a length byte and UTF-8; then zeros
 *
 * One that is no trade and has no text may end after slot 11.
 *
 * A booking:
 *
 *      3 quantity f64    4 price f64    5 account i32, instrument i32    6 kind i32, 0 i32
 */
const enum Layout {
  ShortBytes = 96,
  TextsAt = 112,
}

export const enum BookingRecord {
  Bytes = 56,
}

export function executionBytes({ isTrade, textBytes }: Execution): number {
  return isTrade || textBytes > 0 ? (Layout.TextsAt + 3 + textBytes + 7) & ~7 : Layout.ShortBytes;
}

export function writeExecution(records: Records, at: number, size: number, execution: Execution): void {
  const { floats, words } = records;
  const slot = at >>> 3;
  const word = (at >>> 2) + 16;
  floats[slot + 3] = execution.reportSequence;
  floats[slot + 4] = execution.requestId;
  floats[slot + 5] = execution.orderId;
  floats[slot + 6] = execution.priceNanos;
  floats[slot + 7] = execution.basePriceNanos;
  words[word] = execution.loginId | (execution.pricingDay << 16);
  words[word + 1] = execution.accountId;
  words[word + 2] = execution.instrumentId;
  words[word + 3] = execution.revision;
  words[word + 4] = execution.quantity;
  words[word + 5] = execution.filledQuantity;
  words[word + 6] = execution.leavesQuantity;
  words[word + 7] = execution.kind | (execution.side << 8);
  if (size > Layout.ShortBytes) writeDetails(records, at, size, execution);
}

function writeDetails({ floats, words, bytes }: Records, at: number, size: number, execution: Execution): void {
  const word = (at >>> 2) + 16;
  words[word + 8] = execution.keyLow;
  words[word + 9] = execution.keyHigh;
  words[word + 10] = execution.refKeyLow;
  words[word + 11] = execution.refKeyHigh;
  floats[((at + size) >> 3) - 1] = 0;
  const refAt = writeText(bytes, at + Layout.TextsAt, execution.execId);
  writeText(bytes, writeText(bytes, refAt, execution.refExecId), execution.text);
}

export function readExecution(records: Records, at: number, execution: Execution): Execution {
  const { floats, words } = records;
  const slot = at >>> 3;
  const word = (at >>> 2) + 16;
  execution.reportSequence = floats[slot + 3];
  execution.requestId = floats[slot + 4];
  execution.orderId = floats[slot + 5];
  execution.priceNanos = floats[slot + 6];
  execution.basePriceNanos = floats[slot + 7];
  const who = words[word];
  execution.loginId = who & 0xffff;
  execution.pricingDay = who >>> 16;
  execution.accountId = words[word + 1];
  execution.instrumentId = words[word + 2];
  execution.revision = words[word + 3];
  execution.quantity = words[word + 4];
  execution.filledQuantity = words[word + 5];
  execution.leavesQuantity = words[word + 6];
  const codes = words[word + 7];
  execution.kind = codes & 0xff;
  execution.side = codes >> 8;
  if (records.sizeAt(at) > Layout.ShortBytes) readDetails(records, at, execution);
  else execution.clearDetails();
  return execution;
}

function readDetails({ words, bytes }: Records, at: number, execution: Execution): void {
  const word = (at >>> 2) + 16;
  execution.keyLow = words[word + 8];
  execution.keyHigh = words[word + 9];
  execution.refKeyLow = words[word + 10];
  execution.refKeyHigh = words[word + 11];
  const refAt = readText(bytes, at + Layout.TextsAt, execution.execId);
  readText(bytes, readText(bytes, refAt, execution.refExecId), execution.text);
}

export function writeBooking({ floats, words }: Records, at: number, booking: Booking): void {
  const word = (at >>> 2) + 10;
  floats[(at >>> 3) + 3] = booking.quantity;
  floats[(at >>> 3) + 4] = booking.priceNanos;
  words[word] = booking.accountId;
  words[word + 1] = booking.instrumentId;
  words[word + 2] = booking.kind;
  words[word + 3] = 0;
}

export function readBooking({ floats, words }: Records, at: number, booking: Booking): Booking {
  const word = (at >>> 2) + 10;
  booking.quantity = floats[(at >>> 3) + 3];
  booking.priceNanos = floats[(at >>> 3) + 4];
  booking.accountId = words[word];
  booking.instrumentId = words[word + 1];
  booking.kind = words[word + 2];
  return booking;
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

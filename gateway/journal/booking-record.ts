import type { Booking } from '../risk/outcomes.js';
import type { Records } from './records.js';

/**
 * After the header, in 8-byte slots:
 *
 *      3 quantity f64    4 price f64    5 account i32, instrument i32    6 kind i32, 0 i32
 */
export const enum BookingRecord {
  Bytes = 56,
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

import type { Decision } from '../risk/outcomes.js';
import { Action } from '../wire/codes.js';
import type { Records } from './records.js';

/**
 * After the header, in 8-byte slots. The record ends after the last of its three parts that it needs.
 *
 *      3 report sequence    4 request id    5 price    6 lower limit    7 upper limit             (each an f64)
 *      8 login u16, trade day u16, account i32        9 instrument i32, quantity i32
 *     10 action, side, type, time in force, reason, cause, status, sent                          (each a byte)
 *
 * Needed by anything but a new order, whose id is its request's and whose revisions are 0:
 *
 *     11 order id f64    12 revision i32, prior revision i32    13 confirmed revision i32, 0 i32
 *
 * Needed for a stop price, a bound, or a quantity too large for slot 9:
 *
 *     14 stop price    15 bound    16 quantity                                                   (each an f64)
 */
export const enum DecisionRecord {
  OnePart = 88,
  TwoParts = 112,
  MostBytes = 136,
}

export function decisionBytes({ action, quantity, stopPriceNanos, bound }: Decision): number {
  if (!Number.isNaN(stopPriceNanos) || !Number.isNaN(bound) || quantity > 0x7fffffff) return DecisionRecord.MostBytes;
  return action === Action.New ? DecisionRecord.OnePart : DecisionRecord.TwoParts;
}

/** A value that the protocol does not define is stored as 255. */
function byteOf(code: number): number {
  return code >>> 8 === 0 ? code : 0xff;
}

export function writeDecision({ floats, words }: Records, at: number, size: number, decision: Decision): void {
  const slot = at >>> 3;
  const word = at >>> 2;
  floats[slot + 3] = decision.reportSequence;
  floats[slot + 4] = decision.requestId;
  floats[slot + 5] = decision.priceNanos;
  floats[slot + 6] = decision.lowerNanos;
  floats[slot + 7] = decision.upperNanos;
  words[word + 16] = decision.loginId | (decision.tradeDay << 16);
  words[word + 17] = decision.accountId;
  words[word + 18] = decision.instrumentId;
  words[word + 19] = decision.quantity;
  words[word + 20] =
    decision.action |
    (byteOf(decision.side) << 8) |
    (byteOf(decision.orderType) << 16) |
    (byteOf(decision.timeInForce) << 24);
  words[word + 21] = decision.reason | (decision.cause << 8) | (decision.status << 16) | (decision.sent ? 1 << 24 : 0);
  if (size === DecisionRecord.OnePart) return;
  floats[slot + 11] = decision.orderId;
  words[word + 24] = decision.revision;
  words[word + 25] = decision.priorRevision;
  words[word + 26] = decision.confirmedRevision;
  words[word + 27] = 0;
  if (size === DecisionRecord.TwoParts) return;
  floats[slot + 14] = decision.stopPriceNanos;
  floats[slot + 15] = decision.bound;
  floats[slot + 16] = decision.quantity;
}

export function readDecision(records: Records, at: number, decision: Decision): Decision {
  const { floats, words } = records;
  const size = records.sizeAt(at);
  const slot = at >>> 3;
  const word = at >>> 2;
  decision.reportSequence = floats[slot + 3];
  decision.orderId = decision.requestId = floats[slot + 4];
  decision.priceNanos = floats[slot + 5];
  decision.lowerNanos = floats[slot + 6];
  decision.upperNanos = floats[slot + 7];
  const who = words[word + 16];
  decision.loginId = who & 0xffff;
  decision.tradeDay = who >>> 16;
  decision.accountId = words[word + 17];
  decision.instrumentId = words[word + 18];
  decision.quantity = words[word + 19];
  const terms = words[word + 20];
  decision.action = terms & 0xff;
  decision.side = (terms >>> 8) & 0xff;
  decision.orderType = (terms >>> 16) & 0xff;
  decision.timeInForce = terms >>> 24;
  const verdict = words[word + 21];
  decision.reason = verdict & 0xff;
  decision.cause = (verdict >>> 8) & 0xff;
  decision.status = (verdict >>> 16) & 0xff;
  decision.sent = verdict >>> 24 === 1;
  decision.revision = decision.priorRevision = decision.confirmedRevision = 0;
  decision.stopPriceNanos = decision.bound = NaN;
  if (size === DecisionRecord.OnePart) return decision;
  decision.orderId = floats[slot + 11];
  decision.revision = words[word + 24];
  decision.priorRevision = words[word + 25];
  decision.confirmedRevision = words[word + 26];
  if (size === DecisionRecord.TwoParts) return decision;
  decision.stopPriceNanos = floats[slot + 14];
  decision.bound = floats[slot + 15];
  decision.quantity = floats[slot + 16];
  return decision;
}

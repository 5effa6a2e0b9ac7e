import type { Decision } from '../risk/outcomes.js';
import type { Records } from './records.js';

/**
 * After the header, in 8-byte slots:
 *
 *      3 report sequence    4 request id    5 order id    6 quantity    7 price    8 stop price    9 bound
 *     10 lower limit       11 upper limit                                                        (each an f64)
 *     12 login u16, trade day u16, account i32       13 instrument i32, revision i32
 *     14 prior revision i32, confirmed revision i32
 *     15 action, side, type, time in force, reason, cause, status, sent                          (each a byte)
 */
export const enum DecisionRecord {
  Bytes = 128,
}

/** A value that the protocol does not define is stored as 255. */
function byteOf(code: number): number {
  return code >>> 8 === 0 ? code : 0xff;
}

export function writeDecision({ floats, words }: Records, at: number, decision: Decision): void {
  const slot = at >>> 3;
  const word = (at >>> 2) + 24;
  floats[slot + 3] = decision.reportSequence;
  floats[slot + 4] = decision.requestId;
  floats[slot + 5] = decision.orderId;
  floats[slot + 6] = decision.quantity;
  floats[slot + 7] = decision.priceNanos;
  floats[slot + 8] = decision.stopPriceNanos;
  floats[slot + 9] = decision.bound;
  floats[slot + 10] = decision.lowerNanos;
  floats[slot + 11] = decision.upperNanos;
  words[word] = decision.loginId | (decision.tradeDay << 16);
  words[word + 1] = decision.accountId;
  words[word + 2] = decision.instrumentId;
  words[word + 3] = decision.revision;
  words[word + 4] = decision.priorRevision;
  words[word + 5] = decision.confirmedRevision;
  words[word + 6] =
    decision.action |
    (byteOf(decision.side) << 8) |
    (byteOf(decision.orderType) << 16) |
    (byteOf(decision.timeInForce) << 24);
  words[word + 7] = decision.reason | (decision.cause << 8) | (decision.status << 16) | (decision.sent ? 1 << 24 : 0);
}

export function readDecision({ floats, words }: Records, at: number, decision: Decision): Decision {
  const slot = at >>> 3;
  const word = (at >>> 2) + 24;
  decision.reportSequence = floats[slot + 3];
  decision.requestId = floats[slot + 4];
  decision.orderId = floats[slot + 5];
  decision.quantity = floats[slot + 6];
  decision.priceNanos = floats[slot + 7];
  decision.stopPriceNanos = floats[slot + 8];
  decision.bound = floats[slot + 9];
  decision.lowerNanos = floats[slot + 10];
  decision.upperNanos = floats[slot + 11];
  const who = words[word];
  decision.loginId = who & 0xffff;
  decision.tradeDay = who >>> 16;
  decision.accountId = words[word + 1];
  decision.instrumentId = words[word + 2];
  decision.revision = words[word + 3];
  decision.priorRevision = words[word + 4];
  decision.confirmedRevision = words[word + 5];
  const terms = words[word + 6];
  decision.action = terms & 0xff;
  decision.side = (terms >>> 8) & 0xff;
  decision.orderType = (terms >>> 16) & 0xff;
  decision.timeInForce = terms >>> 24;
  const verdict = words[word + 7];
  decision.reason = verdict & 0xff;
  decision.cause = (verdict >>> 8) & 0xff;
  decision.status = (verdict >>> 16) & 0xff;
  decision.sent = verdict >>> 24 === 1;
  return decision;
}

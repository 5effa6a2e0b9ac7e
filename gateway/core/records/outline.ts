import { addressOf, strideOf } from '../tables/memory';
import { RecordHeader } from './record';

/** An order in brief: what is kept of one that has ended, and what a restatement says of one that is working. */
@unmanaged
export class Outline {
  orderId: f64;
  priceNanos: f64;
  stopPriceNanos: f64;
  loginId: u16;
  tradeDay: u16;
  side: u8;
  timeInForce: u8;
  /** OrderFlag bits. */
  flags: u8;
  /** The ledger has no such order, and all of this comes from a venue's report. */
  isHearsay: bool;
  accountId: i32;
  instrumentId: i32;
  quantity: i32;
  filled: i32;
  statedFilled: i32;
  revision: i32;
  confirmedRevision: i32;
  private padding: i32;

  has(flags: i32): bool {
    return (this.flags & flags) !== 0;
  }

  copyTo(copy: Outline): Outline {
    memory.copy(addressOf(copy), addressOf(this), strideOf<Outline>());
    return copy;
  }
}

/** A restatement is a header and an outline: the venue says that the order is working, and on these terms. */
export const RESTATEMENT_BYTES = offsetof<RecordHeader>() + offsetof<Outline>();

export function outlineIn(restatement: RecordHeader): Outline {
  return changetype<Outline>(addressOf(restatement) + offsetof<RecordHeader>());
}

import { Action } from '../../wire/codes';
import { addressOf } from '../tables/memory';
import { copyRecord, RecordHeader } from './record';

/**
 * The verdict on a request, or something that the gateway asks of the venue by itself. Its record ends after the last
 * of its three parts that it needs.
 */
@unmanaged
export class Decision extends RecordHeader {
  /** Both are 0 when the gateway acts by itself. */
  reportSequence: f64;
  requestId: f64;
  priceNanos: f64;
  /** The band at that instant. A side without a limit is NaN. */
  lowerNanos: f64;
  upperNanos: f64;
  loginId: u16;
  tradeDay: u16;
  accountId: i32;
  instrumentId: i32;
  /** The low 32 bits of the quantity. */
  lots: i32;
  /** A code that does not fit its byte is stored as 255. */
  action: u8;
  side: u8;
  orderType: u8;
  timeInForce: u8;
  reason: u8;
  cause: u8;
  status: u8;
  /** Whether the venue is told. A second cancel of one order is accepted, but not sent. */
  sent: bool;

  // The second part is needed by anything but a plain new order, whose id is its request's and whose other fields are 0.
  orderId: f64;
  revision: i32;
  priorRevision: i32;
  confirmedRevision: i32;
  /** An ExchangeCheck. */
  exchangeCheck: i32;

  // The third is needed for a stop price, a bound, or a quantity too large for `lots`.
  stopPriceNanos: f64;
  bound: f64;
  quantity: f64;

  get neededSize(): usize {
    if (!isNaN(this.stopPriceNanos) || !isNaN(this.bound) || this.quantity > i32.MAX_VALUE) return offsetof<Decision>();
    return this.action === Action.New && this.exchangeCheck === 0
      ? offsetof<Decision>('orderId')
      : offsetof<Decision>('stopPriceNanos');
  }

  setQuantity(quantity: f64): void {
    this.quantity = quantity;
    this.lots = isFinite(quantity) ? i32(i64(quantity)) : 0;
  }

  clearSecondPart(): void {
    this.revision = this.priorRevision = this.confirmedRevision = this.exchangeCheck = 0;
  }
}

/** The decision that was read last. */
export const readBackDecision = changetype<Decision>(memory.data(offsetof<Decision>(), 16));

/** A copy of a stored decision, with the parts that its record leaves out. It is valid until the next one. */
export function readDecision(record: RecordHeader): Decision {
  const decision = readBackDecision;
  const size = min(record.size, offsetof<Decision>());
  copyRecord(addressOf(decision), addressOf(record), size);
  if (size <= offsetof<Decision>('orderId')) {
    decision.orderId = decision.requestId;
    decision.clearSecondPart();
  }
  if (size <= offsetof<Decision>('stopPriceNanos')) {
    decision.stopPriceNanos = decision.bound = NaN;
    decision.quantity = decision.lots;
  }
  return decision;
}

import { RecordHeader } from './record';

/** New values for a remembered fill, which its key names. ledger/fills.ts says what each means. */
@unmanaged
export class FillMark extends RecordHeader {
  orderId: f64;
  priceNanos: f64;
  toldPriceNanos: f64;
  keyLow: i32;
  keyHigh: i32;
  accountId: i32;
  instrumentId: i32;
  quantity: i32;
  toldQuantity: i32;
  statedFilled: i32;
  loginId: u16;
  flags: u8;
  isEarlier: bool;
}

import { ExecutionKind, Side } from '../../wire/codes';
import { addressOf } from '../tables/memory';
import { NO_TEXT, Text } from '../tables/text';
import { copyRecord, RecordHeader } from './record';

/** Something that happened to an order. */
@unmanaged
export class Execution extends RecordHeader {
  reportSequence: f64;
  requestId: f64;
  orderId: f64;
  loginId: u16;
  kind: u8;
  side: u8;
  accountId: i32;
  instrumentId: i32;
  /** Of the replace that this answers. */
  revision: i32;
  /** Set by the ledger as it applies the execution. */
  filledQuantity: i32;
  leavesQuantity: i32;

  // The record of a plain acknowledgement ends here. One with a quantity or a text goes on.
  priceNanos: f64;
  /** What a spread's near leg or a BTIC's future was booked at. */
  basePriceNanos: f64;
  quantity: i32;
  pricingDay: i32;
  /** The trade's key in the fill history, and that of the trade which it undoes. */
  keyLow: i32;
  keyHigh: i32;
  refKeyLow: i32;
  refKeyHigh: i32;
  /** Of a fill known only from a venue's total: that total. */
  statedFilled: i32;
  /** Of a bust or correction: how much of the order is working again. */
  givenBack: i32;

  // In a record the three texts themselves stand here, one after another, and then zeros.
  execId: Text;
  refExecId: Text;
  text: Text;

  get hasDetails(): bool {
    return (this.quantity | this.execId.length | this.refExecId.length | this.text.length) !== 0;
  }

  get isTrade(): bool {
    const kind = this.kind;
    return kind === ExecutionKind.Filled || kind === ExecutionKind.Busted || kind === ExecutionKind.Corrected;
  }

  get endsOrder(): bool {
    const kind = this.kind;
    return kind === ExecutionKind.Canceled || kind === ExecutionKind.Rejected || kind === ExecutionKind.Expired;
  }

  /** A trade that only the history of fills takes note of. No router hears of it, so it has no report. */
  get isSilent(): bool {
    return this.reportSequence === 0;
  }

  /** Only a report, of what the records before it have changed. It is stored without a side. */
  get isNotice(): bool {
    return this.side === Side.Unspecified;
  }

  get neededSize(): usize {
    if (!this.hasDetails) return offsetof<Execution>('priceNanos');
    const texts = this.execId.size + this.refExecId.size + this.text.size;
    return (offsetof<Execution>('execId') + texts + 7) & ~7;
  }

  clearDetails(): void {
    this.priceNanos = this.basePriceNanos = NaN;
    this.quantity = this.pricingDay = this.statedFilled = this.givenBack = 0;
    this.keyLow = this.keyHigh = this.refKeyLow = this.refKeyHigh = 0;
    this.execId = this.refExecId = this.text = NO_TEXT;
  }
}

/** Writes the body of a record that has the execution's needed size. */
export function writeExecution(record: RecordHeader, execution: Execution): void {
  const texts = offsetof<Execution>('execId');
  execution.shape = record.shape;
  execution.sequence = record.sequence;
  execution.timeMs = record.timeMs;
  copyRecord(addressOf(record), addressOf(execution), min(record.size, texts));
  if (record.size <= texts) return;
  store<u64>(record.end - 8, 0);
  const end = execution.text.copyTo(execution.refExecId.copyTo(execution.execId.copyTo(addressOf(record) + texts)));
  assert(end <= record.end);
}

/** The execution that was read last. */
const readBackExecution = changetype<Execution>(memory.data(offsetof<Execution>(), 16));

/** A copy of a stored execution, whose texts stay in the record. It is valid until the next one. */
export function readExecution(record: RecordHeader): Execution {
  const execution = readBackExecution;
  const texts = offsetof<Execution>('execId');
  copyRecord(addressOf(execution), addressOf(record), min(record.size, texts));
  if (record.size <= texts) execution.clearDetails();
  else {
    execution.execId = changetype<Text>(addressOf(record) + texts);
    execution.refExecId = changetype<Text>(execution.execId.end);
    execution.text = changetype<Text>(execution.refExecId.end);
    assert(execution.text.end <= record.end);
  }
  return execution;
}

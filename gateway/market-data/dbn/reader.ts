import { InputError } from '../../platform/input-error.js';
import { Book, Header, LENGTHS, NEWEST_VERSION, RecordType, SEND_TIME_BYTES } from './layout.js';
import { type Metadata, PRELUDE_BYTES, readMetadata, textIn } from './metadata.js';

const MAGIC = 'DBN';
const MOST_METADATA_BYTES = 256 << 20;
/** A larger fraction of a millisecond could round up to the next, and so into the next window of the day. */
const LARGEST_FRACTION = 0.9995;
const [EARLIEST_MS, LATEST_MS] = [Date.UTC(2000, 0), Date.UTC(2100, 0)];

/** Steps through a DBN stream that arrives in pieces of any size. Fields are read by their offset in the record in hand. */
export class DbnReader {
  /** It is there once `next` has found a record. */
  metadata: Metadata | undefined;
  type = 0;
  /** Which of its type's layouts the record has. */
  layout = 0;
  /** When the vendor received it, with a fraction. NaN for a record that is no market data. */
  receivedMs = NaN;

  private bytes = Buffer.alloc(0);
  private view = new DataView(this.bytes.buffer);
  private at = 0;
  private nextAt = 0;
  private end = 0;
  /** The offset in the stream of the buffer's start. */
  private base = 0;

  /** `placeOf` words an offset for an error. A fragment is records alone. */
  constructor(
    private readonly placeOf: (offset: number) => string,
    isFragment = false,
  ) {
    if (isFragment) this.metadata = { dataset: '', mappings: [] };
  }

  /** The record in hand is lost. */
  append(chunk: Uint8Array): void {
    const { bytes, nextAt, end } = this;
    const needed = end - nextAt + chunk.length;
    if (needed > bytes.length) {
      this.bytes = Buffer.alloc(2 * needed);
      this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
    }
    if (nextAt > 0 || this.bytes !== bytes) bytes.copy(this.bytes, 0, nextAt, end);
    this.bytes.set(chunk, end - nextAt);
    this.base += nextAt;
    this.at = this.nextAt = 0;
    this.end = needed;
  }

  /** Moves to the next record, or returns false if it has not all arrived. */
  next(): boolean {
    if (this.metadata === undefined && !this.readStart()) return false;
    const at = (this.at = this.nextAt);
    if (this.end - at < Header.Bytes) return false;
    const length = 4 * this.u8(Header.Words);
    const type = (this.type = this.u8(Header.Type));
    this.layout = this.layoutOf(type, length);
    if (at + length > this.end) return false;
    this.nextAt = at + length;
    const timeAt = receivedTimeOf(type);
    this.receivedMs = timeAt === undefined ? NaN : this.timeMs(timeAt) || this.timeMs(Header.EventTime);
    if (timeAt !== undefined && !(this.receivedMs >= EARLIEST_MS && this.receivedMs < LATEST_MS))
      this.fail(at, 'it is corrupt: the record has no plausible time');
    return true;
  }

  /** Call when `next` has returned false and no more will come. */
  finish(): void {
    if (this.metadata === undefined)
      this.fail(this.end, this.end === 0 ? 'it is empty' : 'it is cut short in its metadata');
    if (this.nextAt < this.end) this.fail(this.nextAt, 'it is cut short in the record that starts there');
  }

  get instrumentId(): number {
    return this.u32(Header.InstrumentId);
  }

  u8(offset: number): number {
    return this.bytes[this.at + offset];
  }

  u16(offset: number): number {
    return this.view.getUint16(this.at + offset, true);
  }

  u32(offset: number): number {
    return this.view.getUint32(this.at + offset, true);
  }

  /** A price in nanos. What a double cannot hold is absent, as the format's null is. */
  nanos(offset: number): number | undefined {
    const value = this.view.getInt32(this.at + offset + 4, true) * 2 ** 32 + this.u32(offset);
    return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : undefined;
  }

  /** NaN for null. Nanoseconds do not fit a double, so 2^32 of them are taken as 4,294 ms and a remainder. */
  timeMs(offset: number): number {
    const high = this.u32(offset + 4);
    const restMs = (high * 967_296 + this.u32(offset)) / 1e6;
    return high >= 0x7fffffff ? NaN : high * 4294 + Math.min(restMs, Math.floor(restMs) + LARGEST_FRACTION);
  }

  text(offset: number, width: number): string {
    return textIn(this.bytes, this.at + offset, width);
  }

  private layoutOf(type: number, length: number): number {
    const lengths = LENGTHS[type];
    if (lengths === undefined && length >= Header.Bytes) return 0;
    for (let layout = 0; lengths !== undefined && layout < lengths.length; layout++)
      if (length === lengths[layout] || length === lengths[layout] + SEND_TIME_BYTES) return layout;
    return this.fail(this.at, `it is corrupt: a record of type ${type} cannot be ${length} bytes long`);
  }

  private readStart(): boolean {
    const { bytes, end } = this;
    if (!MAGIC.startsWith(bytes.toString('latin1', 0, Math.min(end, MAGIC.length))))
      this.fail(0, 'it is not in the DBN format');
    if (end < PRELUDE_BYTES) return false;
    const [version, length] = [bytes[3], PRELUDE_BYTES + bytes.readUInt32LE(4)];
    if (version < 1 || version > NEWEST_VERSION)
      this.fail(3, `it is DBN version ${version}, and this release reads 1 to ${NEWEST_VERSION}`);
    if (length > MOST_METADATA_BYTES) this.fail(4, `it is corrupt: its metadata cannot be ${length} bytes long`);
    if (end < length) return false;
    this.metadata = readMetadata(bytes.subarray(0, length), (at) => this.fail(at, 'its metadata is corrupt'));
    this.nextAt = length;
    return true;
  }

  private fail(at: number, problem: string): never {
    throw new InputError(`${this.placeOf(this.base + at)}: ${problem}`);
  }
}

function receivedTimeOf(type: RecordType): number | undefined {
  if (type === RecordType.TopOfBook || type === RecordType.Trade || type === RecordType.TenLevels)
    return Book.ReceivedTime;
  const hasIt = type === RecordType.Status || type === RecordType.Statistic || type === RecordType.Definition;
  return hasIt ? Header.ReceivedTime : undefined;
}

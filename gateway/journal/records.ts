import { checksum } from './checksum.js';

export const FORMAT_VERSION = 1;

/**
 * Every record starts like this, is little-endian, and is a multiple of 8 bytes long:
 *
 *     0          4      5                8            16           24
 *     | checksum | kind | length in bytes | sequence   | time in ms | body ...
 *       u32        u8     u24               f64          f64
 *
 * The checksum covers the rest of the record. The kind's top bit marks the last record of a write: recovery applies
 * only whole writes, so an action that makes several records happens whole or not at all.
 */
export const enum Header {
  ChecksumWord = 0,
  KindWord = 1,
  SequenceFloat = 1,
  TimeFloat = 2,
  Bytes = 24,
  KindMask = 0x7f,
  EndsWrite = 0x80,
  MaxRecordBytes = 0xfffff8,
}

export const enum RecordKind {
  Decision = 1,
  Execution = 2,
  Booking = 3,
  /** The rest are JSON, padded with spaces. */
  Fact = 4,
  Note = 5,
  SegmentStart = 6,
}

/** Records in memory. A record is addressed by its offset in bytes. */
export class Records {
  bytes: Uint8Array;
  words: Int32Array;
  floats: Float64Array;
  private view: DataView;
  length = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
    this.words = new Int32Array(this.bytes.buffer);
    this.floats = new Float64Array(this.bytes.buffer);
    this.view = new DataView(this.bytes.buffer);
  }

  kindAt(at: number): RecordKind {
    return this.words[(at >>> 2) + Header.KindWord] & Header.KindMask;
  }

  sizeAt(at: number): number {
    return this.words[(at >>> 2) + Header.KindWord] >>> 8;
  }

  sequenceAt(at: number): number {
    return this.floats[(at >>> 3) + Header.SequenceFloat];
  }

  timeAt(at: number): number {
    return this.floats[(at >>> 3) + Header.TimeFloat];
  }

  endsWriteAt(at: number): boolean {
    return (this.words[(at >>> 2) + Header.KindWord] & Header.EndsWrite) !== 0;
  }

  jsonAt<T>(at: number): T {
    return JSON.parse(
      Buffer.from(this.bytes.buffer, at + Header.Bytes, this.sizeAt(at) - Header.Bytes).toString(),
    ) as T;
  }

  /** Whether a whole record with a true checksum starts here. */
  isIntactAt(at: number): boolean {
    if (at + Header.Bytes > this.length) return false;
    const size = this.sizeAt(at);
    if (size < Header.Bytes || size % 8 !== 0 || at + size > this.length) return false;
    return this.words[at >>> 2] === checksum(this.view, at + 4, at + size);
  }

  /** Makes the records from here to the end into one write. */
  seal(at: number): void {
    const { words, length } = this;
    while (at < length) {
      const word = at >>> 2;
      const head = words[word + Header.KindWord];
      const end = at + (head >>> 8);
      if (end === length) words[word + Header.KindWord] = head | Header.EndsWrite;
      words[word + Header.ChecksumWord] = checksum(this.view, at + 4, end);
      at = end;
    }
  }

  /** Drops this many bytes from the front. */
  discard(size: number): void {
    if (size < this.length) this.bytes.copyWithin(0, size, this.length);
    this.length -= size;
  }

  grow(capacity: number): void {
    const larger = new Uint8Array(capacity);
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.words = new Int32Array(larger.buffer);
    this.floats = new Float64Array(larger.buffer);
    this.view = new DataView(larger.buffer);
  }
}

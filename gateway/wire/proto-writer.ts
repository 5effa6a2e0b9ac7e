import { putHeader, putSint64, putUint64, Word } from './put.js';

const enum Bound {
  /** No message is longer, apart from those that it repeats. */
  MessageBytes = 2048,
}

/** A reused buffer of protobuf. The order path writes into it with the functions of put.ts; the methods are for the rest. */
export class ProtoWriter {
  bytes: Uint8Array;
  view: DataView;
  length = 0;

  constructor(capacity = 64 * 1024) {
    this.bytes = new Uint8Array(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for a message, and returns where its fields start: after two bytes for its tag and length. */
  open(): number {
    if (this.length + Bound.MessageBytes > this.bytes.length) this.grow();
    return this.length + 2;
  }

  /** Starts a message, and returns the mark for `end`. */
  begin(): number {
    return (this.length = this.open());
  }

  end(tag: number, mark: number): void {
    this.length = putHeader(this, mark, tag, this.length);
  }

  small(tag: number, value: number): void {
    this.length = putUint64(this.view, this.length, tag, value, 0);
  }

  uint64(tag: number, value: number): void {
    this.length = putUint64(this.view, this.length, tag, value | 0, (value / Word.Span) | 0);
  }

  sint64(tag: number, value: number): void {
    this.length = putSint64(this.view, this.length, tag, value | 0, Math.floor(value / Word.Span) | 0);
  }

  /** For symbols and rule numbers, which are ASCII. */
  ascii(tag: number, text: string): void {
    this.small(tag, text.length);
    for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i) & 0x7f;
  }

  /** What has been written, valid until the next write. The writer starts afresh. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  private grow(): void {
    const larger = new Uint8Array(this.bytes.length * 2 + Bound.MessageBytes);
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}

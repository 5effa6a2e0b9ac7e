const enum Bound {
  WordSpan = 0x100000000,
  /** No message is longer, apart from those that it repeats. */
  MessageBytes = 2048,
}

/**
 * Writes protobuf into a reused buffer. Tags are single bytes, so field numbers go up to 15.
 *
 * A 64-bit value is put in `value` before the call that writes it, because V8 puts a double argument on the heap.
 */
export class ProtoWriter {
  bytes: Uint8Array;
  length = 0;
  value = NaN;

  constructor(capacity = 64 * 1024) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Starts a message of a repeated field, making room for it. */
  beginOuter(tag: number): number {
    if (this.length + Bound.MessageBytes > this.bytes.length) this.grow();
    return this.begin(tag);
  }

  /** Starts an embedded message, and returns the mark for `end`. */
  begin(tag: number): number {
    this.bytes[this.length] = tag;
    return (this.length += 2);
  }

  end(mark: number): void {
    const size = this.length - mark;
    if (size < 0x80) this.bytes[mark - 1] = size;
    else this.widen(mark, size);
  }

  /** Writes 0 to 2^31 - 1. */
  small(tag: number, value: number): void {
    const bytes = this.bytes;
    let at = this.length;
    bytes[at++] = tag;
    for (; value > 0x7f; value >>>= 7) bytes[at++] = value | 0x80;
    bytes[at++] = value;
    this.length = at;
  }

  uint64(tag: number): void {
    this.varint(tag, this.value | 0, (this.value / Bound.WordSpan) | 0);
  }

  sint64(tag: number): void {
    const low = this.value | 0;
    const high = Math.floor(this.value / Bound.WordSpan) | 0;
    const sign = high >> 31;
    this.varint(tag, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
  }

  sfixed64(tag: number): void {
    const low = this.value | 0;
    const high = Math.floor(this.value / Bound.WordSpan) | 0;
    const { bytes, length: at } = this;
    bytes[at] = tag;
    for (let i = 0; i < 4; i++) {
      bytes[at + 1 + i] = low >> (i * 8);
      bytes[at + 5 + i] = high >> (i * 8);
    }
    this.length = at + 9;
  }

  /** Writes UTF-8 text that is already encoded. Empty text is left out. */
  text(tag: number, source: Uint8Array, start: number, size: number): void {
    if (size === 0) return;
    this.small(tag, size);
    const { bytes, length: at } = this;
    for (let i = 0; i < size; i++) bytes[at + i] = source[start + i];
    this.length = at + size;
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

  private varint(tag: number, low: number, high: number): void {
    const bytes = this.bytes;
    let at = this.length;
    bytes[at++] = tag;
    while (high !== 0 || low >>> 7 !== 0) {
      bytes[at++] = low | 0x80;
      low = (low >>> 7) | (high << 25);
      high >>>= 7;
    }
    bytes[at++] = low;
    this.length = at;
  }

  private widen(mark: number, size: number): void {
    const extra = ((31 - Math.clz32(size)) / 7) | 0;
    this.bytes.copyWithin(mark + extra, mark, this.length);
    const end = this.length + extra;
    this.length = mark - 2;
    this.small(this.bytes[mark - 2], size);
    this.length = end;
  }

  private grow(): void {
    const larger = new Uint8Array(this.bytes.length * 2 + Bound.MessageBytes);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

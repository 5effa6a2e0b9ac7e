export const enum WireType {
  Varint = 0,
  Fixed64 = 1,
  Sized = 2,
  StartGroup = 3,
  EndGroup = 4,
  Fixed32 = 5,
}

const enum Bound {
  GroupDepth = 100,
  WordSpan = 0x100000000,
}

/**
 * Reads protobuf in place. It never throws or reads past `end`: on bad bytes it records the first problem and moves to
 * the end, so that every loop over it finishes.
 *
 * 64-bit values come back in `value` rather than as results, because V8 puts a returned double on the heap.
 */
export class ProtoReader {
  at = 0;
  end = 0;
  problem = '';
  /** The last 64-bit value read, or Infinity if a double cannot hold it exactly. */
  value = NaN;

  private bytes: Uint8Array = new Uint8Array(0);
  private low = 0;
  private high = 0;

  open(bytes: Uint8Array, start: number, end: number): void {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    this.problem = '';
  }

  /** A varint from 0 to 2^31 - 1, or -1 for any other: nothing wraps. */
  small(): number {
    const at = this.at;
    if (at < this.end) {
      const byte = this.bytes[at];
      if (byte < 0x80) {
        this.at = at + 1;
        return byte;
      }
    }
    this.varint();
    return this.high === 0 && this.low >= 0 ? this.low : -1;
  }

  /** A field's number and wire type, as 32 bits. */
  tag(): number {
    const tag = this.small();
    if (tag >= 0) return tag;
    if (this.high !== 0) this.fail('a tag is longer than 32 bits');
    return this.low;
  }

  uint64(): void {
    this.varint();
    this.value = this.high >>> 21 === 0 ? this.high * Bound.WordSpan + (this.low >>> 0) : Infinity;
  }

  sint64(): void {
    this.varint();
    const { low, high } = this;
    const magnitude = (high >>> 1) * Bound.WordSpan + (((low >>> 1) | (high << 31)) >>> 0) + (low & 1);
    this.value = magnitude > Number.MAX_SAFE_INTEGER ? Infinity : low & 1 ? -magnitude : magnitude;
  }

  /** Narrows the reader to the embedded message that starts here, and returns the end for `leave`. */
  enter(): number {
    const length = this.small();
    const outerEnd = this.end;
    if (length < 0 || length > outerEnd - this.at) this.fail('a message is longer than what holds it');
    else this.end = this.at + length;
    return outerEnd;
  }

  leave(outerEnd: number): void {
    this.end = outerEnd;
    if (this.problem !== '') this.at = outerEnd;
  }

  skip(tag: number, depth = 0): void {
    if (tag >>> 3 === 0) return this.fail('a field has number 0');
    switch (tag & 7) {
      case WireType.Varint:
        return this.varint();
      case WireType.Fixed64:
        return this.pass(8);
      case WireType.Sized:
        return this.pass(this.small());
      case WireType.StartGroup:
        return this.skipGroup(tag, depth + 1);
      case WireType.Fixed32:
        return this.pass(4);
      default:
        return this.fail('a field has an invalid wire type');
    }
  }

  fail(problem: string): void {
    if (this.problem === '') this.problem = problem;
    this.at = this.end;
    this.low = this.high = 0;
  }

  private skipGroup(startTag: number, depth: number): void {
    if (depth > Bound.GroupDepth) return this.fail('groups are nested too deeply');
    while (this.at < this.end) {
      const tag = this.tag();
      if (tag === startTag + 1) return;
      this.skip(tag, depth);
    }
    this.fail('a group does not end');
  }

  private pass(length: number): void {
    if (length < 0 || length > this.end - this.at) this.fail('a field is cut short');
    else this.at += length;
  }

  private varint(): void {
    const { bytes, end } = this;
    let at = this.at;
    let low = 0;
    let high = 0;
    for (let shift = 0; at < end; shift += 7) {
      const byte = bytes[at++];
      const bits = byte & 0x7f;
      if (shift < 32) low |= bits << shift;
      if (shift === 28) high = bits >> 4;
      else if (shift > 28) high |= bits << (shift - 32);
      if (shift === 63 && byte > 1) return this.fail('a varint is longer than 64 bits');
      if (byte < 0x80) {
        this.at = at;
        this.low = low;
        this.high = high;
        return;
      }
    }
    this.fail('a varint is cut short');
  }
}

export const enum WireType {
  Varint = 0,
  Fixed64 = 1,
  Sized = 2,
  StartGroup = 3,
  Fixed32 = 5,
}

const MAX_GROUP_DEPTH = 100;

/** Tags and lengths are 32-bit varints. */
export const enum Short {
  MaxBytes = 5,
}

export const PADDED = 'a tag or length takes more than 5 bytes';

/**
 * What a valid frame may hold but a router hardly sends: long tags, fixed-width fields and groups. It never throws or
 * reads past `end`. On bad bytes it records the first problem and moves to the end, so that every loop finishes.
 */
export class UnusualFields {
  at = 0;
  problem = '';
  private bytes: Uint8Array = new Uint8Array(0);
  private end = 0;

  /** Reads the tag at a place. It returns a short one whose varint comes next, and otherwise skips the field and returns 0. */
  read(bytes: Uint8Array, at: number, end: number): number {
    this.bytes = bytes;
    this.at = at;
    this.end = end;
    this.problem = '';
    const tag = this.short();
    if (tag >= 8 && tag < 0x80 && (tag % 8 === WireType.Varint || tag % 8 === WireType.Sized)) return tag | 0;
    this.skip(tag, 0);
    return 0;
  }

  private skip(tag: number, depth: number): void {
    if (tag < 8) return this.fail('a field has number 0');
    if (tag > 0xffffffff) return this.fail('a tag is longer than 32 bits');
    switch (tag % 8) {
      case WireType.Varint:
        return void this.varint();
      case WireType.Fixed64:
        return this.pass(8);
      case WireType.Sized:
        return this.pass(this.short());
      case WireType.StartGroup:
        return this.skipGroup(tag, depth + 1);
      case WireType.Fixed32:
        return this.pass(4);
      default:
        return this.fail('a field has an invalid wire type');
    }
  }

  private skipGroup(startTag: number, depth: number): void {
    if (depth > MAX_GROUP_DEPTH) return this.fail('groups are nested too deeply');
    while (this.at < this.end) {
      const tag = this.short();
      if (tag === startTag + 1) return;
      this.skip(tag, depth);
    }
    this.fail('a group does not end');
  }

  private pass(length: number): void {
    if (length > this.end - this.at) this.fail('a field is cut short');
    else this.at += length | 0;
  }

  private short(): number {
    const start = this.at;
    const value = this.varint();
    if (this.at - start <= Short.MaxBytes) return value;
    this.fail(PADDED);
    return 0;
  }

  private varint(): number {
    for (let value = 0, scale = 1; this.at < this.end; scale *= 128) {
      const byte = this.bytes[this.at++];
      if (scale === 2 ** 63 && byte > 1) this.fail('a varint is longer than 64 bits');
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    this.fail('a varint is cut short');
    return 0;
  }

  private fail(problem: string): void {
    if (this.problem === '') this.problem = problem;
    this.at = this.end;
  }
}

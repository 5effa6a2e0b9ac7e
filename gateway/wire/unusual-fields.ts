import { Varint } from './varint.js';

export const enum WireType {
  Varint = 0,
  Fixed64 = 1,
  Sized = 2,
  StartGroup = 3,
  Fixed32 = 5,
}

const MAX_GROUP_DEPTH = 100;

/** Tags and lengths are 32-bit varints. */
const MAX_SHORT_BYTES = 5;

export const FIELD_ZERO = 'a field has number 0';
export const CUT_SHORT = 'a varint is cut short';

/**
 * What a valid frame may hold but a router hardly sends: long tags and varints, fixed-width fields and groups. It never
 * throws or reads past `end`. On bad bytes it records the first problem and moves to the end, so that every loop finishes.
 */
export class UnusualFields {
  at = 0;
  problem = '';
  /** The two parts of the last varint. */
  low = 0;
  high = 0;
  private view: DataView = new DataView(new ArrayBuffer(0));
  private end = 0;

  /** Reads the field at a place. It returns a one-byte tag whose varint it has read, or skips the field and returns 0. */
  read(view: DataView, at: number, end: number): number {
    this.view = view;
    this.at = at;
    this.end = end;
    this.problem = '';
    const tag = this.short();
    const mayBeKnown = tag >= 8 && tag < 0x80;
    if (mayBeKnown && tag % 8 === WireType.Varint) this.varint();
    else if (mayBeKnown && tag % 8 === WireType.Sized) this.short();
    else {
      this.skip(tag, 0);
      return 0;
    }
    return tag | 0;
  }

  private skip(tag: number, depth: number): void {
    if (tag < 8) return this.fail(FIELD_ZERO);
    if (tag > 0xffffffff) return this.fail('a tag is longer than 32 bits');
    switch (tag % 8) {
      case WireType.Varint:
        return this.varint();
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
    this.varint();
    if (this.at - start > MAX_SHORT_BYTES) this.fail('a tag or length takes more than 5 bytes');
    return this.problem === '' ? this.high * Varint.LowSpan + this.low : 0;
  }

  private varint(): void {
    this.low = this.high = 0;
    for (let shift = 0; this.at < this.end; shift += 7) {
      const byte = this.view.getUint8(this.at++);
      if (shift < 28) this.low |= (byte & 0x7f) << shift;
      else if (shift < 56) this.high |= (byte & 0x7f) << (shift - 28);
      else if (shift === 63 && byte > 1) return this.fail('a varint is longer than 64 bits');
      else if ((byte & 0x7f) !== 0) this.high |= Varint.Huge;
      if (byte < 0x80) return;
    }
    this.fail(CUT_SHORT);
  }

  private fail(problem: string): void {
    if (this.problem === '') this.problem = problem;
    this.at = this.end;
  }
}

import { FixMessage, STRAY } from './message.js';
import { SOH, Tag, ZERO } from './protocol.js';

const EQUALS = 0x3d;
const START = Buffer.from('8=FIX');
const MAX_MESSAGE_BYTES = 256 * 1024;
const MAX_TAG = 999_999_999;
const CHECKSUM: number = Tag.CheckSum;
const FIRST_TAGS: readonly number[] = [Tag.BeginString, Tag.BodyLength, Tag.MsgType];

/** A data field may hold any byte, so the field before it gives its length. Each data tag, with that length's tag. */
const LENGTH_TAGS = new Map([
  [89, 93],
  ...[91, 96, 213, 349, 351, 353, 355, 357, 359, 361, 363, 365, 446, 619, 622].map((tag) => [tag, tag - 1] as const),
]);

const enum Scan {
  Complete,
  Incomplete,
  Garbled,
}

/**
 * Cuts a byte stream into messages. It walks the fields up to CheckSum and only then checks BodyLength, so a length
 * that is too great does not hold up the messages behind it. A message whose length and checksum are right is what the
 * broker meant to send, and would only come again, so it is passed on even if a piece of it is not a field.
 */
export class Parser {
  private bytes: Buffer = Buffer.alloc(0);
  private position = 0;

  constructor(private readonly onGarbled: () => void) {}

  append(chunk: Buffer): void {
    const rest = this.bytes.subarray(this.position);
    this.bytes = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    this.position = 0;
  }

  next(): FixMessage | undefined {
    for (;;) {
      const start = this.bytes.indexOf(START, this.position);
      if (start < 0) {
        this.position = Math.max(this.position, this.bytes.length - START.length + 1);
        return undefined;
      }
      this.position = start;
      const fields: number[] = [];
      const scan = this.scan(fields);
      if (scan === Scan.Incomplete && this.bytes.length - start <= MAX_MESSAGE_BYTES) return undefined;
      if (scan === Scan.Complete && this.isIntact(fields)) {
        this.position = fields[fields.length - 1] + 1;
        return new FixMessage(this.bytes, fields);
      }
      this.position++;
      this.onGarbled();
    }
  }

  private scan(fields: number[]): Scan {
    const { bytes } = this;
    for (let at = this.position, tag = 0; tag !== CHECKSUM; at++) {
      const tagStart = at;
      for (tag = 0; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) tag = tag * 10 + bytes[at] - ZERO;
      if (at === bytes.length) return Scan.Incomplete;
      if (
        tag === 0 ||
        tag > MAX_TAG ||
        bytes[at] !== EQUALS ||
        (tag === CHECKSUM && this.endsLater(tagStart, fields))
      ) {
        if (!(tagStart < this.statedEnd(fields))) return Scan.Garbled;
        tag = STRAY;
      }
      const valueStart = tag === STRAY ? tagStart : ++at;
      at += this.dataLength(tag, fields);
      while (at < bytes.length && bytes[at] !== SOH) at++;
      if (at >= bytes.length) return Scan.Incomplete;
      fields.push(tag, valueStart, at);
    }
    return Scan.Complete;
  }

  /** Where BodyLength says that CheckSum starts. NaN before it has been read. */
  private statedEnd(fields: readonly number[]): number {
    return fields[3] === Tag.BodyLength ? fields[5] + 1 + this.numberIn(fields, 3) : NaN;
  }

  /** Whether what looks like CheckSum is part of a text, as the true one stands where it should. */
  private endsLater(at: number, fields: readonly number[]): boolean {
    const end = this.statedEnd(fields);
    return (
      at < end && fields.at(-3) === Tag.Text && /^.10=\d{3}.$/s.test(this.bytes.toString('latin1', end - 1, end + 7))
    );
  }

  private dataLength(tag: number, fields: readonly number[]): number {
    const lengthTag = LENGTH_TAGS.get(tag);
    if (lengthTag === undefined || lengthTag !== fields[fields.length - 3]) return 0;
    return this.numberIn(fields, fields.length - 3) || 0;
  }

  private isIntact(fields: readonly number[]): boolean {
    if (!FIRST_TAGS.every((tag, i) => fields[3 * i] === tag && fields[3 * i + 2] > fields[3 * i + 1])) return false;
    const last = fields.length - 3;
    const bodyStart = fields[5] + 1;
    const bodyEnd = fields[last - 1] + 1;
    if (this.numberIn(fields, 3) !== bodyEnd - bodyStart || fields[last + 2] - fields[last + 1] !== 3) return false;
    let sum = 0;
    for (let at = this.position; at < bodyEnd; at++) sum += this.bytes[at];
    return this.numberIn(fields, last) === sum % 256;
  }

  private numberIn(fields: readonly number[], index: number): number {
    let value = 0;
    for (let at = fields[index + 1]; at < fields[index + 2]; at++) {
      const digit = this.bytes[at] - ZERO;
      value = digit >= 0 && digit <= 9 ? value * 10 + digit : NaN;
    }
    return value;
  }
}

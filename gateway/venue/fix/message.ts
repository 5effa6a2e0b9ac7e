import { FieldError, type MsgType, SessionRejectReason, Tag } from './protocol.js';

/** In place of a tag, for a piece between two delimiters that does not start with a valid one. */
export const STRAY = -1;

/** A received message whose length and checksum are right. */
export class FixMessage {
  readonly type: MsgType;
  /** NaN if it has none. */
  readonly sequence: number;

  /** `fields` holds three numbers for each field: its tag, and where its value starts and ends in `bytes`. */
  constructor(
    private readonly bytes: Buffer,
    private readonly fields: readonly number[],
  ) {
    this.type = this.get(Tag.MsgType) as MsgType;
    this.sequence = this.count(Tag.MsgSeqNum);
  }

  /** The first value of a tag. An empty one counts as absent. Latin-1 lets an id be sent back byte for byte. */
  get(tag: Tag, encoding: 'latin1' | 'utf8' = 'latin1'): string | undefined {
    const { fields } = this;
    const wanted: number = tag;
    for (let i = 0; i < fields.length; i += 3) {
      if (fields[i] === wanted) return this.bytes.toString(encoding, fields[i + 1], fields[i + 2]) || undefined;
    }
    return undefined;
  }

  all(tag: Tag, encoding: 'latin1' | 'utf8' = 'latin1'): string[] {
    const { fields } = this;
    const values: string[] = [];
    for (let i = 0; i < fields.length; i += 3) {
      if (fields[i] === tag) values.push(this.bytes.toString(encoding, fields[i + 1], fields[i + 2]));
    }
    return values;
  }

  *entries(): Generator<[tag: Tag, value: string]> {
    const { fields } = this;
    for (let i = 0; i < fields.length; i += 3) {
      if (fields[i] !== STRAY) yield [fields[i], this.bytes.toString('latin1', fields[i + 1], fields[i + 2])];
    }
  }

  /** The tags whose values may have been cut short by a delimiter. */
  tagsBeforeStrays(): Tag[] {
    return this.fields.filter((tag, i, fields) => i % 3 === 0 && tag !== STRAY && fields[i + 3] === STRAY);
  }

  /** A UTCTimestamp. NaN if it is absent or anything else. */
  timeMs(tag: Tag): number {
    const match = /^(\d{4})(\d\d)(\d\d)-(\d\d:\d\d:\d\d(?:\.\d{1,3})?)\d*$/.exec(this.get(tag) ?? '');
    return match ? Date.parse(`${match[1]}-${match[2]}-${match[3]}T${match[4]}Z`) : NaN;
  }

  get text(): string | undefined {
    return this.get(Tag.Text, 'utf8');
  }

  flag(tag: Tag): boolean {
    return this.get(tag) === 'Y';
  }

  /** A whole number, which as a quantity may be written `5.00`. NaN if it is absent or anything else. */
  count(tag: Tag): number {
    const value = this.get(tag) ?? '';
    return /^\d+(\.0*)?$/.test(value) && Number(value) < 2 ** 31 ? Number(value) : NaN;
  }

  requiredCount(tag: Tag): number {
    const count = this.count(tag);
    if (Number.isNaN(count)) throw this.faultIn(tag);
    return count;
  }

  /** A decimal with its point moved `places` to the right, to the nearest whole number. NaN if there is none. */
  scaled(tag: Tag, places: number): number {
    const match = /^(-?)(?=\.?\d)(\d*)\.?(\d*)$/.exec(this.get(tag) ?? '');
    if (match === null) return NaN;
    const fraction = match[3].padEnd(places + 1, '0');
    const size = Number(match[2] + fraction.slice(0, places)) + (fraction[places] >= '5' ? 1 : 0);
    if (!Number.isSafeInteger(size)) return NaN;
    return match[1] === '-' ? 0 - size : size;
  }

  faultIn(tag: Tag): FieldError {
    const isMissing = this.get(tag) === undefined;
    return new FieldError(
      tag,
      isMissing ? SessionRejectReason.RequiredTagMissing : SessionRejectReason.ValueIsIncorrect,
    );
  }
}

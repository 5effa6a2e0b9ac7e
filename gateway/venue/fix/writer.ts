import { type MsgType, SOH, Tag, ZERO } from './protocol.js';
import type { FieldList, SessionSettings } from './settings.js';
import { Snippet } from './snippet.js';

const INITIAL_BYTES = 256 * 1024;
/** Room for the fields of one message that are neither snippets nor text. */
const MARGIN_BYTES = 1024;
/** The digits left free for BodyLength. A body that needs more or fewer is moved. */
const USUAL_LENGTH_DIGITS = 3;
const MINUS = 0x2d;
const POINT = 0x2e;
const EVEN_BYTES = 0x00ff00ff;
/** `TAG=` as one word, for every tag of up to three digits. */
const TAG_WORDS = Int32Array.from({ length: 1000 }, (_, tag) => new Snippet(`${tag}=`).words.getInt32(0, true));

/** Writes messages one after another into a reused buffer, without garbage. */
export class MessageWriter {
  /** The number that `decimal` writes. As an argument, V8 would box it on the heap. */
  readonly operand = new Float64Array(1);
  length = 0;
  private bytes = new Uint8Array(INITIAL_BYTES);
  private words = new DataView(this.bytes.buffer);
  private messageStart = 0;
  private bodyStart = 0;
  private readonly opening: Snippet;
  private readonly ends: FieldList;
  private readonly route: Snippet;
  private readonly stamp = new Snippet('YYYYMMDD-HH:MM:SS.sss');
  private stampedSecond = NaN;

  constructor({ version, senderCompId, targetCompId, tags }: SessionSettings) {
    this.opening = new Snippet(`${Tag.BeginString}=FIX.${version}\x01${Tag.BodyLength}=`);
    this.ends = [`${Tag.SenderCompID}=${senderCompId}`, `${Tag.TargetCompID}=${targetCompId}`];
    this.route = this.routeWith(tags.header);
  }

  /** The CompIDs, and these in place of the config's header fields. */
  routeWith(header: FieldList): Snippet {
    return Snippet.ofFields([...this.ends, ...header]);
  }

  begin(type: MsgType, sequence: number, route = this.route): this {
    if (this.length === 0) this.readClock();
    this.messageStart = this.length;
    this.raw(this.opening);
    this.bodyStart = this.length += USUAL_LENGTH_DIGITS + 1;
    return this.text(Tag.MsgType, type).raw(route).integer(Tag.MsgSeqNum, sequence).time(Tag.SendingTime);
  }

  end(): void {
    const bodyBytes = this.length - this.bodyStart;
    const shift = digitCount(bodyBytes) - USUAL_LENGTH_DIGITS;
    if (shift !== 0) this.bytes.copyWithin(this.bodyStart + shift, this.bodyStart, this.length);
    const end = this.length + shift;
    this.length = this.messageStart + this.opening.length;
    this.digits(bodyBytes).byte(SOH);
    this.length = end;
    const checksum = this.checksum();
    this.tag(Tag.CheckSum).padded(checksum, 3).byte(SOH);
  }

  /** A copy of all that is written, which a socket may keep for as long as it needs. */
  take(): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, this.length));
    this.clear();
    return taken;
  }

  clear(): void {
    this.length = 0;
    if (this.bytes.length > 16 * INITIAL_BYTES) this.resize(INITIAL_BYTES);
  }

  /** Latin-1 text that is known to hold no delimiter. */
  text(tag: Tag, value: string): this {
    this.reserve(value.length);
    this.tag(tag);
    for (let i = 0; i < value.length; i++) this.byte(value.charCodeAt(i));
    return this.byte(SOH);
  }

  integer(tag: Tag, value: number): this {
    return this.tag(tag).digits(value).byte(SOH);
  }

  /** The wall clock's time when this batch of messages began. */
  time(tag: Tag): this {
    return this.tag(tag).raw(this.stamp).byte(SOH);
  }

  raw(source: Snippet): this {
    this.reserve(source.length);
    const { words, length } = this;
    for (let i = 0; i < source.length; i += 4) words.setInt32(length + i, source.words.getInt32(i, true), true);
    this.length = length + source.length;
    return this;
  }

  tag(tag: Tag): this {
    this.words.setInt32(this.length, TAG_WORDS[tag], true);
    this.length += digitCount(tag) + 1;
    return this;
  }

  byte(value: number): this {
    this.bytes[this.length++] = value;
    return this;
  }

  /** A whole number below 2^31. */
  digits(value: number): this {
    return this.padded(value, digitCount(value));
  }

  /** Writes `operand`, a safe integer, as exact decimal text with its last `places` digits (0 to 9) after the point. */
  decimal(places: number): this {
    if (this.operand[0] < 0) this.byte(MINUS);
    const size = Math.abs(this.operand[0]);
    const high = Math.floor(size / 1e9) | 0;
    const low = (size - high * 1e9) | 0;
    if (high > 0) this.digits(high).padded(low, 9);
    else this.padded(low, Math.max(digitCount(low), places + 1));

    const { bytes } = this;
    const point = this.length - places;
    while (this.length > point && bytes[this.length - 1] === ZERO) this.length--;
    if (this.length === point) return this;
    for (let at = this.length++; at > point; at--) bytes[at] = bytes[at - 1];
    bytes[point] = POINT;
    return this;
  }

  private padded(value: number, width: number): this {
    writeDigits(this.bytes, this.length, width, value);
    this.length += width;
    return this;
  }

  private reserve(count: number): void {
    if (this.length + count + MARGIN_BYTES > this.bytes.length) this.resize(2 * (this.bytes.length + count));
  }

  private resize(size: number): void {
    const written = this.bytes.subarray(0, this.length);
    this.bytes = new Uint8Array(size);
    this.bytes.set(written);
    this.words = new DataView(this.bytes.buffer);
  }

  /** The sum of the message's bytes modulo 256, taken a word at a time in two lanes. */
  private checksum(): number {
    const { words, length } = this;
    words.setInt32(length, 0);
    let lanes = 0;
    for (let at = this.messageStart; at < length; at += 4) {
      const word = words.getInt32(at, true);
      lanes = (lanes + (word & EVEN_BYTES) + ((word >> 8) & EVEN_BYTES)) & EVEN_BYTES;
    }
    return (lanes + (lanes >> 16)) & 0xff;
  }

  private readClock(): void {
    const nowMs = Date.now();
    const second = Math.floor(nowMs / 1000);
    if (second !== this.stampedSecond) {
      this.stampedSecond = second;
      this.stamp.bytes.set(
        Buffer.from(new Date(nowMs).toISOString().replaceAll('-', '').replace('T', '-').slice(0, -1)),
      );
    }
    writeDigits(this.stamp.bytes, this.stamp.length - 3, 3, (nowMs - second * 1000) | 0);
  }
}

function digitCount(value: number): number {
  if (value < 1000) return value < 10 ? 1 : value < 100 ? 2 : 3;
  let count = 4;
  for (let limit = 10_000; value >= limit; limit *= 10) count++;
  return count;
}

function writeDigits(target: Uint8Array, start: number, width: number, value: number): void {
  for (let at = start + width - 1, rest = value; at >= start; at--) {
    const next = (rest / 10) | 0;
    target[at] = ZERO + rest - 10 * next;
    rest = next;
  }
}

// Each writes a protobuf field at a place, and returns the place after it. It may scribble on the next two bytes.
// Tags are single bytes. A 64-bit value comes as its low and high words, because V8 puts a double argument on the heap.

/**
 * V8 spends as much on storing a byte as a word, so a tag and three bytes of varint are stored as one little-endian
 * word. These are its "more follows" bits.
 */
const enum More {
  AfterOne = 0x8000,
  AfterTwo = 0x800000,
  AfterAll = 0x80808000 | 0,
}

/** The low 21 bits of a value, where such a word holds them. */
function scatter(value: number): number {
  return ((value & 0x7f) << 8) | ((value & 0x3f80) << 9) | ((value & 0x1fc000) << 10);
}

export const enum Word {
  Span = 0x100000000,
}

/** From 0 to 2^21 - 1. */
export function putSmall(view: DataView, at: number, tag: number, value: number): number {
  // Each is -1 if the value needs that byte. Lengths vary from order to order, so a branch would often be mispredicted.
  const second = (0x7f - value) >> 31;
  const third = (0x3fff - value) >> 31;
  view.setInt32(at, tag | scatter(value) | (second & More.AfterOne) | (third & More.AfterTwo), true);
  return (at + 2 - second - third) | 0;
}

/** Two fields at once, each from 0 to 127. */
export function putCodes(view: DataView, at: number, tag: number, code: number, nextTag: number, next: number): number {
  view.setInt32(at, tag | (code << 8) | (nextTag << 16) | (next << 24), true);
  return at + 4;
}

/** `lead` is the tag, and then the first byte of each further word. */
export function putUint64(view: DataView, at: number, lead: number, low: number, high: number): number {
  while (((low >>> 21) | high) !== 0) {
    view.setInt32(at, lead | scatter(low) | More.AfterAll, true);
    at = (at + 4) | 0;
    lead = (low >>> 21) & 0x7f;
    low = (low >>> 28) | (high << 4);
    high >>>= 28;
    if ((low | high) === 0) {
      view.setUint8(at, lead);
      return at + 1;
    }
    lead |= 0x80;
  }
  return putSmall(view, at, lead, low);
}

export function putSint64(view: DataView, at: number, tag: number, low: number, high: number): number {
  const sign = high >> 31;
  return putUint64(view, at, tag, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
}

export function putFixed64(view: DataView, at: number, tag: number, low: number, high: number): number {
  view.setUint8(at, tag);
  view.setInt32(at + 1, low, true);
  view.setInt32(at + 5, high, true);
  return at + 9;
}

/** UTF-8 that is already encoded. */
export function putText(view: DataView, at: number, tag: number, text: { bytes: Uint8Array; length: number }): number {
  at = putSmall(view, at, tag, text.length);
  for (let i = 0; i < text.length; i++) view.setUint8(at++, text.bytes[i]);
  return at;
}

/** Puts the tag and length of a message in the two bytes left for them before it, moving it if it is long. */
export function putHeader(out: { bytes: Uint8Array; view: DataView }, start: number, tag: number, end: number): number {
  if (end - start > 0x7f) return putLongHeader(out.bytes, start, tag, end);
  out.view.setUint16(start - 2, tag | ((end - start) << 8), true);
  return end;
}

function putLongHeader(bytes: Uint8Array, start: number, tag: number, end: number): number {
  let size = end - start;
  const extra = ((31 - Math.clz32(size)) / 7) | 0;
  bytes.copyWithin(start + extra, start, end);
  bytes[start - 2] = tag;
  for (let i = 0; i <= extra; i++, size >>= 7) bytes[start - 1 + i] = i < extra ? size | 0x80 : size;
  return end + extra;
}

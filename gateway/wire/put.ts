// Each writes a protobuf field at a place, and returns the place after it. Tags are single bytes.
// A 64-bit value comes as its low and high words, because V8 puts a double argument on the heap.

export const enum Word {
  Span = 0x100000000,
}

/** From 0 to 2^31 - 1. */
export function putSmall(bytes: Uint8Array, at: number, tag: number, value: number): number {
  bytes[at++] = tag;
  for (; value > 0x7f; value >>= 7) bytes[at++] = value | 0x80;
  bytes[at] = value;
  return at + 1;
}

export function putUint64(bytes: Uint8Array, at: number, tag: number, low: number, high: number): number {
  bytes[at++] = tag;
  while (high !== 0 || low >>> 7 !== 0) {
    bytes[at++] = low | 0x80;
    low = (low >>> 7) | (high << 25);
    high = (high >>> 7) | 0;
  }
  bytes[at] = low;
  return at + 1;
}

export function putSint64(bytes: Uint8Array, at: number, tag: number, low: number, high: number): number {
  const sign = high >> 31;
  return putUint64(bytes, at, tag, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
}

export function putFixed64(view: DataView, at: number, tag: number, low: number, high: number): number {
  view.setUint8(at, tag);
  view.setInt32(at + 1, low, true);
  view.setInt32(at + 5, high, true);
  return at + 9;
}

/** UTF-8 that is already encoded. Empty text is left out. */
export function putText(
  bytes: Uint8Array,
  at: number,
  tag: number,
  text: { bytes: Uint8Array; length: number },
): number {
  if (text.length === 0) return at;
  at = putSmall(bytes, at, tag, text.length);
  for (let i = 0; i < text.length; i++) bytes[at++] = text.bytes[i];
  return at;
}

/** Puts the tag and length of a message in the two bytes left for them before it, moving it if it is long. */
export function putHeader(bytes: Uint8Array, start: number, tag: number, end: number): number {
  const size = end - start;
  const extra = size < 0x80 ? 0 : ((31 - Math.clz32(size)) / 7) | 0;
  if (extra > 0) bytes.copyWithin(start + extra, start, end);
  putSmall(bytes, start - 2, tag, size);
  return end + extra;
}

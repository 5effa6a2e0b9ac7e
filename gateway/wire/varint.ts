// A tag and the first three bytes of its varint make one little-endian word. V8 spends about ten instructions on each
// access to a buffer, whatever its width, so the order path reads and writes words rather than bytes.
//
//     bit  31     24 23     16 15      8 7       0
//          m 7 bits  m 7 bits  m 7 bits  lead byte        m: more follows

/** The "more follows" bits of the varint's bytes in such a word. */
export const enum More {
  AfterOne = 0x8000,
  AfterTwo = 0x800000,
  AfterThree = 0x80000000 | 0,
}

/** The 21 bits of value in a word. */
export function gather(word: number): number {
  return ((word >> 8) & 0x7f) | ((word >> 9) & 0x3f80) | ((word >> 10) & 0x1fc000);
}

/** The word for the low 21 bits of a value, without its lead byte or "more" bits. */
export function scatter(value: number): number {
  return ((value & 0x7f) << 8) | ((value & 0x3f80) << 9) | ((value & 0x1fc000) << 10);
}

/** The bits of a word up to the end of the varint that runs into it, or 0 if it does not end there. */
export function usedBits(word: number): number {
  const ends = ~word & 0x80808080;
  return ends === 0 ? 0 : ends ^ ((ends - 1) | 0);
}

/** A varint is read as its low 28 bits and the 28 above them. */
export const enum Varint {
  LowSpan = 2 ** 28,
  /** Set in the high part when there are bits above even that. */
  Huge = 2 ** 28,
  /** The high part of 2^53. */
  UnsafeHigh = 2 ** 25,
}

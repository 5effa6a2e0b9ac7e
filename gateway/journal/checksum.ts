const enum Prime {
  One = 0x9e3779b1 | 0,
  Two = 0x85ebca77 | 0,
  Three = 0xc2b2ae3d | 0,
  Four = 0x27d4eb2f,
  Five = 0x165667b1,
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

function round(lane: number, word: number): number {
  return Math.imul(rotate((lane + Math.imul(word, Prime.Two)) | 0, 13), Prime.One);
}

/** xxHash32, seed 0, of whole words. It is written here because zlib's CRC needs a view made for every record. */
export function checksum(view: DataView, start: number, end: number): number {
  let at = start;
  let hash: number = Prime.Five;
  if (end - start >= 16) {
    let a = (Prime.One + Prime.Two) | 0;
    let b: number = Prime.Two;
    let c = 0;
    let d = (0 - Prime.One) | 0;
    do {
      a = round(a, view.getInt32(at, true));
      b = round(b, view.getInt32(at + 4, true));
      c = round(c, view.getInt32(at + 8, true));
      d = round(d, view.getInt32(at + 12, true));
      at += 16;
    } while (at <= end - 16);
    hash = (rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18)) | 0;
  }
  hash = (hash + end - start) | 0;
  for (; at < end; at += 4) {
    hash = Math.imul(rotate((hash + Math.imul(view.getInt32(at, true), Prime.Three)) | 0, 17), Prime.Four);
  }
  hash = Math.imul(hash ^ (hash >>> 15), Prime.Two);
  hash = Math.imul(hash ^ (hash >>> 13), Prime.Three);
  return hash ^ (hash >>> 16);
}

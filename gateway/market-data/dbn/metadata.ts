// What a DBN stream says of itself before its records:
//   0 "DBN"   3 version   4 the length of the rest   8 dataset   53 the width of a symbol (22 in version 1)
//   108 a schema's definition, three lists of symbols, and the mappings, each after a 32-bit count
import { DAY_MS } from '../../units/days.js';

export const PRELUDE_BYTES = 8;
const LISTS_AT = 108;

/** An instrument id's symbol, from one UTC day until another. */
export interface Mapping {
  instrumentId: number;
  symbol: string;
  fromDay: number;
  untilDay: number;
}

export interface Metadata {
  dataset: string;
  mappings: Mapping[];
}

/** Up to its first zero byte. */
export function textIn(bytes: Buffer, at: number, width: number): string {
  let end = at;
  while (end < at + width && bytes[end] !== 0) end++;
  return bytes.toString('latin1', at, end);
}

/** `bytes` is all of it, prelude included. `fail` is given the offset of what does not fit. */
export function readMetadata(bytes: Buffer, fail: (offset: number) => never): Metadata {
  let at = LISTS_AT;
  const take = (count: number): number =>
    at + count > bytes.length ? fail(Math.min(at, bytes.length)) : (at += count) - count;
  const number = (): number => bytes.readUInt32LE(take(4));
  take(number());
  const width = bytes[3] === 1 ? 22 : bytes.readUInt16LE(53);
  const text = (): string => textIn(bytes, take(width), width);
  for (let list = 0; list < 3; list++) take(number() * width);
  const mappings: Mapping[] = [];
  for (let count = number(); count > 0; count--) {
    const asked = text();
    for (let intervals = number(); intervals > 0; intervals--) {
      const [fromDay, untilDay, found] = [dayOf(number()), dayOf(number()), text()];
      // A request may have gone from symbols to ids, or from ids to symbols.
      const [id, symbol] = /^\d+$/.test(found) ? [found, asked] : [asked, found];
      if (/^\d+$/.test(id)) mappings.push({ instrumentId: Number(id), symbol, fromDay, untilDay });
    }
  }
  return { dataset: textIn(bytes, PRELUDE_BYTES, 16), mappings };
}

function dayOf(yyyymmdd: number): number {
  return Date.UTC(Math.floor(yyyymmdd / 10_000), (Math.floor(yyyymmdd / 100) % 100) - 1, yyyymmdd % 100) / DAY_MS;
}

import { isUtf8 } from 'node:buffer';
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { InputError, unreadable } from '../platform/input-error.js';

export interface Line {
  text: string;
  /** From 1. */
  number: number;
  /** How far into the file the reader is, to the nearest block. */
  bytesRead: number;
}

/** Each is far above real use, and small enough that reading it does not look like a hang. */
export const enum MostBytes {
  Config = 32 << 20,
  References = 8 << 20,
  Positions = 16 << 20,
  Other = 4 << 20,
}

const BLOCK_BYTES = 1 << 18;
const HEAD_BYTES = 512;
const MAX_LINE_CHARACTERS = 1 << 24;
const LINE_END = /\r*\n|\r/;

/** Files that are often given by mistake, by their first bytes. */
const NOT_TEXT = Object.entries({
  '504b0304': 'a workbook or a zip archive: save it as CSV or plain text',
  d0cf11e0: 'an Excel workbook: save it as CSV',
  '1f8b': 'compressed: unpack it first',
  fffe0000: 'in UTF-32: save it as UTF-8',
  '0000feff': 'in UTF-32: save it as UTF-8',
});

/** A whole file as text, with no byte-order mark and with every line ending in a line feed alone. */
export function readTextFile(path: string, mostBytes: number = MostBytes.Other): string {
  try {
    const bytes = readUpTo(path, mostBytes);
    const decoder = new LineDecoder(path, bytes);
    return decoder.lines(bytes, true).join('\n');
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** The lines of a file of any size, decoded as `readTextFile` does. */
export async function* readLines(path: string): AsyncIterable<Line> {
  let decoder: LineDecoder | undefined;
  let number = 0;
  let bytesRead = 0;
  try {
    for await (const block of createReadStream(path) as AsyncIterable<Buffer>) {
      decoder ??= new LineDecoder(path, block);
      bytesRead += block.length;
      for (const text of decoder.lines(block, false)) yield { text, number: ++number, bytesRead };
    }
    const rest = decoder?.lines(Buffer.alloc(0), true) ?? [];
    if (rest.at(-1) === '') rest.pop();
    for (const text of rest) yield { text, number: ++number, bytesRead };
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** A pipe or a device has no size to ask for. */
function readUpTo(path: string, mostBytes: number): Buffer {
  const descriptor = openSync(path, 'r');
  const blocks: Buffer[] = [];
  try {
    for (let total = 0; total <= mostBytes;) {
      const block = Buffer.allocUnsafe(BLOCK_BYTES);
      const count = readSync(descriptor, block);
      if (count === 0) return Buffer.concat(blocks);
      blocks.push(block.subarray(0, count));
      total += count;
    }
  } finally {
    closeSync(descriptor);
  }
  throw new InputError(`${path} is too large: the limit for such a file is ${mostBytes >> 20} MiB`);
}

class LineDecoder {
  private readonly utf16?: InstanceType<typeof TextDecoder>;
  /** The unfinished line. Unless the file is UTF-16, each character stands for a byte until the line is whole. */
  private partial = '';

  constructor(
    private readonly path: string,
    start: Buffer,
  ) {
    const signature = start.toString('hex', 0, 4);
    const mistake = NOT_TEXT.find(([prefix]) => signature.startsWith(prefix));
    if (mistake) throw new InputError(`${path} is ${mistake[1]}`);
    const encoding = utf16Kind(start.subarray(0, HEAD_BYTES));
    if (encoding) this.utf16 = new TextDecoder(encoding, { fatal: true });
  }

  lines(block: Buffer, last: boolean): string[] {
    const text = this.partial + (this.utf16?.decode(block, { stream: !last }) ?? block.toString('latin1'));
    // A carriage return at the end of a block may be half of a line ending.
    let end = text.length;
    while (!last && text[end - 1] === '\r') end--;
    const lines = text.slice(0, end).split(LINE_END);
    this.partial = last ? '' : lines.pop() + text.slice(end);
    if (this.partial.length > MAX_LINE_CHARACTERS) throw new InputError(`${this.path} has a line of over 16 MiB`);
    return lines.map((line) => withoutMarks(this.utf16 ? line : decodeBytes(line)));
  }
}

function utf16Kind(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 2);
  if (mark === 'fffe') return 'utf-16le';
  if (mark === 'feff') return 'utf-16be';
  // With no mark, the zero high bytes of ASCII characters give it away.
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeBytes(line: string): string {
  if (!/[\x80-\xff]/.test(line)) return line;
  const bytes = Buffer.from(line, 'latin1');
  // Without `stream`, some releases of Node decode Windows-1252 as Latin-1 and lose its dashes and quotes.
  return isUtf8(bytes) ? bytes.toString() : new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Files joined with `cat` or `copy` have byte-order marks and DOS end-of-file marks on any line. */
function withoutMarks(line: string): string {
  const start = line.startsWith('\ufeff') ? 1 : 0;
  return line.slice(start, line.endsWith('\x1a') ? -1 : undefined);
}

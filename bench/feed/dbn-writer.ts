// Makes DBN, for the benchmarks and the tests. Its offsets are typed from the format's description, not shared with the
// reader, so that one slip cannot hide in both. Prices are nanos, and times milliseconds.

type Version = 1 | 2 | 3;

export interface Of {
  id: number;
  atMs: number;
  version?: Version;
}

const NULL = 2n ** 63n - 1n;

const nanosOfTime = (ms: number): bigint => BigInt(Math.floor(ms)) * 1_000_000n + BigInt(Math.round((ms % 1) * 1e6));
const ofVersion = (version: Version, ...choices: number[]): number => choices[Math.min(version, choices.length) - 1];

function record(type: number, length: number, { id, atMs }: Of, receivedAt = 0): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.set([length / 4, type, 1]);
  bytes.writeUInt32LE(id, 4);
  for (const at of [8, receivedAt || 8]) bytes.writeBigUInt64LE(nanosOfTime(atMs), at);
  return bytes;
}

function putPrice(bytes: Buffer, at: number, nanos: number | undefined): void {
  bytes.writeBigInt64LE(nanos === undefined ? NULL : BigInt(nanos), at);
}

/** Each mapping is an id, its symbol, and perhaps the first day and the day after the last, as YYYYMMDD. */
export function metadata(
  version: number,
  mappings: [number, string, number?, number?][] = [],
  dataset = 'GLBX.MDP3',
): Buffer {
  const width = version === 1 ? 22 : 71;
  const bytes = Buffer.alloc(128 + mappings.length * (2 * width + 12));
  bytes.write(`DBN${String.fromCharCode(version)}`);
  bytes.writeUInt32LE(bytes.length - 8, 4);
  bytes.write(dataset, 8);
  if (version > 1) bytes.writeUInt16LE(width, 53);
  let at = bytes.writeUInt32LE(mappings.length, 124);
  for (const [id, symbol, from = 20000101, until = 20990101] of mappings) {
    bytes.write(symbol, at);
    at = bytes.writeUInt32LE(until, bytes.writeUInt32LE(from, bytes.writeUInt32LE(1, at + width)));
    bytes.write(String(id), at);
    at += width;
  }
  return bytes;
}

export function mapping(of: Of, symbol: string): Buffer {
  const { version = 3 } = of;
  const bytes = record(0x16, ofVersion(version, 80, 176), of);
  bytes.write(symbol, ofVersion(version, 38, 89));
  return bytes;
}

export function trade(of: Of, priceNanos: number, size: number): Buffer {
  const bytes = record(0x00, 48, of, 32);
  putPrice(bytes, 16, priceNanos);
  bytes.writeUInt32LE(size, 24);
  bytes.write('T', 28);
  return bytes;
}

/** With a trade, it is that trade's record. */
export function book(of: Of, bid?: number, ask?: number, { flags = 128, price = bid, size = 0 } = {}): Buffer {
  const bytes = record(0x01, 80, of, 32);
  putPrice(bytes, 16, price);
  bytes.writeUInt32LE(size, 24);
  bytes.write(size > 0 ? 'T' : 'A', 28);
  bytes[30] = flags;
  putPrice(bytes, 48, bid);
  putPrice(bytes, 56, ask);
  return bytes;
}

/** `flags` is whether it is trading and whether it is quoting, as in "NY". */
export function status(of: Of, action: number, reason: number, flags: string): Buffer {
  const bytes = record(0x12, 40, of, 16);
  bytes.writeUInt16LE(reason, bytes.writeUInt16LE(action, 24));
  bytes.write(flags, 30);
  return bytes;
}

export function statistic(
  of: Of,
  type: number,
  priceNanos?: number,
  { date = '', flags = 0, update = 1 } = {},
): Buffer {
  const { version = 3 } = of;
  const bytes = record(0x18, ofVersion(version, 64, 64, 80), of, 16);
  const typeAt = ofVersion(version, 52, 52, 56);
  bytes.writeBigUInt64LE(date === '' ? 2n ** 64n - 1n : nanosOfTime(Date.parse(date)), 24);
  putPrice(bytes, 32, priceNanos);
  bytes.writeUInt16LE(type, typeAt);
  bytes.set([update, flags], typeAt + 4);
  return bytes;
}

type Terms = Partial<Record<'tick' | 'band' | 'multiplier' | 'maxQuantity' | 'strike' | 'expiresMs', number>>;

export function definition(of: Of, symbol: string, terms: Terms = {}, kindAndUpdate = 'FA'): Buffer {
  const { version = 3 } = of;
  const bytes = record(0x13, ofVersion(version, 360, 400, 520), of, 16);
  putPrice(bytes, 24, terms.tick);
  bytes.writeBigUInt64LE(terms.expiresMs === undefined ? 2n ** 64n - 1n : nanosOfTime(terms.expiresMs), 40);
  // Limits that nobody should use.
  for (const at of [56, 64]) putPrice(bytes, at, 1e9);
  putPrice(bytes, 72, terms.band);
  putPrice(bytes, ofVersion(version, 88, 88, 80), terms.multiplier && terms.multiplier * 1e9);
  bytes.writeUInt32LE(terms.maxQuantity ?? 2 ** 32 - 1, ofVersion(version, 136, 144, 156));
  putPrice(bytes, ofVersion(version, 328, 112, 104), terms.strike);
  bytes.write(symbol, ofVersion(version, 200, 200, 238));
  bytes.write(kindAndUpdate[0], ofVersion(version, 325, 374, 487));
  bytes.write(kindAndUpdate[1], ofVersion(version, 349, 382, 493));
  return bytes;
}

export function notice(of: Of, kind: 'system' | 'error', code: number, text: string): Buffer {
  const { version = 3 } = of;
  const bytes = record(kind === 'system' ? 0x17 : 0x15, ofVersion(version, 80, 320), of);
  bytes.write(text, 16);
  if (version > 1) bytes[kind === 'system' ? 319 : 318] = code;
  return bytes;
}

/** What ends the replay of a live session. */
export function replaysDone(of: Of): Buffer[] {
  return ['definition', 'status', 'statistics'].map((schema) => notice(of, 'system', 3, `Finished ${schema} replay`));
}

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SMALLEST_CAPACITY } from '../../gateway/bridge/capacity.js';
import { CompiledCore } from '../../gateway/bridge/compiled-core.js';
import { Decision, Execution, Text } from '../../gateway/bridge/generated/core.js';
import { writeText } from '../../gateway/bridge/texts.js';
import * as codes from '../../gateway/wire/codes.js';
import { decode } from '../../gateway/wire/frames.js';
import { ProtoWriter } from '../../gateway/wire/proto-writer.js';
import { enumNames } from '../../gateway/wire/schema.js';
import { ShortText } from '../../gateway/wire/short-text.js';

const runs = { seed: 381, numRuns: 400 };
/** Each side of every length that a varint can have. */
const edge = fc.tuple(fc.integer({ min: 1, max: 52 }), fc.nat(2)).map(([bits, step]) => 2 ** bits + step - 1);
const id = fc.oneof(fc.integer({ min: 1, max: 300 }), edge, fc.maxSafeNat());
const price = fc.oneof(
  fc.integer({ min: -300, max: 300 }),
  edge,
  edge.map((size) => -size),
  fc.maxSafeInteger(),
);
const lots = fc.nat(1_000_000);
const text = fc.string({ unit: 'grapheme', maxLength: 20 }).filter((each) => Buffer.byteLength(each) <= 255);

const core = new CompiledCore({ ...SMALLEST_CAPACITY, accounts: 9000, instruments: 9000 });
const outbox = (core.openOutbox(1), core.outbox(1));
/** The log is not in use here, so the structs to be written from are made in it. */
const spare = core.log.start;

function blank(Kind, fields) {
  core.uint8.fill(0, spare, spare + Kind.BYTES);
  return Object.assign(new Kind(core, spare), fields);
}

function take(buffer) {
  const bytes = core.uint8.slice(buffer.start, buffer.at);
  buffer.at = buffer.start;
  return bytes;
}

test('a rejection decodes to what was written', () => {
  const property = fc.property(id, id, price, (sequence, requestId, bound) => {
    core.writeVerdict(outbox, blank(Decision, { reportSequence: sequence, requestId, reason: 18, cause: 6, bound }));
    expect(decode('ServerFrame', take(outbox)).reports).toMatchObject([
      { sequence, requestId, rejected: { reason: 18, cause: 6, bound } },
    ]);
  });
  fc.assert(property, runs);
});

test('an execution decodes to what was written, however long its texts', () => {
  const order = { orderId: id, filledQuantity: lots, leavesQuantity: lots };
  // A report has a price only with a quantity.
  const fields = fc.oneof(
    fc.record({ ...order, quantity: fc.integer({ min: 1, max: 1_000_000 }), priceNanos: price }),
    fc.record({ ...order, quantity: fc.constant(0) }),
  );
  const property = fc.property(fields, fc.record({ execId: text, refExecId: text, text }), (numbers, texts) => {
    const execution = blank(Execution, { reportSequence: 1, requestId: 1, kind: 2, priceNanos: NaN, ...numbers });
    Object.entries(texts).forEach(([key, value], index) => {
      const short = new ShortText();
      short.set(value);
      writeText((execution[key] = new Text(core, spare + 256 * (index + 1))), short);
    });
    core.writeExecutionReport(outbox, execution);
    core.writeExecutionReport(outbox, execution);
    const expected = { execution: { kind: 2, ...numbers, ...texts } };
    expect(decode('ServerFrame', take(outbox)).reports).toMatchObject([expected, expected]);
  });
  fc.assert(property, runs);
});

test('a venue instruction decodes to what was written', () => {
  const out = Object.assign(core.single.instructions, { isEncoded: true });
  const fields = fc.record({
    orderId: id,
    quantity: lots,
    priceNanos: price,
    stopPriceNanos: price,
    revision: fc.nat(),
  });
  const property = fc.property(fields, fc.nat(9000), (numbers, n) => {
    const terms = { loginId: 7, side: 2, timeInForce: 3, ...numbers };
    core.nameAccount(n, core.textOf(`Zürich ${n}`));
    core.nameInstrument(n, core.textOf('😀'.repeat(n % 20)));
    const ids = { action: codes.Action.Replace, accountId: n, instrumentId: n };
    core.writeInstruction(blank(Decision, { ...ids, ...terms, lots: terms.quantity }));
    const { instructions } = decode('InstructionFrame', take(out));
    expect(instructions).toMatchObject([{ kind: 3, account: `Zürich ${n}`, symbol: '😀'.repeat(n % 20), ...terms }]);
  });
  fc.assert(property, runs);
});

test('the prices and ids in an instrument report decode to what was written', () => {
  const property = fc.property(price, fc.nat(), (tickNanos, instrumentId) => {
    const out = new ProtoWriter(0);
    out.length = out.begin() - 2;
    out.uint(0x08, instrumentId);
    out.sint(0x20, tickNanos);
    expect(decode('Instrument', out.take())).toMatchObject({ id: instrumentId, tickNanos });
  });
  fc.assert(property, runs);
});

test('long text is cut between characters', () => {
  const long = new ShortText();
  long.set('é'.repeat(200));
  expect(String(long)).toBe('é'.repeat(127));
});

test.each([
  ['Side', 'Side'],
  ['OrderType', 'OrderType'],
  ['TimeInForce', 'TimeInForce'],
  ['TradingStatus', 'TradingStatus'],
  ['Reason', 'RejectReason'],
  ['Cause', 'RejectCause'],
  ['ExchangeCheck', 'ExchangeCheck'],
  ['ExecutionKind', 'VenueEventKind'],
])('the %s codes are those of %s in proto/', (ours, theirs) => {
  const source = readFileSync(new URL('../../gateway/wire/codes.ts', import.meta.url), 'utf8');
  const members = [
    ...source
      .split(`enum ${ours} {`)[1]
      .split('}')[0]
      .matchAll(/(\w+) = (\d+)/g),
  ].slice(1);
  const expected = enumNames(theirs).map((name, code) => [name.replaceAll('_', ''), code]);
  expect(members.map(([, name, code]) => [name.toUpperCase(), Number(code)])).toEqual(expected.slice(1));
});

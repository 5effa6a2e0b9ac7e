import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decision, Execution } from '../../gateway/risk/outcomes.js';
import { writeExecutionReport, writeVerdict } from '../../gateway/server/sessions/reports.js';
import { InstructionWriter } from '../../gateway/venue/websocket/instruction-writer.js';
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

test('a rejection decodes to what was written', () => {
  const property = fc.property(id, id, price, (sequence, requestId, bound) => {
    const out = new ProtoWriter(0);
    writeVerdict(
      out,
      Object.assign(new Decision(), { reportSequence: sequence, requestId, reason: 18, cause: 6, bound }),
    );
    expect(decode('ServerFrame', out.take()).reports).toMatchObject([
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
    const execution = Object.assign(new Execution(), { reportSequence: 1, requestId: 1, kind: 2 }, numbers);
    for (const [key, value] of Object.entries(texts)) execution[key].set(value);
    const out = new ProtoWriter(0);
    writeExecutionReport(out, execution);
    writeExecutionReport(out, execution);
    const expected = { execution: { kind: 2, ...numbers, ...texts } };
    expect(decode('ServerFrame', out.take()).reports).toMatchObject([expected, expected]);
  });
  fc.assert(property, runs);
});

test('a venue instruction decodes to what was written', () => {
  const writer = new InstructionWriter({ accountNameOf: (n) => `Zürich ${n}`, symbolOf: (n) => '😀'.repeat(n % 20) });
  const fields = fc.record({
    orderId: id,
    quantity: lots,
    priceNanos: price,
    stopPriceNanos: price,
    revision: fc.nat(),
  });
  const property = fc.property(fields, fc.nat(9000), (numbers, n) => {
    const terms = { loginId: 7, side: 2, timeInForce: 3, ...numbers };
    writer.write({ action: codes.Action.Replace, accountId: n, instrumentId: n, ...terms });
    const { instructions } = decode('InstructionFrame', writer.out.take());
    expect(instructions).toMatchObject([{ kind: 3, account: `Zürich ${n}`, symbol: '😀'.repeat(n % 20), ...terms }]);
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

import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fixVenueSchema } from '../../gateway/config/fix.js';
import { BrokerOrders } from '../../gateway/venue/fix/broker-orders.js';
import type { FixMessage } from '../../gateway/venue/fix/message.js';
import { Parser } from '../../gateway/venue/fix/parser.js';
import { MsgType, SOH, Tag } from '../../gateway/venue/fix/protocol.js';
import { MessageWriter } from '../../gateway/venue/fix/writer.js';
import { KEYS } from './rig.js';
import { fieldsOf, frame, fromBroker, StrictReader } from './tag-value.js';

const SEEDED = { seed: 44, numRuns: 1000 };

function parse(...chunks: Buffer[]): FixMessage[] {
  const parser = new Parser(() => undefined);
  const messages = [];
  for (const chunk of chunks) {
    parser.append(chunk);
    for (let message; (message = parser.next());) messages.push(message);
  }
  return messages;
}

describe('the parser', () => {
  const [first, second, third] = [1, 2, 3].map((sequence) => fromBroker(sequence, '35=0|112=ABC'));
  const edited = (from: string | RegExp, to: string) => Buffer.from(second.toString().replace(from, to));

  it.each([
    ['a good message', second, [1, 2, 3]],
    ['data that looks like a trailer', fromBroker(2, '35=8|354=16|355=|10=000|8=FIX.4|'), [1, 2, 3]],
    ['a wrong checksum', edited('ABC', 'ABD'), [1, 3]],
    ['a length too short', edited(/9=\d+/, '9=5'), [1, 3]],
    ['a length too long', edited(/9=\d+/, '9=99999'), [1, 3]],
    ['MsgType out of place', frame('34=2|35=0|'), [1, 3]],
    ['a tag that is no number, for the session to reject', frame('35=0|34=2|x=1|'), [1, 2, 3]],
    ['noise', Buffer.from('8=FI\x01\x00\xff 10=123\x018='), [1, 3]],
  ])('given %s, split at every byte', (_, middle, sequences) => {
    const stream = Buffer.concat([first, middle, third]);
    for (let cut = 0; cut <= stream.length; cut++) {
      expect(parse(stream.subarray(0, cut), stream.subarray(cut)).map(({ sequence }) => sequence)).toEqual(sequences);
    }
  });

  it('finds the message after one that is cut short anywhere', () => {
    for (let length = 0; length < second.length; length++) {
      expect(parse(second.subarray(0, length), third).map(({ sequence }) => sequence)).toEqual([3]);
    }
  });

  it('drops a message with any one byte changed, and nothing else', () => {
    const changes = fc.property(fc.nat(second.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
      const changed = Buffer.from(second);
      changed[at] ^= bits;
      expect(parse(first, changed, third).map(({ sequence }) => sequence)).toEqual([1, 3]);
    });
    fc.assert(changes, SEEDED);
  });

  it('does not wait for ever for a message without an end', () => {
    const endless = Buffer.from('8=FIX.4.4\x019=1\x0135=0\x0195=999999999\x0196=');
    expect(parse(endless, Buffer.alloc(300_000), third)).toHaveLength(1);
  });
});

describe('the writer', () => {
  const writer = new MessageWriter(fixVenueSchema.parse(KEYS));

  it('writes any price as decimal.js does, and the parser reads it back', () => {
    const edges = fc.constantFrom(0, -1, 999_999_999, 1e9, 9_007_198_999_999_999, 2 ** 53 - 1, 1 - 2 ** 53);
    const ticks = fc.integer({ min: -100_000, max: 100_000 }).map((count) => count * 50_000_000);
    const prices = fc.property(fc.oneof(edges, ticks, fc.maxSafeInteger()), fc.nat(9), (nanos, places) => {
      writer.operand[0] = nanos;
      writer.begin(MsgType.NewOrderSingle, 1).tag(Tag.Price).decimal(places).byte(SOH).end();
      const bytes = writer.take();
      expect(fieldsOf(new StrictReader().read(bytes)[0])[44]).toBe(new Decimal(nanos).div(10 ** places).toFixed());
      expect(parse(bytes)[0].scaled(Tag.Price, places)).toBe(nanos);
    });
    fc.assert(prices, SEEDED);
  });

  it('frames bodies whose lengths have two, three and four digits', () => {
    for (let length = 1; length <= 1100; length++)
      writer.begin(MsgType.Logout, 1).text(Tag.Text, 'x'.repeat(length)).end();
    expect(new StrictReader().read(writer.take())).toHaveLength(1100);
  });
});

it("keeps the broker's ids of the latest orders apart, and forgets the oldest that have ended", () => {
  const inquiryAbout = ({ orderId }) => (orderId === 30_000_000_007 ? {} : undefined);
  const orders = new BrokerOrders({ remember() {}, recall: () => new Map(), inquiryAbout });
  const keyOf = (i: number) => ({ loginId: i % 7, orderId: i * 30_000_000_007 });
  for (let i = 0; i < 270_000; i++) orders.note(keyOf(i), `B${i}`);
  const latest = Array.from({ length: 130_000 }, (_, i) => 140_000 + i);
  expect(latest.filter((i) => orders.find(keyOf(i))?.brokerId !== `B${i}`)).toEqual([]);
  expect(orders.withBrokerId('B140000')).toMatchObject(keyOf(140_000));
  expect(orders.find(keyOf(1))?.brokerId).toBe('B1');
  expect([orders.find(keyOf(0)), orders.withBrokerId('B0')]).toEqual([undefined, undefined]);
});

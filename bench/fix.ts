import { strict as assert } from 'node:assert';
import { createRequire } from 'node:module';
import { getHeapSpaceStatistics } from 'node:v8';
import type * as PureFix from 'jspurefix';
import type { AsciiMsgTransmitter } from 'jspurefix/dist/transport/ascii/ascii-msg-transmitter.js';
import { fixVenueSchema } from '../gateway/config/fix.js';
import { productsSchema } from '../gateway/config/products.js';
import { InstrumentKind } from '../gateway/core/codes.js';
import { type Instruction } from '../gateway/engine/instruction.js';
import type { FixMessage } from '../gateway/venue/fix/message.js';
import { Parser } from '../gateway/venue/fix/parser.js';
import { Tag } from '../gateway/venue/fix/protocol.js';
import { Requests, type RequestsHost } from '../gateway/venue/fix/requests.js';
import { MessageWriter } from '../gateway/venue/fix/writer.js';
import { Action, Side, TimeInForce } from '../gateway/wire/codes.js';

const BATCH = 1000;
const ROUNDS = 21;
const FIRST_ORDER_ID = 1_700_000_000_000;
/** What both encoders must have written for the last order of a batch. */
const EXPECTED = new Map([
  [Tag.MsgType, 'D'],
  [Tag.SenderCompID, 'FIRM'],
  [Tag.TargetCompID, 'BROKER'],
  [Tag.ClOrdID, 'TG1-1700000000999-0'],
  [Tag.Account, 'ACME'],
  [Tag.Symbol, 'EMDZ6'],
  [Tag.Side, '1'],
  [Tag.OrderQty, '10'],
  [Tag.OrdType, '2'],
  [Tag.Price, '3399.9'],
  [Tag.TimeInForce, '0'],
  [Tag.HandlInst, '1'],
]);

interface Encoder {
  encodeBatch(): void;
  /** Bytes that end with the last message. */
  output(): Buffer;
}

const orders: Instruction[] = Array.from({ length: BATCH }, (_, i) => ({
  action: Action.New,
  loginId: 1,
  orderId: FIRST_ORDER_ID + i,
  revision: 0,
  priorRevision: 0,
  confirmedRevision: 0,
  accountId: 1,
  instrumentId: 1,
  side: Side.Buy,
  timeInForce: TimeInForce.Day,
  quantity: 1 + (i % 10),
  priceNanos: 3300e9 + i * 1e8,
  stopPriceNanos: NaN,
}));

/** The cost of a NewOrderSingle, header and checksum included, in the link's `send` and in jspurefix. */
export async function measureFix(): Promise<{ encodeNs: number; bytesPerOrder: number; peerEncodeNs: number }> {
  const ours = ourEncoder();
  const encodeNs = medianNs(ours, 30);
  const bytesPerOrder = garbagePerOrder(ours);
  return { encodeNs, bytesPerOrder, peerEncodeNs: medianNs(await peerEncoder(), 2) };
}

function ourEncoder(): Encoder {
  const keys = { kind: 'fix', host: '127.0.0.1', port: 1, senderCompId: 'FIRM', targetCompId: 'BROKER' };
  const settings = fixVenueSchema.parse(keys);
  const writer = new MessageWriter(settings);
  const [product] = productsSchema.parse({});
  const future = {
    symbol: 'EMDZ6',
    kind: InstrumentKind.Outright,
    product,
    parts: { root: 'EMD', month: 2026 * 12 + 11 },
  };
  const host: RequestsHost = {
    ...{ products: [product], instrumentOf: () => future, instrumentIdOf: () => 1 },
    ...{ accountNameOf: () => 'ACME', loginNameOf: () => 'router' },
    ...{ remember() {}, recall: () => new Map<string, never>(), inquiryAbout: () => undefined },
    receive: () => assert.fail('An order failed'),
  };
  const requests = new Requests(settings, writer, { nextOutgoing: 1 }, host);
  return {
    encodeBatch() {
      writer.clear();
      for (let i = 0; i < BATCH; i++) requests.send(orders[i]);
    },
    output: () => writer.take(),
  };
}

/** The peer is given its best case: its messages are built beforehand, and it is called below its stream layer. */
async function peerEncoder(): Promise<Encoder> {
  const require = createRequire(createRequire(import.meta.url).resolve('jspurefix'));
  require('reflect-metadata');
  const { SessionContainer, DITokens, EmptyLogFactory } = require('jspurefix') as typeof PureFix;
  const container = new SessionContainer();
  container.registerGlobal(new EmptyLogFactory());
  const system = await container.makeSystem({
    application: { type: 'initiator', name: 'bench', protocol: 'ascii', dictionary: 'qf44' },
    BeginString: 'FIX.4.4',
    SenderCompId: 'FIRM',
    TargetCompID: 'BROKER',
  } as PureFix.ISessionDescription);
  system.resolve<PureFix.IJsFixConfig>(DITokens.IJsFixConfig).logDelimiter = 0x01;
  const transmitter = system.resolve<AsciiMsgTransmitter>(DITokens.MsgTransmitter);
  const messages = orders.map(({ orderId, quantity, priceNanos }) => ({
    ClOrdID: `TG1-${orderId}-0`,
    Account: 'ACME',
    HandlInst: '1',
    Instrument: { Symbol: 'EMDZ6' },
    Side: '1',
    TransactTime: new Date(),
    OrderQtyData: { OrderQty: quantity },
    OrdType: '2',
    Price: priceNanos / 1e9,
    TimeInForce: '0',
  }));
  const { encoder } = transmitter as unknown as { encoder: PureFix.MsgEncoder };
  return {
    encodeBatch() {
      for (const message of messages) {
        encoder.reset();
        transmitter.encodeMessage('D', message);
      }
    },
    output: () => encoder.trim(),
  };
}

function medianNs(encoder: Encoder, batches: number): number {
  const times = Array.from({ length: ROUNDS }, () => {
    const startMs = performance.now();
    for (let i = 0; i < batches; i++) encoder.encodeBatch();
    return ((performance.now() - startMs) * 1e6) / (batches * BATCH);
  });
  check(encoder.output());
  return times.sort((a, b) => a - b)[ROUNDS >> 1];
}

/** Each run starts with an empty young generation, and is too short to fill it. */
function garbagePerOrder(encoder: Encoder): number {
  const batches = 5;
  const youngBytes = () =>
    getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_used_size ?? NaN;
  const runs = Array.from({ length: ROUNDS }, () => {
    assert(globalThis.gc, 'Run with --expose-gc');
    globalThis.gc({ type: 'minor' });
    const [first, second] = [youngBytes(), youngBytes()];
    for (let i = 0; i < batches; i++) encoder.encodeBatch();
    const costOfLooking = second - first;
    return (youngBytes() - second - costOfLooking) / (batches * BATCH);
  });
  return Math.max(0, runs.sort((a, b) => a - b)[ROUNDS >> 1]);
}

function check(output: Buffer): void {
  const parser = new Parser(() => assert.fail('An encoder wrote a garbled message'));
  parser.append(output);
  let last: FixMessage | undefined;
  for (let message; (message = parser.next());) last = message;
  assert.deepEqual(new Map([...EXPECTED.keys()].map((tag) => [tag, last?.get(tag)])), EXPECTED);
}

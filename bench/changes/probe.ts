// A process of its own that fills a gateway with working orders, and then times an order every millisecond.
import { once } from 'node:events';
import WebSocket from 'ws';
import { Side } from '../../gateway/wire/codes.js';
import { ProtoWriter } from '../../gateway/wire/proto-writer.js';
import { LOGINS } from '../core/scenario.js';
import { randomFrom, writeNewOrder } from '../requests.js';
import type { Quoted } from '../sockets/flow.js';
import { RawSocket } from '../sockets/raw-socket.js';

export interface ProbeJob {
  url: string;
  instruments: Quoted[];
  accounts: number;
  workingOrders: number;
}

const ORDERS_PER_FRAME = 1000;
const MOST_PROBES = 600_000;

const [job] = (await once(process, 'message')) as [ProbeJob];
const out = new ProtoWriter();
const random = randomFrom(368);

/** One that rests, or with a nano more, one that is off its tick. */
function writeOrder(id: number, login: number, offNanos: number): void {
  const { id: instrumentId, tickNanos, middleNanos } = job.instruments[random(job.instruments.length)];
  const side = random(2) === 0 ? Side.Buy : Side.Sell;
  const priceNanos = middleNanos + (side === Side.Buy ? -1 : 1) * (1 + random(100)) * tickNanos + offNanos;
  const accountId = login + LOGINS * random(job.accounts / LOGINS);
  writeNewOrder(out, id, { accountId, instrumentId, side, quantity: 1, priceNanos });
}

const holder = new WebSocket(`${job.url}/v1/orders`, { headers: { authorization: 'Bearer router1' } });
await once(holder, 'message');
for (let id = 1; id <= job.workingOrders; id++) {
  writeOrder(id, 1, 0);
  if (id % ORDERS_PER_FRAME > 0) continue;
  holder.send(Buffer.from(out.take()));
  await once(holder, 'message');
}

// The probe makes little garbage, as a collection here would look like a stall of the gateway.
const prober = new RawSocket(job.url, 'router2');
await prober.opened();
const sentMs = new Float64Array(MOST_PROBES);
let [sent, answered, worstMs] = [0, 0, 0];
prober.onMessage = (bytes, start, end) => {
  // Each verdict is a report of under 128 bytes that starts with its sequence. News of instruments has none.
  for (let report = start; report < end && bytes[report + 2] === 0x08; report += 2 + bytes[report + 1])
    worstMs = Math.max(worstMs, performance.now() - sentMs[answered++]);
};
const frame = Buffer.alloc(128).fill(0x82, 0, 1);
setInterval(() => {
  if (sent === MOST_PROBES) process.exit(1);
  writeOrder(sent + 1, 2, 1);
  const request = out.take();
  frame[1] = 0x80 | request.length;
  frame.set(request, 6);
  sentMs[sent++] = performance.now();
  prober.write(Buffer.from(frame.subarray(0, 6 + request.length)));
}, 1);

// Each message asks for the worst wait since the one before. An order that is still unanswered counts too.
process.on('message', () => {
  process.send?.(answered < sent ? Math.max(worstMs, performance.now() - sentMs[answered]) : worstMs);
  worstMs = 0;
});
process.on('disconnect', () => process.exit());
process.send?.(0);

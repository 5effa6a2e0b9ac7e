import { setTimeout as sleep } from 'node:timers/promises';
import { Backlog } from '../../gateway/market-data/live/backlog.js';
import { LiveSession } from '../../gateway/market-data/live/session.js';
import { BUILT_IN_PRODUCTS } from '../../gateway/rulebook/products.js';
import { median } from '../percentiles.js';
import { metric } from '../sockets/measures.js';
import type { Processes } from '../sockets/processes.js';
import { MOCK_KEY } from './mock-vendor.js';
import { opening, RECORDS_A_TRADE, tape } from './stream.js';

const RECORDS_A_CHUNK = 800;
const ARRIVING_PER_SECOND = 100_000;
/** A generator that kept to a schedule would fill one core, and its own stalls would be the p99. */
const ORDERS = { pace: 'round trip', requests: 40_000, answer: 'verdict' } as const;

/** All that the feed's thread does with bytes in hand: reading, naming, translating and conflating. */
export function decodedPerSecond(): number {
  const backlog = new Backlog();
  const settings = { key: MOCK_KEY, products: BUILT_IN_PRODUCTS, calendar: {} };
  const session = new LiveSession(settings, { write() {}, warn() {}, emit: (event) => backlog.add(event) });
  session.receive(Buffer.concat([Buffer.from('success=1\n'), opening()]));
  const [chunk, chunks] = [tape(RECORDS_A_CHUNK), 2500];
  const rates = Array.from({ length: 5 }, () => {
    const startMs = performance.now();
    for (let count = 0; count < chunks; count++) {
      session.receive(chunk);
      const events = backlog.take(Infinity).length;
      if (events !== RECORDS_A_CHUNK / RECORDS_A_TRADE + 4) throw new Error(`a chunk gave ${events} events`);
    }
    return (1000 * chunks * RECORDS_A_CHUNK) / (performance.now() - startMs);
  });
  return median(rates);
}

/** One gateway under a steady flow of orders, with its vendor quiet and busy in turns. */
export async function underFeed(all: Processes) {
  const vendor = await all.vendor(ARRIVING_PER_SECOND);
  const databento = { host: '127.0.0.1', port: Number(new URL(vendor.url).port), keyEnv: 'BENCH_KEY' };
  process.env.BENCH_KEY = MOCK_KEY;
  const gateway = await all.gateway(all.configure({ feed: { staleAfterMs: 3_600_000, databento } }));
  for (let tries = 0; (await metric(gateway, 'feed_up')) !== 1; tries++) {
    if (tries === 500) throw new Error('the feed did not come up');
    await sleep(10);
  }
  const turn = async () => {
    const [before, startMs] = [await metric(gateway, 'feed_records_total'), performance.now()];
    const { latency } = await all.load(gateway, ORDERS);
    const perSecond = (1000 * ((await metric(gateway, 'feed_records_total')) - before)) / (performance.now() - startMs);
    vendor.child.kill('SIGUSR2');
    return { p50Ns: latency?.p50Ns ?? NaN, p99Ns: latency?.p99Ns ?? NaN, perSecond };
  };
  const rounds: Record<'quiet' | 'busy', Awaited<ReturnType<typeof turn>>>[] = [];
  for (let round = 0; round < 6; round++) rounds.push({ quiet: await turn(), busy: await turn() });
  await all.kill(gateway, vendor);
  const middle = (which: 'quiet' | 'busy', rest = rounds.slice(1)) => ({
    p50Ns: median(rest.map((each) => each[which].p50Ns)),
    p99Ns: median(rest.map((each) => each[which].p99Ns)),
    perSecond: median(rest.map((each) => each[which].perSecond)),
  });
  const [quiet, busy] = [middle('quiet'), middle('busy')];
  if (busy.perSecond < 0.95 * ARRIVING_PER_SECOND) throw new Error(`only ${busy.perSecond} records a second arrived`);
  return { quiet, busy, p99OverQuiet: busy.p99Ns / quiet.p99Ns };
}

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { WITHOUT_GLOBEX_CHECKS } from '../core/scenario.js';
import { median, type Percentiles } from '../percentiles.js';
import type { Job, Outcome } from './load.js';
import type { Processes, Running } from './processes.js';

type Work = Omit<Job, 'url' | 'instruments' | 'answer'>;

const ROUND_TRIPS: Work = { pace: 'round trip', requests: 20_000 };
const PIPELINED: Work = { pace: { requestsPerFrame: 1 }, requests: 500_000 };
const BATCHED: Work = { pace: { requestsPerFrame: 100 }, requests: 1_000_000 };
const OPEN_LOOP_RATE = 50_000;
const OPEN_LOOP: Work = { pace: { perSecond: OPEN_LOOP_RATE }, requests: 4 * OPEN_LOOP_RATE };

const p50 = ({ latency }: Outcome): number => latency?.p50Ns ?? NaN;

export async function metric({ admin }: Running, series: string): Promise<number> {
  const lines = (await (await fetch(`${admin}/metrics`)).text()).split('\n');
  return Number(lines.find((line) => line.startsWith(`tickgate_${series} `))?.split(' ')[1]);
}

/** What an open console's front page asks for, at most once a second. */
async function pollAsConsole({ admin }: Running): Promise<void> {
  for (const path of ['/v1/status', '/v1/accounts?limit=50', '/v1/rejections?limit=6', '/v1/history?limit=10']) {
    const response = await fetch(admin + path, { headers: { authorization: 'Bearer viewer' } });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    await response.arrayBuffer();
  }
}

/** A gateway and its floor take turns, after a round to warm both. Each figure is the median over the rounds. */
async function inTurns(
  all: Processes,
  work: Work,
  rounds: number,
  gateway: Running,
  floor: Running,
  answer: Job['answer'],
  figure: (outcome: Outcome) => number,
  floorAnswer: Job['answer'] = 'echo',
) {
  const pairs: Outcome[][] = [];
  for (let round = 0; round <= rounds; round++) {
    pairs.push([await all.load(gateway, { ...work, answer }), await all.load(floor, { ...work, answer: floorAnswer })]);
  }
  const of = (pick: (pair: Outcome[]) => number): number => median(pairs.slice(1).map(pick));
  return {
    gateway: of(([own]) => figure(own)),
    floor: of(([, other]) => figure(other)),
    ratio: of(([own, other]) => figure(own) / figure(other)),
    generatorBusy: of(([own]) => own.generatorBusy),
    floorGeneratorBusy: of(([, other]) => other.generatorBusy),
  };
}

export async function againstEcho(all: Processes, rounds: number) {
  const echo = await all.peer('echo');
  await all.load(echo, { ...ROUND_TRIPS, answer: 'echo' });
  const gateway = await all.gateway();
  const firstOrdersNs = p50(await all.load(gateway, { pace: 'round trip', requests: 1000, answer: 'verdict' }));
  const roundTrip = await inTurns(all, ROUND_TRIPS, rounds, gateway, echo, 'verdict', p50);
  const pipelined = await inTurns(all, PIPELINED, rounds, gateway, echo, 'verdict', ({ perSecond }) => perSecond);
  await all.kill(echo, gateway);
  return { roundTrip, pipelined, firstOrdersNs, firstOrdersOverSteady: firstOrdersNs / roundTrip.gateway };
}

/** Frames of 100 requests, through this gateway and through the one built in the folder. */
export async function batchedAgainst(all: Processes, folder: string) {
  const gateway = await all.gateway();
  const other = await all.gateway(all.configure(WITHOUT_GLOBEX_CHECKS), {
    main: join(folder, 'dist/gateway/cli/main.js'),
  });
  const result = await inTurns(all, BATCHED, 5, gateway, other, 'verdict', ({ perSecond }) => perSecond, 'verdict');
  await all.kill(gateway, other);
  return result;
}

/** The `ws` listener in turns with uWebSockets.js, both with TLS. */
export async function fallbackAgainstNative(all: Processes) {
  const listen = { orders: '127.0.0.1:0', admin: '127.0.0.1:0', tls: await all.certificate() };
  const fallback = await all.gateway(all.configure({ listen }), { env: { UWS_USE_FALLBACK: '1' } });
  const native = await all.gateway(all.configure({ listen }));
  const compare = (work: Work, figure: (outcome: Outcome) => number) =>
    inTurns(all, work, 3, fallback, native, 'verdict', figure, 'verdict');
  const result = {
    roundTrip: await compare({ ...ROUND_TRIPS, requests: 10_000 }, p50),
    pipelined: await compare({ ...PIPELINED, requests: 200_000 }, ({ perSecond }) => perSecond),
    batched: await compare(BATCHED, ({ perSecond }) => perSecond),
  };
  await all.kill(fallback, native);
  return result;
}

/** From the router through the gateway to a venue in another process, and its answer back. */
export async function againstRelay(all: Processes) {
  const [venue, mirror] = [await all.venue(), await all.peer('mirror')];
  const relay = await all.peer('relay', mirror.url);
  const gateway = await all.gateway(all.configure({ venue: { kind: 'websocket', url: venue.url } }));
  const result = await inTurns(all, { ...ROUND_TRIPS, requests: 22_000 }, 2, gateway, relay, 'execution', p50);
  await all.kill(gateway, relay, venue, mirror);
  return result;
}

export async function withFsync(all: Processes) {
  const gateway = await all.gateway(all.configure({ durability: 'fsync' }));
  const roundTripNs = p50(await all.load(gateway, { pace: 'round trip', requests: 2000, answer: 'verdict' }));
  const { perSecond } = await all.load(gateway, { ...BATCHED, answer: 'verdict' });
  await all.kill(gateway);
  return { roundTripNs, batchedPerSecond: perSecond };
}

export type Waits = Percentiles & { usualWorstNs: number };

const waitsOf = ({ latency, usualWorstNs }: Outcome): Waits => ({ ...latency, usualWorstNs }) as Waits;

/** Open-loop latency: of an echo, and of the gateway undisturbed, scraped, watched by ten consoles, and snapshotting. */
export async function underLoad(all: Processes) {
  const measure = async (settings: object, meanwhile: (gateway: Running) => unknown): Promise<[Waits, number]> => {
    const gateway = await all.gateway(all.configure(settings));
    const load = (work: Work): Promise<Outcome> =>
      repeatDuring(all.load(gateway, { ...work, answer: 'verdict' }), 100, () => meanwhile(gateway));
    await load({ ...OPEN_LOOP, requests: 3 * OPEN_LOOP_RATE });
    const before = await metric(gateway, 'snapshots_total{outcome="written"}');
    const waits = waitsOf(await load(OPEN_LOOP));
    const snapshots = (await metric(gateway, 'snapshots_total{outcome="written"}')) - before;
    await all.kill(gateway);
    return [waits, snapshots];
  };
  const [quiet] = await measure({}, () => {});
  const [scraped] = await measure({}, (gateway) => metric(gateway, 'ready'));
  const [watched] = await measure({}, pollAsConsole);
  const [snapshotting, snapshots] = await measure({ journal: { segmentMegabytes: 1 } }, () => {});
  if (!(snapshots > 0)) throw new Error('no snapshot was written under load');
  const floor = await all.peer('echo');
  const echo = waitsOf(await all.load(floor, { ...OPEN_LOOP, answer: 'echo' }));
  await all.kill(floor);
  return { echo, quiet, scraped, watched, snapshotting };
}

/** 20 million new orders and their cancels in batched frames, scraped once a second; then kill -9 and a restart. */
export async function endurance(all: Processes) {
  const config = all.configure({ journal: { retainDays: 1e-9 } });
  const gateway = await all.gateway(config);
  const residentBytes: number[] = [];
  const requests = 40_000_000;
  const { perSecond, generatorBusy } = await repeatDuring(
    all.load(gateway, { ...BATCHED, requests, answer: 'verdict' }),
    1000,
    async () => residentBytes.push(await metric(gateway, 'resident_memory_bytes')),
  );
  const workingOrders = await metric(gateway, 'table_rows{table="orders"}');
  await all.kill(gateway);
  const startMs = performance.now();
  const restarted = await all.serve(config);
  const restartMs = performance.now() - startMs;
  if ((await metric(restarted, 'table_rows{table="orders"}')) !== workingOrders)
    throw new Error('the restart lost orders');
  await all.kill(restarted);
  const half = residentBytes.length >> 1;
  const memoryLateOverEarly = Math.max(...residentBytes.slice(half)) / Math.max(...residentBytes.slice(0, half));
  return { requests, batchedPerSecond: perSecond, generatorBusy, residentBytes, memoryLateOverEarly, restartMs };
}

async function repeatDuring<T>(work: Promise<T>, everyMs: number, action: () => unknown): Promise<T> {
  const done = work.then(() => true);
  while (!(await Promise.race([done, sleep(everyMs, false)]))) await action();
  return work;
}

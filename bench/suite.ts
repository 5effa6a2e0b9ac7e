// The whole suite. docs/performance.md explains each measure.
import { availableParallelism, cpus } from 'node:os';
import { builtCommit } from '../tools/built-commit.js';
import { duringChanges } from './changes/measures.js';
import { compare, garbage, latencies, plainRun, tenfold, warmRun } from './core/measures.js';
import { STANDARD } from './core/scenario.js';
import { stages } from './core/stages.js';
import { transitions } from './core/transitions.js';
import { decodedPerSecond, underFeed } from './feed/measures.js';
import { measureFix } from './fix.js';
import { BASELINE, warmRunOf } from './other-builds.js';
import {
  againstEcho,
  againstRelay,
  batchedAgainst,
  endurance,
  fallbackAgainstNative,
  underLoad,
  withFsync,
} from './sockets/measures.js';
import { Processes } from './sockets/processes.js';
import { sparse } from './sparse/measures.js';

const GARBAGE_ORDERS = 10_000_000;

export async function step<T>(name: string, measure: () => T | Promise<T>): Promise<T> {
  console.error(`${(performance.now() / 1000).toFixed(0).padStart(4)} s  ${name}`);
  return measure();
}

async function measureCore(baseline: string) {
  const run = await step('warming up', () => warmRun());
  const allocation = await step(
    'garbage over 10 million orders',
    () => (garbage(run, 500_000), garbage(run, GARBAGE_ORDERS)),
  );
  const { order, cancel, replace } = await step('each request timed on its own', () => latencies(run, 1_000_000));
  const old = await step(`against ${BASELINE}`, async () =>
    compare(run, 50_000, await warmRunOf(baseline), 50_000, 15),
  );
  const plain = await step('against the plain version', () => compare(run, 50_000, plainRun(), 4000, 5));
  const scale = await step('at ten times the size', () => compare(run, 50_000, warmRun(tenfold(STANDARD)), 50_000, 7));
  const depth = await step('with a million working orders', () => {
    const [shallow, deep] = [1000, 1_000_000].map((workingOrders) => warmRun({ ...STANDARD, workingOrders }));
    return compare(shallow, 50_000, deep, 50_000, 7);
  });
  return {
    ...order,
    ...allocation,
    speedupOverBaseline: old.order,
    speedupOverPlain: plain.order,
    cancel,
    replace,
    tenfoldCost: scale,
    millionOrdersCost: depth,
  };
}

async function measureSparse(baseline: string) {
  const sparseByRate = await step('at steady rates from a socket', () => sparse(baseline));
  const { sleeping, busy } = sparseByRate[1000];
  return { sparse: { ...sleeping, busyP50Ns: busy.p50Ns, busyP99Ns: busy.p99Ns }, sparseByRate };
}

async function measureSockets(all: Processes, baseline: string) {
  const echo = await step('sockets, against an echo', () => againstEcho(all, 3));
  return {
    roundTripOverEcho: echo.roundTrip.ratio,
    throughputOverEcho: echo.pipelined.ratio,
    ...echo,
    batchedOverBaseline: await step(`batched, against ${BASELINE}`, () => batchedAgainst(all, baseline)),
    throughVenue: await step('through a separate venue', () => againstRelay(all)),
    fsync: await step('with fsync', () => withFsync(all)),
    fallback: await step('the ws listener, with TLS', () => fallbackAgainstNative(all)),
    changes: await step('reloads, limit changes and the day roll', () => duringChanges(all)),
    underLoad: await step('open loop, with scrapes and snapshots', () => underLoad(all)),
    underFeed: await step('with a busy market data feed', () => underFeed(all)),
    endurance: await step('20 million orders, then a restart', () => endurance(all)),
  };
}

export async function measureAll() {
  const baseline = await step(`building ${BASELINE}`, () => builtCommit(BASELINE));
  const hotPath = await measureCore(baseline);
  const inProcess = {
    stages: await step('stages', stages),
    market: await step('market transitions', transitions),
    fix: await step('the FIX encoder', measureFix),
    dbnRecordsPerSecond: await step('decoding market data', decodedPerSecond),
  };
  // The workloads are large, and collecting them later would take a core from the socket runs.
  globalThis.gc?.();
  const atRates = await measureSparse(baseline);
  const all = new Processes();
  try {
    const machine = { cpu: cpus()[0].model, cores: availableParallelism(), node: process.version };
    return { machine, hotPath, ...inProcess, ...atRates, socket: await measureSockets(all, baseline) };
  } finally {
    await all.close();
  }
}

export type Results = Awaited<ReturnType<typeof measureAll>>;

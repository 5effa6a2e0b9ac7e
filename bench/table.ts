import type { Results } from './suite.js';
import type { Stall } from './changes/measures.js';
import { BASELINE } from './other-builds.js';
import type { Percentiles } from './percentiles.js';
import type { Waits } from './sockets/measures.js';
import type { AtRate, Rate } from './sparse/measures.js';

/** What was measured, the figure, and where there is a target, that and whether it was met. */
type Row = [measure: string, figure: string, target?: string, met?: boolean];

function time(ns: number): string {
  if (ns < 10_000) return `${ns.toFixed(0)} ns`;
  return ns < 1e6 ? `${(ns / 1e3).toFixed(0)} us` : `${(ns / 1e6).toFixed(1)} ms`;
}

const times = (ratio: number): string => `${ratio.toFixed(2)} x`;
const rate = (perSecond: number): string => `${(perSecond / 1e6).toFixed(2)} M/s`;
const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
const spread = ({ p50Ns, p99Ns, p999Ns, maxNs }: Percentiles): string =>
  [p50Ns, p99Ns, p999Ns, maxNs].map(time).join(' / ');

function coreRows({ hotPath: hot, stages, market, fix }: Results): Row[] {
  const slowestMs = Math.max(market.haltMs, market.ladderStepMs);
  return [
    ['new order, p50', time(hot.p50Ns), '<= 250 ns', hot.p50Ns <= 250],
    ['new order, p99', time(hot.p99Ns), '<= 600 ns', hot.p99Ns <= 600],
    [`faster than ${BASELINE}`, times(hot.speedupOverBaseline), '>= 3.5', hot.speedupOverBaseline >= 3.5],
    ['new order, p99.9 / max', `${time(hot.p999Ns)} / ${time(hot.maxNs)}`],
    ['cancel, p50 / p99 / p99.9 / max', spread(hot.cancel)],
    ['replace, the same', spread(hot.replace)],
    ['faster than the plain version', times(hot.speedupOverPlain), '>= 10', hot.speedupOverPlain >= 10],
    ['garbage an order', `${hot.bytesPerOrder.toFixed(2)} bytes`, '< 1', hot.bytesPerOrder < 1],
    ['collections in 10 million orders', String(hot.collections), '0', hot.collections === 0],
    [
      'ten times the size: order / any request',
      `${times(hot.tenfoldCost.order)} / ${times(hot.tenfoldCost.request)}`,
      '<= 1.5',
      hot.tenfoldCost.order <= 1.5,
    ],
    [
      'a million working, over a thousand',
      `${times(hot.millionOrdersCost.order)} / ${times(hot.millionOrdersCost.request)}`,
      '<= 2',
      hot.millionOrdersCost.order <= 2,
    ],
    ['stage: read in place / by protobufjs', `${time(stages.readInPlaceNs)} / ${time(stages.protobufjsDecodeNs)}`],
    ['stage: bytes in to verdict out, rejected', time(stages.rejectedNs), '< 1000 ns', stages.rejectedNs < 1000],
    ['stage: the same, forwarded', time(stages.forwardedNs), '< 1000 ns', stages.forwardedNs < 1000],
    ['stage: forwarded, in frames of 100', time(stages.batchedNs)],
    [
      `halt / ladder step, ${market.instruments} instruments`,
      `${time(market.haltMs * 1e6)} / ${time(market.ladderStepMs * 1e6)}`,
      '< 1 ms',
      slowestMs < 1,
    ],
    ['telling the routers of it', time(market.announceMs * 1e6)],
    ['a quote / a trade', `${time(market.quoteNs)} / ${time(market.tradeNs)}`],
    [
      'FIX order encoded / by jspurefix',
      `${time(fix.encodeNs)} / ${time(fix.peerEncodeNs)}, ${fix.bytesPerOrder.toFixed(2)} bytes`,
    ],
  ];
}

function sparseRows({ sparseByRate }: Results): Row[] {
  const row = (name: string, way: keyof AtRate, perSecond: Rate, [p50, p99]: number[] = []): Row => {
    const { p50Ns, p99Ns } = sparseByRate[perSecond][way];
    const figure = `${time(p50Ns)} / ${time(p99Ns)}`;
    if (perSecond !== 1000 || p50 === undefined) return [name, figure];
    return [name, figure, `${p50 / 1000} / ${p99 / 1000} us`, p50Ns <= p50 && p99Ns <= p99];
  };
  return ([100, 1000, 10_000] as const).flatMap((perSecond) => [
    row(`at ${perSecond} a second, p50 / p99`, 'sleeping', perSecond, [2500, 12_000]),
    row('  with polling: busy', 'busy', perSecond, [1000, 3000]),
    row(`  of ${BASELINE}`, 'baseline', perSecond),
  ]);
}

function openLoopRows({ echo, quiet, scraped, watched, snapshotting }: Results['socket']['underLoad']): Row[] {
  const disturbed = (by: string, waits: Waits): Row[] => [
    [`  with ${by}`, spread(waits)],
    ['    usual worst wait', time(waits.usualWorstNs), '+ 3 ms', waits.usualWorstNs <= quiet.usualWorstNs + 3e6],
  ];
  return [
    ['open loop, p50 / p99 / p99.9 / max', spread(quiet)],
    ['    usual worst wait in 200 ms / the echo', `${time(quiet.usualWorstNs)} / ${time(echo.usualWorstNs)}`],
    ['  of the echo', spread(echo)],
    ...disturbed('ten scrapes a second', scraped),
    ...disturbed('ten consoles', watched),
    ...disturbed('one snapshot after another', snapshotting),
  ];
}

function socketRows({ socket }: Results): Row[] {
  const { roundTrip, pipelined, throughVenue, fsync, underLoad, endurance, firstOrdersOverSteady } = socket;
  const batched = socket.batchedOverBaseline;
  return [
    [
      'round trip / echo',
      `${time(roundTrip.gateway)} / ${time(roundTrip.floor)} = ${times(roundTrip.ratio)}`,
      '<= 1.2',
      roundTrip.ratio <= 1.2,
    ],
    [
      'pipelined frames / echo',
      `${rate(pipelined.gateway)} / ${rate(pipelined.floor)} = ${times(pipelined.ratio)}`,
      '>= 0.5',
      pipelined.ratio >= 0.5,
    ],
    [
      `batched requests / ${BASELINE}`,
      `${rate(batched.gateway)} / ${rate(batched.floor)} = ${times(batched.ratio)}`,
      '>= 2',
      batched.ratio >= 2,
    ],
    ['batched, over 40 million', rate(endurance.batchedPerSecond), '> 1 M/s', endurance.batchedPerSecond > 1e6],
    [
      "generator's core: pipelined / echo / batched",
      [pipelined.generatorBusy, pipelined.floorGeneratorBusy, endurance.generatorBusy].map(percent).join(' / '),
    ],
    ['first 1,000 orders, over steady', times(firstOrdersOverSteady), '<= 2', firstOrdersOverSteady <= 2],
    [
      'through a venue / a bare relay',
      `${time(throughVenue.gateway)} / ${time(throughVenue.floor)} = ${times(throughVenue.ratio)}`,
    ],
    ['fsync: round trip, batched', `${time(fsync.roundTripNs)}, ${rate(fsync.batchedPerSecond)}`],
    ...openLoopRows(underLoad),
    [
      'memory: last 10 million orders over first',
      times(endurance.memoryLateOverEarly),
      'flat',
      endurance.memoryLateOverEarly < 1.1,
    ],
    ['restart after kill -9', time(endurance.restartMs * 1e6), '< 5 s', endurance.restartMs < 5000],
  ];
}

function fallbackRows({ socket: { fallback } }: Results): Row[] {
  const row = (
    name: string,
    { gateway, floor, ratio }: typeof fallback.batched,
    show: (value: number) => string,
  ): Row => [`ws / uWebSockets.js, TLS: ${name}`, `${show(gateway)} / ${show(floor)} = ${times(ratio)}`];
  return [
    row('round trip', fallback.roundTrip, time),
    row('pipelined', fallback.pipelined, rate),
    row('batched', fallback.batched, rate),
  ];
}

function changeRows({ socket: { changes } }: Results): Row[] {
  const row = (name: string, { usualMs, worstMs, tookMs }: Stall): Row => [
    `  ${name}`,
    [usualMs, worstMs, tookMs].map((ms) => time(ms * 1e6)).join(' / '),
    '< 10 ms',
    worstMs < 10,
  ];
  return [
    ['worst wait: median / highest / change took', ''],
    row('with no change', changes.quiet),
    row('a reload that changes nothing', changes.reloadUnchanged),
    row('a reload that changes every account', changes.reloadAllChanged),
    row('--only references', changes.references),
    row('--only positions, all changed', changes.positions),
    row('a change of one limit', changes.limitChange),
    row("a change of an account's owner", changes.ownerChange),
    row('the day roll', changes.dayRoll),
  ];
}

function feedRows({ dbnRecordsPerSecond, socket: { underFeed } }: Results): Row[] {
  const { quiet, busy, p99OverQuiet } = underFeed;
  return [
    ['market data records decoded', rate(dbnRecordsPerSecond), '>= 2 M/s', dbnRecordsPerSecond >= 2e6],
    ['round trip p50: busy feed / quiet', `${time(busy.p50Ns)} / ${time(quiet.p50Ns)}`],
    ['round trip p99: the same', `${time(busy.p99Ns)} / ${time(quiet.p99Ns)} = ${times(p99OverQuiet)}`],
  ];
}

export function printTable(results: Results): void {
  const { cpu, cores, node } = results.machine;
  console.log(`\n${cpu}, ${cores} cores, Node ${node}\n`);
  for (const [measure, figure, target, met] of [
    ...coreRows(results),
    ...sparseRows(results),
    ...socketRows(results),
    ...fallbackRows(results),
    ...changeRows(results),
    ...feedRows(results),
  ]) {
    console.log(
      `${measure.padEnd(46)}${figure.padEnd(40)}${target ? `${target.padEnd(13)}${met ? 'met' : 'MISSED'}` : ''}`.trimEnd(),
    );
  }
}

// Why things are halted. The causes are separate: lifting one does not lift another.
import { lastLimitNanos } from '../rulebook/band.js';
import type { Future, Lock } from './contracts.js';
import type { Family, MarketState } from './state.js';

export function manualHalts({ halts }: MarketState, ...names: (string | undefined)[]): string[] {
  return names.flatMap((name) => halts.get(name ?? '')?.map((source) => `${name} halted by the ${source}`) ?? []);
}

/** A micro is halted with its E-mini, as a whole and month by month. */
export function haltsOf(state: MarketState, family: Family, future: Future): string[] {
  const own = haltsWithin(state, family, future);
  if (state.phases.get(future.outright.symbol) === 'halted')
    own.push(`${future.outright.symbol} halted by the exchange`);
  return family.leader ? [...new Set([...own, ...haltsWithin(state, family.leader, future)])] : own;
}

function haltsWithin(state: MarketState, family: Family, { outright }: Future): string[] {
  const { ladder, dynamicHalts, openingLock } = family.day;
  if (state.halts.size === 0 && !(ladder.stockHalt ?? ladder.haltEndsMs ?? dynamicHalts ?? openingLock)) return [];
  const lead = family.strips[0].futures.find((future) => future.outright.parts.month === outright.parts.month);
  const names = [...new Set([family.head.code, outright.product.code, lead?.outright.symbol, outright.symbol])];
  const causes = manualHalts(state, ...names);
  if (ladder.stockHalt !== undefined) causes.push(`Level ${ladder.stockHalt} regulatory halt`);
  if (ladder.haltEndsMs !== undefined) causes.push('limit offered at the end of the observation interval');
  if (names.some((name) => dynamicHalts?.[name ?? ''] !== undefined)) causes.push('dynamic limit breached');
  if (openingLock === 'halted') causes.push('locked at a limit before the open');
  return causes;
}

/** At or below the lower limit in force, or said to be by the exchange. */
export function isLimitOffered({ outright: { row, tickNanos }, lock, today }: Future): boolean {
  if (lock?.lowTicks === row.lowTicks) return true;
  if (row.hasReference) return row.askNanos <= row.lowTicks * tickNanos;
  // 36202.I.5: whatever the evening's limit turns out to be, it is not below today's last.
  return row.askNanos <= lastLimitNanos(today);
}

export function isLimitBid({ outright: { row, tickNanos }, lock }: Future): boolean {
  if (lock?.highTicks === row.highTicks) return true;
  return row.hasReference && row.bidNanos >= row.highTicks * tickNanos;
}

export function lockOf(
  { outright: { row } }: Future,
  bid: boolean,
  offered: boolean,
  declared: boolean,
): Lock | undefined {
  if (!bid && !offered) return undefined;
  return {
    lowTicks: offered ? row.lowTicks : undefined,
    highTicks: bid ? row.highTicks : undefined,
    declared,
  };
}

// The ladder of lower limits, as pure steps from one state to the next. Both regimes use it, with their own timings.
import { MINUTE_MS } from './dates.js';

export const LAST_LEVEL = 2;

export const LADDER_TIMINGS = {
  daily: { observationMs: 2 * MINUTE_MS, haltMs: 2 * MINUTE_MS },
  quarterly: { observationMs: 10 * MINUTE_MS, haltMs: 2 * MINUTE_MS },
};

type Timings = (typeof LADDER_TIMINGS)['daily'];

/** This is stored, so its keys keep their meaning. */
export interface Ladder {
  /** Which limit is in force, from 0. It never steps back within a day. */
  level: number;
  observation?: { endsMs: number; offered: boolean };
  haltEndsMs?: number;
  /** The level of a stock market halt that has not been lifted. */
  stockHalt?: number;
}

/** Takes note of whether the primary month is limit offered, which starts an observation if there is a further limit. */
export function observe(ladder: Ladder, offered: boolean, nowMs: number, timings: Timings): Ladder {
  const { level, observation, haltEndsMs, stockHalt } = ladder;
  if (observation)
    return observation.offered === offered ? ladder : { ...ladder, observation: { ...observation, offered } };
  if (!offered || level === LAST_LEVEL || haltEndsMs !== undefined || stockHalt !== undefined) return ladder;
  return { ...ladder, observation: { endsMs: nowMs + timings.observationMs, offered } };
}

/** 36202.I.3: the next limit applies after an observation either way, but after a halt if it ends limit offered. */
export function runOut(ladder: Ladder, nowMs: number, timings: Timings): Ladder {
  const { level, observation, haltEndsMs = Infinity } = ladder;
  if (haltEndsMs <= nowMs) return { ...ladder, haltEndsMs: undefined };
  if (observation === undefined || observation.endsMs > nowMs) return ladder;
  const halt = observation.offered ? observation.endsMs + timings.haltMs : undefined;
  return runOut({ ...ladder, level: level + 1, observation: undefined, haltEndsMs: halt }, nowMs, timings);
}

/** Retires the limits before a level. An observation of one of them lapses, and a running halt runs out. */
export function stepTo(ladder: Ladder, level: number): Ladder {
  return level > ladder.level ? { ...ladder, level, observation: undefined } : ladder;
}

/** 36202.I.3.a. Each level of stock market halt retires the limit that matches it. */
export function haltWithStocks(ladder: Ladder, level: number): Ladder {
  return { ...stepTo(ladder, Math.min(level, LAST_LEVEL)), stockHalt: Math.max(level, ladder.stockHalt ?? 0) };
}

/** Level 3 lasts the rest of the day. */
export function resumeWithStocks(ladder: Ladder): Ladder {
  return ladder.stockHalt === 3 ? ladder : { ...ladder, stockHalt: undefined };
}

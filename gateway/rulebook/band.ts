import type { Window } from './calendar.js';
import { LAST_LEVEL } from './ladder.js';
import type { DayLimits, Offset } from './limits.js';
import type { Product } from './products.js';

export interface LimitSource {
  name: string;
  /** Empty for a limit of the gateway's own. */
  rule: string;
}

export interface Limit extends LimitSource {
  nanos: number;
  isEstimate?: boolean;
}

/** A side without a limit is absent. */
export interface Band {
  lower?: Limit;
  upper?: Limit;
}

const PARAGRAPHS = { closed: '2', preOpen: '2', overnight: '2', regular: '3', late: '4', evening: '5' };

/** Chapter 368 has only the quarterly limits, in unnumbered paragraphs. Its daily ones are those of its micro. */
export function ruleOf({ chapter, regime }: Product, paragraph: string): string {
  if (regime === 'quarterly') return '36802.I';
  return chapter === '' ? '' : `${chapter === '368' ? '382' : chapter}02.I.${paragraph}`;
}

/** The quarterly regime keeps its ladder until the close. */
export function windowFor(product: Product, window: Window): Window {
  return product.regime === 'quarterly' && (window === 'late' || window === 'evening') ? 'regular' : window;
}

/** The windows that have limits of their own. */
export type Part = Exclude<Window, 'closed' | 'preOpen'>;

export function partOf(product: Product, window: Window): Part {
  const own = windowFor(product, window);
  return own === 'closed' || own === 'preOpen' ? 'overnight' : own;
}

export function hasUpperLimit(window: Window): boolean {
  return window !== 'regular' && window !== 'late';
}

/** The bottom of the day's ladder. Without the day's limits it is NaN, which no price is at or below. */
export function lastLimitNanos(day: DayLimits | undefined): number {
  return day === undefined ? NaN : day.baseNanos - day.ladder[LAST_LEVEL].nanos;
}

/** An outright's band, or nothing without the references that the window needs. `next` is the next trading day's. */
export function bandOf(
  product: Product,
  window: Window,
  level: number,
  today?: DayLimits,
  next?: DayLimits,
): Band | undefined {
  if (today === undefined) return undefined;
  const rule = ruleOf(product, PARAGRAPHS[window]);
  const limit = ({ baseNanos }: DayLimits, sign: number, offset: Offset): Limit => ({
    nanos: baseNanos + sign * offset.nanos,
    name: `${offset.name} limit`,
    rule,
    ...(offset.isEstimate && { isEstimate: true }),
  });
  const around = (day: DayLimits) => ({ lower: limit(day, -1, day.overnight), upper: limit(day, 1, day.overnight) });
  const last = limit(today, -1, today.ladder[LAST_LEVEL]);
  if (window === 'regular') return { lower: limit(today, -1, today.ladder[level]) };
  if (window === 'late') return { lower: last };
  if (window !== 'evening') return around(today);
  if (next === undefined) return undefined;
  // 36202.I.5: the evening band cannot undercut today's 20% limit.
  const { lower, upper } = around(next);
  return { lower: lower.nanos < last.nanos ? last : lower, upper };
}

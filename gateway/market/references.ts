import type { Part } from '../rulebook/band.js';
import { type Inferred, inferredLimits } from '../rulebook/inferred-limits.js';
import { type DayLimits, dayLimits, type ReferenceFigures } from '../rulebook/limits.js';
import type { Product } from '../rulebook/products.js';
import type { ComputedReference } from '../rulebook/reference-price.js';
import type { Facts } from '../facts/facts.js';
import { dateOfDay } from '../units/days.js';
import { formatNanos, toNanos } from '../units/price.js';
import type { EventSource } from './events.js';

/** The fact `day/DATE/reference/SYMBOL`. */
export interface StoredReference {
  supplied?: ReferenceFigures & { by: EventSource | 'file' };
  /** The file's row as last applied, so that reading it again does not undo a later correction. */
  fileRow?: string;
  /** `partial` if the gateway was not running for the whole interval. */
  computed?: ComputedReference & { partial?: true };
  inferred?: Inferred;
  /** The exchange's own settlement of the day before. */
  settledNanos?: number;
}

export interface ChosenLimits extends DayLimits {
  /** How the exchange's limits for that night contradict the day's own reference, if they do. */
  contradiction?: string;
}

export interface Sides {
  lowerNanos?: number;
  upperNanos?: number;
}

/** The key of a fact that lasts one trading day. */
export function dayKey(day: number, ...parts: string[]): string {
  return ['day', dateOfDay(day), ...parts].join('/');
}

function nightOf({ baseNanos, overnight }: DayLimits): string {
  return `${formatNanos(baseNanos - overnight.nanos)} to ${formatNanos(baseNanos + overnight.nanos)}`;
}

/**
 * Each future's reference figures for each day. An operator's win, then the exchange's, then a file's or a feed's, then
 * computed ones.
 */
export class References {
  constructor(private readonly facts: Facts) {}

  get(day: number, symbol: string): StoredReference {
    return this.facts.get(dayKey(day, 'reference', symbol)) ?? {};
  }

  update(day: number, symbol: string, change: StoredReference): void {
    this.facts.set(dayKey(day, 'reference', symbol), { ...this.get(day, symbol), ...change });
  }

  indexClose(day: number, index: string): number | undefined {
    return this.facts.get(dayKey(day, 'indexClose', index));
  }

  setIndexClose(day: number, index: string, nanos: number): void {
    this.facts.set(dayKey(day, 'indexClose', index), nanos);
  }

  figures(day: number, symbol: string, product: Product): ReferenceFigures {
    const { supplied, inferred, computed, settledNanos } = this.get(day, symbol);
    const corrected = supplied?.by === 'operator' ? supplied.settlementNanos : undefined;
    return {
      ...supplied,
      referencePriceNanos: supplied?.referencePriceNanos ?? inferred?.referenceNanos ?? computed?.priceNanos,
      settlementNanos: corrected ?? settledNanos ?? supplied?.settlementNanos,
      indexCloseNanos: supplied?.indexCloseNanos ?? this.indexClose(day, product.index),
    };
  }

  /** Published limits that no reference could have given, as their middle is off its grid, do not overrule one. */
  limits(day: number, symbol: string, product: Product): ChosenLimits | undefined {
    const { supplied, computed, inferred } = this.get(day, symbol);
    const figures = this.figures(day, symbol, product);
    const referencePriceNanos = supplied?.referencePriceNanos ?? computed?.priceNanos;
    const own = dayLimits(product, { ...figures, referencePriceNanos });
    if (inferred === undefined || product.regime !== 'daily') return own;
    const theirs = inferredLimits(product, inferred, figures);
    if (own === undefined) return theirs;
    if (nightOf(own) === nightOf(theirs)) return own;
    const both = `the published limits for ${dateOfDay(day)} are ${nightOf(theirs)} and the computed ones ${nightOf(own)}`;
    const isCorrected = supplied?.by === 'operator' && supplied.referencePriceNanos !== undefined;
    return !isCorrected && theirs.baseNanos % toNanos(product.limitRounding) === 0
      ? { ...theirs, contradiction: `${both}; the published ones apply all day` }
      : { ...own, contradiction: `${both}; they apply only in their own window` };
  }

  exchangeLimits(day: number, part: Part, symbol: string): Sides | undefined {
    return this.facts.get(dayKey(day, 'exchangeLimits', part, symbol));
  }

  setExchangeLimits(day: number, part: Part, symbol: string, change: Sides): void {
    this.facts.set(dayKey(day, 'exchangeLimits', part, symbol), {
      ...this.exchangeLimits(day, part, symbol),
      ...change,
    });
  }

  /** What was set for a day that turned out to be a holiday serves the next business day, unless that has its own. */
  carryOver(holiday: number, day: number): void {
    for (const kind of ['reference', 'indexClose']) {
      for (const [name, value] of this.facts.under(dayKey(holiday, kind, ''))) {
        if (this.facts.get(dayKey(day, kind, name)) === undefined) this.facts.set(dayKey(day, kind, name), value);
      }
    }
  }
}

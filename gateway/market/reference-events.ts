import type { Calendar } from '../rulebook/calendar.js';
import { monthOf, yearOf } from '../rulebook/dates.js';
import type { ReferenceFigures } from '../rulebook/limits.js';
import { type Product, productOf } from '../rulebook/products.js';
import { parseSymbol, quarterlyOnOrAfter, type SymbolParts } from '../rulebook/symbols.js';
import { dateOfDay, dayOfDate } from '../units/days.js';
import { InputError } from '../platform/input-error.js';
import type { EventSource, ReferenceEvent, ReferenceRow } from './events.js';
import type { StoredReference } from './references.js';
import type { Schedule } from './schedule.js';
import type { MarketState } from './state.js';
import { Plausible } from './tape.js';

export interface ReferenceChange {
  tradeDate: string;
  symbol: string;
  from?: ReferenceFigures;
  to?: ReferenceRow;
}

const MOST_DAYS_AHEAD = 366;

/** Above any index, and below these indexes with the decimal point lost. */
const HIGHEST_LEVEL_NANOS = 100_000e9;

export function isLevel(nanos: number): boolean {
  return Number.isInteger(nanos) && nanos >= 1e9 && nanos <= HIGHEST_LEVEL_NANOS;
}

/** Too far from each other to be levels of one index. */
export function areApart(...levels: (number | undefined)[]): boolean {
  const known = levels.filter((level) => level !== undefined);
  return Math.max(...known) > Plausible.Factor * Math.min(...known);
}

function figuresOf({
  referencePriceNanos,
  indexCloseNanos,
  settlementNanos,
  quarterAverageNanos,
}: ReferenceEvent): ReferenceFigures {
  return { referencePriceNanos, indexCloseNanos, settlementNanos, quarterAverageNanos };
}

/** Takes in references and index closes. Each method returns the reason if it refuses, having changed nothing. */
export class ReferenceEvents {
  constructor(
    private readonly state: MarketState,
    private readonly schedule: Schedule,
    private readonly products: readonly Product[],
  ) {}

  /** Only a person can move a reference by more than half or double, which is how a wrong one gets corrected. */
  supply(event: ReferenceEvent, by: EventSource): string | undefined {
    const { symbol, tradeDate, referencePriceNanos, settlementNanos } = event;
    const fault = this.faultOfDate(tradeDate) ?? this.faultOf(event);
    if (fault !== undefined) return fault;
    const product = this.futuresProductOf(event) as Product;
    const unlisted = this.faultOfMonth(event, product);
    if (unlisted !== undefined) return unlisted;
    const close = event.indexCloseNanos ?? this.state.references.indexClose(dayOfDate(tradeDate), product.index);
    const known = this.levelsOf(product.index, this.state.today.day);
    if (by === 'feed' && [close, ...known].some((level) => areApart(level, referencePriceNanos ?? settlementNanos))) {
      return `the reference is implausibly far from the other figures of the index ${product.index}`;
    }
    const isSettlementOnly = referencePriceNanos === undefined && event.quarterAverageNanos === undefined;
    const { supplied } = this.state.references.get(dayOfDate(tradeDate), symbol);
    this.store(event, {
      supplied: isSettlementOnly && supplied ? { ...supplied, settlementNanos } : { ...figuresOf(event), by },
    });
    this.refresh(product.index);
    return undefined;
  }

  /** It is the close of the latest stock market day to have opened, and sets the offsets of the day after that. */
  indexClose(index: string, valueNanos: number, by: EventSource): string | undefined {
    const { references, today, nowMs, nextDay } = this.state;
    if (!this.products.some((product) => product.index === index)) return `no product is on an index named "${index}"`;
    if (!isLevel(valueNanos)) return 'the index close is not a plausible level';
    const day = nowMs >= today.stockOpenMs ? nextDay : today.day;
    const known = [...this.levelsOf(index, today.day), ...this.pricesOf(index, day)];
    if (by === 'feed' && known.some((level) => areApart(level, valueNanos))) {
      return "the index close is implausibly far from the one before, or from its futures' references";
    }
    references.setIndexClose(day, index, valueNanos);
    this.refresh(index);
    return undefined;
  }

  /** Returns the rows of days that trade and are not past, or throws if one of them is wrong. */
  checkFile(rows: readonly ReferenceRow[], calendar: Calendar): ReferenceRow[] {
    const today = dateOfDay(calendar.dayAt(this.state.nowMs));
    const current = rows.filter(({ tradeDate }) => tradeDate >= today && calendar.isBusinessDay(dayOfDate(tradeDate)));
    for (const row of current) {
      const fault = this.faultOf(row);
      if (fault !== undefined) throw new InputError(`${row.place}: ${fault}`);
    }
    return current;
  }

  /** Rows that are new or differ from those last loaded, and those of later days that the file no longer has. */
  changesOf(rows: readonly ReferenceRow[], calendar: Calendar): ReferenceChange[] {
    const { references, today, facts } = this.state;
    const current = this.checkFile(rows, calendar);
    const kept = new Set(current.map(({ tradeDate, symbol }) => `${tradeDate}/reference/${symbol}`));
    const withdrawn = facts.keys('day/').flatMap((key): ReferenceChange[] => {
      const [, tradeDate, kind, symbol] = key.split('/');
      if (kind !== 'reference' || tradeDate <= dateOfDay(today.day) || kept.has(key.slice('day/'.length))) return [];
      const { supplied } = references.get(dayOfDate(tradeDate), symbol);
      return supplied?.by === 'file' ? [{ tradeDate, symbol, from: supplied }] : [];
    });
    const changed = current.flatMap((row): ReferenceChange[] => {
      const { tradeDate, symbol } = row;
      const { fileRow, supplied } = references.get(dayOfDate(tradeDate), symbol);
      return fileRow === JSON.stringify(figuresOf(row)) ? [] : [{ tradeDate, symbol, from: supplied, to: row }];
    });
    return [...withdrawn, ...changed];
  }

  /** All or nothing. */
  loadFile(rows: readonly ReferenceRow[]): void {
    const { references, calendar, today } = this.state;
    const indexes = new Set<string | undefined>();
    const changes = this.changesOf(rows, calendar);
    for (const { tradeDate, symbol, to } of changes) {
      if (to) this.store(to, { supplied: { ...figuresOf(to), by: 'file' }, fileRow: JSON.stringify(figuresOf(to)) });
      else references.update(dayOfDate(tradeDate), symbol, { supplied: undefined, fileRow: undefined });
      indexes.add(this.futuresProductOf({ type: 'reference', tradeDate, symbol })?.index);
    }
    const isOfToday = changes.some(({ tradeDate }) => tradeDate === dateOfDay(today.day));
    for (const index of indexes) this.refresh(index, isOfToday);
  }

  faultOfDate(date: string): string | undefined {
    const { calendar, today } = this.state;
    const day = dayOfDate(date);
    if (Number.isNaN(day)) return `"${date}" is not a date written YYYY-MM-DD`;
    if (day < today.day) return `${date} is past: the trading day is ${dateOfDay(today.day)}`;
    if (day > today.day + MOST_DAYS_AHEAD) return `${date} is more than a year ahead`;
    return calendar.isBusinessDay(day)
      ? undefined
      : `${date} is not a business day; a holiday's session belongs to the next one`;
  }

  private futuresProductOf({ symbol, tradeDate }: ReferenceEvent): Product | undefined {
    const parts = parseSymbol(symbol, yearOf(dayOfDate(tradeDate)));
    const product = parts && productOf(parts, this.products);
    return product?.code === parts?.root && parts?.deferredMonth === undefined ? product : undefined;
  }

  /** What is known of an index's level for a day. One wrong figure would set the offsets of every month. */
  private levelsOf(index: string, day: number): (number | undefined)[] {
    return [this.state.references.indexClose(day, index), ...this.pricesOf(index, day)];
  }

  private pricesOf(index: string, day: number): (number | undefined)[] {
    const { families, references } = this.state;
    return families
      .flatMap((family) => family.futures())
      .filter(({ outright }) => outright.product.index === index)
      .map(({ outright }) => references.figures(day, outright.symbol, outright.product))
      .map(({ referencePriceNanos, settlementNanos }) => referencePriceNanos ?? settlementNanos);
  }

  /** The month after the last listed is allowed, as it is listed on the morning that the nearest expires. */
  private faultOfMonth({ symbol, tradeDate }: ReferenceEvent, product: Product): string | undefined {
    const { instruments, nowMs } = this.state;
    const day = dayOfDate(tradeDate);
    const parts = parseSymbol(symbol, yearOf(day)) as SymbolParts;
    if (instruments.endsMs(product, parts) <= nowMs) return `${symbol} has expired`;
    const lastMonth = quarterlyOnOrAfter(monthOf(day)) + 3 * product.monthsListed;
    return parts.month <= lastMonth ? undefined : `${symbol} is not listed on ${tradeDate}`;
  }

  private faultOf(event: ReferenceEvent): string | undefined {
    const product = this.futuresProductOf(event);
    const { referencePriceNanos, settlementNanos, quarterAverageNanos } = event;
    const levels = Object.values({ ...figuresOf(event) }).filter((level) => level !== undefined);
    if (product === undefined) return `${event.symbol} is not a future of a known product`;
    if (!levels.every(isLevel)) return 'a price is zero, negative or not a plausible level';
    if (areApart(...levels)) return 'the prices are implausibly far from each other';
    if (product.regime === 'daily')
      return (referencePriceNanos ?? settlementNanos) ? undefined : 'the reference price is missing';
    return settlementNanos && quarterAverageNanos
      ? undefined
      : `${product.code} is in the quarterly regime, which needs a settlement and a quarter average`;
  }

  /** An index has one close, so the first to be supplied with a reference serves its other months as well. */
  private store(event: ReferenceEvent, change: StoredReference): void {
    const { references } = this.state;
    const day = dayOfDate(event.tradeDate);
    const index = this.futuresProductOf(event)?.index ?? '';
    const before = references.get(day, event.symbol).supplied?.indexCloseNanos;
    references.update(day, event.symbol, change);
    const shared = references.indexClose(day, index);
    if (event.indexCloseNanos !== undefined && (shared === undefined || shared === before)) {
      references.setIndexClose(day, index, event.indexCloseNanos);
    }
  }

  private refresh(index: string | undefined, isOfToday = true): void {
    for (const family of this.state.families) {
      if (family.strips.some(({ product }) => product.index === index)) this.schedule.rereference(family, isOfToday);
    }
  }
}

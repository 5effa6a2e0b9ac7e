import { partOf } from '../rulebook/band.js';
import { chicagoMs } from '../rulebook/dates.js';
import { referencePrice } from '../rulebook/reference-price.js';
import { dateOfDay } from '../units/days.js';
import { Compiler } from './compiler.js';
import type { Instrument } from './contracts.js';
import { DynamicLimits } from './dynamic-limits.js';
import { Ladders, QUARTERLY_TIMES } from './ladders.js';
import { InstrumentKind } from '../core/codes.js';
import { Listing } from './listing.js';
import { dayKey } from './references.js';
import type { Family, MarketState } from './state.js';

/** Globex takes no cancel or replace for this long before an open. */
const NO_CANCEL_MS = 30_000;

/** What the clock does to the market: windows, the close, expiries and the roll into the next trading day. */
export class Schedule {
  readonly listing: Listing;
  readonly ladders: Ladders;
  readonly dynamic: DynamicLimits;
  bticPricingDay = 0;
  /** The next instant at which anything but a dynamic window changes. */
  deadlineMs = NaN;

  /** The next change of window, or other fixed time of the day. */
  private nextMomentMs = NaN;

  constructor(private readonly state: MarketState) {
    const compiler = new Compiler(state);
    this.listing = new Listing(state, compiler);
    this.ladders = new Ladders(state, compiler);
    this.dynamic = new DynamicLimits(state);
    this.startDay();
  }

  /** Runs what is due at the state's present instant. */
  runDue(): void {
    const { state } = this;
    const { nowMs, today } = state;
    if (nowMs >= today.closeMs) return this.startDay();
    if (nowMs >= this.dynamic.deadlineMs) this.dynamic.refreshAll();
    if (nowMs < this.deadlineMs) return;
    if (nowMs === today.stockCloseMs) this.closeStockMarket();
    if (nowMs >= this.listing.nextExpiryMs) this.relist();
    else this.refreshAll();
  }

  /** Fixes the next day's reference prices from the interval that ends now, unless an earlier close already has. */
  closeStockMarket(): void {
    const { facts, today, nowMs, references, nextDay, startedMs } = this.state;
    if (facts.get(dayKey(today.day, 'stocksClosed')) !== undefined) return;
    facts.set(dayKey(today.day, 'stocksClosed'), nowMs);
    for (const family of this.state.families) {
      for (const future of family.futures()) {
        const { symbol, product } = future.outright;
        const computed = product.regime === 'daily' && referencePrice(future.trades, future.quotes, nowMs);
        if (!computed) continue;
        const partial = startedMs > nowMs - 1000 * computed.intervalSeconds || undefined;
        references.update(nextDay, symbol, { computed: { ...computed, partial } });
        future.next = references.limits(nextDay, symbol, product);
      }
    }
  }

  /** Call after a family's references have changed. Only today's can call for new strikes. */
  rereference(family: Family, isOfToday = true): void {
    this.loadLimits(family);
    if (isOfToday) this.listing.listStrikes(family);
    this.refresh(family);
  }

  refresh(family: Family): void {
    this.ladders.refresh(family);
    for (const each of this.state.families) if (each.leader === family) this.ladders.refresh(each);
    const timers = this.state.families.map((each) => this.ladders.deadlineOf(each));
    this.deadlineMs = Math.min(this.nextMomentMs, this.listing.nextExpiryMs, ...timers);
  }

  /** The calendar has changed under the market. */
  reschedule(): void {
    const { state } = this;
    state.instruments.calendarChanged();
    if (state.calendar.tradingDayAt(state.nowMs).day !== state.today.day) return this.startDay();
    state.today = state.calendar.tradingDayAt(state.nowMs);
    this.relist();
  }

  /** 362A01.F weights an option by its delta, and a missing one counts as 1 where it adds, and as 0 where it offsets. */
  weigh(option: Instrument, deltaNanos: number | undefined): void {
    const { instruments } = this.state;
    option.row.lacksDelta = deltaNanos === undefined;
    option.row.weightMillionths = Math.ceil(((deltaNanos ?? 1e9) * instruments.weightOf(option.product)) / 1e9);
  }

  /** Sets the price, or NaN, that an option's profit for the day counts from. It outlives a restart, as a loss must. */
  openOption({ row, symbol }: Instrument, priceNanos: number): void {
    const { facts, today } = this.state;
    row.priorCloseNanos = priceNanos;
    if (!Number.isNaN(priceNanos)) facts.set(dayKey(today.day, 'opening', symbol), priceNanos);
  }

  /** Yesterday's quotes, references, limits and ladder are never carried over. */
  private startDay(): void {
    const { state } = this;
    const { facts } = state;
    const { day } = (state.today = state.calendar.tradingDayAt(state.nowMs));
    for (const key of facts.keys('day/')) if (key < `day/${dateOfDay(day)}`) facts.set(key, undefined);
    state.published = facts.under(dayKey(day, 'limits', ''));
    state.phases = facts.under(dayKey(day, 'phase', ''));
    for (const family of state.families) {
      family.day = facts.get(dayKey(day, 'family', family.head.code)) ?? { ladder: { level: 0 } };
      family.primarySymbol = facts.get(`primaryMonth/${family.head.code}`);
    }
    const deltas = facts.under<number>(dayKey(day, 'delta', ''));
    const openings = facts.under<number>(dayKey(day, 'opening', ''));
    for (const instrument of state.instruments.all()) {
      const { row, kind, symbol } = instrument;
      if (kind === InstrumentKind.Option) {
        this.openOption(instrument, openings.get(symbol) ?? row.markNanos);
        this.weigh(instrument, deltas.get(symbol));
      }
      row.bidNanos = row.askNanos = row.lastNanos = row.markNanos = NaN;
    }
    state.exposureVersion++;
    this.listing.listMonths();
    for (const future of state.families.flatMap((family) => family.futures())) {
      future.lock = facts.get(dayKey(day, 'lock', future.outright.symbol));
    }
    this.loadAll();
  }

  private relist(): void {
    this.listing.listMonths();
    this.loadAll();
  }

  private loadAll(): void {
    for (const family of this.state.families) {
      this.loadLimits(family);
      this.listing.listStrikes(family);
    }
    this.refreshAll();
  }

  private loadLimits(family: Family): void {
    const { references, today, nextDay } = this.state;
    for (const future of family.futures()) {
      const { symbol, product } = future.outright;
      future.today = references.limits(today.day, symbol, product);
      future.next = references.limits(nextDay, symbol, product);
      future.priorCloseNanos = future.today?.settlementNanos ?? references.get(today.day, symbol).settledNanos ?? NaN;
      this.dynamic.refresh(future);
    }
    this.loadPublished(family);
  }

  private loadPublished(family: Family): void {
    const { references, today, nextDay, window } = this.state;
    for (const future of family.futures()) {
      const part = partOf(future.outright.product, window);
      future.published = references.exchangeLimits(
        part === 'evening' ? nextDay : today.day,
        part,
        future.outright.symbol,
      );
    }
  }

  refreshAll(): void {
    const { state } = this;
    const { today, nowMs } = state;
    const quarterly = Object.values(QUARTERLY_TIMES).map((time) => chicagoMs(today.day, time));
    const noCancels = today.windows.flatMap(({ window, fromMs }) =>
      window === 'overnight' ? fromMs - NO_CANCEL_MS : [],
    );
    // 36206.A: a BTIC trade at the close itself is still priced by it.
    const moments = [...today.windows.map(({ fromMs }) => fromMs), ...quarterly, ...noCancels, today.stockCloseMs + 1];
    state.window = today.windows.findLast(({ fromMs }) => fromMs <= nowMs)?.window ?? 'closed';
    this.nextMomentMs = Math.min(...moments.filter((momentMs) => momentMs > nowMs));
    this.bticPricingDay = nowMs <= today.stockCloseMs ? today.day : state.nextDay;
    const isNoCancel = noCancels.some((fromMs) => fromMs <= nowMs && nowMs < fromMs + NO_CANCEL_MS);
    state.table.setGlobexChecks(state.checks.stops ?? false, isNoCancel && state.checks.noCancel === true);
    this.noteOpenings();
    this.dynamic.refreshAll();
    for (const family of state.families) this.loadPublished(family);
    for (const family of state.families) this.refresh(family);
  }

  private noteOpenings(): void {
    const { window, checks, calendar, nowMs, table } = this.state;
    const isBticClosed = window === 'closed' || (window === 'evening' && checks.bticHours === true);
    const opensAtMs = isBticClosed ? calendar.nextOpenMs(nowMs) : NaN;
    table.setOpenings(window === 'closed' ? opensAtMs : NaN, opensAtMs);
  }
}

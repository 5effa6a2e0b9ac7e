import { isDeepStrictEqual } from 'node:util';
import type { Moment } from '../platform/clock.js';
import type { CalendarOverrides } from '../rulebook/calendar.js';
import type { LimitSource } from '../rulebook/band.js';
import { yearOf } from '../rulebook/dates.js';
import { type Product, productOf } from '../rulebook/products.js';
import { isOnStrikeGrid } from '../rulebook/strikes.js';
import { formatSymbol, parseSymbol, quarterlyOnOrAfter, type SymbolParts } from '../rulebook/symbols.js';
import { TradingStatus } from '../wire/codes.js';
import type { Difference, Future, Instrument } from './contracts.js';
import { Declarations } from './declarations.js';
import { DefinitionEvents } from './definition-events.js';
import type { EventSource, MarketEvent, ReferenceRow, VendorEvent } from './events.js';
import { ExchangeEvents } from './exchange-events.js';
import { InstrumentKind } from '../core/codes.js';
import { type InstrumentTable } from './instrument-table.js';
import { kindOf } from './instruments.js';
import { type ReferenceChange, ReferenceEvents } from './reference-events.js';
import { Schedule } from './schedule.js';
import { type Family, type GlobexChecks, type MarketOptions, MarketState } from './state.js';
import { Tape } from './tape.js';
import { shiftTimers } from './timers.js';

/** The market as the rules make it from events and the time, kept compiled in the instrument table. */
export class Market {
  readonly products: readonly Product[];
  readonly table: InstrumentTable;
  readonly state: MarketState;
  /** The table holds until this instant. */
  deadlineMs = NaN;
  /** The trading day that an order entered now belongs to. It moves on as that day closes. */
  tradeDay = 0;
  /** Goes up when instruments expire or their weights change. */
  exposureVersion = 0;

  readonly definitions: DefinitionEvents;

  private readonly exchange: ExchangeEvents;
  private readonly schedule: Schedule;
  private readonly tape: Tape;
  private readonly references: ReferenceEvents;
  private readonly declarations: Declarations;
  private readonly withNewStrikes = new Set<Family>();

  constructor(options: MarketOptions) {
    this.products = options.products;
    this.state = new MarketState(options);
    this.table = this.state.table;
    this.schedule = new Schedule(this.state);
    this.tape = new Tape(this.state, this.schedule);
    this.references = new ReferenceEvents(this.state, this.schedule, options.products);
    this.declarations = new Declarations(this.state, this.schedule, this.references);
    this.exchange = new ExchangeEvents(this.state, this.schedule);
    this.definitions = new DefinitionEvents(this.state, options.products);
    this.settle();
  }

  get hasChanges(): boolean {
    return this.state.changed.length > 0;
  }

  /** Runs every transition that is due, each at its own instant, however late the call. */
  advance(to: Moment): void {
    while (this.deadlineMs <= to.nowMs) {
      this.state.nowMs = this.deadlineMs;
      this.schedule.runDue();
      this.settle();
    }
    if (to.nowMs > this.state.nowMs) this.state.nowMs = to.nowMs;
  }

  /** Returns the reason if the event is refused, in which case it has changed nothing. */
  apply(event: MarketEvent, source: EventSource, at: Moment): string | undefined {
    this.advance(at);
    const refusal = this.route(event, source);
    this.settle();
    return refusal;
  }

  /** Applies every row, or throws an InputError and applies none. */
  loadReferences(rows: readonly ReferenceRow[], at: Moment): void {
    this.advance(at);
    this.references.loadFile(rows);
    this.settle();
  }

  /** Throws if the rows could not be loaded under this calendar. Returns the trading day that it would make it. */
  checkReferences(rows: readonly ReferenceRow[], overrides: CalendarOverrides): number {
    const calendar = this.state.calendarWith(overrides);
    this.references.checkFile(rows, calendar);
    return calendar.dayAt(this.state.nowMs);
  }

  setCalendar(overrides: CalendarOverrides): void {
    if (isDeepStrictEqual(overrides, this.state.calendar.overrides)) return;
    this.state.calendar.overrides = overrides;
    this.schedule.reschedule();
    this.settle();
  }

  /** What loading rows that have passed their check would change. */
  referenceChanges(rows: readonly ReferenceRow[], overrides: CalendarOverrides): ReferenceChange[] {
    return this.references.changesOf(rows, this.state.calendarWith(overrides));
  }

  /** A strike that was listed because it is held gets its call, its put and its other months. */
  completeStrikes(): void {
    for (const family of this.withNewStrikes) this.schedule.rereference(family);
    this.withNewStrikes.clear();
    this.settle();
  }

  setGlobexChecks(checks: GlobexChecks): void {
    if (isDeepStrictEqual(checks, this.state.checks)) return;
    this.state.checks = checks;
    this.schedule.refreshAll();
    this.settle();
  }

  /** A vendor sends every month and strike of a product, of which some are not listed here, and replays yesterday. */
  takes(event: VendorEvent): boolean {
    const instrument = this.state.instruments.find(event.symbol);
    const status = instrument?.row.status ?? TradingStatus.Unspecified;
    const isListed = instrument && status !== TradingStatus.Unspecified && status !== TradingStatus.Expired;
    return isListed ? !this.exchange.isPast(instrument, event) : event.type === 'definition';
  }

  /** Where the exchange has contradicted the gateway: of the bands, the nearest month's of each product. */
  differences(): Difference[] {
    const { families, today } = this.state;
    const bands = families
      .flatMap(({ strips }) => strips)
      .flatMap(({ product, futures }): Difference[] => {
        const texts = futures.flatMap((future) => {
          const text = future.contradiction ?? future.today?.contradiction ?? future.next?.contradiction;
          return text ? `${future.outright.symbol}: ${text}` : [];
        });
        return texts.slice(0, 1).map((text) => ({ kind: 'band', product: product.code, text, untilMs: today.closeMs }));
      });
    return [...bands, ...this.definitions.differences];
  }

  /** The clock has gained this much on the time that has really passed. Call before advancing to it. */
  slip(byMs: number): void {
    shiftTimers(this.state, byMs);
    this.schedule.refreshAll();
    this.settle();
  }

  /** Of the future behind a serial option that has ended, or NaN. */
  expiryPriceNanos(option: Instrument): number {
    return this.state.expiryPrices.of(option);
  }

  /** 0 unless it is listed or has expired. */
  listedIdOf(symbol: string): number {
    const instrument = this.state.instruments.find(symbol);
    return instrument === undefined || instrument.row.status === TradingStatus.Unspecified ? 0 : instrument.id;
  }

  /**
   * As `listedIdOf`, but it gives an id to what deserves a better answer than "unknown": a contract that expired before
   * this gateway knew it, an option whose future has no reference to list strikes from, and any strike that is `held`.
   */
  idOf(symbol: string, use?: 'held'): number {
    const known = this.state.instruments.find(symbol);
    if (known !== undefined && (known.isListed || use !== 'held')) return this.listedIdOf(symbol);
    const contract = this.unlistedContract(symbol);
    if (contract === undefined) return this.listedIdOf(symbol);
    if (contract.future) this.addOption(contract.parts, contract.future, use === 'held');
    else this.addExpired(contract.parts);
    this.settle();
    return this.listedIdOf(symbol);
  }

  /** What `idOf` would find for a position, given room. It changes nothing. */
  holdable(symbol: string): Pick<Instrument, 'kind' | 'parts'> | undefined {
    const id = this.listedIdOf(symbol);
    return id === 0 ? this.unlistedContract(symbol) : this.instrument(id);
  }

  /** The trading day that a past time belongs to. A time still to come gets today. */
  tradeDayAt(timeMs: number): number {
    const { today, calendar } = this.state;
    return timeMs >= today.windows[1].fromMs ? today.day : calendar.dayAt(Math.max(timeMs, 0));
  }

  instrument(id: number): Instrument {
    return this.state.instruments.get(id);
  }

  lowerSource(id: number): LimitSource | undefined {
    return this.instrument(id).band?.lower;
  }

  upperSource(id: number): LimitSource | undefined {
    return this.instrument(id).band?.upper;
  }

  /** The ids that were listed, or whose status or band changed, since the last call. */
  takeChanged(): readonly number[] {
    const ids = this.state.changed.splice(0);
    ids.forEach((id) => (this.instrument(id).isChanged = false));
    return ids;
  }

  /** By the product's code or its BTIC code. Nothing if it has no BTIC. */
  bticIds(code: string): number[] | undefined {
    const product = this.products.find((each) => each.btic && (each.code === code || each.btic.code === code));
    const isIts = (each: Instrument): boolean => each.product === product && each.kind === InstrumentKind.Btic;
    return (
      product &&
      this.state.instruments
        .all()
        .filter(isIts)
        .map(({ id }) => id)
    );
  }

  private route(event: MarketEvent, source: EventSource): string | undefined {
    const { declarations } = this;
    switch (event.type) {
      case 'reference':
        return this.references.supply(event, source);
      case 'indexClose':
        return this.references.indexClose(event.index, event.valueNanos, source);
      case 'regulatoryHalt':
        return declarations.regulatoryHalt(event.level);
      case 'regulatoryResume':
        return declarations.regulatoryResume();
      case 'halt':
      case 'resume':
        return declarations.setHalt(event.symbol, source, event.type === 'halt');
      case 'unscheduledClose':
        return declarations.unscheduledClose();
      case 'unscheduledHoliday':
        return declarations.unscheduledHoliday(event.date);
      case 'referencingIndex':
        return declarations.referencingIndex(event);
      case 'definition':
        return this.definitions.hear(event);
      default:
        return this.routeToInstrument(event, source);
    }
  }

  private routeToInstrument(
    event: Extract<
      MarketEvent,
      {
        type:
          | 'quote'
          | 'trade'
          | 'limits'
          | 'primaryMonth'
          | 'limitState'
          | 'delta'
          | 'exchangeStatus'
          | 'exchangeLimit'
          | 'settlement';
      }
    >,
    source: EventSource,
  ): string | undefined {
    const id = this.listedIdOf(event.symbol);
    if (id === 0) return `${event.symbol} is not a listed instrument`;
    const instrument = this.instrument(id);
    if (instrument.row.status === TradingStatus.Expired) return `${event.symbol} has expired`;
    switch (event.type) {
      case 'quote':
        return this.tape.quote(instrument, event);
      case 'trade':
        return this.tape.trade(instrument, event);
      case 'limits':
        return this.declarations.limits(instrument, event, source);
      case 'primaryMonth':
        return this.declarations.primaryMonth(instrument);
      case 'limitState':
        return this.declarations.limitState(instrument, event);
      case 'delta':
        return this.declarations.delta(instrument, event);
      case 'exchangeStatus':
        return this.exchange.status(instrument, event);
      case 'exchangeLimit':
        return this.exchange.limit(instrument, event);
      case 'settlement':
        return this.exchange.settlement(instrument, event);
    }
  }

  /** Its futures may get their ids with it. */
  private addExpired(parts: SymbolParts): void {
    const { instruments, nowMs } = this.state;
    const firstId = this.table.count + 1;
    instruments.ensure(parts);
    for (let id = firstId; id <= this.table.count; id++) {
      if (instruments.get(id).expiresMs <= nowMs) this.schedule.listing.expire(instruments.get(id));
    }
  }

  /** One that has ended, or else an option, with its future. */
  private unlistedContract(symbol: string) {
    const { instruments, today, nowMs } = this.state;
    const parts = parseSymbol(symbol, yearOf(today.day));
    const product = parts && productOf(parts, this.products);
    if (parts === undefined || product === undefined) return undefined;
    if (parts.strikeNanos !== undefined && !isOnStrikeGrid(product, parts.strikeNanos)) return undefined;
    const kind = kindOf(product, parts);
    if (instruments.endsMs(product, parts) <= nowMs) return { parts, kind };
    const future = instruments.find(formatSymbol({ root: parts.root, month: quarterlyOnOrAfter(parts.month) }))?.future;
    return product.isOptions && future ? { parts, kind, future } : undefined;
  }

  private addOption(parts: SymbolParts, future: Future, isHeld: boolean): void {
    if (future.today !== undefined && !isHeld) return;
    this.schedule.listing.add(parts, isHeld);
    if (isHeld) this.withNewStrikes.add(this.state.familyOf(future.outright));
    this.schedule.refresh(this.state.familyOf(future.outright));
  }

  /** Copies out what the order path reads, so that it reads plain fields. */
  private settle(): void {
    const { schedule, state } = this;
    this.deadlineMs = Math.min(schedule.deadlineMs, schedule.dynamic.deadlineMs);
    this.tradeDay = state.today.day;
    this.exposureVersion = state.exposureVersion;
    this.table.setDays(this.tradeDay, schedule.bticPricingDay);
  }
}

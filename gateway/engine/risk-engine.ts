import type { CompiledCore } from '../bridge/compiled-core.js';
import type { Profit } from '../bridge/generated/core.js';
import { type Receipt, RecordKind } from '../core/codes.js';
import type { Note } from '../facts/history.js';
import type { EventSource, MarketEvent } from '../market/events.js';
import { Market } from '../market/market.js';
import type { MarketOptions } from '../market/state.js';
import type { Moment } from '../platform/clock.js';
import { finish, type Work } from '../platform/work.js';
import { isOptionSymbol } from '../rulebook/symbols.js';
import type { Ledger } from '../risk/ledger.js';
import { RiskTables, type Update } from '../risk/risk-tables.js';
import type { RiskSettings } from '../risk/settings.js';
import { TimeInForce } from '../wire/codes.js';
import { ChangedLimits, type Limits, type Party, withLimits } from './changed-limits.js';
import { Clearing, type DisruptionEvent } from './clearing.js';
import { Conditions } from './conditions.js';
import { EventSlot } from './event-slot.js';
import { type ExerciseEvent, Exercises } from './exercises.js';
import { fileWarnings } from './file-warnings.js';
import { LinkState, type VenueEvent } from './instruction.js';
import { type Loadable, type LoadPlan, planLoad } from './loading.js';
import { MassCancels } from './mass-cancels.js';
import { Requests } from './requests.js';
import { StartOfDay } from './start-of-day.js';
import type { EngineState } from './state.js';
import { Switches } from './switches.js';

export type OutsideEvent = MarketEvent | ExerciseEvent | DisruptionEvent;

export interface EngineOptions extends Pick<MarketOptions, 'products' | 'calendar'>, Moment {
  /** Empty, or as recovery left it. */
  ledger: Ledger;
  /** At the close, no more orders than this expire at once, and `goOnExpiring` ends the rest. */
  expiriesPerStep?: number;
}

/** The market's timers are moved once the clock has slipped this far. */
const LEAST_SLIP_MS = 20;
const MOVES_CLOSES: OutsideEvent['type'][] = ['reference', 'indexClose', 'exchangeLimit', 'settlement'];
const ALL_ORDERS = 0x7fffffff;

/**
 * The compiled core with the market and the controls around it. Events and a time go in, and records come out in the
 * core's log. It has no I/O, timer or clock. Call `load` once first, and `advance` before each batch of anything else.
 */
export class RiskEngine implements EngineState {
  readonly core: CompiledCore;
  readonly conditions: Conditions;
  readonly ledger: Ledger;
  readonly market: Market;
  readonly tables: RiskTables;
  readonly requests: Requests;
  readonly massCancels: MassCancels;
  readonly switches: Switches;
  readonly clearing: Clearing;
  readonly startOfDay: StartOfDay;
  readonly changedLimits: ChangedLimits;

  /** What the files that were last loaded hold that is not used, or not enough. */
  warnings: readonly string[] = [];

  private readonly exercises: Exercises;
  private readonly profit: Profit;
  private readonly venueEvent: EventSlot;
  /** The market's exposure version when exposure was last counted. */
  private countedVersion = -1;
  /** How far the time was ahead of the elapsed time when the market's timers were last moved. */
  private slipMs = NaN;
  private readonly expiriesPerStep: number;
  private isExpiring = false;

  constructor({ ledger, products, calendar, nowMs, steppedMs, expiriesPerStep = ALL_ORDERS }: EngineOptions) {
    const { core, facts } = ledger;
    this.core = core;
    this.ledger = ledger;
    this.expiriesPerStep = expiriesPerStep;
    this.changedLimits = new ChangedLimits(facts);
    this.conditions = new Conditions(core.conditions);
    this.conditions.advanceTo({ nowMs, steppedMs });
    this.slipMs = nowMs - this.conditions.elapsedMs;
    this.profit = core.single.profit;
    this.venueEvent = new EventSlot(core.single.venueEvent);
    facts.onChange = (key, json) => core.appendJson(RecordKind.Fact, json === undefined ? [key] : [key, json]);
    this.market = new Market({ products, calendar, core, facts, nowMs });
    this.tables = new RiskTables(ledger, products);
    this.switches = new Switches(this);
    this.massCancels = new MassCancels(ledger);
    this.requests = new Requests(core, this.massCancels, this.switches);
    this.exercises = new Exercises(this);
    this.clearing = new Clearing(this, this.exercises);
    this.startOfDay = new StartOfDay(this, this.exercises);
  }

  /** Runs whatever is due, so that a late timer cannot let an order through on an old band. Time never goes back. */
  advance(clock: Moment): void {
    const { conditions, market } = this;
    conditions.advanceTo(clock);
    if (Math.abs(conditions.nowMs - conditions.elapsedMs - this.slipMs) >= LEAST_SLIP_MS) this.slip();
    if (conditions.nowMs >= market.deadlineMs || market.exposureVersion !== this.countedVersion) this.catchUp();
    if (conditions.elapsedMs >= this.switches.nextLookMs) this.switches.tripLossLimits();
  }

  get settings(): RiskSettings {
    return this.tables.settings;
  }

  note(note: Note): void {
    this.ledger.history.add({ sequence: this.core.log.nextSequence, atMs: this.conditions.nowMs, note });
    this.core.appendJson(RecordKind.Note, note);
  }

  /** Applies all of it at once, or throws an InputError and applies none. */
  load(inputs: Loadable, changes: 'keep changes' | 'drop changes'): void {
    this.market.advance(this.conditions);
    const dropsAsOf = changes === 'drop changes' ? this.settings : undefined;
    finish(this.carryOut(finish(planLoad(this, inputs, { dropsAsOf }))));
  }

  /**
   * The limits, the calendar and the references take effect together, and `onSwitch` is called in that same instant.
   * Positions follow owner by owner, and definitions one by one. No other change of settings may come in between.
   */
  *carryOut({ inputs, settings, next, warnings, positions }: LoadPlan, onSwitch = (): void => {}): Work {
    const { market, startOfDay } = this;
    const isFirst = this.countedVersion < 0;
    const update = yield* this.tables.prepare(settings);
    yield;
    if (isFirst) startOfDay.restore();
    if (inputs.calendar) market.setCalendar(inputs.calendar);
    if (inputs.references) market.loadReferences(inputs.references, this.conditions);
    market.completeStrikes();
    if (inputs.globexChecks) market.setGlobexChecks(inputs.globexChecks);
    for (const [party, changed] of next) this.changedLimits.set(party, changed);
    onSwitch();
    this.switchTo(update);
    if (positions) yield* startOfDay.load(positions);
    this.followExpiries();
    if (isFirst) this.core.awaitAllPrices();
    this.enforceLossLimits();
    if (isFirst || inputs.definitions !== undefined) yield* market.definitions.loadFile(inputs.definitions ?? []);
    this.warnings = [...warnings, ...(yield* fileWarnings(market, startOfDay, inputs))];
  }

  /** They last until a reload drops them. `onSwitch` is as for `carryOut`. */
  *changeLimits(party: Party, limits: Limits, onSwitch = (): void => {}): Work {
    const update = yield* this.tables.prepare(yield* withLimits(this.settings, party, limits));
    yield;
    this.changedLimits.change(party, limits, this.settings);
    onSwitch();
    this.switchTo(update);
  }

  /** Call often, if `expiriesPerStep` is set. */
  goOnExpiring(): void {
    if (this.isExpiring) this.expire();
  }

  receive(event: VenueEvent): Receipt {
    this.venueEvent.write(event);
    const receipt = this.core.receiveEvent();
    if (this.core.conditions.holdsExpiredOption) this.followExpiries();
    this.enforceLossLimits();
    return receipt;
  }

  /** Returns the reason if the event is refused. */
  apply(event: OutsideEvent, source: EventSource): string | undefined {
    const refusal = this.route(event, source);
    this.enforceLossLimits();
    return refusal;
  }

  linkChanged(state: LinkState): void {
    const { conditions } = this;
    const wasConnected = conditions.venueConnected;
    conditions.change({ venueConnected: state !== LinkState.Down, venueReady: state === LinkState.Up });
    if (conditions.venueConnected && !wasConnected) this.core.reconcile();
  }

  cancelOnDisconnect(loginId: number): number {
    return this.ledger.cancelWhere(
      (order) => order.loginId === loginId && order.timeInForce !== TimeInForce.GoodTillCancel,
    );
  }

  private route(event: OutsideEvent, source: EventSource): string | undefined {
    switch (event.type) {
      case 'exercise':
      case 'assignment':
        return this.exercises.apply(event);
      case 'bticDisruption':
        return this.clearing.disrupt(event);
    }
    const refusal = this.market.apply(event, source, this.conditions);
    if (refusal !== undefined) return refusal;
    if (event.type === 'quote' || event.type === 'trade') this.core.followPrices(this.market.listedIdOf(event.symbol));
    else if (event.type === 'unscheduledHoliday') this.recount();
    else if (event.type === 'settlement' && isOptionSymbol(event.symbol))
      this.core.followPrices(this.market.listedIdOf(event.symbol));
    else if (MOVES_CLOSES.includes(event.type)) {
      this.core.followAllPrices();
      this.followExpiries();
    }
    return undefined;
  }

  private switchTo(update: Update): void {
    const { market, switches } = this;
    this.tables.update(update);
    if (this.countedVersion < 0) switches.compile();
    else switches.followSettings(update.moves.size > 0);
    if (market.exposureVersion !== this.countedVersion) this.recount();
    else this.core.followAllPrices();
    for (const owner of this.changedLimits.list().filter(({ scope }) => scope === 'owner'))
      if (this.tables.owners.idOf(owner.name) === 0) this.changedLimits.set(owner, undefined);
    // A tighter loss limit may be broken already, and leaves the marks less leeway.
    switches.tripLossLimits();
  }

  /** Orders that are over may linger for a moment only while the market is closed, when they stand in nobody's way. */
  private expire(): void {
    const isClosed = this.market.state.window === 'closed';
    this.isExpiring = this.core.expireSome(isClosed ? this.expiriesPerStep : ALL_ORDERS);
  }

  private slip(): void {
    const slipMs = this.conditions.nowMs - this.conditions.elapsedMs;
    this.market.slip(slipMs - this.slipMs);
    this.slipMs = slipMs;
  }

  private followExpiries(): void {
    if (this.exercises.followExpiries()) this.core.recount();
    this.core.conditions.holdsExpiredOption = false;
  }

  private catchUp(): void {
    const { market } = this;
    const { tradeDay } = market;
    market.advance(this.conditions);
    if (market.tradeDay !== tradeDay || market.exposureVersion !== this.countedVersion) this.recount();
    else this.goOnExpiring();
  }

  private recount(): void {
    const isNewDay = this.clearing.ledgerDay !== this.market.tradeDay;
    this.core.recount();
    // After a long stop, an option must be judged before the new day forgets it.
    this.followExpiries();
    if (isNewDay) {
      this.clearing.startDay();
      this.startOfDay.applyToday();
      this.core.recount();
      this.followExpiries();
    }
    if (isNewDay || this.countedVersion < 0) this.core.awaitAllPrices();
    this.countedVersion = this.market.exposureVersion;
    this.expire();
    this.enforceLossLimits();
  }

  private enforceLossLimits(): void {
    if (this.profit.needsLook) this.switches.tripLossLimits();
  }
}

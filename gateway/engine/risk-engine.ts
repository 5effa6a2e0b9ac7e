import type { CompiledCore } from '../bridge/compiled-core.js';
import type { Profit } from '../bridge/generated/core.js';
import { type Receipt, RecordKind } from '../core/codes.js';
import type { DefinitionEvent, EventSource, MarketEvent, ReferenceRow } from '../market/events.js';
import { Market } from '../market/market.js';
import type { GlobexChecks, MarketOptions } from '../market/state.js';
import type { Moment } from '../platform/clock.js';
import type { CalendarOverrides } from '../rulebook/calendar.js';
import { isOptionSymbol } from '../rulebook/symbols.js';
import type { Ledger } from '../risk/ledger.js';
import { RiskTables } from '../risk/risk-tables.js';
import type { AccountSettings, OwnerSettings, RiskSettings } from '../risk/settings.js';
import { TimeInForce } from '../wire/codes.js';
import { Clearing, type DisruptionEvent } from './clearing.js';
import { Conditions } from './conditions.js';
import { EventSlot } from './event-slot.js';
import { type ExerciseEvent, Exercises } from './exercises.js';
import { fileWarnings } from './file-warnings.js';
import { LinkState, type VenueEvent } from './instruction.js';
import { MassCancels } from './mass-cancels.js';
import { Requests } from './requests.js';
import { type PositionRow, StartOfDay } from './start-of-day.js';
import type { EngineState, Note } from './state.js';
import { Switches } from './switches.js';

export type OutsideEvent = MarketEvent | ExerciseEvent | DisruptionEvent;

export interface EngineOptions extends Pick<MarketOptions, 'products' | 'calendar'>, Moment {
  /** Empty, or as recovery left it. */
  ledger: Ledger;
}

/** All that can be loaded again while the gateway runs. */
export interface Loadable {
  risk: RiskSettings;
  references: readonly ReferenceRow[];
  positions: readonly PositionRow[];
  /** Without it the calendar stays as it is. */
  calendar?: CalendarOverrides;
  globexChecks?: GlobexChecks;
  /** Absent if there is no such file. */
  definitions?: readonly DefinitionEvent[];
  /** What reading the files gave rise to. */
  warnings?: readonly string[];
}

/** The market's timers are moved once the clock has slipped this far. */
const LEAST_SLIP_MS = 20;
const MOVES_CLOSES: OutsideEvent['type'][] = ['reference', 'indexClose', 'exchangeLimit', 'settlement'];
const CHANGED = 'risk/limits/';
const CHANGED_ACCOUNT = `${CHANGED}account/`;
const CHANGED_OWNER = `${CHANGED}owner/`;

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
  /** The settings in force: the config's, under any changes made at run time. */
  settings: RiskSettings = { routers: new Map(), accounts: new Map(), owners: new Map() };

  /** What the files that were last loaded hold that is not used, or not enough. */
  warnings: readonly string[] = [];

  private readonly exercises: Exercises;
  private readonly profit: Profit;
  private readonly venueEvent: EventSlot;
  /** The market's exposure version when exposure was last counted. */
  private countedVersion = -1;
  /** How far the time was ahead of the elapsed time when the market's timers were last moved. */
  private slipMs = NaN;

  constructor({ ledger, products, calendar, nowMs, steppedMs }: EngineOptions) {
    const { core, facts } = ledger;
    this.core = core;
    this.ledger = ledger;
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

  note(note: Note): void {
    this.core.appendJson(RecordKind.Note, note);
  }

  /** Applies all of it, or throws an InputError and applies none. */
  load(inputs: Loadable, changes: 'keep changes' | 'drop changes'): void {
    const {
      market,
      ledger: { facts },
    } = this;
    const { risk, references, positions, calendar = market.state.calendar.overrides, warnings = [] } = inputs;
    const isFirst = this.countedVersion < 0;
    this.tables.checkRoom(risk);
    market.advance(this.conditions);
    this.startOfDay.check(positions, market.checkReferences(references, calendar), (name) => risk.accounts.has(name));
    market.setCalendar(calendar);
    market.loadReferences(references, this.conditions);
    market.loadExchangeTerms(inputs.globexChecks ?? {}, inputs.definitions ?? []);
    this.settings = { routers: risk.routers, accounts: new Map(risk.accounts), owners: new Map(risk.owners) };
    for (const [name, account] of facts.under<AccountSettings>(CHANGED_ACCOUNT)) {
      if (changes === 'drop changes') facts.set(CHANGED_ACCOUNT + name, undefined);
      else if (risk.accounts.has(name)) this.settings.accounts.set(name, account);
    }
    for (const [name, owner] of facts.under<OwnerSettings>(CHANGED_OWNER)) {
      if (changes === 'drop changes') facts.set(CHANGED_OWNER + name, undefined);
      else this.settings.owners.set(name, owner);
    }
    this.compile();
    this.startOfDay.load(positions);
    this.followExpiries();
    this.warnings = [...warnings, ...fileWarnings(market, inputs, this.startOfDay)];
    if (isFirst) this.core.awaitAllPrices();
    this.enforceLossLimits();
  }

  /** Whose limits were changed at run time, as in "account ACME". */
  changedLimits(): string[] {
    const { facts } = this.ledger;
    return facts.keys(CHANGED).map((key) => key.slice(CHANGED.length).replace('/', ' '));
  }

  changeAccount(name: string, account: AccountSettings): void {
    this.ledger.facts.set(CHANGED_ACCOUNT + name, account);
    this.settings.accounts.set(name, account);
    this.compile();
  }

  changeOwner(name: string, owner: OwnerSettings): void {
    this.ledger.facts.set(CHANGED_OWNER + name, owner);
    this.settings.owners.set(name, owner);
    this.compile();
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

  private compile(): void {
    this.tables.compile(this.settings);
    this.switches.compile();
    this.recount();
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
    this.core.expireAll();
    this.enforceLossLimits();
  }

  private enforceLossLimits(): void {
    if (this.profit.needsLook) this.switches.tripLossLimits();
  }
}

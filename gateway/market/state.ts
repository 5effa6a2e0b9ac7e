import { isDeepStrictEqual } from 'node:util';
import type { CompiledCore } from '../bridge/compiled-core.js';
import { Calendar, type CalendarOverrides, type TradingDay, type Window } from '../rulebook/calendar.js';
import type { Ladder } from '../rulebook/ladder.js';
import type { Product } from '../rulebook/products.js';
import type { Facts } from '../facts/facts.js';
import type { Future, Instrument, Strip } from './contracts.js';
import { Definitions } from './definitions.js';
import type { EventSource, ExchangePhase } from './events.js';
import { ExpiryPrices } from './expiry-prices.js';
import { InstrumentTable } from './instrument-table.js';
import { Instruments } from './instruments.js';
import { dayKey, References, type Sides } from './references.js';

export interface MarketOptions {
  products: readonly Product[];
  calendar: CalendarOverrides;
  /** Whose instrument table it writes. */
  core: CompiledCore;
  facts: Facts;
  nowMs: number;
}

/** The fact `day/DATE/family/CODE`. */
export interface FamilyDay {
  ladder: Ladder;
  /** When a halt for a breach of the dynamic limits ends, by the future's symbol or, for all of them, the family's code. */
  dynamicHalts?: Record<string, number | undefined>;
  /** 36802.I: locked at 08:15, and then at 08:25 as well. */
  openingLock?: 'watched' | 'halted';
}

/** The products that share a ladder and halts: an E-mini, its micro and its options. */
export class Family {
  day: FamilyDay = { ladder: { level: 0 } };
  /** The head's first. */
  readonly strips: Strip[];
  readonly options: Product | undefined;
  /** The month that the exchange has named as primary, if any. */
  primarySymbol: string | undefined = undefined;
  /** The nearest month is in its last week, and no longer leads. */
  hasRolled = false;
  /** Of a micro with a ladder of its own: its E-mini's family, whose halts it still follows. */
  leader: Family | undefined = undefined;

  constructor(
    readonly head: Product,
    members: readonly Product[],
  ) {
    this.strips = [head, ...members.filter(({ isOptions }) => !isOptions)].map((product) => ({ product, futures: [] }));
    this.options = members.find(({ isOptions }) => isOptions);
  }

  /** Absent only if the instrument table is full. */
  get nearest(): Future | undefined {
    return this.strips[0].futures[0];
  }

  get primary(): Future | undefined {
    const { futures } = this.strips[0];
    const named = futures.find(({ outright }) => outright.symbol === this.primarySymbol);
    return named ?? futures[Number(this.hasRolled)] ?? this.nearest;
  }

  futures(): Future[] {
    return this.strips.flatMap(({ futures }) => futures);
  }
}

/** A micro whose regime is not its E-mini's has other limits and timings, so it needs a ladder of its own. */
function leaderOf(product: Product, products: readonly Product[]): Product {
  const head = products.find(({ code }) => code === product.family) ?? product;
  return product.isOptions || head.regime === product.regime ? head : product;
}

export interface PublishedLimits extends Sides {
  by: EventSource;
}

/** Which of Globex's own refusals the gateway makes too. */
export interface GlobexChecks {
  stops?: boolean;
  bticHours?: boolean;
  noCancel?: boolean;
}

/** What the market is at this moment. Whatever must survive a restart is changed together with its fact. */
export class MarketState {
  readonly facts: Facts;
  readonly calendar: Calendar;
  readonly instruments: Instruments;
  readonly table: InstrumentTable;
  readonly references: References;
  readonly definitions: Definitions;
  readonly expiryPrices: ExpiryPrices = new ExpiryPrices(this);
  readonly families: Family[];
  /** By product, in the table's order. */
  readonly familyOfProduct: Family[];

  readonly startedMs: number;
  nowMs = NaN;
  today: TradingDay;
  window: Window = 'closed';

  /** Who has halted a product code or a symbol. These last until they are lifted. */
  readonly halts: Map<string, EventSource[]>;
  published = new Map<string, PublishedLimits>();
  /** By symbol, where the exchange has said today that it is not open. */
  phases = new Map<string, ExchangePhase>();
  checks: GlobexChecks = {};

  readonly changed: number[] = [];
  exposureVersion = 0;

  constructor({ products, calendar, core, facts, nowMs }: MarketOptions) {
    this.facts = facts;
    this.calendar = this.newCalendar(calendar);
    this.table = new InstrumentTable(core);
    this.definitions = new Definitions(facts);
    this.instruments = new Instruments(products, this.calendar, facts, this.table, this.definitions);
    this.references = new References(facts);
    const leaders = products.map((product) => leaderOf(product, products));
    const membersOf = (head: Product): Product[] =>
      products.filter((each, index) => each !== head && leaders[index] === head);
    this.families = [...new Set(leaders)].map((head) => new Family(head, membersOf(head)));
    for (const family of this.families) {
      family.leader = this.families.find(({ head }) => head !== family.head && head.code === family.head.family);
    }
    this.familyOfProduct = leaders.flatMap((leader) => this.families.filter(({ head }) => head === leader));
    this.startedMs = this.nowMs = nowMs;
    this.today = this.calendar.tradingDayAt(nowMs);
    this.halts = facts.under('halt/');
  }

  /** With the holidays that have been declared. */
  calendarWith(overrides: CalendarOverrides): Calendar {
    if (isDeepStrictEqual(overrides, this.calendar.overrides)) return this.calendar;
    return this.newCalendar(overrides);
  }

  private newCalendar(overrides: CalendarOverrides): Calendar {
    return new Calendar(overrides, [...this.facts.under('holiday/').keys()]);
  }

  get nextDay(): number {
    return this.calendar.nextBusinessDay(this.today.day);
  }

  familyOf({ productIndex }: Instrument): Family {
    return this.familyOfProduct[productIndex];
  }

  updateDay(family: Family, change: Partial<FamilyDay>): void {
    family.day = { ...family.day, ...change };
    this.facts.set(dayKey(this.today.day, 'family', family.head.code), family.day);
  }

  setHalt(symbol: string, source: EventSource, isHalted: boolean): void {
    const others = (this.halts.get(symbol) ?? []).filter((each) => each !== source);
    const sources = isHalted ? [...others, source].sort() : others;
    if (sources.length > 0) this.halts.set(symbol, sources);
    else this.halts.delete(symbol);
    this.facts.set(`halt/${symbol}`, this.halts.get(symbol));
  }

  publish(symbol: string, limits: PublishedLimits | undefined): void {
    if (limits) this.published.set(symbol, limits);
    else this.published.delete(symbol);
    this.facts.set(dayKey(this.today.day, 'limits', symbol), limits);
  }
}

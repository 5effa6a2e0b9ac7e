import type { Calendar } from '../rulebook/calendar.js';
import { type Product, productOf } from '../rulebook/products.js';
import {
  firstNameableMonth,
  formatSymbol,
  isQuarterly,
  quarterlyOnOrAfter,
  type SymbolParts,
} from '../rulebook/symbols.js';
import { bticEndsMs, futureEndsMs, serialOptionLastDay } from '../rulebook/termination.js';
import type { Facts } from '../facts/facts.js';
import { InputError } from '../platform/input-error.js';
import { toNanos } from '../units/price.js';
import { MAX_QUANTITY } from '../wire/codes.js';
import type { Instrument } from './contracts.js';
import type { Definitions } from './definitions.js';
import { InstrumentKind, Unlimited } from '../core/codes.js';
import type { InstrumentTable } from './instrument-table.js';

/** The fact `instrument/ID`. The months tell a symbol from the same one ten years on. */
interface Stored extends SymbolParts {
  symbol: string;
  unlisted?: true;
}

/** The last ids are kept for futures, so that strikes cannot stop a new month from being listed. */
const SHARE_FOR_OPTIONS = 0.9;

/** Every instrument that was ever given an id, and the columns of the table that do not change. */
export class Instruments {
  private readonly byId: Instrument[] = [];
  private readonly bySymbol = new Map<string, Instrument>();
  private readonly nanos = new Map<string, number>();
  private readonly expiries = new Map<string, number>();
  private firstMonth = 0;

  constructor(
    private readonly products: readonly Product[],
    private readonly calendar: Calendar,
    private readonly facts: Facts,
    readonly table: InstrumentTable,
    private readonly definitions: Definitions,
  ) {
    const stored = facts.under<Stored>('instrument/');
    if (stored.size > table.capacity) throw new InputError('capacity.instruments is too small for what is stored');
    for (const each of stored.values()) this.add(each);
  }

  get(id: number): Instrument {
    return this.byId[id];
  }

  all(): Instrument[] {
    return this.byId.slice(1);
  }

  /** From now on a symbol of an earlier month means a later decade. */
  setYear(year: number): void {
    this.firstMonth = firstNameableMonth(year);
  }

  find(symbol: string): Instrument | undefined {
    const instrument = this.bySymbol.get(symbol);
    return instrument !== undefined && instrument.parts.month >= this.firstMonth ? instrument : undefined;
  }

  /** Gives it an id if it has none, and its futures too. Returns nothing if the table is full. */
  ensure(parts: SymbolParts, isListed = true): Instrument | undefined {
    const symbol = formatSymbol(parts);
    let instrument = this.bySymbol.get(symbol);
    if (instrument?.parts.month === parts.month) {
      if (instrument.isListed || !isListed) return instrument;
      instrument.isListed = true;
    } else {
      const hasLegs = this.legsOf(parts).every((leg) => this.ensure(leg));
      const { count, capacity } = this.table;
      if (!hasLegs || count >= (parts.strikeNanos === undefined ? capacity : capacity * SHARE_FOR_OPTIONS))
        return undefined;
      instrument = this.add({ symbol, ...parts, unlisted: isListed ? undefined : true });
    }
    this.facts.set(`instrument/${instrument.id}`, {
      symbol,
      ...parts,
      unlisted: isListed ? undefined : true,
    } satisfies Stored);
    return instrument;
  }

  /** 362A01.I.1: a quarterly option ends with its future. A spread ends with its near leg. */
  endsMs(product: Product, { root, month }: SymbolParts): number {
    const key = `${product.code} ${root} ${month}`;
    let endsMs = this.expiries.get(key);
    if (endsMs !== undefined) return endsMs;
    if (root === product.btic?.code) endsMs = bticEndsMs(this.calendar, month);
    else if (!isQuarterly(month)) endsMs = this.calendar.stockCloseMs(serialOptionLastDay(this.calendar, month));
    else endsMs = futureEndsMs(this.calendar, product.isOptions ? this.headOf(product) : product, month);
    this.expiries.set(key, endsMs);
    return endsMs;
  }

  calendarChanged(): void {
    this.expiries.clear();
    for (const each of this.all())
      if (this.products.includes(each.product)) each.expiresMs = this.endsMs(each.product, each.parts);
  }

  /** One contract in millionths of its family's own. */
  weightOf(product: Product): number {
    return Math.round((1e6 * product.multiplier) / this.headOf(product).multiplier);
  }

  /** Globex bands an option around a theoretical price, which the gateway does not have. */
  writeExchangeTerms({ row, symbol, kind, product, tickNanos, expiresMs }: Instrument): void {
    const { priceBandNanos, maxOrderQuantity = product.maxOrderQuantity } =
      this.definitions.of(symbol, expiresMs) ?? {};
    const bandNanos = priceBandNanos ?? (product.priceBand === undefined ? Infinity : this.nanosOf(product.priceBand));
    const bandTicks = kind === InstrumentKind.Option ? Infinity : Math.floor(bandNanos / tickNanos);
    row.bandTicks = Math.min(bandTicks, Unlimited.HighTicks);
    row.maxLots = Math.min(maxOrderQuantity ?? Infinity, MAX_QUANTITY);
  }

  /** A product's decimal setting, parsed once. */
  nanosOf(points: string): number {
    if (!this.nanos.has(points)) this.nanos.set(points, toNanos(points));
    return this.nanos.get(points) ?? NaN;
  }

  private headOf(product: Product): Product {
    return this.products.find(({ code }) => code === product.family) ?? product;
  }

  private legsOf(parts: SymbolParts): SymbolParts[] {
    const { root, month, deferredMonth, strikeNanos } = parts;
    if (deferredMonth !== undefined) return [month, deferredMonth].map((leg) => ({ root, month: leg }));
    if (strikeNanos !== undefined) return [{ root, month: quarterlyOnOrAfter(month) }];
    const code = productOf(parts, this.products)?.code ?? root;
    return code === root ? [] : [{ root: code, month }];
  }

  /** An instrument of a product that has left the config keeps its id, and has no status. */
  private add({ symbol, unlisted, ...parts }: Stored): Instrument {
    const { table } = this;
    const known = productOf(parts, this.products);
    const productIndex = known ? this.products.indexOf(known) : 0;
    const row = table.add(symbol, productIndex);
    const id = table.count;
    const product = known ?? { ...this.products[0], code: parts.root };
    const kind = kindOf(product, parts);
    const instrument: Instrument = {
      id,
      row,
      symbol,
      kind,
      product,
      productIndex,
      parts,
      tickNanos: this.nanosOf(tickOf(product, parts)),
      strikeNanos: parts.strikeNanos,
      expiresMs: known ? this.endsMs(product, parts) : Infinity,
      isListed: !unlisted,
      band: undefined,
      future: undefined,
      isChanged: false,
      isQuoteLive: false,
    };
    this.byId[id] = instrument;
    if (known) this.bySymbol.set(symbol, instrument);
    if (known) this.writeRow(instrument);
    if (known) this.writeExchangeTerms(instrument);
    return instrument;
  }

  private writeRow({ row, kind, product, parts, tickNanos, strikeNanos }: Instrument): void {
    const isDifference = kind === InstrumentKind.Spread || kind === InstrumentKind.Btic;
    const [futureId = 0, deferredId = 0] = this.legsOf(parts).map((leg) => this.bySymbol.get(formatSymbol(leg))?.id);
    row.kind = kind;
    row.tickNanos = tickNanos;
    row.baseValueNanos = strikeNanos ?? 0;
    row.lowTicks = row.dynamicLowTicks = Unlimited.LowTicks;
    row.highTicks = row.dynamicHighTicks = Unlimited.HighTicks;
    row.bidNanos = row.askNanos = row.lastNanos = row.markNanos = row.priorCloseNanos = NaN;
    row.lacksDelta = kind === InstrumentKind.Option;
    row.buyLean = kind === InstrumentKind.Spread ? 0 : parts.isPut ? -1 : 1;
    row.weightMillionths = kind === InstrumentKind.Spread ? 0 : this.weightOf(product);
    row.protectionTicks = Math.floor(
      this.nanosOf(isDifference ? product.spreadProtection : product.protection) / tickNanos,
    );
    row.futureId = futureId;
    row.deferredId = deferredId;
  }
}

export function tickOf(product: Product, parts: SymbolParts): string {
  const kind = kindOf(product, parts);
  if (kind === InstrumentKind.Spread) return product.spreadTick;
  return (kind === InstrumentKind.Btic ? product.btic?.tick : undefined) ?? product.tick;
}

export function kindOf(product: Product, { root, deferredMonth, strikeNanos }: SymbolParts): InstrumentKind {
  if (strikeNanos !== undefined) return InstrumentKind.Option;
  if (deferredMonth !== undefined) return InstrumentKind.Spread;
  return root === product.code ? InstrumentKind.Outright : InstrumentKind.Btic;
}

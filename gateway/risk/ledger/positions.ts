import { KeyedRows } from '../../tables/keyed-rows.js';
import type { SavedTable } from '../../tables/saved-table.js';
import type { Capacity } from '../capacity.js';
import { type Booking, BookingKind } from '../outcomes.js';

const enum Layout {
  Stride = 8,
}

/** What each account holds of each future and option. Spreads and BTIC trades are held as their futures. */
export class Positions implements SavedTable {
  readonly rows: KeyedRows;
  readonly accountId: Int32Array;
  readonly instrumentId: Int32Array;
  readonly quantity: Float64Array;
  readonly startOfDay: Float64Array;
  /** What busts and corrections of earlier days' trades have added today. It stays on top of a positions file. */
  readonly takenBack: Float64Array;
  /** Today's trades: the sum of signed quantity times price, and the last price. */
  readonly costNanos: Float64Array;
  readonly lastPriceNanos: Float64Array;
  /** Today's profit as last valued, and the most that a point can change it. Derived, so not saved. */
  readonly profitCents: Float64Array;
  readonly dollarsPerPoint: Float64Array;

  /** The positions in one instrument form a list, for revaluing them when its price moves. */
  private readonly firstHolders = new Map<number, number>();
  readonly nextHolder: Int32Array;

  private readonly allowed: number;

  constructor(capacity: Capacity) {
    // New orders stop at the allowed size. The rest is kept for the two legs that each working order may yet fill.
    this.allowed = capacity.positions;
    const rows = capacity.positions + 2 * capacity.orders;
    this.rows = new KeyedRows('capacity.positions', rows, Layout.Stride);
    const { columns } = this.rows;
    this.accountId = this.rows.first;
    this.instrumentId = this.rows.second;
    this.nextHolder = columns.int();
    this.quantity = columns.float();
    this.startOfDay = columns.float();
    this.takenBack = columns.float();
    this.costNanos = columns.float();
    this.lastPriceNanos = columns.float();
    this.profitCents = columns.float();
    this.dollarsPerPoint = columns.float();
  }

  get room(): number {
    return this.allowed - this.rows.size;
  }

  /** Row 0 reads as a flat position. */
  find(accountId: number, instrumentId: number): number {
    return this.rows.find(accountId, instrumentId, 0);
  }

  firstHolder(instrumentId: number): number {
    return this.firstHolders.get(instrumentId) ?? 0;
  }

  heldInstruments(): Iterable<number> {
    return this.firstHolders.keys();
  }

  add(accountId: number, instrumentId: number): number {
    const position = this.rows.add(accountId, instrumentId, 0);
    this.quantity[position] = 0;
    this.profitCents[position] = this.dollarsPerPoint[position] = 0;
    this.carry(position);
    return position;
  }

  book(position: number, { kind, quantity, priceNanos }: Booking): void {
    const added = kind === BookingKind.StartOfDay ? quantity - this.startOfDay[position] : quantity;
    this.quantity[position] += added;
    if (kind === BookingKind.StartOfDay) this.startOfDay[position] = quantity;
    else if (kind === BookingKind.EarlierTrade) this.takenBack[position] += added;
    else this.costNanos[position] += added * priceNanos;
    if (kind === BookingKind.Trade) this.lastPriceNanos[position] = priceNanos;
  }

  /** Carries every position into a new day, and forgets the flat ones. */
  startDay(): void {
    this.firstHolders.clear();
    for (const position of this.rows) {
      if (this.quantity[position] === 0) this.rows.remove(position);
      else this.carry(position);
    }
  }

  private carry(position: number): void {
    this.startOfDay[position] = this.quantity[position];
    this.costNanos[position] = this.takenBack[position] = 0;
    this.lastPriceNanos[position] = NaN;
    this.nextHolder[position] = this.firstHolder(this.instrumentId[position]);
    this.firstHolders.set(this.instrumentId[position], position);
  }

  get savedColumns(): SavedTable['savedColumns'] {
    const { accountId, instrumentId, quantity, startOfDay, takenBack, costNanos, lastPriceNanos } = this;
    return { accountId, instrumentId, quantity, startOfDay, takenBack, costNanos, lastPriceNanos };
  }

  savedRows(): Iterable<number> {
    return this.rows;
  }

  restoreRow(valueOf: (column: string) => number): number {
    return this.add(valueOf('accountId'), valueOf('instrumentId'));
  }
}

import { DAY_MS, dateOfDay } from '../units/days.js';
import { chicagoMs, Weekday, weekdayOf, yearOf } from './dates.js';
import { type DayKind, scheduledDays, SPECIAL_CLOSURES } from './nyse.js';

export interface DayOverride {
  kind: DayKind;
  /** When futures stop that day, as "HH:MM". */
  close?: string;
  /** It was declared at short notice, which matters if a contract was to expire on it. */
  unscheduled?: boolean;
}

/** By date. */
export type CalendarOverrides = Record<string, DayOverride | undefined>;

/** The parts of a day: `late` follows 14:25, and `evening` the stock market's close. */
export type Window = 'closed' | 'preOpen' | 'overnight' | 'regular' | 'late' | 'evening';

export interface TradingDay {
  day: number;
  /** Each window lasts until the next starts. The first is `closed` from the start of time, and the last from `closeMs`. */
  windows: { window: Window; fromMs: number }[];
  stockOpenMs: number;
  stockCloseMs: number;
  closeMs: number;
}

const CLOSES = { regular: '16:00', earlyClose: '12:15', holiday: '12:00', closed: '00:00' };

/** Which days trade, and when. */
export class Calendar {
  private readonly years = new Map<number, Map<number, DayKind>>();
  private readonly overrides: CalendarOverrides;

  constructor(overrides: CalendarOverrides) {
    const special = SPECIAL_CLOSURES.map((date) => [date, { kind: 'closed', unscheduled: true }] as const);
    this.overrides = { ...Object.fromEntries(special), ...overrides };
  }

  declareHoliday(date: string): void {
    this.overrides[date] = { kind: 'closed', unscheduled: true };
  }

  kindOf(day: number): DayKind {
    const override = this.overrideOf(day);
    if (override) return override.kind;
    if (weekdayOf(day) === Weekday.Saturday || weekdayOf(day) === Weekday.Sunday) return 'closed';
    const year = yearOf(day);
    if (!this.years.has(year)) this.years.set(year, scheduledDays(year));
    return this.years.get(year)?.get(day) ?? 'regular';
  }

  isBusinessDay(day: number): boolean {
    return this.kindOf(day) === 'regular' || this.kindOf(day) === 'earlyClose';
  }

  isUnscheduledHoliday(day: number): boolean {
    return this.overrideOf(day)?.unscheduled === true && !this.isBusinessDay(day);
  }

  nextBusinessDay(day: number): number {
    return this.isBusinessDay(day + 1) ? day + 1 : this.nextBusinessDay(day + 1);
  }

  previousBusinessDay(day: number): number {
    return this.isBusinessDay(day - 1) ? day - 1 : this.previousBusinessDay(day - 1);
  }

  stockOpenMs(day: number): number {
    return chicagoMs(day, '08:30');
  }

  stockCloseMs(day: number): number {
    return chicagoMs(day, this.kindOf(day) === 'earlyClose' ? '12:00' : '15:00');
  }

  /** The business day that has not yet closed. */
  dayAt(nowMs: number): number {
    let day = this.nextBusinessDay(Math.floor(nowMs / DAY_MS) - 2);
    while (this.closeMs(day) <= nowMs) day = this.nextBusinessDay(day);
    return day;
  }

  tradingDayAt(nowMs: number): TradingDay {
    return this.tradingDay(this.dayAt(nowMs));
  }

  private tradingDay(day: number): TradingDay {
    const windows: TradingDay['windows'] = [{ window: 'closed', fromMs: -Infinity }];
    const closeMs = this.closeMs(day);
    const add = (window: Window, fromMs: number): void => void (fromMs < closeMs && windows.push({ window, fromMs }));
    for (let session = this.previousBusinessDay(day) + 1; session <= day; session++) {
      if (this.kindOf(session) === 'closed') continue;
      add('preOpen', chicagoMs(session - 1, weekdayOf(session - 1) === Weekday.Sunday ? '16:00' : '16:45'));
      add('overnight', chicagoMs(session - 1, '17:00'));
      if (session < day) add('closed', this.closeMs(session));
    }
    const [stockOpenMs, stockCloseMs] = [this.stockOpenMs(day), this.stockCloseMs(day)];
    add('regular', stockOpenMs);
    // 36202.I.3 runs until and including 14:25, or 11:25.
    add('late', chicagoMs(day, this.kindOf(day) === 'earlyClose' ? '11:25' : '14:25') + 1);
    add('evening', stockCloseMs);
    windows.push({ window: 'closed', fromMs: closeMs });
    return { day, windows, stockOpenMs, stockCloseMs, closeMs };
  }

  private closeMs(day: number): number {
    return chicagoMs(day, this.overrideOf(day)?.close ?? CLOSES[this.kindOf(day)]);
  }

  private overrideOf(day: number): DayOverride | undefined {
    return this.overrides[dateOfDay(day)];
  }
}

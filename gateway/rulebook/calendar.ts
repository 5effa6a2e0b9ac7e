import { DAY_MS, dateOfDay } from '../units/days.js';
import { chicagoMs, Weekday, weekdayOf, yearOf } from './dates.js';
import { type DayKind, type DayOverride, irregularDays } from './nyse.js';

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

const [REGULAR, CLOSED]: DayOverride[] = [{ kind: 'regular' }, { kind: 'closed' }];
const CLOSES = { regular: '16:00', earlyClose: '12:15', holiday: '12:00', closed: '00:00' };

/** Which days trade, and when. */
export class Calendar {
  private readonly years = new Map<number, Map<number, DayOverride>>();

  /** `declared` are the dates of holidays that were declared at short notice. */
  constructor(
    public overrides: CalendarOverrides,
    private readonly declared: string[] = [],
  ) {}

  declareHoliday(date: string): void {
    this.declared.push(date);
  }

  kindOf(day: number): DayKind {
    return this.entryOf(day).kind;
  }

  isBusinessDay(day: number): boolean {
    return this.kindOf(day) === 'regular' || this.kindOf(day) === 'earlyClose';
  }

  isUnscheduledHoliday(day: number): boolean {
    return this.entryOf(day).unscheduled === true && !this.isBusinessDay(day);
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

  /** When the next session opens, after its pre-open. */
  nextOpenMs(nowMs: number): number {
    const { windows, closeMs } = this.tradingDayAt(nowMs);
    const open = windows.find(({ window, fromMs }) => window === 'overnight' && fromMs > nowMs);
    return open?.fromMs ?? this.nextOpenMs(closeMs);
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
    return chicagoMs(day, this.entryOf(day).close ?? CLOSES[this.kindOf(day)]);
  }

  /** An override may give a declared holiday its hours, but cannot make it a business day again. */
  private entryOf(day: number): DayOverride {
    const date = dateOfDay(day);
    const override = this.overrides[date];
    if (this.declared.includes(date))
      return { ...(override?.kind === 'holiday' ? override : CLOSED), unscheduled: true };
    if (override) return override;
    if (weekdayOf(day) === Weekday.Saturday || weekdayOf(day) === Weekday.Sunday) return CLOSED;
    const year = yearOf(day);
    if (!this.years.has(year)) this.years.set(year, irregularDays(year));
    return this.years.get(year)?.get(day) ?? REGULAR;
  }
}

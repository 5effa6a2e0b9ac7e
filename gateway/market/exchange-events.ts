import { InstrumentKind } from '../core/codes.js';
import { lastLimitNanos, partOf } from '../rulebook/band.js';
import { type Inferred, inferReference, levelAt } from '../rulebook/inferred-limits.js';
import { stepTo } from '../rulebook/ladder.js';
import type { Product } from '../rulebook/products.js';
import { dayOfDate } from '../units/days.js';
import type { Future, Instrument } from './contracts.js';
import { EXCHANGE_PHASES, type MarketEvent, type VendorEvent } from './events.js';
import { areApart, isLevel } from './reference-events.js';
import { dayKey } from './references.js';
import type { Schedule } from './schedule.js';
import type { MarketState } from './state.js';
import { Plausible } from './tape.js';

type Event<Type> = Extract<MarketEvent, { type: Type }>;

const PAST = 'it is of a trading day that is over';

/** What the exchange publishes of a contract's status, limits and settlement. Each method returns the reason if it refuses. */
export class ExchangeEvents {
  constructor(
    private readonly state: MarketState,
    private readonly schedule: Schedule,
  ) {}

  /** Whether it is a status or a limit of a trading day that is over. */
  isPast({ product }: Instrument, event: VendorEvent): boolean {
    return (event.type === 'exchangeStatus' || event.type === 'exchangeLimit') && this.whenOf(product, event).isPast;
  }

  /** Between sessions the calendar already knows when each phase ends, so only a halt is kept then. */
  status(instrument: Instrument, event: Event<'exchangeStatus'>): string | undefined {
    const { state } = this;
    const { symbol, kind, product } = instrument;
    const { phase } = event;
    if (!EXCHANGE_PHASES.includes(phase)) return `the phase must be one of ${EXCHANGE_PHASES.join(', ')}`;
    if (kind === InstrumentKind.Option) return 'an option has the status of its future';
    const { window, isPast } = this.whenOf(product, event);
    if (isPast) return PAST;
    const isBetween = window === 'closed' || window === 'preOpen';
    const kept = phase === 'open' || (isBetween && phase !== 'halted') ? undefined : phase;
    if (kept === state.phases.get(symbol)) return undefined;
    if (kept) state.phases.set(symbol, kept);
    else state.phases.delete(symbol);
    state.facts.set(dayKey(state.today.day, 'phase', symbol), kept);
    this.schedule.refresh(state.familyOf(instrument));
    return undefined;
  }

  /** It holds for the part of the day in which it was published. Only futures have limits. */
  limit({ future, symbol, product }: Instrument, event: Event<'exchangeLimit'>): string | undefined {
    const { references } = this.state;
    if (future === undefined) return undefined;
    const { part, day, isPast } = this.whenOf(product, event);
    if (isPast) return PAST;
    // The feed has no agreed way to say that there is no limit, so a price that no market could reach says that too.
    const { priceNanos = 0, isUpper } = event;
    const isLimit = isLevel(priceNanos) && !areApart(priceNanos, isUpper ? future.today?.baseNanos : undefined);
    references.setExchangeLimits(day, part, symbol, {
      [isUpper ? 'upperNanos' : 'lowerNanos']: isLimit ? priceNanos : undefined,
    });
    if (part === 'evening' || part === 'overnight') this.infer(future, day);
    else if (isLimit && !isUpper) this.followStep(future, priceNanos, part === 'regular');
    this.schedule.rereference(this.state.familyOf(future.outright));
    return undefined;
  }

  /** It is the next trading day's previous close. That of an earlier day, or of a spread, is of no use. */
  settlement(instrument: Instrument, { date, priceNanos }: Event<'settlement'>): string | undefined {
    const { calendar, references, facts, today } = this.state;
    const { future, kind, symbol } = instrument;
    if (!(dayOfDate(date) <= today.day)) return `"${date}" is not the date of today or an earlier day`;
    const day = calendar.nextBusinessDay(dayOfDate(date));
    if (day < today.day || (future === undefined && kind !== InstrumentKind.Option)) return undefined;
    const isPlausible = future
      ? isLevel(priceNanos) && !areApart(priceNanos, future.today?.baseNanos)
      : Number.isInteger(priceNanos) && priceNanos >= 0 && priceNanos <= Plausible.Nanos;
    if (!isPlausible) return 'the settlement is not a plausible price';
    if (future) {
      references.update(day, symbol, { settledNanos: priceNanos });
      this.schedule.rereference(this.state.familyOf(instrument));
    } else if (day === today.day) this.schedule.openOption(instrument, priceNanos);
    else facts.set(dayKey(day, 'opening', symbol), priceNanos);
    return undefined;
  }

  /** The evening's limits are made from the next day's reference, so they are kept under that day. */
  private whenOf(product: Product, event: Event<'exchangeStatus' | 'exchangeLimit'>) {
    const { calendar, today, nowMs } = this.state;
    const atMs = Math.min(event.atMs || nowMs, nowMs);
    const then = atMs >= today.windows[1].fromMs ? today : calendar.tradingDayAt(Math.max(atMs, 0));
    const window = then.windows.findLast(({ fromMs }) => fromMs <= atMs)?.window ?? 'closed';
    const part = partOf(product, window);
    const day = event.type === 'exchangeLimit' && part === 'evening' ? calendar.nextBusinessDay(then.day) : then.day;
    return { day, window, part, isPast: day < today.day };
  }

  /** The night may keep the evening's limits without saying so again. */
  private infer({ outright: { symbol, product }, today: limits }: Future, day: number): void {
    const { references, today } = this.state;
    const [evening, overnight] = [
      references.exchangeLimits(day, 'evening', symbol),
      references.exchangeLimits(day, 'overnight', symbol),
    ];
    const { lowerNanos, upperNanos } = { ...evening, ...overnight };
    const floorNanos = references.exchangeLimits(today.day, 'late', symbol)?.lowerNanos ?? lastLimitNanos(limits);
    const inferred = inferReference(product, lowerNanos, upperNanos, day > today.day ? floorNanos : NaN);
    const before = references.get(day, symbol).inferred;
    const isNew = inferred?.referenceNanos !== before?.referenceNanos || inferred?.offsetNanos !== before?.offsetNanos;
    if (inferred && isNew) references.update(day, symbol, { inferred });
  }

  /** A lower limit at a step of the ladder shows that the exchange has reached that step, and settles an estimate of it. */
  private followStep({ outright, today: limits }: Future, lowerNanos: number, isRegular: boolean): void {
    const { state } = this;
    const level = limits && levelAt(limits, lowerNanos);
    if (limits === undefined || level === undefined) return;
    const family = state.familyOf(outright);
    const { inferred } = state.references.get(state.today.day, outright.symbol);
    if (inferred && limits.ladder[level].isEstimate) {
      const stepsNanos: Inferred['stepsNanos'] = { ...inferred.stepsNanos, [level]: limits.baseNanos - lowerNanos };
      state.references.update(state.today.day, outright.symbol, { inferred: { ...inferred, stepsNanos } });
    }
    if (isRegular) this.schedule.ladders.setLadder(family, stepTo(family.day.ladder, level));
  }
}

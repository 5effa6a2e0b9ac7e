import { type Band, bandOf, hasUpperLimit, lastLimitNanos, type Limit, windowFor } from '../rulebook/band.js';
import type { DayLimits } from '../rulebook/limits.js';
import { TradingStatus } from '../wire/codes.js';
import type { Future, Instrument } from './contracts.js';
import { haltsOf, isLimitBid, isLimitOffered } from './halts.js';
import { InstrumentKind, Unlimited } from '../core/codes.js';
import { contradiction, overlaid } from './published-band.js';
import type { Sides } from './references.js';
import type { Family, MarketState } from './state.js';

const NO_LIMITS: Band = {};
const STATUS_OF_PHASE = {
  open: TradingStatus.Open,
  preOpen: TradingStatus.PreOpen,
  closed: TradingStatus.Closed,
  halted: TradingStatus.Halted,
};

/** Writes the market's state into the table's statuses and bands, and notes which rows changed. */
export class Compiler {
  constructor(private readonly state: MarketState) {}

  compileFutures(family: Family): void {
    const statuses = new Map(family.futures().map((future) => [future, this.statusOf(family, future)]));
    for (const [future, status] of statuses) {
      this.compileOutright(family, future, status);
      const { outright, btic, spreads } = future;
      const basis = this.basisOf(future);
      for (const { spread, deferred } of spreads) {
        const differenceNanos = (this.basisOf(deferred)?.baseNanos ?? NaN) - (basis?.baseNanos ?? NaN);
        spread.row.priorCloseNanos = deferred.priorCloseNanos - future.priorCloseNanos;
        const worse = statuses.get(deferred) === TradingStatus.Halted ? TradingStatus.Halted : status;
        this.compileDifference(
          spread,
          this.inPhase(spread, worse),
          basis,
          differenceNanos,
          outright.product.spreadBand,
        );
      }
      if (btic === undefined) continue;
      btic.row.priorCloseNanos = 0;
      this.compileDifference(
        btic,
        this.inPhase(btic, this.bticStatusOf(btic, status)),
        basis,
        0,
        outright.product.bticBand,
      );
    }
  }

  /** 362A01.A: no trading while the nearest future is halted or locked, except at its last limit on an option's last day. */
  compileOptions(family: Family): void {
    const { state } = this;
    const { nearest, options } = family;
    if (nearest === undefined || options === undefined) return;
    const isHalted = nearest.outright.row.status === TradingStatus.Halted || state.halts.has(options.code);
    const isBid = isLimitBid(nearest);
    const isOffered = isLimitOffered(nearest);
    const isAtLastLimit = !isBid && (nearest.outright.band?.lower?.nanos ?? NaN) <= lastLimitNanos(nearest.today);
    for (const future of family.strips[0].futures) {
      const band = future.today && NO_LIMITS;
      for (const series of future.series) {
        const isLastDay = series.options[0].expiresMs <= state.today.closeMs;
        let status: TradingStatus = future.outright.row.status;
        if (status !== TradingStatus.Closed && isHalted) status = TradingStatus.Halted;
        const isLocked = (isBid || isOffered) && !(isAtLastLimit && isLastDay);
        if (isLocked && status <= TradingStatus.PreOpen) status = TradingStatus.UnderlyingAtLimit;
        this.writeSeries(series.options, status, band);
      }
    }
  }

  expire(instrument: Instrument): void {
    this.write(instrument, TradingStatus.Expired, undefined);
  }

  /** A plain loop, as an iterator would allocate for each of thousands of options. */
  private writeSeries(options: Instrument[], status: TradingStatus, band: Band | undefined): void {
    for (let i = 0; i < options.length; i++) {
      this.write(options[i], options[i].isListed || !band ? status : TradingStatus.Unspecified, band);
    }
  }

  private statusOf(family: Family, future: Future): TradingStatus {
    const { window } = this.state;
    if (window === 'closed') return TradingStatus.Closed;
    if (haltsOf(this.state, family, future).length > 0) return TradingStatus.Halted;
    return this.inPhase(future.outright, window === 'preOpen' ? TradingStatus.PreOpen : TradingStatus.Open);
  }

  /** On Globex, BTIC's hours end at the stock close. */
  private bticStatusOf({ parts }: Instrument, ofFuture: TradingStatus): TradingStatus {
    const { checks, window, halts } = this.state;
    if (ofFuture === TradingStatus.Closed || (checks.bticHours && window === 'evening')) return TradingStatus.Closed;
    return halts.has(parts.root) ? TradingStatus.Halted : ofFuture;
  }

  /** The exchange's word can only shut what the gateway has open. */
  private inPhase({ symbol }: Instrument, status: TradingStatus): TradingStatus {
    const phase = this.state.phases.get(symbol);
    return phase !== undefined && status <= TradingStatus.PreOpen ? Math.max(status, STATUS_OF_PHASE[phase]) : status;
  }

  /** Published limits are enough by themselves if they give every side that the window has. */
  private compileOutright(family: Family, future: Future, status: TradingStatus): void {
    const { outright, today, next, published } = future;
    const { row, product, symbol } = outright;
    const window = windowFor(product, this.state.window);
    const given = this.state.published.get(symbol);
    const has = (side: keyof Sides): boolean => (given?.[side] ?? published?.[side]) !== undefined;
    const computed = bandOf(product, window, family.day.ladder.level, today, next);
    const band =
      computed ?? (has('lowerNanos') && (has('upperNanos') || !hasUpperLimit(window)) ? NO_LIMITS : undefined);
    future.contradiction = computed && published && contradiction(computed, published);
    this.write(outright, status, band && published ? overlaid(band, published, 'published limit', true) : band);
    row.priorCloseNanos = future.priorCloseNanos;
  }

  /** The evening follows the next day's references as soon as it has them. */
  private basisOf({ today, next }: Future): DayLimits | undefined {
    return this.state.window === 'evening' && today ? (next ?? today) : today;
  }

  /** The exchange has no limits for spreads and BTIC. This band only catches an outright's price typed into one. */
  private compileDifference(
    instrument: Instrument,
    status: TradingStatus,
    basis: DayLimits | undefined,
    middleNanos: number,
    width?: string,
  ): void {
    const { instruments } = this.state;
    const isKnown = basis !== undefined && !Number.isNaN(middleNanos);
    const widthNanos = width === undefined ? (basis?.ladder[0].nanos ?? NaN) : instruments.nanosOf(width);
    const limit = (sign: number): Limit => ({ nanos: middleNanos + sign * widthNanos, name: 'sanity limit', rule: '' });
    instrument.row.baseValueNanos = basis?.baseNanos ?? 0;
    this.write(instrument, status, isKnown ? { lower: limit(-1), upper: limit(1) } : undefined);
  }

  private write(instrument: Instrument, status: TradingStatus, computed: Band | undefined): void {
    const { halts, published, changed } = this.state;
    const { row, kind, tickNanos, symbol } = instrument;
    const isTrading =
      status === TradingStatus.Open || status === TradingStatus.PreOpen || status === TradingStatus.UnderlyingAtLimit;
    if (isTrading && halts.size > 0 && halts.has(symbol)) status = TradingStatus.Halted;
    const band = computed && published.size > 0 ? this.withPublished(symbol, computed) : computed;
    const floor = kind === InstrumentKind.Outright || kind === InstrumentKind.Option ? 1 : Unlimited.LowTicks;
    const low = band?.lower ? Math.max(floor, Math.ceil(band.lower.nanos / tickNanos)) | 0 : floor;
    const high = band?.upper ? Math.floor(band.upper.nanos / tickNanos) | 0 : Unlimited.HighTicks;
    const hasReference = band !== undefined;
    instrument.band = band;
    const isSame = row.status === status && row.hasReference === hasReference;
    if (isSame && row.lowTicks === low && row.highTicks === high) return;
    row.status = status;
    row.hasReference = hasReference;
    row.lowTicks = low;
    row.highTicks = high;
    if (!instrument.isChanged) changed.push(instrument.id);
    instrument.isChanged = true;
  }

  private withPublished(symbol: string, band: Band): Band {
    const given = this.state.published.get(symbol);
    return given ? overlaid(band, given, given.by === 'feed' ? 'published limit' : "operator's limit") : band;
  }
}

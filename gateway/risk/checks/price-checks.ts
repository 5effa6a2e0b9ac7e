import type { InstrumentTable } from '../../market/instrument-table.js';
import { Cause, directionOf, OrderType, Reason, Side, TimeInForce, TradingStatus } from '../../wire/codes.js';
import type { Decision } from '../outcomes.js';
import type { Standing } from '../standing.js';

/** The checks against the exchange's rules and the market. Each returns a reason or none, and sets what was broken. */
export class PriceChecks {
  /** Of the order in hand: what its collar is measured from, and its tick. */
  private anchorNanos = NaN;
  private tickNanos = NaN;

  constructor(
    private readonly standing: Standing,
    private readonly instruments: InstrumentTable,
  ) {}

  /** For an instrument that is not open. */
  session({ orderType, timeInForce }: Decision): Reason {
    const { status } = this.standing;
    if (status === TradingStatus.Expired) return Reason.Expired;
    if (status === TradingStatus.Halted) return Reason.Halted;
    if (status === TradingStatus.UnderlyingAtLimit) return Reason.UnderlyingAtLimit;
    if (status !== TradingStatus.PreOpen) return Reason.MarketClosed;
    const rests = orderType !== OrderType.Market && timeInForce <= TimeInForce.GoodTillCancel;
    return rests ? Reason.None : Reason.OrderTypeNotAllowed;
  }

  /** Finds the price that later checks measure from, which is usually the other side's quote. */
  references(order: Decision): Reason {
    const { instruments } = this;
    const { instrument } = this.standing;
    if (instruments.hasReference[instrument] === 0) return Reason.NoReferencePrice;
    this.anchorNanos = (order.side === Side.Buy ? instruments.askNanos : instruments.bidNanos)[instrument];
    const isUsual = order.orderType === OrderType.Limit && !Number.isNaN(this.anchorNanos);
    return isUsual ? Reason.None : this.otherReferences(order);
  }

  /** Tick and band. */
  band(order: Decision): Reason {
    return Number.isNaN(order.stopPriceNanos) ? this.placeInBand(order, false) : this.placeBothInBand(order);
  }

  /** 589.D limits only the aggressive side. */
  dynamicLimit(order: Decision): Reason {
    const { instruments } = this;
    const limits = order.side === Side.Buy ? instruments.dynamicHighTicks : instruments.dynamicLowTicks;
    const limit = limits[this.standing.instrument] * this.tickNanos;
    if (directionOf(order.side) * (order.priceNanos - limit) <= 0) return Reason.None;
    order.bound = limit;
    return Reason.DynamicLimit;
  }

  collar(order: Decision): Reason {
    const { collarNanos } = this.standing.holding;
    if (collarNanos === Infinity) return Reason.None;
    const direction = directionOf(order.side);
    const furthest = this.anchorNanos + direction * collarNanos;
    if (direction * (order.priceNanos - furthest) <= 0) return Reason.None;
    order.bound = furthest;
    return Reason.PriceCollar;
  }

  /** Falls back on what prices there are, and gives a market or stop order its protection price. */
  private otherReferences(order: Decision): Reason {
    const { instruments } = this;
    const { instrument, holding } = this.standing;
    // A stop order will meet the market at its stop price.
    let anchor = order.awaitsTrigger ? order.stopPriceNanos : this.anchorNanos;
    if (Number.isNaN(anchor)) anchor = instruments.lastNanos[instrument];
    this.anchorNanos = anchor;
    if (Number.isNaN(order.priceNanos) && !Number.isNaN(anchor)) this.protect(order, instrument);
    if (Number.isNaN(anchor))
      anchor = (order.side === Side.Buy ? instruments.bidNanos : instruments.askNanos)[instrument];
    if (Number.isNaN(anchor)) anchor = instruments.priorCloseNanos[instrument];
    this.anchorNanos = anchor;
    const lacksAnchor = Number.isNaN(anchor) && holding.collarNanos !== Infinity;
    if (!lacksAnchor && !Number.isNaN(order.priceNanos)) return Reason.None;
    order.cause = Cause.NoMarketPrice;
    return Reason.NoReferencePrice;
  }

  /** Where both prices are wrong, the reason that comes first wins. */
  private placeBothInBand(order: Decision): Reason {
    const ofPrice = this.placeInBand(order, false);
    const ofStop = this.placeInBand(order, true);
    if (ofStop === Reason.None) return ofPrice;
    if (ofPrice !== Reason.None && ofPrice < ofStop) return this.placeInBand(order, false);
    order.cause = Cause.StopPrice;
    return ofStop;
  }

  private placeInBand(order: Decision, stop: boolean): Reason {
    const { instruments } = this;
    const { instrument } = this.standing;
    const price = stop ? order.stopPriceNanos : order.priceNanos;
    const tick = (this.tickNanos = instruments.tickNanos[instrument]);
    // Both are whole numbers below 2^53, so the product equals the price only if the division is exact.
    const ticks = Math.ceil(price / tick);
    if (ticks * tick !== price && price !== instruments.oddPriceNanos[instrument]) {
      order.bound = tick;
      return Reason.OffTick;
    }
    const low = instruments.lowTicks[instrument];
    const high = instruments.highTicks[instrument];
    if (ticks >= low && ticks <= high) return Reason.None;
    order.bound = (ticks < low ? low : high) * tick;
    return ticks < low ? Reason.BelowLowerLimit : Reason.AboveUpperLimit;
  }

  /** The anchor plus the protection range, kept inside the band, and inside a dynamic limit that the anchor is inside. */
  private protect(order: Decision, instrument: number): void {
    const { instruments } = this;
    const tick = instruments.tickNanos[instrument];
    const range = instruments.protectionTicks[instrument];
    let ticks: number;
    if (order.side === Side.Buy) {
      const from = Math.floor(this.anchorNanos / tick);
      ticks = Math.min(from + range, Math.max(from, instruments.dynamicHighTicks[instrument]));
    } else {
      const from = Math.ceil(this.anchorNanos / tick);
      ticks = Math.max(from - range, Math.min(from, instruments.dynamicLowTicks[instrument]));
    }
    ticks = Math.max(instruments.lowTicks[instrument], Math.min(ticks, instruments.highTicks[instrument]));
    order.priceNanos = ticks * tick;
  }
}

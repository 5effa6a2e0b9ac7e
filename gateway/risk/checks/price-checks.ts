import type { InstrumentTable } from '../../market/instrument-table.js';
import { Cause, OrderType, Reason, Side, TimeInForce, TradingStatus } from '../../wire/codes.js';
import type { Holdings } from '../holdings.js';
import type { Decision } from '../outcomes.js';

/** The checks against the exchange's rules and the market. Each returns a reason or none, and sets what was broken. */
export class PriceChecks {
  /** What the collar of the order in hand is measured from. */
  private anchorNanos = NaN;

  constructor(
    private readonly instruments: InstrumentTable,
    private readonly holdings: Holdings,
  ) {}

  session(order: Decision, instrument: number): Reason {
    const status = this.instruments.status[instrument];
    if (status === TradingStatus.Open) return Reason.None;
    if (status === TradingStatus.Expired) return Reason.Expired;
    if (status === TradingStatus.Halted) return Reason.Halted;
    if (status === TradingStatus.UnderlyingAtLimit) return Reason.UnderlyingAtLimit;
    if (status !== TradingStatus.PreOpen) return Reason.MarketClosed;
    const rests = order.orderType !== OrderType.Market && order.timeInForce <= TimeInForce.GoodTillCancel;
    return rests ? Reason.None : Reason.OrderTypeNotAllowed;
  }

  /** Finds the prices that later checks measure from, and gives a market or stop order its protection price. */
  references(order: Decision, instrument: number, holding: number): Reason {
    const { instruments } = this;
    if (instruments.hasReference[instrument] === 0) return Reason.NoReferencePrice;
    const buying = order.side === Side.Buy;
    // A stop order will meet the market at its stop price.
    let anchor = order.stopPriceNanos;
    if (Number.isNaN(anchor)) anchor = buying ? instruments.askNanos[instrument] : instruments.bidNanos[instrument];
    if (Number.isNaN(anchor)) anchor = instruments.lastNanos[instrument];
    this.anchorNanos = anchor;
    if (Number.isNaN(order.priceNanos) && !Number.isNaN(anchor)) this.protect(order, instrument);
    if (Number.isNaN(anchor)) anchor = buying ? instruments.bidNanos[instrument] : instruments.askNanos[instrument];
    if (Number.isNaN(anchor)) anchor = instruments.priorCloseNanos[instrument];
    this.anchorNanos = anchor;
    const lacksAnchor = Number.isNaN(anchor) && this.holdings.collarNanos[holding] !== Infinity;
    if (!lacksAnchor && !Number.isNaN(order.priceNanos)) return Reason.None;
    order.cause = Cause.NoMarketPrice;
    return Reason.NoReferencePrice;
  }

  /** Tick and band, for both prices. Where both are wrong, the reason that comes first wins. */
  band(order: Decision, instrument: number): Reason {
    if (Number.isNaN(order.stopPriceNanos)) return this.placeInBand(order, instrument, false);
    const ofPrice = this.placeInBand(order, instrument, false);
    const ofStop = this.placeInBand(order, instrument, true);
    if (ofStop === Reason.None) return ofPrice;
    if (ofPrice !== Reason.None && ofPrice < ofStop) return this.placeInBand(order, instrument, false);
    order.cause = Cause.StopPrice;
    return ofStop;
  }

  /** 589.D limits only the aggressive side. */
  dynamicLimit(order: Decision, instrument: number): Reason {
    const { instruments } = this;
    const buying = order.side === Side.Buy;
    const limitTicks = buying ? instruments.dynamicHighTicks[instrument] : instruments.dynamicLowTicks[instrument];
    const limit = limitTicks * instruments.tickNanos[instrument];
    if (buying ? order.priceNanos <= limit : order.priceNanos >= limit) return Reason.None;
    order.bound = limit;
    return Reason.DynamicLimit;
  }

  collar(order: Decision, holding: number): Reason {
    const collar = this.holdings.collarNanos[holding];
    if (collar === Infinity) return Reason.None;
    const buying = order.side === Side.Buy;
    const furthest = buying ? this.anchorNanos + collar : this.anchorNanos - collar;
    if (buying ? order.priceNanos <= furthest : order.priceNanos >= furthest) return Reason.None;
    order.bound = furthest;
    return Reason.PriceCollar;
  }

  private placeInBand(order: Decision, instrument: number, stop: boolean): Reason {
    const { instruments } = this;
    const price = stop ? order.stopPriceNanos : order.priceNanos;
    const tick = instruments.tickNanos[instrument];
    // Both are whole numbers below 2^53, so the product equals the price only if the division is exact.
    const ticks = Math.ceil(price / tick);
    if (ticks * tick !== price && price !== instruments.oddPriceNanos[instrument]) {
      order.bound = tick;
      return Reason.OffTick;
    }
    if (ticks < instruments.lowTicks[instrument]) {
      order.bound = instruments.lowTicks[instrument] * tick;
      return Reason.BelowLowerLimit;
    }
    if (ticks > instruments.highTicks[instrument]) {
      order.bound = instruments.highTicks[instrument] * tick;
      return Reason.AboveUpperLimit;
    }
    return Reason.None;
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

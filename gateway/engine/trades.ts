import { InstrumentKind } from '../market/instrument-table.js';
import { Booking, BookingKind, type Execution } from '../risk/outcomes.js';
import { ExecutionKind, Side } from '../wire/codes.js';
import type { Core } from './core.js';

/** Turns fills, busts and corrections into changes of position. */
export class Trades {
  private readonly booking = new Booking();

  constructor(private readonly core: Core) {}

  fill(execution: Execution, order: number): void {
    const { market, profit } = this.core;
    const { table } = market;
    const instrument = table.rowOf(execution.instrumentId);
    const kind = table.kind[instrument];
    if (kind === InstrumentKind.Spread || kind === InstrumentKind.Btic) {
      // Only a difference was traded, so the future behind it is booked at the market.
      const future = table.rowOf(table.futureId[instrument]);
      profit.mark(future);
      const base = Number.isNaN(profit.markNanos) ? table.priorCloseNanos[future] : profit.markNanos;
      execution.basePriceNanos = Number.isNaN(base) ? 0 : base;
      execution.pricingDay = kind === InstrumentKind.Btic ? market.bticPricingDay : 0;
    }
    this.core.commitExecution(execution, order);
    this.book(execution, 1, BookingKind.Trade);
  }

  /** Takes a remembered fill back out of the position. For a correction, the execution's own trade replaces it. */
  undo(execution: Execution, fill: number): void {
    const { fills, orders } = this.core.ledger;
    const { quantity, priceNanos } = execution;
    execution.accountId = fills.accountId[fill];
    execution.instrumentId = fills.instrumentId[fill];
    execution.side = fills.side[fill];
    execution.basePriceNanos = fills.basePriceNanos[fill];
    execution.pricingDay = fills.pricingDay[fill];
    execution.quantity = fills.quantity[fill];
    execution.priceNanos = fills.priceNanos[fill];
    const isEarlier = fills.isEarlier[fill] === 1;
    this.book(execution, -1, isEarlier ? BookingKind.EarlierTrade : BookingKind.Transfer);
    if (execution.kind === ExecutionKind.Corrected) {
      execution.quantity = quantity;
      if (!Number.isNaN(priceNanos)) execution.priceNanos = priceNanos;
      this.book(execution, 1, isEarlier ? BookingKind.EarlierTrade : BookingKind.Trade);
    }
    this.core.commitExecution(execution, orders.find(execution));
  }

  /** Buying a spread sells its near month and buys its deferred one. */
  private book(trade: Execution, sign: number, as: BookingKind): void {
    const { booking, core } = this;
    const { table } = core.market;
    const instrument = table.rowOf(trade.instrumentId);
    const kind = table.kind[instrument];
    const quantity = (trade.side === Side.Buy ? sign : -sign) * trade.quantity;
    booking.kind = as;
    booking.accountId = trade.accountId;
    booking.instrumentId = trade.instrumentId;
    booking.priceNanos = trade.priceNanos;
    if (kind === InstrumentKind.Spread) {
      booking.instrumentId = table.futureId[instrument];
      booking.quantity = -quantity;
      booking.priceNanos = trade.basePriceNanos;
      core.commitBooking(booking);
    }
    if (kind === InstrumentKind.Spread || kind === InstrumentKind.Btic) {
      booking.instrumentId = kind === InstrumentKind.Spread ? table.deferredId[instrument] : table.futureId[instrument];
      booking.priceNanos = trade.basePriceNanos + trade.priceNanos;
    }
    booking.quantity = quantity;
    core.commitBooking(booking);
  }
}

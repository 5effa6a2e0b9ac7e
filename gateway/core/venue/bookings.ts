// What a trade does to positions.
import { BookingKind, Finding, InstrumentKind } from '../codes';
import { commitBooking } from '../ledger/commit';
import { instruments } from '../market/instruments';
import { directionOf } from '../market/sides';
import { Execution } from '../records/execution';
import { accounts } from '../totals/parties';
import { find } from './findings';
import { Overlap } from './overlap';

/** Buying a spread sells its near month and buys its deferred one. `sign` is -1 to take a trade back. */
export function book(trade: Execution, overlap: Overlap, sign: f64, kind: BookingKind): void {
  const instrument = instruments.at(trade.instrumentId);
  const direction = sign * directionOf(trade.side);
  const near = overlap.near;
  if (!instrument.isDifference) {
    // Where a leg's own side is not the one that the spread's report implied, this turns the position round.
    const booked = sign * near.direction * near.lots;
    return move(kind, trade, trade.instrumentId, direction * trade.quantity - booked, trade.priceNanos);
  }
  const base = trade.basePriceNanos;
  const nearLots = direction * (trade.quantity - near.lots);
  if (instrument.kind === InstrumentKind.Btic)
    return move(kind, trade, instrument.futureId, nearLots, base + trade.priceNanos);
  move(kind, trade, instrument.futureId, -nearLots, base);
  move(
    kind,
    trade,
    instrument.deferredId,
    direction * (trade.quantity - overlap.deferred.lots),
    base + trade.priceNanos,
  );
}

/** For news of an earlier trading day. A positions file that has been applied since then has counted it already. */
export function bookLate(trade: Execution, overlap: Overlap, sign: f64, day: i32): void {
  if (accounts.at(trade.accountId).positionsDay > day) return find(Finding.InPositionsFile);
  find(Finding.EarlierDay);
  book(trade, overlap, sign, BookingKind.LateTrade);
}

function move(kind: BookingKind, trade: Execution, instrumentId: i32, quantity: f64, priceNanos: f64): void {
  if (quantity !== 0) commitBooking(kind, trade.accountId, instrumentId, quantity, priceNanos);
}

// Walks an order's remembered fills, newest first. It passes other orders' on the way, so it is for rare cases. Only
// one walk can be under way, and no fill may be added during it.
import { FillFlag } from '../codes';
import { Fill, fillInTurn, fills } from '../ledger/fills';
import { mayHaveFills } from '../ledger/trades';
import { isLegOf } from '../market/instruments';
import { Outline } from '../records/outline';

let loginId = 0;
let orderId: f64 = 0;
let turn = 0;
let lastTurn = 0;

/** `reach` is how many of the latest fills of all orders to look at. */
export function newestFillOf(order: Outline, reach: i32 = i32.MAX_VALUE): Fill | null {
  loginId = order.loginId;
  orderId = order.orderId;
  turn = mayHaveFills(order.filled, order.flags) ? fills.size : 0;
  lastTurn = max(0, turn - reach);
  return olderFill();
}

export function anyFillOf(ofLoginId: i32, ofOrderId: f64): Fill | null {
  loginId = ofLoginId;
  orderId = ofOrderId;
  turn = fills.size;
  lastTurn = 0;
  return olderFill();
}

export function olderFill(): Fill | null {
  while (turn > lastTurn) {
    const fill = fillInTurn(--turn);
    if (fill.orderId !== orderId || i32(fill.loginId) !== loginId) continue;
    if (fill.has(FillFlag.First)) lastTurn = turn;
    return fill;
  }
  return null;
}

/** It has not been undone, and is not the report of a leg. */
export function stands(fill: Fill, order: Outline): bool {
  return !fill.busted && !isLegOf(order.instrumentId, fill.instrumentId);
}

/** How much of the order has traded and stands, in fills that have all of these FillFlag bits. */
export function standingLots(order: Outline, flags: i32): i32 {
  let lots = 0;
  for (let fill = newestFillOf(order); fill; fill = olderFill()) {
    if (stands(fill, order) && (fill.flags & flags) === flags) lots += fill.quantity;
  }
  return lots;
}

/** A venue may report each of these for a spread, for its legs, or for both, and need not do the same for all three. */
export const enum News {
  Fills,
  Undoings,
  Corrections,
}

export function isNewsOf(fill: Fill, news: News): bool {
  return news === News.Undoings ? fill.busted : fill.has(FillFlag.Correction) === (news === News.Corrections);
}

/** How much has been reported of the order in this very instrument. */
export function reportedLots(order: Outline, instrumentId: i32, news: News): i32 {
  let lots = 0;
  for (let fill = newestFillOf(order); fill; fill = olderFill()) {
    if (fill.instrumentId === instrumentId && isNewsOf(fill, news)) lots += fill.quantity;
  }
  return lots;
}

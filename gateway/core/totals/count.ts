// Keeps every total equal to the sum of the ledger's orders and positions.
import { Side, TradingStatus } from '../../wire/codes';
import { Order, orders } from '../ledger/orders';
import { Position, positions } from '../ledger/positions';
import { conditions } from '../market/conditions';
import { products } from '../market/products';
import { familyOf, holdingOf, Lean } from './holdings';
import { openBook, OwnBook, ownBooks, rest, unrest } from './own-books';
import { accounts, census, ownerIds, owners } from './parties';
import { forgetProfit, revalue, setValue } from './profit';
import { standing } from './standing';

export const enum Count {
  Out = -1,
  In = 1,
}

/** Recovery and the snapshot thread have no market and no settings, and keep no totals. */
let isCounting = false;

/** Counts everything from scratch, as is needed at first and after a change of deltas, expiries or day. */
export function recount(): void {
  isCounting = true;
  clearTotals();
  forgetProfit();
  for (let order = orders.first(); order; order = orders.after(order)) {
    order.home = 0;
    countOrder(order, Count.In);
  }
  for (let held = positions.first(); held; held = positions.after(held)) countPosition(held, Count.In);
}

/** Call before the marked accounts change their owners, or their owners' own books. It is far quicker than a recount. */
export function countOutMarked(): void {
  countMarked(Count.Out);
}

/** Call afterwards. It clears the marks. */
export function countInMarked(): void {
  countMarked(Count.In);
  for (let id = 1; id <= census.accounts; id++) accounts.at(id).isMarked = false;
}

function countMarked(count: Count): void {
  for (let order = orders.first(); order; order = orders.after(order)) {
    if (accounts.at(order.accountId).isMarked) countOrder(order, count);
  }
  for (let held = positions.first(); held; held = positions.after(held)) {
    if (!accounts.at(held.accountId).isMarked) continue;
    countPosition(held, count);
    if (count === Count.Out) setValue(held, 0, 0);
  }
}

/** The order has just passed its checks, which left its standing in hand. */
export function countNewOrder(order: Order): void {
  if (!isCounting) return;
  reserve(order, Count.In);
  setMargin(standing.marginWithOrder);
  if (mayMatchSelf(order)) restIn(standing.book, order);
}

export function countOrder(order: Order, count: Count): void {
  if (!isCounting) return;
  standing.locate(order.accountId, order.instrumentId, order.side);
  if (!standing.instrument.isListed) return;
  reserve(order, count);
  reprice();
  if (count === Count.Out) unrest(order);
  else if (mayMatchSelf(order)) restIn(ownBooks.find(ownerIds.of(order.accountId), order.instrumentId), order);
}

export function countPosition(position: Position, count: Count): void {
  if (!isCounting) return;
  standing.locate(position.accountId, position.instrumentId, position.quantity > 0 ? Side.Buy : Side.Sell);
  const instrument = standing.instrument;
  if (!instrument.isListed) return;
  if (count === Count.In) revalue(position);
  const lots = f64(count) * abs(position.quantity);
  if (instrument.status === TradingStatus.Expired && standing.isOption) countExpiredOption(position, lots);
  if (instrument.status === TradingStatus.Expired) return;
  if (standing.lean === Lean.Short) standing.holding.heldShort += lots;
  else standing.holding.heldLong += lots;
  if (instrument.lacksDelta) standing.family.addUnsure(standing.lean, lots * instrument.weightMillionths);
  else standing.family.net += f64(standing.lean) * lots * instrument.weightMillionths;
  if (standing.isOption) standing.family.optionLots += lots;
  reprice();
}

/** One that may have become a future counts as an order for that future would: on its own side, offsetting nothing. */
function countExpiredOption(position: Position, lots: f64): void {
  if (lots > 0) conditions.holdsExpiredOption = true;
  if (!standing.instrument.mayBeExercised) return;
  standing.locate(position.accountId, standing.instrument.futureId, standing.lean === Lean.Long ? Side.Buy : Side.Sell);
  standing.holding.addWorking(standing.lean, lots);
  standing.family.addUnsure(standing.lean, lots * standing.instrument.weightMillionths);
  reprice();
}

/** A stop order is not in the market until it is triggered. */
function mayMatchSelf(order: Order): bool {
  return standing.owner.preventsSelfMatch && isNaN(order.stopPriceNanos);
}

function restIn(book: OwnBook | null, order: Order): void {
  rest(book ? book : openBook(ownerIds.of(order.accountId), order.instrumentId), order);
}

function reserve(order: Order, count: Count): void {
  const lots = f64(count * order.leaves);
  standing.holding.openOrders += count;
  standing.holding.addWorking(standing.lean, lots);
  standing.family.addWorking(standing.lean, lots * standing.instrument.weightMillionths);
  standing.family.optionLots += f64(standing.isOption ? count * order.leaves : 0);
}

function reprice(): void {
  setMargin(standing.holding.marginWith(standing.product, Lean.Flat, 0));
}

/** Passes the difference on to the holding's account and owner. */
function setMargin(margin: f64): void {
  const holding = standing.holding;
  const change = margin - holding.margin;
  holding.margin = margin;
  if (standing.product.hasMargin) {
    standing.account.marginCents += change;
    standing.owner.marginCents += change;
  } else {
    standing.account.unmarginedLots += change;
    standing.owner.unmarginedLots += change;
  }
}

function clearTotals(): void {
  for (let id = 1; id <= census.accounts; id++) {
    accounts.at(id).clearTotals();
    for (let product = 0; products.has(product); product++) holdingOf(id, product).clearTotals();
  }
  for (let id = 1; id <= census.owners; id++) {
    owners.at(id).clearTotals();
    for (let product = 0; products.has(product); product++) familyOf(id, product).clearTotals();
  }
  ownBooks.clear();
}

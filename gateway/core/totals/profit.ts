// Marks positions to the market, and keeps each account's and owner's profit for the day.
//
// A future can have thousands of holders, and orders wait while they are valued. So they are left alone while its mark
// stays within a leeway: a move so small that nobody would break a loss limit if every mark made it against them at
// once. A limit therefore trips on the very quote that breaks it, but the totals are exact only after `settleProfit`.
import { firstHolder, nextHolder, Position, positions } from '../ledger/positions';
import { conditions } from '../market/conditions';
import { instruments, productIndexes } from '../market/instruments';
import { products } from '../market/products';
import { notePriceOf } from './awaited-marks';
import { accounts, census, needsKill, ownerOf, owners, Party } from './parties';

const NANOS_PER_CENT: f64 = 1e7;

@unmanaged
export class Profit {
  leewayNanos: f64;
  /** The instruments whose marks have moved within the leeway form a list. */
  firstBehindId: i32;
  /** Some account or owner may have broken its loss limit, or come close. Whoever settles and acts on that clears it. */
  needsLook: bool;
}

export const profit = changetype<Profit>(memory.data(offsetof<Profit>(), 16));

/** Call when an instrument's prices may have changed. */
export function followPrices(instrumentId: i32): void {
  if (!firstHolder(instrumentId)) return;
  const instrument = instruments.at(instrumentId);
  const isNear = abs(instrument.markNanos - instrument.valuedMarkNanos) < profit.leewayNanos;
  if (!isNear || !isSame(instrument.priorCloseNanos, instrument.valuedCloseNanos)) return revalueHolders(instrumentId);
  if (instrument.isBehind) return;
  instrument.isBehind = true;
  instrument.nextBehindId = profit.firstBehindId;
  profit.firstBehindId = instrumentId;
}

export function followAllPrices(): void {
  for (let id = 1; id <= conditions.instrumentCount; id++) followPrices(id);
}

/** Brings every profit up to date, and measures the leeway afresh. */
export function settleProfit(): void {
  for (let id = profit.firstBehindId; id !== 0; id = instruments.at(id).nextBehindId) {
    instruments.at(id).isBehind = false;
    revalueHolders(id);
  }
  profit.firstBehindId = 0;
  let safeCents = Infinity;
  for (let id = 1; id <= census.accounts; id++) safeCents = min(safeCents, safeMoveCents(accounts.at(id)));
  for (let id = 1; id <= census.owners; id++) safeCents = min(safeCents, safeMoveCents(owners.at(id)));
  // Half of what is safe, so that the next small loss does not call for another look.
  profit.leewayNanos = (max<f64>(0, safeCents - 1) * NANOS_PER_CENT) / 2 / 2;
}

/** Call when the parties' totals have been cleared. Every position must then be revalued. */
export function forgetProfit(): void {
  for (let held = positions.first(); held; held = positions.after(held)) held.profitCents = held.dollarsPerPoint = 0;
  for (let id = 1; id <= conditions.instrumentCount; id++) instruments.at(id).forgetValuation();
  profit.firstBehindId = 0;
  profit.leewayNanos = Infinity;
}

/** What was held overnight counts from the prior close, and today's trades from their prices. */
export function revalue(position: Position): void {
  const instrument = instruments.at(position.instrumentId);
  const multiplier = products.at(productIndexes.of(position.instrumentId)).multiplier;
  const quoted = instrument.markNanos;
  const mark = isNaN(quoted) ? position.lastPriceNanos : quoted;
  const carried = position.startOfDay + position.takenBack;
  const traded = position.quantity - carried;
  const nanos = orZero(carried * (mark - instrument.priorCloseNanos)) + orZero(traded * mark - position.costNanos);
  const cents = Math.round((nanos * multiplier) / NANOS_PER_CENT);
  setValue(position, cents, (abs(carried) + abs(traded)) * ceil(multiplier));
}

export function setValue(position: Position, cents: f64, dollarsPerPoint: f64): void {
  passOn(accounts.at(position.accountId), cents - position.profitCents, dollarsPerPoint - position.dollarsPerPoint);
  passOn(ownerOf(position.accountId), cents - position.profitCents, dollarsPerPoint - position.dollarsPerPoint);
  position.profitCents = cents;
  position.dollarsPerPoint = dollarsPerPoint;
}

function passOn(party: Party, cents: f64, dollarsPerPoint: f64): void {
  party.profitCents += cents;
  party.dollarsPerPoint += dollarsPerPoint;
  if (isAtRisk(party)) profit.needsLook = true;
}

/** Two valuations within the leeway can be twice that apart, and each position may round by a cent. */
function isAtRisk(party: Party): bool {
  const swingCents = profit.leewayNanos === 0 ? 0 : (2 * profit.leewayNanos) / NANOS_PER_CENT + 1;
  const unseenCents = party.dollarsPerPoint === 0 ? 0 : party.dollarsPerPoint * swingCents;
  return unseenCents - party.profitCents > party.lossLimitCents && party.watchesLoss;
}

/** How far every mark could move against it, in hundredths of a point. One that is about to be killed sets no bound. */
function safeMoveCents(party: Party): f64 {
  if (party.dollarsPerPoint === 0 || !party.watchesLoss || needsKill(party)) return Infinity;
  return (party.lossLimitCents + party.profitCents) / party.dollarsPerPoint;
}

function revalueHolders(instrumentId: i32): void {
  const instrument = instruments.at(instrumentId);
  instrument.valuedMarkNanos = instrument.markNanos;
  instrument.valuedCloseNanos = instrument.priorCloseNanos;
  if (!isNaN(instrument.valuedMarkNanos + instrument.valuedCloseNanos)) notePriceOf(instrumentId);
  for (let held = firstHolder(instrumentId); held; held = nextHolder(held)) revalue(held);
}

function orZero(nanos: f64): f64 {
  return isNaN(nanos) ? 0 : nanos;
}

function isSame(a: f64, b: f64): bool {
  return a === b || (isNaN(a) && isNaN(b));
}

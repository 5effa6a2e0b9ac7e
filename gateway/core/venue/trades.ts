// Enters a trade in the ledger and in positions, or takes one back.
import { ExecutionKind } from '../../wire/codes';
import { BookingKind, FillFlag, Finding, InstrumentKind } from '../codes';
import { beginFillMark, commitExecution, commitFillMark, commitSilently } from '../ledger/commit';
import { Fill, fillKey, findFill, KeyHalf } from '../ledger/fills';
import { findOrder } from '../ledger/orders';
import { conditions } from '../market/conditions';
import { instruments, isLegOf } from '../market/instruments';
import { Execution } from '../records/execution';
import { log } from '../records/log';
import { Outline } from '../records/outline';
import { Text, TEXT_ROOM } from '../tables/text';
import { book, bookLate } from './bookings';
import { recallFill } from './execution-in-hand';
import { find } from './findings';
import { News } from './history';
import { NO_OVERLAP, Overlap, overlapOf } from './overlap';
import { marketNanosOf } from './prices';

const DISRUPTION = changetype<Text>(memory.data(TEXT_ROOM)).addAscii('BTIC market disruption');
export const ESTIMATED = changetype<Text>(memory.data(TEXT_ROOM)).addAscii('The price is an estimate');

/** No router hears of a leg, whose spread it hears of, or of an order that was entered elsewhere. */
function isUnheard(order: Outline, instrumentId: i32): bool {
  return order.loginId === 0 || isLegOf(order.instrumentId, instrumentId);
}

/** The legs of one trade may share their id with it and with each other. */
export function keyHighOf(order: Outline, instrumentId: i32, execId: Text): i32 {
  return fillKey(order.orderId, execId, KeyHalf.High) ^ (isUnheard(order, instrumentId) ? instrumentId : 0);
}

/** A trade without an id cannot be told from a repeat, and is booked. */
export function findTrade(order: Outline, instrumentId: i32, execId: Text): Fill | null {
  if (execId.length === 0) return null;
  return findFill(order.loginId, fillKey(order.orderId, execId, KeyHalf.Low), keyHighOf(order, instrumentId, execId));
}

/** Gives a trade the key of its id. Where `mayBeTaken`, it gets another if it must. */
export function giveKey(trade: Execution, order: Outline, mayBeTaken: bool): void {
  trade.keyLow = fillKey(trade.orderId, trade.execId, KeyHalf.Low);
  trade.keyHigh = keyHighOf(order, trade.instrumentId, trade.execId);
  if (mayBeTaken && findFill(trade.loginId, trade.keyLow, trade.keyHigh)) trade.keyLow ^= i32(i64(log.nextSequence));
}

/** `flags` are the FillFlag bits that the fill is to have. */
export function enterFill(trade: Execution, order: Outline, day: i32, flags: i32): void {
  const overlap = overlapOf(trade, order, News.Fills);
  if (instruments.at(trade.instrumentId).isDifference) giveBase(trade, overlap, day);
  const isLate = day < conditions.tradeDay;
  if (flags & FillFlag.Undated) find(Finding.UnknownDay);
  if (isUnpriced(trade) && !isLate) flags |= FillFlag.Undated;
  if (flags & FillFlag.Estimate) {
    find(Finding.Estimate);
    trade.text = ESTIMATED;
  }
  commitTrade(trade, order);
  if (isLate) bookLate(trade, overlap, 1, day);
  else book(trade, overlap, 1, flags & FillFlag.Undated ? BookingKind.EarlierTrade : BookingKind.Trade);
  if (flags !== 0 || isLate) markNew(trade, flags, isLate || (flags & FillFlag.Undated) !== 0);
}

export function isUnpriced(trade: Execution): bool {
  return isNaN(trade.priceNanos) || (instruments.at(trade.instrumentId).isDifference && isNaN(trade.basePriceNanos));
}

/** The trade must be the last to have been committed. */
export function markNew(trade: Execution, flags: i32, isEarlier: bool): void {
  const fill = findFill(trade.loginId, trade.keyLow, trade.keyHigh);
  if (!fill) return;
  const mark = beginFillMark(fill);
  mark.flags |= u8(flags);
  mark.isEarlier = isEarlier;
  mark.toldQuantity = trade.quantity;
  mark.toldPriceNanos = trade.priceNanos;
  mark.statedFilled = trade.statedFilled;
  commitFillMark(mark);
}

/** Takes the fill that `undoing` recalls out of positions. `day` is when that happened. The caller then commits it. */
export function takeOut(undoing: Execution, fill: Fill, order: Outline, day: i32): void {
  const overlap = overlapOf(undoing, order, News.Undoings);
  if (instruments.at(undoing.instrumentId).kind === InstrumentKind.Spread) alignBase(undoing, overlap);
  rebook(undoing, overlap, -1, fill, day);
}

/** Books the trade that a correction puts in the place of a fill. */
export function putInstead(correction: Execution, fill: Fill, order: Outline, day: i32): void {
  const overlap = overlapOf(correction, order, News.Corrections);
  if (instruments.at(correction.instrumentId).kind === InstrumentKind.Spread) alignBase(correction, overlap);
  rebook(correction, overlap, 1, fill, day);
}

export function commitTrade(trade: Execution, order: Outline): void {
  const working = findOrder(trade.loginId, trade.orderId);
  if (isUnheard(order, trade.instrumentId)) commitSilently(trade, working);
  else commitExecution(trade, working);
}

/** 36206.D: a BTIC trade that a disrupted close would have priced is taken back. */
export function bustDisrupted(fill: Fill): void {
  const bust = recallFill(ExecutionKind.Busted, fill);
  bust.text = DISRUPTION;
  rebook(bust, NO_OVERLAP, -1, fill, conditions.tradeDay);
  if (fill.loginId === 0) commitSilently(bust, null);
  else commitExecution(bust, findOrder(fill.loginId, fill.orderId));
}

/** Books a trade, or with a sign of -1 takes it back, in the way that the fill was booked. `day` is when that happens. */
export function rebook(trade: Execution, overlap: Overlap, sign: f64, fill: Fill, day: i32): void {
  if (!fill.isEarlier) book(trade, overlap, sign, sign < 0 ? BookingKind.Transfer : BookingKind.Trade);
  else if (day < conditions.tradeDay && !fill.has(FillFlag.Undated)) bookLate(trade, overlap, sign, day);
  else book(trade, overlap, sign, BookingKind.EarlierTrade);
}

/** Only a difference was traded, so the future behind it is booked at the market. */
function giveBase(trade: Execution, overlap: Overlap, day: i32): void {
  const instrument = instruments.at(trade.instrumentId);
  trade.basePriceNanos = marketNanosOf(instruments.at(instrument.futureId));
  if (instrument.kind === InstrumentKind.Spread) alignBase(trade, overlap);
  else trade.pricingDay = day < conditions.tradeDay ? day : conditions.bticPricingDay;
}

/** Where one leg has been booked at its own price, the other must be the spread's price away from that. */
function alignBase(trade: Execution, overlap: Overlap): void {
  if (overlap.near.lots > overlap.deferred.lots) trade.basePriceNanos = overlap.near.priceNanos;
  if (overlap.deferred.lots > overlap.near.lots) trade.basePriceNanos = overlap.deferred.priceNanos - trade.priceNanos;
}

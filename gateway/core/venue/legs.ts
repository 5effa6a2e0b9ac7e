// Which instrument a trade's report is in, and what the reports of a spread's legs say of the spread.
import { ExecutionKind, Side } from '../../wire/codes';
import { FillFlag, InstrumentKind, OrderFlag, Trait } from '../codes';
import { Fill } from '../ledger/fills';
import { findOrder } from '../ledger/orders';
import { conditions } from '../market/conditions';
import { instruments, isLegOf, legDirectionOf } from '../market/instruments';
import { Outline } from '../records/outline';
import { enterUnreported, followAverage, idOf, impliedNanos } from './estimates';
import { EventFields } from './event';
import { recallFill } from './execution-in-hand';
import { newestFillOf, News, olderFill, reportedLots, stands } from './history';
import { isPossible, marketNanosOf } from './prices';
import { subjectOf } from './subject';
import { inquireOnce } from './sweeps';
import { commitTrade, findTrade, takeOut } from './trades';

/** The report's own instrument, as far as it names one, whatever it is marked as. */
export function instrumentOf(event: EventFields, order: Outline): i32 {
  const named = event.instrumentId || order.instrumentId;
  const own = instruments.at(order.instrumentId);
  if (own.kind === InstrumentKind.Outright || order.isHearsay) return named;
  if (!isLegOf(order.instrumentId, named) && named !== own.futureId) {
    return event.has(Trait.Leg) && named === order.instrumentId && own.isDifference ? likelyLegOf(event, order) : named;
  }
  // Some venues name a spread by one of its legs, and an option by its future.
  const price = event.priceNanos;
  const hasOwnPrice = price !== 0 && !isPossible(price, order, named) && isPossible(price, order, order.instrumentId);
  return event.has(Trait.Whole) || (hasOwnPrice && !event.has(Trait.Leg)) ? order.instrumentId : named;
}

/** A leg that the report does not name has the side that the order implies, as the report's may only echo the order. */
export function sideOf(event: EventFields, order: Outline, instrumentId: i32): Side {
  const isLeg = isLegOf(order.instrumentId, instrumentId);
  if (event.side !== Side.Unspecified && (!isLeg || event.instrumentId === instrumentId)) return event.side;
  if (!isLeg) return order.side;
  return legDirectionOf(order.instrumentId, order.side, instrumentId) > 0 ? Side.Buy : Side.Sell;
}

/** Call after a leg's fill. Once both legs have said the same, and the spread has said less, the spread has traded. */
export function followLegs(event: EventFields, day: i32): void {
  let order = subjectOf(event);
  const total = order ? lotsOfEachLeg(order, News.Fills) : 0;
  if (!order || total === 0) return;
  const lots = total - reportedLots(order, order.instrumentId, News.Fills);
  const average = order.has(OrderFlag.Undone) || lots < 0 ? NaN : averageOfLegs(order);
  if (lots > 0) enterUnreported(order, lots, impliedNanos(average, order, lots, 0), day, FillFlag.FromLegs);
  order = subjectOf(event);
  if (order) followAverage(average, order);
}

/** Call after a leg's bust. A trade that the router knows only from its legs is busted once they both are. */
export function followBustedLegs(event: EventFields, lots: i32): void {
  const order = subjectOf(event);
  if (!order || lotsOfEachLeg(order, News.Undoings) <= reportedLots(order, order.instrumentId, News.Undoings)) return;
  let fill: Fill | null = newestFillOf(order);
  while (fill && !(stands(fill, order) && fill.has(FillFlag.FromLegs) && fill.quantity === lots)) fill = olderFill();
  if (!fill) return;
  const bust = recallFill(ExecutionKind.Busted, fill);
  bust.refExecId = idOf(fill.flags, fill.statedFilled);
  takeOut(bust, fill, order, conditions.tradeDay);
  commitTrade(bust, order);
}

/** By its side if that can be its own, or else the leg that is behind. The venue is then asked for the order's total. */
function likelyLegOf(event: EventFields, order: Outline): i32 {
  const spread = instruments.at(order.instrumentId);
  if (spread.kind === InstrumentKind.Btic) return spread.futureId;
  if (event.side !== Side.Unspecified && event.side !== order.side) return spread.futureId;
  if (event.side === order.side && event.instrumentId === 0) return spread.deferredId;
  const working = findOrder(order.loginId, order.orderId);
  if (working) inquireOnce(working);
  if (repeats(event, order, spread.futureId)) return spread.futureId;
  if (repeats(event, order, spread.deferredId)) return spread.deferredId;
  const lead = reportedLots(order, spread.deferredId, News.Fills) - reportedLots(order, spread.futureId, News.Fills);
  if (lead !== 0) return lead > 0 ? spread.futureId : spread.deferredId;
  const nearGap = abs(event.priceNanos - marketNanosOf(instruments.at(spread.futureId)));
  const deferredGap = abs(event.priceNanos - marketNanosOf(instruments.at(spread.deferredId)));
  return nearGap < deferredGap ? spread.futureId : spread.deferredId;
}

function repeats(event: EventFields, order: Outline, legId: i32): bool {
  const fill = findTrade(order, legId, event.execId);
  return fill !== null && (fill.priceNanos === event.priceNanos || fill.has(FillFlag.Estimate));
}

/** 0 while one leg is ahead of the other. */
function lotsOfEachLeg(order: Outline, news: News): i32 {
  const spread = instruments.at(order.instrumentId);
  const near = reportedLots(order, spread.futureId, news);
  return spread.kind === InstrumentKind.Btic || near === reportedLots(order, spread.deferredId, news) ? near : 0;
}

/** NaN if a leg's price is an estimate, and for BTIC, whose future says nothing of the basis. */
function averageOfLegs(order: Outline): f64 {
  const spread = instruments.at(order.instrumentId);
  if (spread.kind === InstrumentKind.Btic) return NaN;
  let lots: f64 = 0;
  let cost: f64 = 0;
  for (let fill = newestFillOf(order); fill; fill = olderFill()) {
    if (fill.busted || !isLegOf(order.instrumentId, fill.instrumentId)) continue;
    if (fill.has(FillFlag.Estimate)) return NaN;
    const isDeferred = fill.instrumentId === spread.deferredId;
    cost += f64(isDeferred ? fill.quantity : -fill.quantity) * fill.priceNanos;
    if (isDeferred) lots += fill.quantity;
  }
  return cost / lots;
}

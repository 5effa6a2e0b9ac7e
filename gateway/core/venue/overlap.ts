// A spread's trade may be reported as a whole, leg by leg, or both ways in any order, and so may a BTIC trade. Each
// future therefore moves by whichever of the two kinds of report has said more, and never by their sum.
import { InstrumentKind, OrderFlag } from '../codes';
import { instruments, isLegOf, legDirectionOf } from '../market/instruments';
import { Execution } from '../records/execution';
import { Outline } from '../records/outline';
import { isNewsOf, newestFillOf, News, olderFill } from './history';

/** An order from elsewhere has no known first fill to stop at, and the reports of one trade come close together. */
const REACH_ELSEWHERE = 4096;

/** How much of a report's effect on one future has been booked from the other kind of report. */
@unmanaged
export class LegOverlap {
  lots: i32;
  /** Of the latest such report: which way it moved the future, and its price. */
  direction: f64;
  priceNanos: f64;
}

@unmanaged
export class Overlap {
  /** Of a spread's near leg, a BTIC's future, or the future that the report itself is in. */
  near: LegOverlap;
  deferred: LegOverlap;
}

export const NO_OVERLAP = overlapAt(memory.data(offsetof<Overlap>()), memory.data(2 * offsetof<LegOverlap>(), 8));
const found = overlapAt(memory.data(offsetof<Overlap>()), memory.data(2 * offsetof<LegOverlap>(), 8));

/** Call before the trade is committed. It is valid until the next one. */
export function overlapOf(trade: Execution, order: Outline, news: News): Overlap {
  if (!order.has(OrderFlag.Irregular) && !isLegOf(order.instrumentId, trade.instrumentId)) return NO_OVERLAP;
  const instrument = instruments.at(trade.instrumentId);
  if (instrument.kind === InstrumentKind.Option) return NO_OVERLAP;
  measure(found.near, instrument.isDifference ? instrument.futureId : trade.instrumentId, trade, order, news);
  if (instrument.kind === InstrumentKind.Spread) measure(found.deferred, instrument.deferredId, trade, order, news);
  return found;
}

function measure(overlap: LegOverlap, futureId: i32, trade: Execution, order: Outline, news: News): void {
  const reach = order.loginId === 0 && news === News.Fills ? REACH_ELSEWHERE : i32.MAX_VALUE;
  let lead = 0;
  overlap.direction = 0;
  for (let fill = newestFillOf(order, reach); fill; fill = olderFill()) {
    const direction = legDirectionOf(fill.instrumentId, fill.side, futureId);
    if (direction === 0 || !isNewsOf(fill, news)) continue;
    const isSameKind = (fill.instrumentId === futureId) === (trade.instrumentId === futureId);
    lead += isSameKind ? -fill.quantity : fill.quantity;
    if (isSameKind || overlap.direction !== 0) continue;
    overlap.direction = direction;
    overlap.priceNanos = fill.priceNanos;
  }
  overlap.lots = max(0, min(lead, trade.quantity));
}

function overlapAt(address: usize, legs: usize): Overlap {
  const overlap = changetype<Overlap>(address);
  overlap.near = changetype<LegOverlap>(legs);
  overlap.deferred = changetype<LegOverlap>(legs + offsetof<LegOverlap>());
  return overlap;
}

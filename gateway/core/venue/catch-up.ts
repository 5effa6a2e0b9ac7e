// Any report may show that the gateway has missed something: a change of terms, or fills.
import { MAX_QUANTITY } from '../../wire/codes';
import { FillFlag, Finding, OrderFlag, Trait } from '../codes';
import { conditions } from '../market/conditions';
import { Outline } from '../records/outline';
import { doubtAboutDay, enterUnreported, followAverage, impliedNanos, likelyDayOf } from './estimates';
import { EventFields } from './event';
import { find } from './findings';
import { standingLots } from './history';
import { isPossibleTrade } from './prices';
import { statedDayOf, subjectOf } from './subject';
import { followEnd, followTerms } from './terms';

/** Brings the order up to where it stood just before the event, which is itself about to fill so many lots. */
export function catchUp(event: EventFields, lots: i32): void {
  if (!event.saysWorking && event.filledQuantity <= 0) return;
  let subject = subjectOf(event);
  if (!subject) return;
  const missed = subject.isHearsay ? 0 : max<f64>(0, totalOf(event, subject) - lots - subject.filled);
  if (missed > MAX_QUANTITY) return find(Finding.FillsDiffer);
  // The report's own date is not that of the fills before it, but they can be no later.
  const day = missed > 0 ? min(likelyDayOf(subject), statedDayOf(event, subject) || i32.MAX_VALUE) : 0;
  const flags = FillFlag.Estimate | (day === conditions.tradeDay ? doubtAboutDay(subject) : 0);
  if (event.saysWorking) followTerms(event, subject, i32(missed) + lots);
  subject = missed > 0 ? subjectOf(event) : null;
  if (subject) enterUnreported(subject, i32(missed), missedNanosOf(event, subject, i32(missed), lots), day, flags);
}

/** Takes what the event says of the order once the event itself has been applied. */
export function followThrough(event: EventFields): void {
  const subject = event.filledQuantity > 0 && !isNaN(event.averagePriceNanos) ? subjectOf(event) : null;
  if (subject && !subject.isHearsay && event.filledQuantity === subject.filled)
    followAverage(event.averagePriceNanos, subject);
  if (event.has(Trait.Done)) followEnd(event);
}

/**
 * All that the event says has traded, as the ledger counts it. A bust that gives nothing back to the order leaves the
 * ledger's count as it was, but some venues lower theirs. What has left the order then shows the rest.
 */
function totalOf(event: EventFields, order: Outline): f64 {
  const total = event.filledQuantity;
  const showsLeaves = event.orderQuantity > 0 && (event.leavesQuantity > 0 || event.has(Trait.Done));
  if (!order.has(OrderFlag.Undone) || total < 0 || !showsLeaves) return total;
  const busted = order.filled - standingLots(order, 0);
  return max(total, min(total + busted, event.orderQuantity - max<f64>(0, event.leavesQuantity)));
}

function missedNanosOf(event: EventFields, order: Outline, missed: i32, lots: i32): f64 {
  const average = event.averagePriceNanos;
  const isPriced = lots > 0 && isPossibleTrade(event.priceNanos, order, order.instrumentId);
  if (!isPriced) return impliedNanos(average, order, missed + lots, 0);
  return impliedNanos(average, order, missed, f64(lots) * (event.priceNanos - average));
}

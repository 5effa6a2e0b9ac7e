// The order that an event is about, whether it is working, has ended, or is known only from the event.
import { Side, TimeInForce } from '../../wire/codes';
import { OrderFlag, Trait } from '../codes';
import { findEnded } from '../ledger/ended-orders';
import { Fill } from '../ledger/fills';
import { findOrder } from '../ledger/orders';
import { sequences } from '../ledger/sequences';
import { conditions } from '../market/conditions';
import { Outline } from '../records/outline';
import { addressOf } from '../tables/memory';
import { EventFields } from './event';
import { isPossible } from './prices';

/** No venue sends a trade later than this, so an older date is not the trade's. */
const OLDEST_DAYS = 7;

const inHand = changetype<Outline>(memory.data(offsetof<Outline>(), 16));

/** A copy, which is valid until the next one and does not follow the ledger. */
export function subjectOf(event: EventFields): Outline | null {
  const order = findOrder(event.loginId, event.orderId);
  if (order) return order.outlineIn(inHand);
  const ended = findEnded(event.loginId, event.orderId);
  if (ended) return ended.copyTo(inHand);
  const mayBeOurs = event.orderId >= 1 && event.orderId <= sequences.at(event.loginId).lastRequestId;
  return mayBeOurs || event.has(Trait.Elsewhere) ? hearsayOf(event, event.loginId, event.orderId) : null;
}

/** Null unless the event names an account, an instrument and a side. */
export function hearsayOf(event: EventFields, loginId: i32, orderId: f64): Outline | null {
  if (event.accountId === 0 || event.instrumentId === 0 || event.side === Side.Unspecified) return null;
  hearsay(loginId, orderId, event.accountId, event.instrumentId, event.side);
  if (isPossible(event.orderPriceNanos, inHand, event.instrumentId)) inHand.priceNanos = event.orderPriceNanos;
  return inHand;
}

export function outlineOfFill(fill: Fill): Outline {
  return hearsay(fill.loginId, fill.orderId, fill.accountId, fill.instrumentId, fill.side);
}

function hearsay(loginId: i32, orderId: f64, accountId: i32, instrumentId: i32, side: Side): Outline {
  memory.fill(addressOf(inHand), 0, offsetof<Outline>());
  inHand.isHearsay = true;
  inHand.loginId = u16(loginId);
  inHand.orderId = orderId;
  inHand.accountId = accountId;
  inHand.instrumentId = instrumentId;
  inHand.side = u8(side);
  inHand.timeInForce = u8(TimeInForce.GoodTillCancel);
  inHand.tradeDay = u16(conditions.tradeDay - OLDEST_DAYS);
  inHand.flags = u8(OrderFlag.Accepted | OrderFlag.Irregular);
  inHand.priceNanos = inHand.stopPriceNanos = NaN;
  return inHand;
}

/** An order that has ended with no time in force on record may have been good till cancelled. */
export function endsWithItsDay(order: Outline): bool {
  const outlivesDay = order.timeInForce === TimeInForce.GoodTillCancel || order.timeInForce === TimeInForce.Unspecified;
  return !outlivesDay && !order.has(OrderFlag.Overdue);
}

/** Nothing happens to an order before its own day. 0 if the event gives no day that it could have. */
export function statedDayOf(event: EventFields, order: Outline): i32 {
  return event.tradeDay >= i32(order.tradeDay) ? min(event.tradeDay, conditions.tradeDay) : 0;
}

import { Cause, MAX_QUANTITY, Reason } from '../../wire/codes';
import { Mode, OrderFlag } from '../codes';
import { Order, orders } from '../ledger/orders';
import { positionRoom } from '../ledger/positions';
import { replaces } from '../ledger/replaces';
import { conditions, isFeedStale } from '../market/conditions';
import { Decision } from '../records/decision';
import { logins, modesOver } from '../totals/parties';
import { standing } from '../totals/standing';
import { reduces } from './closing';
import { checkAccountPosition, checkCredit, checkExchangePosition, checkSelfMatch, checkSize } from './exposure';
import { checkLargestOrder, checkNoCancel, checkPriceBand, checkStop } from './globex';
import { mayUse } from './grants';
import { lookUp } from './look-up';
import { checkRepeats, checkThrottles } from './pace';
import { checkBand, checkCollar, checkDynamicLimit, checkReferences, checkSession, restsAsStop } from './price';
import { because, broke } from './verdict';

const MOST_PENDING_REPLACES = 16;

/**
 * Judges a well-formed new order, or a replace of `replaced`, by the rules in their order of precedence. It reserves
 * nothing. `awaitsTrigger` is for a stop order that is not in the market yet, as far as can be told.
 *
 * An order that passes has been through every rule. What follows relies on that: the rules leave its standing in hand,
 * with its margin and its own book, for the ledger to count it in.
 */
export function checkOrder(order: Decision, replaced: Order | null, awaitsTrigger: bool): Reason {
  if (!mayUse(order.loginId, order.accountId)) return Reason.UnknownAccount;
  lookUp(order);
  const lots = replaced ? max(0, order.lots - replaced.filled - replaced.leaves) : order.lots;
  return (
    unless(standing.instrument.isListed, Reason.UnknownInstrument) ||
    unless(standing.holding.isPermitted, Reason.NotPermitted) ||
    checkQuantity(order, replaced ? replaced.filled : 0) ||
    checkSwitches(order, lots) ||
    checkThrottles(order) ||
    checkRepeats(order) ||
    checkSession(order) ||
    (replaced ? checkNoCancel(order) : Reason.None) ||
    checkReferences(order, awaitsTrigger) ||
    unless(!isFeedStale(), Reason.StaleMarketData) ||
    checkBand(order) ||
    (awaitsTrigger ? checkStop(order, replaced) : Reason.None) ||
    checkDynamicLimit(order, awaitsTrigger) ||
    checkPriceBand(order, restsAsStop(order, awaitsTrigger)) ||
    checkCollar(order) ||
    checkSize(order) ||
    checkLargestOrder(order) ||
    checkAccountPosition(order, lots) ||
    checkExchangePosition(order, lots) ||
    checkCredit(order, lots) ||
    checkSelfMatch(order, awaitsTrigger) ||
    unless(conditions.venueReady, Reason.VenueUnavailable) ||
    checkJournal(order) ||
    (replaced ? checkRoomForReplace(order, replaced) : checkRoomForOrder(order))
  );
}

function unless(holds: bool, reason: Reason): Reason {
  return holds ? Reason.None : reason;
}

function checkQuantity(order: Decision, filled: i32): Reason {
  if (order.quantity === order.lots && order.lots > filled && order.lots <= MAX_QUANTITY) return Reason.None;
  return broke(order, Reason.InvalidQuantity, filled > 0 && order.quantity <= filled ? filled : MAX_QUANTITY);
}

function checkSwitches(order: Decision, lots: i32): Reason {
  const modes = modesOver(logins.at(order.loginId), standing.account, standing.owner);
  if (modes === 0) return Reason.None;
  if (modes & Mode.Killed) return Reason.Killed;
  if (modes & Mode.ReduceOnly && !reduces(order, lots)) return because(order, Reason.Killed, Cause.ReduceOnly);
  return modes & Mode.RepeatGuard ? because(order, Reason.Throttled, Cause.RepeatedOrder) : Reason.None;
}

function checkJournal(order: Decision): Reason {
  return conditions.journalReady ? Reason.None : because(order, Reason.Capacity, Cause.Journal);
}

function checkRoomForOrder(order: Decision): Reason {
  const holding = standing.holding;
  if (f64(holding.openOrders) >= holding.maxOpenOrders) {
    return because(order, broke(order, Reason.Capacity, holding.maxOpenOrders), Cause.OpenOrders);
  }
  return unless(!orders.isFull && positionRoom() > 0, Reason.Capacity);
}

function checkRoomForReplace(order: Decision, replaced: Order): Reason {
  if (replaced.replaceCount >= MOST_PENDING_REPLACES) {
    return because(order, broke(order, Reason.Capacity, MOST_PENDING_REPLACES), Cause.PendingReplaces);
  }
  if (replaces.isFull) return Reason.Capacity;
  return unless(!replaced.has(OrderFlag.CancelSent | OrderFlag.CancelWanted), Reason.CancelPending);
}

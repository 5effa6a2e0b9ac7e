// What an ExecutionReport is, whichever version of FIX and whichever broker wrote it.
import type { FixMessage } from './message.js';
import { State, Tag } from './protocol.js';

/** FIX 4.2 says with ExecTransType what later versions say with ExecType. */
const TRANSACTION_TYPES = new Map([
  ['1', State.TradeCancel],
  ['2', State.TradeCorrect],
  ['3', State.OrderStatus],
]);

export type States = ReadonlySet<State | undefined>;

const TRADES: States = new Set([State.PartiallyFilled, State.Filled, State.Trade]);
export const WORKING: States = new Set([
  State.New,
  State.PartiallyFilled,
  State.Replaced,
  State.Stopped,
  State.Suspended,
]);
/** Their outcome is still to come, and settles the order better than they could. */
export const PENDING: States = new Set([State.PendingNew, State.PendingCancel, State.PendingReplace]);
export const OVER: States = new Set([State.Canceled, State.Expired, State.DoneForDay, State.Rejected]);

const UNKNOWN_ORDER = '5';
/** OrdRejReasons that say nothing of an order: the broker's option, a closed exchange, too late, and other. */
const VAGUE_REASONS = new Set(['0', '2', '4', '99']);
/** It must be the order that is not found, and not a user or a service. An id may stand between. */
const SAYS_UNKNOWN =
  /(unknown|no such) order(?! status)|order ?(id)?( \S*\d\S*)? (is |was )?(unknown|not found|does not exist)/i;
const SAYS_LATER = /later|again|busy|throttl|too many|rate limit|unavailable|not available|time(d )?out/i;

export function statusOf(report: FixMessage): State | undefined {
  return report.get(Tag.OrdStatus) as State | undefined;
}

/** In the terms of FIX 4.4. */
export function typeOf(report: FixMessage): State | undefined {
  const execType = (report.get(Tag.ExecType) as State | undefined) ?? statusOf(report);
  const type = TRANSACTION_TYPES.get(report.get(Tag.ExecTransType) ?? '') ?? execType;
  if (!TRADES.has(type)) return type;
  const hasTraded = report.get(Tag.LastQty) !== undefined && report.count(Tag.LastQty) !== 0;
  return hasTraded ? State.Trade : State.OrderStatus;
}

export function isTrade(type: State | undefined): type is State.Trade | State.TradeCorrect | State.TradeCancel {
  return type === State.Trade || type === State.TradeCorrect || type === State.TradeCancel;
}

export function isMarkedAsLeg(report: FixMessage): boolean {
  return report.get(Tag.MultiLegReportingType) === '2';
}

export function isMarkedAsWhole(report: FixMessage): boolean {
  return report.get(Tag.MultiLegReportingType) === '3';
}

export function saysToTryLater({ text = '' }: FixMessage): boolean {
  return SAYS_LATER.test(text);
}

export const enum Denial {
  /** The broker would not answer. */
  OfQuery,
  /** It may mean that there is no such order. */
  Unclear,
  OfOrder,
}

/** How much a rejection says, when it answers a status request. */
export function denialIn(report: FixMessage): Denial {
  const reason = report.get(Tag.OrdRejReason);
  if (saysToTryLater(report)) return Denial.OfQuery;
  if (reason === UNKNOWN_ORDER || statusOf(report) === State.Unknown || SAYS_UNKNOWN.test(report.text ?? ''))
    return Denial.OfOrder;
  const isVague = reason === undefined ? report.text !== undefined : VAGUE_REASONS.has(reason);
  return isVague ? Denial.OfQuery : Denial.Unclear;
}

/** Some brokers answer a status request with an ordinary rejection. */
export function deniesQuery(report: FixMessage, type: State | undefined): boolean {
  if (type === State.OrderStatus) return statusOf(report) === State.Rejected || statusOf(report) === State.Unknown;
  if (type !== State.Rejected || report.get(Tag.OrigClOrdID) !== undefined) return false;
  return report.get(Tag.OrdRejReason) === UNKNOWN_ORDER || report.get(Tag.OrdStatusReqID) !== undefined;
}

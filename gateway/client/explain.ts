import { Cause, ExchangeCheck, MAX_QUANTITY, Reason, Side } from '../wire/codes.js';
import { formatNanos } from '../units/price.js';

/** Whatever is known of a rejected request. The more there is, the more exact the explanation. */
export interface RejectionFacts {
  reason: Reason;
  cause?: Cause;
  exchangeCheck?: ExchangeCheck;
  bound?: number;
  opensAtMs?: number;
  symbol?: string;
  side?: Side;
  quantity?: number;
  priceNanos?: number;
  stopPriceNanos?: number;
  limitSource?: { name: string; rule: string };
}

type Wording = string | ((facts: RejectionFacts) => string);

const WORDING: Record<Reason, Wording> = {
  [Reason.None]: 'the gateway gave no reason',
  [Reason.Malformed]: 'the request lacks a field that it needs, or has one that is invalid or does not fit its type',
  [Reason.DuplicateId]: ({ bound }) => `the request id is not above the last one used${figure(', ', bound, String)}`,
  [Reason.UnknownOrder]: 'this login has no working order with that id',
  [Reason.UnknownAccount]: 'this login has no such account',
  [Reason.UnknownInstrument]: ({ symbol }) => `${symbol ?? 'the instrument'} is not listed`,
  [Reason.NotPermitted]: ({ symbol }) => `the account is not permitted to trade ${symbol ?? 'this product'}`,
  [Reason.InvalidQuantity]: invalidQuantity,
  [Reason.Killed]: ({ cause }) =>
    cause === Cause.ReduceOnly
      ? 'trading is reduce-only, and this order would not reduce the position'
      : 'a kill switch blocks new orders until an operator lifts it',
  [Reason.Throttled]: throttled,
  [Reason.Expired]: ({ symbol }) => `${symbol ?? 'the instrument'} has expired`,
  [Reason.MarketClosed]: ({ symbol, opensAtMs }) =>
    `the market${symbol ? ` in ${symbol}` : ''} is closed${figure('; it opens at ', opensAtMs, inChicago)}`,
  [Reason.Halted]: ({ symbol }) => `trading${symbol ? ` in ${symbol}` : ''} is halted`,
  [Reason.UnderlyingAtLimit]: ({ symbol }) =>
    `${symbol ?? 'an option'} cannot trade while the nearest future is limit bid or offered (Chapter 362A)`,
  [Reason.OrderTypeNotAllowed]: ({ symbol }) =>
    `this order type or time in force is not taken${symbol ? ` in ${symbol}` : ''} now; a resting limit order is`,
  [Reason.NoReferencePrice]: ({ cause, symbol = 'the instrument' }) =>
    cause === Cause.NoMarketPrice
      ? `${symbol} has no market price to measure a protection price or a collar from`
      : `${symbol} has no reference price for this part of the day, so its limits are unknown`,
  [Reason.StaleMarketData]: 'the market data feed is stale, so a halt or a new limit could be missed',
  [Reason.OffTick]: (facts) =>
    `${price(facts)} is not a multiple of the tick${figure(' of ', facts.bound, formatNanos)}`,
  [Reason.BelowLowerLimit]: belowLowerLimit,
  [Reason.AboveUpperLimit]: (facts) => `${price(facts)} is above ${limit(facts, 'upper limit')}`,
  [Reason.DynamicLimit]: (facts) =>
    `${price(facts)} is ${past(facts)} the dynamic limit${figure(' of ', facts.bound, formatNanos)} (Rule 589.D)`,
  [Reason.PriceCollar]: (facts) =>
    `${price(facts)} is ${past(facts)} the account's price collar${figure(' of ', facts.bound, formatNanos)}`,
  [Reason.MaxQuantity]: ({ quantity, bound }) =>
    `the quantity${figure(' of ', quantity, count)} is over the account's limit${figure(' of ', bound, count)} an order`,
  [Reason.MaxNotional]: ({ bound }) =>
    `the notional value is over the account's limit${figure(' of $', bound, count)} an order`,
  [Reason.PositionLimit]: (facts) =>
    `with its working orders, this order could take the ${holder(facts)} past its position limit` +
    figure(' of ', facts.bound, count),
  [Reason.CreditLimit]: (facts) =>
    `the margin for this order would take the ${holder(facts)} past its credit limit${figure(' of $', facts.bound, count)}`,
  [Reason.SelfMatch]: ({ side, bound }) =>
    `the order could trade with the same owner's ${opposite(side)}${figure(' at ', bound, formatNanos)}`,
  [Reason.VenueUnavailable]: 'the link to the venue is down or behind, and orders are not queued',
  [Reason.Capacity]: capacity,
  [Reason.CancelPending]: 'the order cannot be replaced, because its cancel is already on its way',
};

const OF_EXCHANGE: Record<number, Wording | undefined> = {
  [ExchangeCheck.PriceBand]: (facts) =>
    isKnown(facts.bound)
      ? `${price(facts)} is ${past(facts)} the exchange's price band, which ends at ${formatNanos(facts.bound)}`
      : `${facts.symbol ?? 'the instrument'} has no market price to measure the exchange's price band from`,
  [ExchangeCheck.LargestOrder]: ({ quantity, bound }) =>
    `the quantity${figure(' of ', quantity, count)} is over the exchange's largest order${figure(' of ', bound, count)}`,
  [ExchangeCheck.StopSide]: (facts) =>
    `${price(facts)} is not ${past(facts)} the last trade or settlement, so the exchange would refuse it` +
    figure('; the nearest that it takes is ', facts.bound, formatNanos),
  [ExchangeCheck.StopLimit]: (facts) =>
    `${price(facts)} could not trade at the order's stop price${figure(' of ', facts.bound, formatNanos)}, so the exchange would refuse it`,
  [ExchangeCheck.OptionStop]: 'the exchange takes no stop orders in options',
  [ExchangeCheck.NoCancel]: 'the exchange takes no replace in the last 30 seconds before the open',
};

/** A rejection in plain words: "3070.80 is below the 7% limit of 3070.90 (Rule 36202.I.2)". */
export function explainRejection(facts: RejectionFacts): string {
  const wording = OF_EXCHANGE[facts.exchangeCheck ?? 0] ?? WORDING[facts.reason];
  if (wording === undefined) return `the gateway gave reason ${facts.reason}, which is newer than this client`;
  return typeof wording === 'string' ? wording : wording(facts);
}

function invalidQuantity({ quantity, bound }: RejectionFacts): string {
  const inRange = quantity === undefined || (quantity >= 1 && quantity <= MAX_QUANTITY);
  if (inRange && isKnown(bound) && bound > 0 && bound < MAX_QUANTITY) {
    return `the new total${figure(' of ', quantity, count)} is not above the ${count(bound)} already filled`;
  }
  return `the quantity${figure(' of ', quantity, count)} is not a whole number from 1 to ${count(MAX_QUANTITY)}`;
}

function throttled({ cause, bound }: RejectionFacts): string {
  if (cause === Cause.RepeatedOrder) return 'the same order was sent too many times in a row; an operator must unkill';
  const subject = cause === Cause.AccountRate ? 'account' : 'login';
  return `the ${subject} is over its rate limit${figure(' of ', bound, (rate) => `${count(rate)} a second`)}`;
}

function belowLowerLimit(facts: RejectionFacts): string {
  const nanos = faultyNanos(facts);
  const floorIsZero =
    !facts.limitSource && (!isKnown(facts.bound) || (facts.bound > 0 && !facts.symbol?.includes('-')));
  if (isKnown(nanos) && nanos <= 0 && floorIsZero) return `${price(facts)} is not above zero`;
  return `${price(facts)} is below ${limit(facts, 'lower limit')}`;
}

function capacity({ cause, bound }: RejectionFacts): string {
  const most = figure(' of ', bound, count);
  if (cause === Cause.OpenOrders) return `the account has reached its open-order limit${most} in this product`;
  if (cause === Cause.PendingReplaces) return 'too many replaces are waiting for the venue to confirm them';
  if (cause === Cause.Journal) return 'the gateway cannot write its journal, so it takes only cancels';
  return "one of the gateway's tables is full, so it takes only cancels";
}

function limit({ bound, limitSource }: RejectionFacts, unnamed: string): string {
  const rule = limitSource?.rule ? ` (Rule ${limitSource.rule})` : '';
  return `the ${limitSource?.name || unnamed}${figure(' of ', bound, formatNanos)}${rule}`;
}

function faultyNanos(facts: RejectionFacts): number | undefined {
  return facts.cause === Cause.StopPrice ? facts.stopPriceNanos : facts.priceNanos;
}

function price(facts: RejectionFacts): string {
  const nanos = faultyNanos(facts);
  if (facts.cause === Cause.StopPrice) return `the stop price${figure(' ', nanos, formatNanos)}`;
  return isKnown(nanos) ? formatNanos(nanos) : 'the price';
}

function past({ side }: RejectionFacts): string {
  return side === Side.Buy ? 'above' : side === Side.Sell ? 'below' : 'beyond';
}

function opposite(side: Side | undefined): string {
  return side === Side.Buy ? 'offer' : side === Side.Sell ? 'bid' : 'order';
}

function holder({ cause }: RejectionFacts): string {
  return cause === Cause.Owner ? 'owner' : 'account';
}

function figure(prefix: string, value: number | undefined, format: (value: number) => string): string {
  return isKnown(value) ? prefix + format(value) : '';
}

/** The order path's tables hold NaN for a figure that is absent. */
function isKnown(value: number | undefined): value is number {
  return Number.isFinite(value);
}

let chicago: Intl.DateTimeFormat | undefined;

function inChicago(timeMs: number): string {
  chicago ??= new Intl.DateTimeFormat('sv-SE', { timeZone: 'America/Chicago', dateStyle: 'short', timeStyle: 'short' });
  const [date, time] = chicago.format(timeMs).split(' ');
  return `${time} on ${date}, Chicago time`;
}

function count(value: number): string {
  return value.toLocaleString('en-US');
}

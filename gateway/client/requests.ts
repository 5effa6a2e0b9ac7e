import { inspect } from 'node:util';
import { MAX_QUANTITY, OrderType, Side, TimeInForce } from '../wire/codes.js';
import { messageOf } from '../platform/input-error.js';
import { toNanos } from '../units/price.js';
import { TickgateError } from './error.js';
import type { MassCancelFilter, Order, Replacement } from './types.js';

// protobufjs would send -1 as 4294967295 and 1.9 as 1, so every value is checked here, whatever its declared type.

/** A checked request. It keeps names, which become ids only when it is sent. */
export interface Request {
  action: 'newOrder' | 'cancel' | 'replace' | 'massCancel';
  account?: string;
  symbol?: string;
  orderId?: number;
  side?: Side;
  quantity?: number;
  priceNanos?: number;
  stopPriceNanos?: number;
  type?: OrderType;
  timeInForce?: TimeInForce;
}

const SIDES = { buy: Side.Buy, sell: Side.Sell };
const TYPES = {
  limit: OrderType.Limit,
  market: OrderType.Market,
  stop: OrderType.Stop,
  stopLimit: OrderType.StopLimit,
};
const TIMES_IN_FORCE = {
  day: TimeInForce.Day,
  gtc: TimeInForce.GoodTillCancel,
  ioc: TimeInForce.ImmediateOrCancel,
  fok: TimeInForce.FillOrKill,
};

export function orderRequest(order: Order): Request {
  onlyFields(order, ['account', 'symbol', 'side', 'quantity', 'price', 'type', 'stopPrice', 'timeInForce']);
  const { type: typeName = 'limit', timeInForce = 'day' } = order;
  const type = choice('type', typeName, TYPES);
  const needs = {
    price: type === OrderType.Limit || type === OrderType.StopLimit,
    stopPrice: type === OrderType.Stop || type === OrderType.StopLimit,
  };
  for (const field of ['price', 'stopPrice'] as const) {
    if (needs[field] === (order[field] !== undefined)) continue;
    throw new TickgateError(
      'INVALID_ARGUMENT',
      `a ${typeName} order ${needs[field] ? 'needs a' : 'takes no'} ${field}`,
    );
  }
  return {
    action: 'newOrder',
    account: name('account', order.account),
    symbol: name('symbol', order.symbol),
    side: choice('side', order.side, SIDES),
    type,
    timeInForce: choice('timeInForce', timeInForce, TIMES_IN_FORCE),
    ...terms(order),
  };
}

export function cancelRequest(orderId: number): Request {
  return { action: 'cancel', orderId: wholeNumber('orderId', orderId, 1) };
}

export function replaceRequest(orderId: number, replacement: Replacement): Request {
  onlyFields(replacement, ['quantity', 'price', 'stopPrice']);
  return { action: 'replace', orderId: wholeNumber('orderId', orderId, 1), ...terms(replacement) };
}

export function massCancelRequest(filter: MassCancelFilter): Request {
  onlyFields(filter, ['account', 'symbol', 'side']);
  const { account, symbol, side } = filter;
  return {
    action: 'massCancel',
    account: account === undefined ? undefined : name('account', account),
    symbol: symbol === undefined ? undefined : name('symbol', symbol),
    side: side === undefined ? undefined : choice('side', side, SIDES),
  };
}

/** A misspelt field must not be dropped: it would turn an IOC into a day order, or widen a mass cancel. */
export function onlyFields(value: unknown, fields: string[]): void {
  if (typeof value !== 'object' || value === null) {
    throw new TickgateError('INVALID_ARGUMENT', `expected an object with ${fields.join(', ')}`);
  }
  const unknown = Object.keys(value).find((key) => !fields.includes(key));
  if (unknown !== undefined) throw invalid('a field', `one of ${fields.join(', ')}`, unknown);
}

export function wholeNumber(field: string, value: number, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalid(field, `a whole number from ${least} to ${most}`, value);
}

function terms({ quantity, price, stopPrice }: Replacement): Partial<Request> {
  return {
    quantity: wholeNumber('quantity', quantity, 1, MAX_QUANTITY),
    priceNanos: nanos('price', price),
    stopPriceNanos: nanos('stopPrice', stopPrice),
  };
}

export function nanos(field: string, text: unknown): number | undefined {
  if (text === undefined) return undefined;
  if (typeof text !== 'string') throw invalid(field, "decimal text, such as '3300.10'", text);
  try {
    return toNanos(text);
  } catch (error) {
    throw new TickgateError('INVALID_ARGUMENT', `${field} ${messageOf(error)}`);
  }
}

export function name(field: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw invalid(field, 'a name', value);
}

function choice<Code>(field: string, value: string, codes: Record<string, Code>): Code {
  if (Object.hasOwn(codes, value)) return codes[value];
  throw invalid(field, `one of ${Object.keys(codes).join(', ')}`, value);
}

export function invalid(field: string, expected: string, value: unknown): TickgateError {
  return new TickgateError('INVALID_ARGUMENT', `${field} must be ${expected}, not ${inspect(value)}`);
}

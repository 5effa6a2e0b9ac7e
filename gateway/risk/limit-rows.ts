// How each setting is written into the core's rows. A limit that is off is Infinity.
import type { AccountPace, Family, Holding, Owner, Party, ProductTerms } from '../bridge/generated/core.js';
import type { Throttle as Bucket } from '../bridge/generated/core.js';
import { MILLIONTHS } from '../core/codes.js';
import type { Product } from '../rulebook/products.js';
import { NANOS_PER_POINT, toNanos } from '../units/price.js';
import type { AccountSettings, MoneyLimits, OwnerSettings, ProductLimits, Throttle } from './settings.js';

export function writeProduct(terms: ProductTerms, product: Product, products: readonly Product[]): void {
  const { family, multiplier, marginDollars, spreadMarginDollars, isOptions, oddPrice } = product;
  const cents = (dollars: number | undefined): number => (dollars === undefined ? 1 : Math.round(dollars * 100));
  terms.family = products.findIndex(({ code }) => code === family);
  terms.multiplier = multiplier;
  terms.oddPriceNanos = isOptions && oddPrice !== undefined ? toNanos(oddPrice) : NaN;
  terms.hasMargin = marginDollars !== undefined;
  terms.outrightMargin = cents(marginDollars);
  terms.spreadMargin = cents(marginDollars && (spreadMarginDollars ?? marginDollars));
}

export function writeMoneyLimits(party: Party, limits: MoneyLimits): void {
  party.creditLimitCents = Math.round((limits.creditLimit ?? Infinity) * 100);
  party.lossLimitCents = Math.round((limits.dailyLossLimit ?? Infinity) * 100);
}

export function writeOwner(row: Owner, owner: OwnerSettings): void {
  writeMoneyLimits(row, owner);
  row.preventsSelfMatch = owner.preventSelfMatch ?? false;
}

export function writeFamily(row: Family, head: Product, owner: OwnerSettings): void {
  const exemption = owner.positionLimits?.[head.code];
  row.limit = (exemption ?? head.positionLimit ?? Infinity) * MILLIONTHS;
  row.optionsLimit = (exemption ?? head.optionsPositionLimit ?? head.positionLimit ?? Infinity) * MILLIONTHS;
}

export function writeThrottle(bucket: Bucket, throttle: Throttle | undefined): void {
  bucket.ordersPerSecond = throttle?.ordersPerSecond ?? 0;
  bucket.burst = throttle?.burst ?? bucket.ordersPerSecond;
}

export function writePace(pace: AccountPace, { throttle, repeatGuard }: AccountSettings): void {
  writeThrottle(pace, throttle);
  pace.maxIdentical = repeatGuard?.maxIdentical ?? 0;
  pace.withinMs = repeatGuard?.withinMs ?? 0;
}

/** `undefined` withdraws the permission. */
export function writeProductLimits(holding: Holding, limits: ProductLimits | undefined): void {
  holding.isPermitted = limits !== undefined;
  holding.maxOrderQuantity = limits?.maxOrderQuantity ?? Infinity;
  holding.maxNotionalNanos = (limits?.maxOrderNotional ?? Infinity) * NANOS_PER_POINT;
  holding.maxPosition = limits?.maxPosition ?? Infinity;
  holding.maxOpenOrders = limits?.maxOpenOrders ?? Infinity;
  holding.collarNanos = limits?.priceCollar === undefined ? Infinity : toNanos(limits.priceCollar);
}

import type { CompiledCore } from '../bridge/compiled-core.js';
import type { Census, Holding, Party, Throttle as Bucket } from '../bridge/generated/core.js';
import { MILLIONTHS } from '../core/codes.js';
import type { Facts } from '../facts/facts.js';
import { Names } from '../facts/names.js';
import { InputError } from '../platform/input-error.js';
import type { Product } from '../rulebook/products.js';
import { NANOS_PER_POINT, toNanos } from '../units/price.js';
import type { Ledger } from './ledger.js';
import type { AccountSettings, MoneyLimits, ProductLimits, RiskSettings, Throttle } from './settings.js';

/** Gives each party in the settings an id, and writes its limits into the core's tables. */
export class RiskTables {
  readonly loginNames: Names;
  readonly accountNames: Names;
  /** Owners' ids are not stored, and change whenever the settings do. */
  readonly ownerIds = new Map<string, number>();
  readonly ownerNames: string[] = [''];

  readonly core: CompiledCore;
  private readonly facts: Facts;
  private readonly census: Census;

  constructor(
    { core, facts }: Ledger,
    /** In the order of the market's list. */
    readonly products: readonly Product[],
  ) {
    this.core = core;
    this.facts = facts;
    this.census = core.single.census;
    this.loginNames = new Names(facts, 'login/');
    this.accountNames = new Names(facts, 'account/');
    products.forEach((product, index) => this.compileProduct(product, index));
  }

  ownerIdOf(accountId: number): number {
    return this.core.ownerIdOf(accountId);
  }

  /** Throws, having changed nothing, if the settings do not fit the tables. */
  checkRoom(settings: RiskSettings): void {
    checkRoom('logins', this.loginNames, settings.routers.keys(), this.core.capacity.logins);
    checkRoom('accounts', this.accountNames, settings.accounts.keys(), this.core.capacity.accounts);
  }

  /** The totals and the switches must be counted again afterwards. */
  compile(settings: RiskSettings): void {
    const { core } = this;
    this.checkRoom(settings);
    for (const name of settings.accounts.keys()) this.accountNames.ensure(name);
    for (const name of settings.routers.keys()) this.loginNames.ensure(name);
    this.ownerIds.clear();
    this.ownerNames.length = 1;
    for (const [name] of this.accountNames.entries()) this.compileAccount(name, settings);
    for (const [, loginId] of this.loginNames.entries()) core.revokeGrants(loginId);
    for (const [name, router] of settings.routers) {
      const loginId = this.loginNames.idOf(name);
      setThrottle(core.loginThrottle(loginId), router.throttle);
      for (const account of router.accounts) core.grant(loginId, this.accountNames.idOf(account));
    }
  }

  /** An account that has left the settings may trade nothing, but what it holds still counts for its last owner. */
  compileAccount(name: string, settings: RiskSettings): void {
    const { core, facts } = this;
    const accountId = this.accountNames.ensure(name);
    const account: AccountSettings = settings.accounts.get(name) ?? { owner: facts.get(`owner/${name}`), limits: {} };
    const [row, pace] = [core.account(accountId), core.accountPace(accountId)];
    facts.set(`owner/${name}`, account.owner);
    core.nameAccount(accountId, core.textOf(name));
    this.census.accounts = this.accountNames.count;
    core.setOwner(accountId, this.compileOwner(account.owner ?? name, settings));
    setMoneyLimits(row, account);
    setThrottle(pace, account.throttle);
    pace.maxIdentical = account.repeatGuard?.maxIdentical ?? 0;
    pace.withinMs = account.repeatGuard?.withinMs ?? 0;
    this.products.forEach(({ code }, index) => setProductLimits(core.holding(accountId, index), account.limits[code]));
  }

  private compileOwner(name: string, settings: RiskSettings): number {
    const known = this.ownerIds.get(name);
    if (known !== undefined) return known;
    const ownerId = (this.census.owners = this.ownerNames.push(name) - 1);
    const owner = settings.owners.get(name) ?? {};
    const row = this.core.owner(ownerId);
    this.ownerIds.set(name, ownerId);
    setMoneyLimits(row, owner);
    row.preventsSelfMatch = owner.preventSelfMatch ?? false;
    this.products.forEach(({ code, family, positionLimit, optionsPositionLimit }, index) => {
      if (code !== family) return;
      const exemption = owner.positionLimits?.[code];
      const limits = this.core.family(ownerId, index);
      limits.limit = (exemption ?? positionLimit ?? Infinity) * MILLIONTHS;
      limits.optionsLimit = (exemption ?? optionsPositionLimit ?? positionLimit ?? Infinity) * MILLIONTHS;
    });
    return ownerId;
  }

  private compileProduct(product: Product, index: number): void {
    const { family, multiplier, marginDollars, spreadMarginDollars, isOptions, oddPrice } = product;
    const terms = this.core.product(index);
    const cents = (dollars: number | undefined): number => (dollars === undefined ? 1 : Math.round(dollars * 100));
    terms.family = this.products.findIndex(({ code }) => code === family);
    terms.multiplier = multiplier;
    terms.oddPriceNanos = isOptions && oddPrice !== undefined ? toNanos(oddPrice) : NaN;
    terms.hasMargin = marginDollars !== undefined;
    terms.outrightMargin = cents(marginDollars);
    terms.spreadMargin = cents(marginDollars && (spreadMarginDollars ?? marginDollars));
  }
}

function setMoneyLimits(party: Party, limits: MoneyLimits): void {
  party.creditLimitCents = Math.round((limits.creditLimit ?? Infinity) * 100);
  party.lossLimitCents = Math.round((limits.dailyLossLimit ?? Infinity) * 100);
}

function setThrottle(bucket: Bucket, throttle: Throttle | undefined): void {
  bucket.ordersPerSecond = throttle?.ordersPerSecond ?? 0;
  bucket.burst = throttle?.burst ?? bucket.ordersPerSecond;
}

/** `undefined` withdraws the permission. */
function setProductLimits(holding: Holding, limits: ProductLimits | undefined): void {
  holding.isPermitted = limits !== undefined;
  holding.maxOrderQuantity = limits?.maxOrderQuantity ?? Infinity;
  holding.maxNotionalNanos = (limits?.maxOrderNotional ?? Infinity) * NANOS_PER_POINT;
  holding.maxPosition = limits?.maxPosition ?? Infinity;
  holding.maxOpenOrders = limits?.maxOpenOrders ?? Infinity;
  holding.collarNanos = limits?.priceCollar === undefined ? Infinity : toNanos(limits.priceCollar);
}

function checkRoom(table: string, known: Names, wanted: Iterable<string>, capacity: number): void {
  const needed = known.count + [...wanted].filter((name) => known.idOf(name) === 0).length;
  if (needed > capacity) throw new InputError(`capacity.${table} is ${capacity}, but ${needed} ${table} need an id`);
}

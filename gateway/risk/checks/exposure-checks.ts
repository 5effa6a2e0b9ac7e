import { InstrumentKind, type InstrumentTable } from '../../market/instrument-table.js';
import { Cause, Reason, Side } from '../../wire/codes.js';
import { Lean } from '../holdings.js';
import type { Positions } from '../ledger/positions.js';
import type { Decision } from '../outcomes.js';
import type { Parties } from '../parties.js';
import type { RiskTables } from '../risk-tables.js';

const enum Scale {
  NanosPerDollar = 1e9,
  CentsPerDollar = 100,
  MillionthsPerContract = 1e6,
}

/**
 * The checks against an account's and an owner's limits. `lots` is how much more the request would reserve: a new
 * order's quantity, or what a replace adds. Each side's worst case is its position plus all of its working orders.
 */
export class ExposureChecks {
  constructor(
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
    private readonly positions: Positions,
    private readonly multipliers: Float64Array,
  ) {}

  /** Whether the order, with those already working on its side, can only bring the position towards zero. */
  reduces(order: Decision, instrument: number, holding: number, lean: Lean, lots: number): boolean {
    if (lots === 0) return true;
    if (lean === Lean.Flat) return this.closes(order, instrument, holding, lean, lots);
    const { holdings } = this.tables;
    const working = lean === Lean.Long ? holdings.workingLong[holding] : holdings.workingShort[holding];
    return lean * (holdings.long[holding] - holdings.short[holding]) + working + lots <= 0;
  }

  size(order: Decision, instrument: number, holding: number): Reason {
    const { instruments } = this;
    const { holdings } = this.tables;
    if (order.quantity > holdings.maxOrderQuantity[holding]) {
      order.bound = holdings.maxOrderQuantity[holding];
      return Reason.MaxQuantity;
    }
    // A spread, basis or premium is small or negative, so what it is a difference from is counted too.
    const valueNanos = instruments.baseValueNanos[instrument] + Math.abs(order.priceNanos);
    const notionalNanos = valueNanos * this.multipliers[instruments.product[instrument]] * order.quantity;
    if (notionalNanos <= holdings.maxNotionalNanos[holding]) return Reason.None;
    order.bound = Math.min(Math.floor(holdings.maxNotionalNanos[holding] / Scale.NanosPerDollar), 2 ** 53 - 1);
    return Reason.MaxNotional;
  }

  accountPosition(order: Decision, holding: number, lean: Lean, lots: number): Reason {
    if (lots === 0 || lean === Lean.Flat) return Reason.None;
    const { holdings } = this.tables;
    const working = lean === Lean.Long ? holdings.workingLong[holding] : holdings.workingShort[holding];
    const worstCase = lean * (holdings.long[holding] - holdings.short[holding]) + working + lots;
    if (worstCase <= holdings.maxPosition[holding]) return Reason.None;
    order.bound = holdings.maxPosition[holding];
    return Reason.PositionLimit;
  }

  exchangePosition(order: Decision, instrument: number, ownerId: number, lean: Lean, lots: number): Reason {
    if (lots === 0 || lean === Lean.Flat) return Reason.None;
    const { instruments } = this;
    const { families } = this.tables;
    const family = families.rowOf(ownerId, instruments.product[instrument]);
    const withOptions = families.optionLots[family] > 0 || instruments.kind[instrument] === InstrumentKind.Option;
    const limit = withOptions ? families.optionsLimit[family] : families.limit[family];
    const working = lean === Lean.Long ? families.workingLong[family] : families.workingShort[family];
    const added = lots * Math.abs(instruments.weightMillionths[instrument]);
    if (lean * families.net[family] + working + added <= limit) return Reason.None;
    order.bound = Math.floor(limit / Scale.MillionthsPerContract);
    order.cause = Cause.Owner;
    return Reason.PositionLimit;
  }

  credit(order: Decision, instrument: number, holding: number, lean: Lean, lots: number): Reason {
    const { holdings, accounts, owners } = this.tables;
    const product = this.instruments.product[instrument];
    holdings.priceWorstCase(holding, product, lean, lots);
    if (holdings.pricedMargin <= holdings.margin[holding]) return Reason.None;
    const account = accounts.rowOf(order.accountId);
    const owner = owners.rowOf(accounts.ownerId[account]);
    const accountCan = this.affords(accounts, account, holding, product);
    if (accountCan && this.affords(owners, owner, holding, product)) return Reason.None;
    // The worst case cannot see that a spread or an option closes what is held, and a way out must stay open.
    const byLeg = lean === Lean.Flat || this.instruments.kind[instrument] === InstrumentKind.Option;
    if (byLeg && this.closes(order, instrument, holding, lean, lots)) return Reason.None;
    const limitCents = accountCan ? owners.creditLimitCents[owner] : accounts.creditLimitCents[account];
    order.bound = Math.floor(limitCents / Scale.CentsPerDollar);
    order.cause = accountCan ? Cause.Owner : Cause.Unspecified;
    return Reason.CreditLimit;
  }

  selfMatch(order: Decision, ownerId: number): Reason {
    const { owners, books } = this.tables;
    if (owners.preventSelfMatch[owners.rowOf(ownerId)] === 0 || !Number.isNaN(order.stopPriceNanos)) return Reason.None;
    return books.crosses(ownerId, order) ? Reason.SelfMatch : Reason.None;
  }

  private affords(parties: Parties, party: number, holding: number, product: number): boolean {
    const { holdings } = this.tables;
    const limit = parties.creditLimitCents[party];
    if (limit === Infinity) return true;
    if (holdings.hasMargin[product] === 0 || parties.unmarginedLots[party] > 0) return false;
    return parties.marginCents[party] + holdings.pricedMargin - holdings.margin[holding] <= limit;
  }

  /** Whether the account holds the opposite of every leg, with enough for its working orders of this kind as well. */
  private closes(order: Decision, instrument: number, holding: number, lean: Lean, lots: number): boolean {
    const { instruments, positions } = this;
    const { holdings } = this.tables;
    const direction = order.side === Side.Buy ? 1 : -1;
    if (lean !== Lean.Flat) {
      const working = lean === Lean.Long ? holdings.workingLong[holding] : holdings.workingShort[holding];
      return -direction * positions.quantity[positions.find(order.accountId, order.instrumentId)] >= working + lots;
    }
    const near = positions.quantity[positions.find(order.accountId, instruments.futureId[instrument])];
    const deferred = positions.quantity[positions.find(order.accountId, instruments.deferredId[instrument])];
    return Math.min(direction * near, -direction * deferred) >= holdings.workingSpreads[holding] + lots;
  }
}

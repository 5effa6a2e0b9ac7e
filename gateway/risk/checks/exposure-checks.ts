import type { InstrumentTable } from '../../market/instrument-table.js';
import { Cause, directionOf, Reason } from '../../wire/codes.js';
import { Lean } from '../holdings.js';
import type { Positions } from '../ledger/positions.js';
import type { Decision } from '../outcomes.js';
import type { Parties } from '../parties.js';
import type { RiskTables } from '../risk-tables.js';
import type { Standing } from '../standing.js';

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
    private readonly standing: Standing,
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
    private readonly positions: Positions,
  ) {}

  /** Whether the order, with those already working on its side, can only bring the position towards zero. */
  reduces(order: Decision, lots: number): boolean {
    const { holding, lean } = this.standing;
    if (lots === 0) return true;
    if (lean === Lean.Flat) return this.closes(order, lots);
    return holding.held - holding.heldAgainst + holding.working + lots <= 0;
  }

  size(order: Decision): Reason {
    const { holding, instrument, product } = this.standing;
    if (order.quantity > holding.maxOrderQuantity) {
      order.bound = holding.maxOrderQuantity;
      return Reason.MaxQuantity;
    }
    // A spread, basis or premium is small or negative, so what it is a difference from is counted too.
    const valueNanos = this.instruments.baseValueNanos[instrument] + Math.abs(order.priceNanos);
    if (valueNanos * product.multiplier * order.quantity <= holding.maxNotionalNanos) return Reason.None;
    order.bound = Math.min(Math.floor(holding.maxNotionalNanos / Scale.NanosPerDollar), 2 ** 53 - 1);
    return Reason.MaxNotional;
  }

  accountPosition(order: Decision, lots: number): Reason {
    const { holding, lean } = this.standing;
    if (holding.held - holding.heldAgainst + holding.working + lots <= holding.maxPosition) return Reason.None;
    if (lots === 0 || lean === Lean.Flat) return Reason.None;
    order.bound = holding.maxPosition;
    return Reason.PositionLimit;
  }

  exchangePosition(order: Decision, lots: number): Reason {
    const { family, lean, isOption, weightMillionths } = this.standing;
    if (lots === 0 || lean === Lean.Flat) return Reason.None;
    const { families } = this.tables;
    const limit = (isOption || families.optionLots[family] > 0 ? families.optionsLimit : families.limit)[family];
    const worstCase = lean * families.net[family] + families.working[family + lean] + lots * weightMillionths;
    if (worstCase <= limit) return Reason.None;
    order.bound = Math.floor(limit / Scale.MillionthsPerContract);
    order.cause = Cause.Owner;
    return Reason.PositionLimit;
  }

  credit(order: Decision, lots: number): Reason {
    const { standing } = this;
    const { accounts, owners } = this.tables;
    standing.price(lots);
    if (standing.pricedMargin <= standing.holding.margin) return Reason.None;
    const accountCan = this.affords(accounts, standing.account);
    return accountCan && this.affords(owners, standing.owner) ? Reason.None : this.overCredit(order, lots, accountCan);
  }

  selfMatch(order: Decision): Reason {
    const { standing } = this;
    if (!standing.preventsSelfMatch || order.awaitsTrigger) return Reason.None;
    return this.tables.books.crosses(standing.book, order) ? Reason.SelfMatch : Reason.None;
  }

  private affords(parties: Parties, party: number): boolean {
    const { holding, product, pricedMargin } = this.standing;
    const limit = parties.creditLimitCents[party];
    if (limit === Infinity) return true;
    if (!product.hasMargin || parties.unmarginedLots[party] > 0) return false;
    return parties.marginCents[party] + pricedMargin - holding.margin <= limit;
  }

  private overCredit(order: Decision, lots: number, accountCan: boolean): Reason {
    const { account, owner, lean, isOption } = this.standing;
    const { accounts, owners } = this.tables;
    // The worst case cannot see that a spread or an option closes what is held, and a way out must stay open.
    if ((lean === Lean.Flat || isOption) && this.closes(order, lots)) return Reason.None;
    const limitCents = accountCan ? owners.creditLimitCents[owner] : accounts.creditLimitCents[account];
    order.bound = Math.floor(limitCents / Scale.CentsPerDollar);
    order.cause = accountCan ? Cause.Owner : Cause.Unspecified;
    return Reason.CreditLimit;
  }

  /** Whether the account holds the opposite of every leg, with enough for its working orders of this kind as well. */
  private closes(order: Decision, lots: number): boolean {
    const { instruments, positions } = this;
    const { holding, instrument, lean } = this.standing;
    const direction = directionOf(order.side);
    if (lean !== Lean.Flat) {
      const held = positions.quantity[positions.find(order.accountId, order.instrumentId)];
      return -direction * held >= holding.working + lots;
    }
    const near = positions.quantity[positions.find(order.accountId, instruments.futureId[instrument])];
    const deferred = positions.quantity[positions.find(order.accountId, instruments.deferredId[instrument])];
    return Math.min(direction * near, -direction * deferred) >= holding.workingSpreads + lots;
  }
}

import type { InstrumentTable } from '../../market/instrument-table.js';
import { Cause, MAX_QUANTITY, Reason, TradingStatus } from '../../wire/codes.js';
import type { Conditions } from '../conditions.js';
import { leanOf } from '../exposure.js';
import type { Lean } from '../holdings.js';
import type { Ledger } from '../ledger/ledger.js';
import { OrderFlag } from '../ledger/orders.js';
import type { Decision } from '../outcomes.js';
import { Mode } from '../parties.js';
import type { RiskTables } from '../risk-tables.js';
import { ExposureChecks } from './exposure-checks.js';
import { PriceChecks } from './price-checks.js';

const enum Limit {
  PendingReplaces = 16,
}

/** Judges a well-formed new order or replace. It reserves nothing. */
export class OrderCheck {
  private readonly price: PriceChecks;
  private readonly exposure: ExposureChecks;

  constructor(
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
    private readonly ledger: Ledger,
    private readonly conditions: Conditions,
    multipliers: Float64Array,
  ) {
    this.price = new PriceChecks(instruments, tables.holdings);
    this.exposure = new ExposureChecks(instruments, tables, ledger.positions, multipliers);
  }

  /** The rules, in order of precedence. `replaced` is the row of the order being replaced, or 0 for a new one. */
  check(order: Decision, replaced: number): Reason {
    const { instruments, tables, price, exposure, conditions } = this;
    const { orders } = this.ledger;
    if (!tables.mayUse(order.loginId, order.accountId)) return Reason.UnknownAccount;
    if (order.status === TradingStatus.Unspecified) return Reason.UnknownInstrument;
    const instrument = instruments.rowOf(order.instrumentId);
    const holding = tables.holdings.rowOf(order.accountId, instruments.product[instrument]);
    if (tables.holdings.permitted[holding] === 0) return Reason.NotPermitted;
    if (!this.hasValidQuantity(order, orders.filled[replaced])) return Reason.InvalidQuantity;

    const lots = Math.max(0, (order.quantity | 0) - orders.filled[replaced] - orders.leaves[replaced]);
    const lean = leanOf(instruments, instrument, order.side);
    const ownerId = tables.ownerIdOf(order.accountId);
    const modes = tables.modesOf(order.loginId, order.accountId);
    return (
      (modes === 0 ? Reason.None : this.switches(order, modes, instrument, holding, lean, lots)) ||
      this.throttles(order, replaced) ||
      price.session(order, instrument) ||
      price.references(order, instrument, holding) ||
      (conditions.feedStale ? Reason.StaleMarketData : Reason.None) ||
      price.band(order, instrument) ||
      price.dynamicLimit(order, instrument) ||
      price.collar(order, holding) ||
      exposure.size(order, instrument, holding) ||
      exposure.accountPosition(order, holding, lean, lots) ||
      exposure.exchangePosition(order, instrument, ownerId, lean, lots) ||
      exposure.credit(order, instrument, holding, lean, lots) ||
      exposure.selfMatch(order, ownerId) ||
      (conditions.venueReady ? Reason.None : Reason.VenueUnavailable) ||
      (conditions.journalReady ? Reason.None : because(order, Cause.Journal, Reason.Capacity)) ||
      (replaced === 0 ? this.roomForOrder(order, holding) : this.roomForReplace(order, replaced))
    );
  }

  private hasValidQuantity(order: Decision, filled: number): boolean {
    const { quantity } = order;
    if (quantity > filled && quantity <= MAX_QUANTITY && quantity === (quantity | 0)) return true;
    order.bound = filled > 0 && quantity <= filled ? filled : MAX_QUANTITY;
    return false;
  }

  private switches(order: Decision, modes: number, instrument: number, holding: number, lean: Lean, lots: number) {
    if (modes & Mode.Killed) return Reason.Killed;
    if (modes & Mode.ReduceOnly && !this.exposure.reduces(order, instrument, holding, lean, lots)) {
      return because(order, Cause.ReduceOnly, Reason.Killed);
    }
    return modes & Mode.RepeatGuard ? because(order, Cause.RepeatedOrder, Reason.Throttled) : Reason.None;
  }

  private throttles(order: Decision, replaced: number): Reason {
    const { logins, accounts, repeats } = this.tables;
    const login = logins.rowOf(order.loginId);
    const account = accounts.rowOf(order.accountId);
    if (logins.isThrottled(login, this.conditions)) {
      order.bound = logins.ordersPerSecond[login];
      return because(order, Cause.LoginRate, Reason.Throttled);
    }
    if (accounts.isThrottled(account, this.conditions)) {
      order.bound = accounts.ordersPerSecond[account];
      return because(order, Cause.AccountRate, Reason.Throttled);
    }
    if (replaced === 0 && repeats.exceeds(order, account)) return because(order, Cause.RepeatedOrder, Reason.Throttled);
    return Reason.None;
  }

  private roomForOrder(order: Decision, holding: number): Reason {
    const { holdings } = this.tables;
    const { orders, positions } = this.ledger;
    if (holdings.openOrders[holding] >= holdings.maxOpenOrders[holding]) {
      order.bound = holdings.maxOpenOrders[holding];
      return because(order, Cause.OpenOrders, Reason.Capacity);
    }
    return orders.rows.size < orders.rows.capacity && positions.room > 0 ? Reason.None : Reason.Capacity;
  }

  private roomForReplace(order: Decision, replaced: number): Reason {
    const { orders, replaces } = this.ledger;
    if (replaces.count(replaced) >= Limit.PendingReplaces) {
      order.bound = Limit.PendingReplaces;
      return because(order, Cause.PendingReplaces, Reason.Capacity);
    }
    if (replaces.rows.size === replaces.rows.capacity) return Reason.Capacity;
    return orders.flags[replaced] & (OrderFlag.CancelSent | OrderFlag.CancelWanted)
      ? Reason.CancelPending
      : Reason.None;
  }
}

function because(order: Decision, cause: Cause, reason: Reason): Reason {
  order.cause = cause;
  return reason;
}

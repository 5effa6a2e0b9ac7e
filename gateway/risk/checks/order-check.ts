import type { InstrumentTable } from '../../market/instrument-table.js';
import { Cause, MAX_QUANTITY, Reason, TradingStatus } from '../../wire/codes.js';
import type { Conditions } from '../conditions.js';
import type { Ledger } from '../ledger/ledger.js';
import { OrderFlag } from '../ledger/orders.js';
import type { Decision } from '../outcomes.js';
import { Mode } from '../parties.js';
import type { RiskTables } from '../risk-tables.js';
import type { Standing } from '../standing.js';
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
    private readonly standing: Standing,
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
    private readonly ledger: Ledger,
    private readonly conditions: Conditions,
  ) {
    this.price = new PriceChecks(standing, instruments);
    this.exposure = new ExposureChecks(standing, instruments, tables, ledger.positions);
  }

  /** The rules, in order of precedence. `replaced` is the row of the order being replaced, or 0 for a new one. */
  check(order: Decision, replaced: number): Reason {
    const { standing, tables, price, exposure, conditions } = this;
    if (!tables.mayUse(order.loginId, order.accountId)) return Reason.UnknownAccount;
    if (!this.instruments.hasId(order.instrumentId)) return Reason.UnknownInstrument;
    standing.locate(order.accountId, order.instrumentId);
    standing.prefetch(order);
    standing.read(order.side);
    const lots = replaced === 0 ? order.quantity | 0 : this.lotsAdded(order, replaced);
    return (
      (standing.status !== TradingStatus.Unspecified ? Reason.None : Reason.UnknownInstrument) ||
      (standing.holding.isPermitted ? Reason.None : Reason.NotPermitted) ||
      this.quantity(order, replaced) ||
      this.switches(order, lots) ||
      this.throttles(order, replaced) ||
      (standing.status === TradingStatus.Open ? Reason.None : price.session(order)) ||
      price.references(order) ||
      (conditions.feedStale ? Reason.StaleMarketData : Reason.None) ||
      price.band(order) ||
      price.dynamicLimit(order) ||
      price.collar(order) ||
      exposure.size(order) ||
      exposure.accountPosition(order, lots) ||
      exposure.exchangePosition(order, lots) ||
      exposure.credit(order, lots) ||
      exposure.selfMatch(order) ||
      (conditions.venueReady ? Reason.None : Reason.VenueUnavailable) ||
      (conditions.journalReady ? Reason.None : because(order, Cause.Journal, Reason.Capacity)) ||
      (replaced === 0 ? this.roomForOrder(order) : this.roomForReplace(order, replaced))
    );
  }

  private lotsAdded(order: Decision, replaced: number): number {
    const { filled, leaves } = this.ledger.orders;
    return Math.max(0, (order.quantity | 0) - filled[replaced] - leaves[replaced]);
  }

  private quantity(order: Decision, replaced: number): Reason {
    const { quantity } = order;
    const filled = replaced === 0 ? 0 : this.ledger.orders.filled[replaced];
    if (quantity > filled && quantity <= MAX_QUANTITY && quantity === (quantity | 0)) return Reason.None;
    order.bound = filled > 0 && quantity <= filled ? filled : MAX_QUANTITY;
    return Reason.InvalidQuantity;
  }

  private switches(order: Decision, lots: number): Reason {
    const modes = this.tables.modesOf(order.loginId, order.accountId);
    if (modes === 0) return Reason.None;
    if (modes & Mode.Killed) return Reason.Killed;
    if (modes & Mode.ReduceOnly && !this.exposure.reduces(order, lots)) {
      return because(order, Cause.ReduceOnly, Reason.Killed);
    }
    return modes & Mode.RepeatGuard ? because(order, Cause.RepeatedOrder, Reason.Throttled) : Reason.None;
  }

  private throttles(order: Decision, replaced: number): Reason {
    const { loginThrottles, accountThrottles, repeats } = this.tables;
    if (loginThrottles.isEmpty(order.loginId)) {
      order.bound = loginThrottles.ordersPerSecond(order.loginId);
      return because(order, Cause.LoginRate, Reason.Throttled);
    }
    if (accountThrottles.isEmpty(order.accountId)) {
      order.bound = accountThrottles.ordersPerSecond(order.accountId);
      return because(order, Cause.AccountRate, Reason.Throttled);
    }
    if (replaced === 0 && repeats.exceeds(order)) return because(order, Cause.RepeatedOrder, Reason.Throttled);
    return Reason.None;
  }

  private roomForOrder(order: Decision): Reason {
    const { holding } = this.standing;
    const { orders, positions } = this.ledger;
    if (holding.openOrders >= holding.maxOpenOrders) {
      order.bound = holding.maxOpenOrders;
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

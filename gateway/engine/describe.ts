// Filling in a decision from the tables.
import { Unlimited } from '../market/instrument-table.js';
import type { Market } from '../market/market.js';
import type { Ledger } from '../risk/ledger/ledger.js';
import { OrderFlag } from '../risk/ledger/orders.js';
import type { Decision } from '../risk/outcomes.js';
import { OrderType, TradingStatus } from '../wire/codes.js';

/** The order as it will stand once its pending replaces take effect. */
export function describeOrder(decision: Decision, { orders, replaces }: Ledger, order: number): void {
  const replace = replaces.last(order);
  decision.accountId = orders.accountId[order];
  decision.instrumentId = orders.instrumentId[order];
  decision.side = orders.side[order];
  decision.timeInForce = orders.timeInForce[order];
  decision.quantity = replace === 0 ? orders.quantity[order] : replaces.quantity[replace];
  decision.priceNanos = replace === 0 ? orders.priceNanos[order] : replaces.priceNanos[replace];
  decision.stopPriceNanos = replace === 0 ? orders.stopPriceNanos[order] : replaces.stopPriceNanos[replace];
  const flags = replace === 0 ? orders.flags[order] : replaces.flags[replace];
  if (Number.isNaN(decision.stopPriceNanos)) decision.orderType = OrderType.Limit;
  else decision.orderType = flags & OrderFlag.ProtectedStop ? OrderType.Stop : OrderType.StopLimit;
  decision.revision = orders.revision[order];
  decision.confirmedRevision = orders.confirmedRevision[order];
  decision.priorRevision = replace === 0 ? decision.confirmedRevision : replaces.revision[replace];
}

/** The instrument's status and band at this instant. An unknown instrument has neither. */
export function describeMarket(decision: Decision, market: Market): void {
  const { table } = market;
  const known = table.hasId(decision.instrumentId);
  const instrument = known ? table.rowOf(decision.instrumentId) : 0;
  const tick = known && table.hasReference[instrument] === 1 ? table.tickNanos[instrument] : NaN;
  const low = table.lowTicks[instrument];
  const high = table.highTicks[instrument];
  decision.tradeDay = market.tradeDay;
  decision.status = known ? table.status[instrument] : TradingStatus.Unspecified;
  decision.lowerNanos = low === Unlimited.LowTicks ? NaN : low * tick;
  decision.upperNanos = high === Unlimited.HighTicks ? NaN : high * tick;
}

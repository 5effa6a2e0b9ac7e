import type { InstrumentTable } from '../market/instrument-table.js';
import { Side, TradingStatus } from '../wire/codes.js';
import { Lean } from './holdings.js';
import type { Ledger, Tally } from './ledger/ledger.js';
import type { Decision } from './outcomes.js';
import type { Profit } from './profit.js';
import type { RiskTables } from './risk-tables.js';
import { Standing } from './standing.js';

/** Keeps the risk tables' totals equal to the sum of the ledger's orders and positions. */
export class Exposure implements Tally {
  /** Shared with the checks. */
  readonly standing: Standing;

  constructor(
    private readonly ledger: Ledger,
    instruments: InstrumentTable,
    private readonly tables: RiskTables,
    private readonly profit: Profit,
  ) {
    this.standing = new Standing(instruments, tables);
  }

  /** Counts everything from scratch, as is needed after a change of settings, deltas, expiries or day. */
  recount(): void {
    this.tables.clearTotals();
    this.profit.forget();
    const { orders, positions } = this.ledger;
    for (let order = orders.rows.after(0); order !== 0; order = orders.rows.after(order)) this.countOrder(order, 1);
    for (const position of positions.rows) this.countPosition(position, 1);
  }

  /** The order has just passed its checks, which left the standing read and priced with it. */
  countNewOrder(order: number, decision: Decision): void {
    const { standing } = this;
    this.reserve(decision.quantity | 0, 1);
    if (standing.preventsSelfMatch && Number.isNaN(decision.stopPriceNanos)) {
      this.tables.books.addNew(standing, order, decision);
    }
  }

  countOrder(order: number, sign: number): void {
    const { standing } = this;
    const { orders } = this.ledger;
    standing.locate(orders.accountId[order], orders.instrumentId[order]);
    if (standing.status === TradingStatus.Unspecified) return;
    const side = orders.side[order];
    const lots = Math.imul(sign, orders.leaves[order]);
    standing.read(side);
    standing.price(lots);
    this.reserve(lots, sign);

    // A stop order is not in the market until it is triggered.
    if (!standing.preventsSelfMatch || !Number.isNaN(orders.stopPriceNanos[order])) return;
    if (sign > 0) this.tables.books.add(standing.ownerId, order, side);
    else this.tables.books.remove(order);
  }

  countPosition(position: number, sign: number): void {
    const { standing } = this;
    const { positions } = this.ledger;
    const { families } = this.tables;
    standing.locate(positions.accountId[position], positions.instrumentId[position]);
    const { status } = standing;
    if (status === TradingStatus.Unspecified) return;
    if (sign > 0) this.profit.revalue(position);
    if (status === TradingStatus.Expired) return;
    const quantity = positions.quantity[position];
    const lots = sign * Math.abs(quantity);
    standing.read(quantity > 0 ? Side.Buy : Side.Sell);
    standing.holding.held += lots;
    families.net[standing.family] += standing.lean * lots * standing.weightMillionths;
    if (standing.isOption) families.optionLots[standing.family] += lots;
    standing.price(0);
    this.store();
  }

  private reserve(lots: number, orders: number): void {
    const { holding, family, lean, isOption, weightMillionths } = this.standing;
    const { families } = this.tables;
    if (lean === Lean.Flat) holding.workingSpreads += lots;
    else {
      holding.working += lots;
      families.working[family + lean] += lots * weightMillionths;
    }
    if (isOption) families.optionLots[family] += lots;
    holding.openOrders += orders;
    this.store();
  }

  /** Stores the changed holding at its priced margin, and passes the difference on to its account and owner. */
  private store(): void {
    const { holding, lean, account, owner, product, pricedMargin } = this.standing;
    const { holdings, accounts, owners } = this.tables;
    const change = pricedMargin - holding.margin;
    holding.margin = pricedMargin;
    holdings.write(holding, lean);
    (product.hasMargin ? accounts.marginCents : accounts.unmarginedLots)[account] += change;
    (product.hasMargin ? owners.marginCents : owners.unmarginedLots)[owner] += change;
  }
}

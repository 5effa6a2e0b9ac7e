import { InstrumentKind, type InstrumentTable } from '../market/instrument-table.js';
import { Side, TradingStatus } from '../wire/codes.js';
import { Lean } from './holdings.js';
import type { Ledger, Tally } from './ledger/ledger.js';
import type { Profit } from './profit.js';
import type { RiskTables } from './risk-tables.js';

/** 362A01.F: a long call, a short put and a long future are on one side of the market. */
export function leanOf(instruments: InstrumentTable, instrument: number, side: Side): Lean {
  const kind = instruments.kind[instrument];
  if (kind === InstrumentKind.Spread) return Lean.Flat;
  const isPut = kind === InstrumentKind.Option && instruments.isPut[instrument] === 1;
  return (side === Side.Buy) === isPut ? Lean.Short : Lean.Long;
}

/** Keeps the risk tables' totals equal to the sum of the ledger's orders and positions. */
export class Exposure implements Tally {
  constructor(
    private readonly ledger: Ledger,
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
    private readonly profit: Profit,
    private readonly productCount: number,
  ) {}

  /** Counts everything from scratch, as is needed after a change of settings, deltas, expiries or day. */
  recount(): void {
    const { accounts, owners, holdings, families, accountNames, ownerIds, books } = this.tables;
    for (let id = 1; id <= accountNames.count; id++) {
      accounts.clearTotals(accounts.rowOf(id));
      for (let product = 0; product < this.productCount; product++) holdings.clearTotals(holdings.rowOf(id, product));
    }
    for (const id of ownerIds.values()) {
      owners.clearTotals(owners.rowOf(id));
      for (let product = 0; product < this.productCount; product++) families.clearTotals(families.rowOf(id, product));
    }
    books.clear();
    const { orders, positions } = this.ledger;
    for (let order = orders.rows.after(0); order !== 0; order = orders.rows.after(order)) this.countOrder(order, 1);
    for (const position of positions.rows) {
      positions.profitCents[position] = 0;
      this.countPosition(position, 1);
    }
  }

  countOrder(order: number, sign: number): void {
    const { instruments } = this;
    const { orders } = this.ledger;
    const { holdings, families, owners, books } = this.tables;
    const instrument = instruments.rowOf(orders.instrumentId[order]);
    if (instruments.status[instrument] === TradingStatus.Unspecified) return;
    const accountId = orders.accountId[order];
    const ownerId = this.tables.ownerIdOf(accountId);
    const product = instruments.product[instrument];
    const holding = holdings.rowOf(accountId, product);
    const family = families.rowOf(ownerId, product);
    const lots = sign * orders.leaves[order];
    const weight = lots * Math.abs(instruments.weightMillionths[instrument]);
    const lean = leanOf(instruments, instrument, orders.side[order]);
    if (lean === Lean.Long) {
      holdings.workingLong[holding] += lots;
      families.workingLong[family] += weight;
    } else if (lean === Lean.Short) {
      holdings.workingShort[holding] += lots;
      families.workingShort[family] += weight;
    } else holdings.workingSpreads[holding] += lots;
    if (instruments.kind[instrument] === InstrumentKind.Option) families.optionLots[family] += lots;
    holdings.openOrders[holding] += sign;
    this.remargin(accountId, ownerId, holding, product);

    // A stop order is not in the market until it is triggered.
    if (owners.preventSelfMatch[owners.rowOf(ownerId)] === 0 || !Number.isNaN(orders.stopPriceNanos[order])) return;
    if (sign > 0) books.add(ownerId, order);
    else books.remove(order);
  }

  countPosition(position: number, sign: number): void {
    const { instruments } = this;
    const { positions } = this.ledger;
    const { holdings, families } = this.tables;
    const instrument = instruments.rowOf(positions.instrumentId[position]);
    const status = instruments.status[instrument];
    if (status === TradingStatus.Unspecified) return;
    if (sign > 0) this.profit.revalue(position);
    if (status === TradingStatus.Expired) return;
    const accountId = positions.accountId[position];
    const ownerId = this.tables.ownerIdOf(accountId);
    const product = instruments.product[instrument];
    const holding = holdings.rowOf(accountId, product);
    const family = families.rowOf(ownerId, product);
    const quantity = positions.quantity[position];
    const lots = sign * Math.abs(quantity);
    if (leanOf(instruments, instrument, quantity > 0 ? Side.Buy : Side.Sell) === Lean.Long) {
      holdings.long[holding] += lots;
    } else holdings.short[holding] += lots;
    families.net[family] += sign * quantity * instruments.weightMillionths[instrument];
    if (instruments.kind[instrument] === InstrumentKind.Option) families.optionLots[family] += lots;
    this.remargin(accountId, ownerId, holding, product);
  }

  private remargin(accountId: number, ownerId: number, holding: number, product: number): void {
    const { holdings, accounts, owners } = this.tables;
    holdings.priceWorstCase(holding, product, Lean.Flat, 0);
    const change = holdings.pricedMargin - holdings.margin[holding];
    holdings.margin[holding] = holdings.pricedMargin;
    if (holdings.hasMargin[product] === 1) {
      accounts.marginCents[accounts.rowOf(accountId)] += change;
      owners.marginCents[owners.rowOf(ownerId)] += change;
    } else {
      accounts.unmarginedLots[accounts.rowOf(accountId)] += change;
      owners.unmarginedLots[owners.rowOf(ownerId)] += change;
    }
  }
}

import { InstrumentKind } from '../market/instrument-table.js';
import { Booking, BookingKind, Execution } from '../risk/outcomes.js';
import { ExecutionKind, TradingStatus } from '../wire/codes.js';
import type { Core } from './core.js';
import type { Sweeps } from './sweeps.js';
import type { Trades } from './trades.js';

const DAY_FACT = 'risk/tradeDay';

/** An expired option can be exercised or assigned for a day or two, so expired positions are kept this long. */
const KEEP_EXPIRED_MS = 7 * 86_400_000;

/** Options turning into futures: `exercise` of ones held long, `assignment` on ones held short. */
export interface ExerciseEvent {
  type: 'exercise' | 'assignment';
  account: string;
  symbol: string;
  quantity: number;
}

export interface DisruptionEvent {
  type: 'bticDisruption';
  symbol: string;
}

/** Changes of position that no order causes. Those that can be refused return the reason. */
export class Clearing {
  private readonly booking = new Booking();

  constructor(
    private readonly core: Core,
    private readonly sweeps: Sweeps,
    private readonly trades: Trades,
  ) {}

  /** The trading day that the ledger's positions belong to, if it has had one. */
  get ledgerDay(): number | undefined {
    return this.core.ledger.facts.get<number>(DAY_FACT);
  }

  /** The exposure must be counted again afterwards. */
  startDay(): void {
    const { ledger, market, conditions } = this.core;
    const { rows, accountId, instrumentId, quantity } = ledger.positions;
    for (const position of rows) {
      const expired = market.table.status[market.table.rowOf(instrumentId[position])] === TradingStatus.Expired;
      if (expired && conditions.nowMs - market.instrument(instrumentId[position]).expiresMs > KEEP_EXPIRED_MS) {
        this.book(BookingKind.Transfer, accountId[position], instrumentId[position], -quantity[position], 0);
      }
    }
    this.book(BookingKind.NewDay, 0, 0, 0, NaN);
    ledger.facts.set(DAY_FACT, market.tradeDay);
  }

  /**
   * 362A02.B: the option is given up, and the future taken on at the strike. The option's value passes into the future's
   * price, so that no loss shows while only one of the two has a mark.
   */
  exercise({ type, account, symbol, quantity }: ExerciseEvent): string | undefined {
    const { ledger, market, tables } = this.core;
    const accountId = tables.accountNames.idOf(account);
    const optionId = market.idOf(symbol);
    const option = market.table.rowOf(optionId);
    if (accountId === 0) return `there is no account named "${account}"`;
    if (optionId === 0 || market.table.kind[option] !== InstrumentKind.Option) return `${symbol} is not an option`;
    const given = type === 'exercise' ? quantity : -quantity;
    const position = ledger.positions.find(accountId, optionId);
    const held = ledger.positions.quantity[position];
    if (held / given < 1) return `${account} holds ${held} ${symbol}, too few for an ${type} of ${quantity}`;
    if (ledger.positions.room < 1) return 'the positions table is full';
    const futures = market.table.buyLean[option] * given;
    const strikeNanos = market.instrument(optionId).strikeNanos ?? NaN;
    const valueNanos = this.valueOf(option, position);
    const costNanos = strikeNanos + market.table.buyLean[option] * valueNanos;
    this.book(BookingKind.Trade, accountId, optionId, -given, valueNanos);
    this.book(BookingKind.Transfer, accountId, market.table.futureId[option], futures, costNanos);
    return undefined;
  }

  /** 36206.D: working BTIC orders are cancelled, and trades that today's close would have priced are taken back. */
  disrupt({ symbol }: DisruptionEvent): string | undefined {
    const { ledger, market } = this.core;
    const { orders, fills } = ledger;
    const listed = market.bticIds(symbol);
    if (listed === undefined) return `${symbol} is not a product with BTIC`;
    const ids = new Set(listed);
    this.sweeps.cancelWhere((order) => ids.has(orders.instrumentId[order]));
    const bust = new Execution();
    bust.kind = ExecutionKind.Busted;
    bust.text.set('BTIC market disruption');
    for (const fill of fills.rows) {
      if (!ids.has(fills.instrumentId[fill]) || fills.busted[fill] === 1) continue;
      if (fills.pricingDay[fill] !== market.tradeDay) continue;
      bust.loginId = fills.loginId[fill];
      bust.requestId = bust.orderId = fills.orderId[fill];
      bust.refKeyLow = fills.keyLow[fill];
      bust.refKeyHigh = fills.keyHigh[fill];
      this.trades.undo(bust, fill);
    }
    return undefined;
  }

  book(kind: BookingKind, accountId: number, instrumentId: number, quantity: number, priceNanos: number): void {
    this.core.commitBooking(Object.assign(this.booking, { kind, accountId, instrumentId, quantity, priceNanos }));
  }

  /** What an option is carried at. */
  private valueOf(option: number, position: number): number {
    const { profit, ledger, market } = this.core;
    profit.mark(option);
    const prices = [profit.markNanos, ledger.positions.lastPriceNanos[position], market.table.priorCloseNanos[option]];
    return Math.round(prices.find((nanos) => !Number.isNaN(nanos)) ?? 0);
  }
}

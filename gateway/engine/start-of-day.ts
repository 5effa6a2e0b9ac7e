import { createHash } from 'node:crypto';
import { BookingKind, InstrumentKind } from '../core/codes.js';
import { dateOfDay } from '../units/days.js';
import { InputError } from '../platform/input-error.js';
import type { EngineState } from './state.js';

export interface PositionRow {
  /** The file and row, for error messages. */
  place: string;
  account: string;
  symbol: string;
  /** Negative for a short position. */
  quantity: number;
  tradeDate?: string;
}

const APPLIED_FACT = 'risk/positionsApplied';
/** By account: the latest day whose start a file has stated. That file has counted every trade of the days before. */
const STATED_FACT = 'positionsDay/';

/**
 * The positions file. It says what the accounts that it names held when the day began, and today's trades stay on top.
 * The same rows are applied only once, so a restart with an old file does not undo the days since.
 */
export class StartOfDay {
  private rows: readonly PositionRow[] = [];

  constructor(private readonly state: EngineState) {}

  /** Throws if a row that applies today or later is wrong. */
  check(rows: readonly PositionRow[], hasAccount: (name: string) => boolean): void {
    const { market, core } = this.state;
    const today = dateOfDay(market.tradeDay);
    const current = rows.filter(({ tradeDate = today }) => tradeDate >= today);
    for (const { place, account, symbol } of current) {
      if (!hasAccount(account)) throw new InputError(`${place}: there is no account named "${account}"`);
      const id = market.idOf(symbol, 'held');
      if (id === 0) throw new InputError(`${place}: ${symbol} is not a listed instrument`);
      const { kind } = market.instrument(id);
      if (kind === InstrumentKind.Spread || kind === InstrumentKind.Btic) {
        throw new InputError(`${place}: give ${symbol} as positions in its futures`);
      }
    }
    if (current.length > core.positionRoom()) throw new InputError('capacity.positions is too small for the file');
  }

  /** A statement's date is the day before the one that its positions open, so such a file sets nothing. */
  get warning(): string | undefined {
    const today = dateOfDay(this.state.market.tradeDay);
    const isAllPast = this.rows.length > 0 && this.rows.every(({ tradeDate = today }) => tradeDate < today);
    return isAllPast ? `the positions file sets nothing: all of its rows are dated before ${today}` : undefined;
  }

  /** Takes rows that have passed `check`. Those of a later date wait for their day. */
  load(rows: readonly PositionRow[]): void {
    this.rows = rows;
    this.applyToday();
  }

  applyToday(): void {
    const { market, ledger, tables, core } = this.state;
    const today = dateOfDay(market.tradeDay);
    const rows = this.rows.filter(({ tradeDate = today }) => tradeDate === today);
    const content = rows.map(({ account, symbol, quantity, tradeDate }) => [account, symbol, quantity, tradeDate]);
    const digest = createHash('sha256').update(JSON.stringify(content.sort())).digest('hex');
    const isNew = rows.length > 0 && digest !== ledger.facts.get(APPLIED_FACT);
    if (isNew) this.apply(rows, digest);
    for (const { account, tradeDate } of rows) {
      if (isNew || tradeDate !== undefined) ledger.facts.set(STATED_FACT + account, market.tradeDay);
    }
    for (const [account, day] of ledger.facts.under<number>(STATED_FACT)) {
      core.account(tables.accountNames.idOf(account)).positionsDay = day;
    }
  }

  private apply(rows: readonly PositionRow[], digest: string): void {
    const { market, ledger, tables } = this.state;
    const named = new Set(rows.map(({ account }) => tables.accountNames.idOf(account)));
    for (const { accountId, instrumentId, startOfDay } of ledger.positions) {
      if (named.has(accountId) && startOfDay !== 0) this.set(accountId, instrumentId, 0);
    }
    for (const row of rows)
      this.set(tables.accountNames.idOf(row.account), market.idOf(row.symbol, 'held'), row.quantity);
    ledger.facts.set(APPLIED_FACT, digest);
  }

  private set(accountId: number, instrumentId: number, quantity: number): void {
    if (instrumentId !== 0)
      this.state.core.commitBooking(BookingKind.StartOfDay, accountId, instrumentId, quantity, NaN);
  }
}

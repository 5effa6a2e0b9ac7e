import { createHash } from 'node:crypto';
import { BookingKind } from '../core/codes.js';
import { each, filtered, grouped, type Work } from '../platform/work.js';
import type { RiskSettings } from '../risk/settings.js';
import { dateOfDay } from '../units/days.js';
import type { Exercises } from './exercises.js';
import type { PositionRow } from './position-rows.js';
import type { EngineState } from './state.js';

export interface PositionsPlan {
  day: number;
  rows: readonly PositionRow[];
  byAccount: Map<string, PositionRow[]>;
  /** The accounts that have a row with a date. No other can be changed by a new day. */
  dated: Set<string>;
  /** The accounts whose rows of that day are not the ones last applied, by owner. */
  changed: string[][];
}

/** What an account's rows would set its positions at the start of the day to. */
interface Statement {
  quantities: Map<string, number>;
  /** Its rows are all new, so it held nothing else. */
  isWhole: boolean;
}

export interface PositionChange {
  account: string;
  symbol: string;
  from: number;
  to: number;
}

type StoredRow = [symbol: string, quantity: number, tradeDate?: string];

/** By account: its rows as they were last applied. */
const ROWS_FACT = 'positionsFile/';
/** By account: the trading day on which that was. The file has counted every trade of the days before. */
const DAY_FACT = 'positionsDay/';
/** Earlier releases kept a digest of the whole file in place of the rows. */
const DIGEST_FACT = 'risk/positionsApplied';

/** About a millisecond's work. An owner's accounts are never parted, as one may hedge another. */
const ACCOUNTS_PER_STEP = 50;

/**
 * The positions file. It says what the accounts that it names held when the day began, and today's trades stay on top.
 * A row is applied only once, so neither a restart with an old file nor a change to another row undoes the days since.
 */
export class StartOfDay {
  private file: PositionsPlan = { day: 0, rows: [], byAccount: new Map(), dated: new Set(), changed: [] };

  constructor(
    private readonly state: EngineState,
    private readonly exercises: Exercises,
  ) {}

  /** Call once the accounts have their rows. */
  restore(): void {
    const { ledger, tables, core } = this.state;
    for (const [account, day] of ledger.facts.under<number>(DAY_FACT)) {
      core.account(tables.accountNames.idOf(account)).positionsDay = day;
    }
  }

  /** Takes rows that have passed their check. */
  *plan(rows: readonly PositionRow[], day: number, { accounts }: RiskSettings): Work<PositionsPlan> {
    const [byAccount, dated, date] = [
      yield* grouped(rows, ({ account }) => account),
      new Set<string>(),
      dateOfDay(day),
    ];
    yield* each(rows, ({ account, tradeDate }) => tradeDate && dated.add(account));
    const changed = yield* filtered(byAccount.keys(), (name) =>
      this.statementOf(name, rowsOn(date, byAccount.get(name))),
    );
    const byOwner = yield* grouped(changed, (name) => accounts.get(name)?.owner ?? name);
    return { day, rows, byAccount, dated, changed: [...byOwner.values()] };
  }

  /** What loading the plan would change. */
  *changesOf({ day, byAccount, changed }: PositionsPlan): Work<PositionChange[]> {
    const { ledger, market, tables, core } = this.state;
    const [changes, statements, date] = [[] as PositionChange[], new Map<string, Statement>(), dateOfDay(day)];
    yield* each(changed.flat(), (account) => {
      const statement = this.statementOf(account, rowsOn(date, byAccount.get(account)));
      if (statement?.isWhole) statements.set(account, statement);
      for (const [symbol, to] of statement?.quantities ?? []) {
        const from = core.findPosition(tables.accountNames.idOf(account), market.listedIdOf(symbol))?.startOfDay ?? 0;
        if (from !== to) changes.push({ account, symbol, from, to });
      }
    });
    yield* ledger.positions.walk(({ accountId, instrumentId, startOfDay }) => {
      const [account, { symbol }] = [tables.accountNames.nameOf(accountId), market.instrument(instrumentId)];
      if (startOfDay !== 0 && statements.get(account)?.quantities.has(symbol) === false)
        changes.push({ account, symbol, from: startOfDay, to: 0 });
    });
    return changes;
  }

  /** Rows of a later date wait for their day. */
  *load(plan: PositionsPlan): Work {
    this.file = plan;
    this.migrate();
    const step: string[] = [];
    for (const accounts of plan.changed) {
      if (step.length >= ACCOUNTS_PER_STEP) yield this.apply(step.splice(0));
      for (const account of accounts) step.push(account);
    }
    this.apply(step);
    if (plan.day !== this.state.market.tradeDay) this.applyToday();
  }

  /** The rows of earlier days that this data directory cannot be shown to have applied on their day. */
  *missedRows(rows: readonly PositionRow[]): Work<PositionRow[]> {
    const today = dateOfDay(this.state.market.tradeDay);
    const wasApplied = (row: PositionRow): boolean =>
      this.storedRowsOf(row.account).some((stored) => String(stored) === String(storedOf(row)));
    return yield* filtered(rows, (row) => (row.tradeDate ?? today) < today && !wasApplied(row));
  }

  /** Call when a day starts. */
  applyToday(): void {
    this.migrate();
    this.apply(this.file.dated);
  }

  private storedRowsOf(account: string): StoredRow[] {
    return this.state.ledger.facts.get<StoredRow[]>(ROWS_FACT + account) ?? [];
  }

  /** Only an account's new, changed and removed rows count. Nothing, if there are none. */
  private statementOf(account: string, rows: PositionRow[]): Statement | undefined {
    if (rows.length === 0) return undefined;
    const before = this.storedRowsOf(account);
    const [known, symbols] = [new Set(before.map(String)), new Set(rows.map(({ symbol }) => symbol))];
    const fresh = rows.filter((row) => !known.has(String(storedOf(row))));
    const isWhole = fresh.length === rows.length;
    const quantities = new Map<string, number>();
    for (const [symbol] of isWhole ? [] : before) if (!symbols.has(symbol)) quantities.set(symbol, 0);
    for (const { symbol, quantity } of fresh) quantities.set(symbol, quantity);
    return quantities.size > 0 ? { quantities, isWhole } : undefined;
  }

  private apply(accounts: Iterable<string>): void {
    const { market, ledger, tables } = this.state;
    const [statements, today] = [new Map<number, Statement>(), dateOfDay(market.tradeDay)];
    for (const account of accounts) {
      const rows = rowsOn(today, this.file.byAccount.get(account));
      const statement = this.statementOf(account, rows);
      if (statement === undefined) continue;
      statements.set(tables.accountNames.idOf(account), statement);
      ledger.facts.set(ROWS_FACT + account, rows.map(storedOf));
      this.markDay(account);
    }
    if (statements.size === 0) return;
    this.exercises.settle((accountId, { symbol }) => {
      const statement = statements.get(accountId);
      return statement !== undefined && (statement.isWhole || statement.quantities.has(symbol));
    });
    ledger.positions.forEach(({ accountId, instrumentId, startOfDay }) => {
      if (startOfDay !== 0 && statements.get(accountId)?.isWhole) this.set(accountId, instrumentId, 0);
    });
    for (const [accountId, { quantities }] of statements)
      for (const [symbol, quantity] of quantities) this.set(accountId, market.idOf(symbol, 'held'), quantity);
  }

  private markDay(account: string): void {
    const { ledger, market, tables, core } = this.state;
    ledger.facts.set(DAY_FACT + account, market.tradeDay);
    core.account(tables.accountNames.idOf(account)).positionsDay = market.tradeDay;
  }

  /** If the file is the one that an earlier release applied, its rows count as applied. */
  private migrate(): void {
    const { facts } = this.state.ledger;
    const digest = facts.get<string>(DIGEST_FACT);
    const today = dateOfDay(this.state.market.tradeDay);
    const rows = digest === undefined ? [] : rowsOn(today, this.file.rows);
    if (rows.length === 0) return;
    const content = rows.map((row) => [row.account, row.symbol, row.quantity, row.tradeDate]);
    const isSame = digest === createHash('sha256').update(JSON.stringify(content.sort())).digest('hex');
    for (const account of new Set(isSame ? rows.map((row) => row.account) : [])) {
      const own = rowsOn(today, this.file.byAccount.get(account));
      facts.set(ROWS_FACT + account, own.map(storedOf));
      if (own.some(({ tradeDate }) => tradeDate)) this.markDay(account);
    }
    facts.set(DIGEST_FACT, undefined);
  }

  private set(accountId: number, instrumentId: number, quantity: number): void {
    if (instrumentId !== 0)
      this.state.core.commitBooking(BookingKind.StartOfDay, accountId, instrumentId, quantity, NaN);
  }
}

function rowsOn(date: string, rows: readonly PositionRow[] = []): PositionRow[] {
  return rows.filter(({ tradeDate = date }) => tradeDate === date);
}

function storedOf({ symbol, quantity, tradeDate }: PositionRow): StoredRow {
  return tradeDate === undefined ? [symbol, quantity] : [symbol, quantity, tradeDate];
}

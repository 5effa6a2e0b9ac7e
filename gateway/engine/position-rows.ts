import { InstrumentKind } from '../core/codes.js';
import { InputError } from '../platform/input-error.js';
import { each, type Work } from '../platform/work.js';
import type { RiskSettings } from '../risk/settings.js';
import { dateOfDay } from '../units/days.js';
import type { EngineState } from './state.js';

export interface PositionRow {
  /** The file and row, for error messages. */
  place: string;
  account: string;
  symbol: string;
  /** Where the file gives more of it than the symbol's one digit. */
  year?: number;
  /** Negative for a short position. */
  quantity: number;
  tradeDate?: string;
}

interface Context {
  day: number;
  settings: RiskSettings;
  isDryRun?: boolean;
}

/** Throws if a row that applies on the day or later is wrong. */
export function* checkPositions(state: EngineState, rows: readonly PositionRow[], context: Context): Work {
  const { market, core, tables } = state;
  const today = dateOfDay(context.day);
  const needed = new Set<string>();
  yield* each(rows, ({ place, account, symbol, year, tradeDate = today }) => {
    if (tradeDate < today) return;
    const fault = (text: string): InputError => new InputError(`${place}: ${text}`);
    if (!context.settings.accounts.has(account)) throw fault(`there is no account named "${account}"`);
    const contract = market.holdable(symbol);
    if (contract === undefined) throw fault(`${symbol} is not a listed instrument`);
    if (year !== undefined && year !== Math.floor(contract.parts.month / 12))
      throw fault(`there is no ${symbol} of ${year}`);
    if (contract.kind === InstrumentKind.Spread || contract.kind === InstrumentKind.Btic)
      throw fault(`give ${symbol} as positions in its futures`);
    const id = context.isDryRun ? market.listedIdOf(symbol) : market.idOf(symbol, 'held');
    if (id === 0 && !context.isDryRun) throw fault(`${symbol} is not a listed instrument`);
    if (!core.findPosition(tables.accountNames.idOf(account), id)) needed.add(`${symbol} ${account}`);
  });
  if (needed.size > Math.max(0, core.positionRoom()))
    throw new InputError('capacity.positions is too small for the file');
}

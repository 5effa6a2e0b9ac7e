import { InputError } from '../wire/input-error.js';
import { dateReader } from './sheet/dates.js';
import { quantityReader } from './sheet/numbers.js';
import { cellError, readSheet } from './sheet/sheet.js';
import { readSymbol } from './sheet/symbols.js';

export interface PositionRow {
  place: string;
  account: string;
  symbol: string;
  /** Negative for a short position. */
  quantity: number;
  tradeDate?: string;
}

const COLUMNS = {
  account: {},
  symbol: {},
  quantity: { aliases: ['qty', 'net_quantity'] },
  trade_date: { optional: true, aliases: ['date'] },
  // Ignoring this column would read every short position as a long one.
  side: { optional: true, aliases: ['long_short', 'buy_sell', 'direction'] },
};

/** Every start-of-day position in the file, or an InputError and none. */
export function readPositions(path: string): PositionRow[] {
  const { rows, delimiter } = readSheet(path, COLUMNS);
  const readDate = dateReader(rows.map(({ cells }) => cells.trade_date));
  const quantities = rows.map(({ cells }) => cells.quantity);
  const readQuantity = quantityReader(quantities, delimiter);

  const positions = new Map<string, PositionRow>();
  for (const { place, cells } of rows) {
    if (cells.account.text === '') throw cellError(cells.account, 'is empty');
    if (cells.side.text !== '') throw cellError(cells.side, 'is not read: drop the column and make shorts negative');
    const account = cells.account.text.normalize();
    const row: PositionRow = {
      place,
      account,
      symbol: readSymbol(cells.symbol),
      quantity: readQuantity(cells.quantity),
    };
    if (cells.trade_date.text !== '') row.tradeDate = readDate(cells.trade_date);

    // A second row could be another lot, a correction or a paste made twice.
    const key = JSON.stringify([account, row.symbol, row.tradeDate]);
    const earlier = positions.get(key);
    if (earlier) {
      throw new InputError(`${place}: ${account} already has ${row.symbol} in ${earlier.place}: give one net quantity`);
    }
    positions.set(key, row);
  }
  return [...positions.values()];
}

import type { PositionRow } from '../../engine/position-rows.js';
import { InputError } from '../../platform/input-error.js';
import { listRows } from '../../platform/list-rows.js';
import type { Product } from '../../rulebook/products.js';
import { dateReader } from '../sheet/dates.js';
import { cellError, readSheet } from '../sheet/sheet.js';
import { symbolOf, yearOf } from '../sheet/symbols.js';
import { MostBytes } from '../text-file.js';
import { COLUMNS } from './columns.js';
import { contractReader, gatherTerms } from './contracts.js';
import { refuseTellingColumns } from './other-columns.js';
import { isOfOtherProduct, rootsOf } from './other-products.js';
import { signedQuantityReader } from './quantities.js';

/** Every start-of-day position in the file, or an InputError and none. `warn` hears of the rows that are skipped. */
export function readPositions(path: string, products: readonly Product[], warn: (text: string) => void): PositionRow[] {
  const sheet = readSheet(path, COLUMNS, MostBytes.Positions);
  const roots = rootsOf(products);
  const all = sheet.rows.map((row) => gatherTerms(row, roots));
  const skipped = new Set(all.filter((row) => isOfOtherProduct(row, roots)));
  const rows = all.filter((row) => !skipped.has(row));
  const readDate = dateReader(all.map(({ cells }) => cells.trade_date));
  const readContract = contractReader(rows, sheet.delimiter);
  const readQuantity = signedQuantityReader(rows, sheet.delimiter);
  const read = rows.map((row) => ({ row, contract: readContract(row), quantity: readQuantity(row) }));
  refuseTellingColumns(read, products);

  const positions = new Map<string, PositionRow>();
  for (const { row, contract, quantity } of read) {
    const { place, cells } = row;
    if (cells.account.text === '') throw cellError(cells.account, 'is empty');
    const [account, symbol, year] = [cells.account.text.normalize(), symbolOf(contract), yearOf(contract)];
    const position: PositionRow = { place, account, symbol, quantity, ...(year && { year }) };
    if (cells.trade_date.text !== '') position.tradeDate = readDate(cells.trade_date);

    // A second row could be another lot, a correction or a paste made twice.
    const key = JSON.stringify([account, symbol, position.tradeDate]);
    const earlier = positions.get(key);
    if (earlier) {
      throw new InputError(`${place}: ${account} already has ${symbol} in ${earlier.place}: give one net quantity`);
    }
    positions.set(key, position);
  }
  const names = Array.from(skipped, ({ place, cells }) => `${place} (${cells.symbol.text})`);
  if (names.length > 0) warn(`${listRows(names)}: skipped, as the gateway does not handle that product`);
  return [...positions.values()];
}

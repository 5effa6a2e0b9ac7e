// Rows of the config's files that will not do what their author meant.
import type { DefinitionEvent, ReferenceRow } from '../market/events.js';
import type { Market } from '../market/market.js';
import { productOf } from '../rulebook/products.js';
import { parseSymbol } from '../rulebook/symbols.js';
import { dateOfDay, dayOfDate } from '../units/days.js';
import { listRows } from '../platform/list-rows.js';
import type { StartOfDay } from './start-of-day.js';

interface Dated {
  readonly place: string;
  readonly tradeDate?: string;
}

interface Files {
  readonly references: readonly ReferenceRow[];
  readonly definitions?: readonly DefinitionEvent[];
}

export function fileWarnings(market: Market, { references, definitions }: Files, startOfDay: StartOfDay): string[] {
  const isOfNoUse = definitions?.every((definition) => !market.definitions.isCurrent(definition));
  return [
    ...(isOfNoUse ? ['the definitions file has no contract of a configured product that is still trading'] : []),
    ...offDays(market, references),
    ...withoutIndexClose(market, references),
    ...offDays(market, startOfDay.rows),
    ...pastPositions(market, startOfDay),
  ];
}

/** Sunday evening's session belongs to Monday, and a holiday's to the day after. */
function* offDays({ state: { calendar }, tradeDay }: Market, rows: readonly Dated[]): Generator<string> {
  const since = dateOfDay(calendar.previousBusinessDay(tradeDay) + 1);
  const byDate = new Map<string, string[]>();
  for (const { place, tradeDate = '' } of rows) {
    if (tradeDate >= since && !byDate.get(tradeDate)?.push(place)) byDate.set(tradeDate, [place]);
  }
  for (const [date, places] of byDate) {
    if (calendar.isBusinessDay(dayOfDate(date))) continue;
    const meant = dateOfDay(calendar.nextBusinessDay(dayOfDate(date)));
    yield `${listRows(places)}: not used, as ${date} is not a trading day. Its session belongs to ${meant}: write that`;
  }
}

function* withoutIndexClose({ state, products, tradeDay }: Market, rows: readonly ReferenceRow[]): Generator<string> {
  const today = dateOfDay(tradeDay);
  const lacking = rows.filter(({ tradeDate, symbol, indexCloseNanos }) => {
    if (indexCloseNanos !== undefined || tradeDate < today) return false;
    const [day, parts] = [dayOfDate(tradeDate), parseSymbol(symbol, parseInt(tradeDate))];
    const product = parts && productOf(parts, products);
    if (product?.regime !== 'daily' || !state.calendar.isBusinessDay(day)) return false;
    return state.references.indexClose(day, product.index) === undefined;
  });
  const places = listRows(lacking.map(({ place }) => place));
  if (lacking.length > 0)
    yield `${places}: no index close, so there are no limits that day unless the feed supplies one`;
}

/** A statement's date is the day before the one that its positions open, and a lot's is the day that it traded. */
function* pastPositions({ tradeDay }: Market, startOfDay: StartOfDay): Generator<string> {
  const today = dateOfDay(tradeDay);
  const missed = startOfDay.missedRows().map(({ place, account, symbol }) => `${place} (${account} ${symbol})`);
  const { rows } = startOfDay;
  if (rows.length > 0 && rows.every(({ tradeDate = today }) => tradeDate < today))
    yield `the positions file sets nothing: all of its rows are dated before ${today}`;
  if (missed.length === 0) return;
  yield (
    `${listRows(missed)}: ignored, as dated before ${today}. The date must be the day that the position opens: if it ` +
    "is each lot's own, remove that column and give one net quantity"
  );
}

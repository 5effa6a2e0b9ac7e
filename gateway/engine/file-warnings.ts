// Rows of the config's files that will not do what their author meant.
import type { ReferenceRow } from '../market/events.js';
import type { Market } from '../market/market.js';
import { listRows } from '../platform/list-rows.js';
import { filtered, grouped, mapped, type Work } from '../platform/work.js';
import type { Calendar } from '../rulebook/calendar.js';
import { productOf } from '../rulebook/products.js';
import { parseSymbol } from '../rulebook/symbols.js';
import { dateOfDay, dayOfDate } from '../units/days.js';
import type { Loadable } from './loading.js';
import type { PositionRow } from './position-rows.js';
import type { StartOfDay } from './start-of-day.js';

interface Dated {
  readonly place: string;
  readonly tradeDate?: string;
}

/** They are the same before the inputs are loaded and after. */
export function* fileWarnings(market: Market, startOfDay: StartOfDay, inputs: Loadable): Work<string[]> {
  const { references = [], positions = [], definitions, warnings = [] } = inputs;
  const calendar = inputs.calendar ? market.state.calendarWith(inputs.calendar) : market.state.calendar;
  const isOfNoUse = definitions && !definitions.some((definition) => market.definitions.isCurrent(definition));
  return [
    ...warnings,
    ...(isOfNoUse ? ['the definitions file has no contract of a configured product that is still trading'] : []),
    ...(yield* offDays(market, calendar, references)),
    ...(yield* withoutIndexClose(market, calendar, references)),
    ...(yield* offDays(market, calendar, positions)),
    ...(yield* pastPositions(market, startOfDay, positions)),
  ];
}

/** Sunday evening's session belongs to Monday, and a holiday's to the day after. */
function* offDays({ tradeDay }: Market, calendar: Calendar, rows: readonly Dated[]): Work<string[]> {
  const since = dateOfDay(calendar.previousBusinessDay(tradeDay) + 1);
  const byDate = yield* grouped(rows, ({ tradeDate = '' }) => tradeDate);
  return [...byDate].flatMap(([date, dated]) => {
    if (date < since || calendar.isBusinessDay(dayOfDate(date))) return [];
    const [places, meant] = [dated.map(({ place }) => place), dateOfDay(calendar.nextBusinessDay(dayOfDate(date)))];
    return `${listRows(places)}: not used, as ${date} is not a trading day. Its session belongs to ${meant}: write that`;
  });
}

function* withoutIndexClose(market: Market, calendar: Calendar, rows: readonly ReferenceRow[]): Work<string[]> {
  const today = dateOfDay(market.tradeDay);
  const current = yield* mapped(yield* filtered(rows, ({ tradeDate }) => tradeDate >= today), (row) => {
    const parts = parseSymbol(row.symbol, parseInt(row.tradeDate));
    const product = parts && productOf(parts, market.products);
    return { ...row, product, key: `${row.tradeDate} ${product?.index}` };
  });
  const given = new Set(current.flatMap(({ indexCloseNanos, key }) => (indexCloseNanos === undefined ? [] : key)));
  const lacking = yield* filtered(current, ({ tradeDate, product, key }) => {
    const day = dayOfDate(tradeDate);
    if (given.has(key) || product?.regime !== 'daily' || !calendar.isBusinessDay(day)) return false;
    return market.state.references.indexClose(day, product.index) === undefined;
  });
  const places = listRows(lacking.map(({ place }) => place));
  return places ? [`${places}: no index close, so there are no limits that day unless the feed supplies one`] : [];
}

/** A statement's date is the day before the one that its positions open, and a lot's is the day that it traded. */
function* pastPositions({ tradeDay }: Market, startOfDay: StartOfDay, rows: readonly PositionRow[]): Work<string[]> {
  const today = dateOfDay(tradeDay);
  const missed = yield* mapped(
    yield* startOfDay.missedRows(rows),
    (row) => `${row.place} (${row.account} ${row.symbol})`,
  );
  const warnings: string[] = [];
  if (rows.length > 0 && rows.every(({ tradeDate = today }) => tradeDate < today))
    warnings.push(`the positions file sets nothing: all of its rows are dated before ${today}`);
  if (missed.length > 0) {
    warnings.push(
      `${listRows(missed)}: ignored, as dated before ${today}. The date must be the day that the position opens: if it ` +
        "is each lot's own, remove that column and give one net quantity",
    );
  }
  return warnings;
}

import { type Limit, ruleOf, windowFor } from '../rulebook/band.js';
import type { Product } from '../rulebook/products.js';
import type { InstrumentView, LimitView, ProductView } from '../wire/admin-api.js';
import { formatNanos } from '../units/price.js';
import { enumNames } from '../wire/schema.js';
import type { Future } from './contracts.js';
import { haltsOf, manualHalts } from './halts.js';
import { Unlimited } from '../core/codes.js';
import type { Market } from './market.js';
import type { Family, MarketState } from './state.js';

const STATUSES = enumNames('TradingStatus');

const WINDOWS = {
  closed: 'closed',
  preOpen: 'pre-open',
  overnight: 'overnight',
  regular: 'regular hours',
  late: 'last 35 minutes',
  evening: 'after the stock close',
};

export function instrumentView({ state }: Market, id: number): InstrumentView {
  const { row, symbol, product, tickNanos, band } = state.instruments.get(id);
  const price = (nanos: number): string | undefined => (Number.isNaN(nanos) ? undefined : formatNanos(nanos));
  const ofTicks = (ticks: number): string | undefined =>
    Math.abs(ticks) === Unlimited.HighTicks ? undefined : price(ticks * tickNanos);
  const limit = (ticks: number, source?: Limit): LimitView | undefined =>
    source && { price: formatNanos(ticks * tickNanos), name: source.name, rule: source.rule };
  return {
    id,
    symbol,
    product: product.code,
    status: STATUSES[row.status],
    missingReference: !row.hasReference,
    tick: formatNanos(tickNanos),
    lower: limit(row.lowTicks, band?.lower),
    upper: limit(row.highTicks, band?.upper),
    dynamicLower: ofTicks(row.dynamicLowTicks),
    dynamicUpper: ofTicks(row.dynamicHighTicks),
    bid: price(row.bidNanos),
    ask: price(row.askNanos),
    last: price(row.lastNanos),
  };
}

/** Options are shown through the nearest future, with their own status. */
export function productViews(market: Market): ProductView[] {
  const { state } = market;
  return market.products.flatMap((product, index) => {
    const family = state.familyOfProduct[index];
    const future = shownFuture(family, product);
    if (future === undefined) return [];
    const { today, outright, series } = future;
    const option = product.isOptions ? series[0]?.options.find(({ isListed }) => isListed) : undefined;
    const rule = ruleOf(outright.product, '1');
    return {
      code: product.code,
      name: product.name,
      family: product.family,
      window: WINDOWS[windowFor(outright.product, state.window)],
      primary: { ...instrumentView(market, outright.id), status: STATUSES[(option ?? outright).row.status] },
      ladder:
        today?.ladder.map(({ name, nanos }) => ({
          price: formatNanos(today.baseNanos - nanos),
          name: `${name} limit`,
          rule,
        })) ?? [],
      halts: [...new Set([...haltsOf(state, family, future), ...partialHalts(state, family, product)])],
      haltedByOperator: state.halts.get(product.code)?.includes('operator') ?? false,
      countdown: countdownOf(family, state.today.stockOpenMs),
    };
  });
}

export interface MissingReference {
  code: string;
  symbol: string;
  day: number;
  /** It is for the next session, whose figures can be known only once the stock market has closed. */
  isNext: boolean;
}

/** Each product whose primary month lacks a reference that it needs now or at the next open. */
export function missingReferences({ state, products }: Market): MissingReference[] {
  const { window, today, nextDay } = state;
  return products.flatMap((product, index) => {
    const future = shownFuture(state.familyOfProduct[index], product);
    if (future === undefined) return [];
    const { symbol, row } = future.outright;
    const [isEvening, lacksToday] = [window === 'evening', !row.hasReference && future.today === undefined];
    return [
      ...(lacksToday ? [{ code: product.code, symbol, day: today.day, isNext: window === 'closed' }] : []),
      ...(isEvening && future.next === undefined ? [{ code: product.code, symbol, day: nextDay, isNext: true }] : []),
    ];
  });
}

/** The halts on the product itself and on any one of its instruments, each under the name that lifts it. */
function partialHalts(state: MarketState, { day }: Family, product: Product): string[] {
  const isIts = (name: string): boolean => state.instruments.find(name)?.product === product;
  const shut = [...state.phases].filter(
    ([symbol, phase]) => phase === 'halted' && state.instruments.find(symbol)?.future && isIts(symbol),
  );
  const breached = Object.keys(day.dynamicHalts ?? {}).filter(isIts);
  return [
    ...manualHalts(state, product.code, product.btic?.code, ...[...state.halts.keys()].filter(isIts)),
    ...shut.map(([symbol]) => `${symbol} halted by the exchange`),
    ...breached.map((symbol) => `${symbol} breached its dynamic limit`),
  ];
}

function shownFuture(family: Family, product: Product): Future | undefined {
  if (product.isOptions) return family.nearest;
  const futures = family.strips.find((strip) => strip.product === product)?.futures ?? [];
  return futures.find(({ outright }) => outright.parts.month === family.primary?.outright.parts.month) ?? futures[0];
}

function countdownOf({ day, head }: Family, stockOpenMs: number): ProductView['countdown'] {
  const { ladder, dynamicHalts, openingLock } = day;
  const haltEndsMs =
    ladder.haltEndsMs ?? dynamicHalts?.[head.code] ?? (openingLock === 'halted' ? stockOpenMs : undefined);
  if (haltEndsMs !== undefined) return { phase: 'halt', endsMs: haltEndsMs };
  return ladder.observation && { phase: 'observation', endsMs: ladder.observation.endsMs };
}

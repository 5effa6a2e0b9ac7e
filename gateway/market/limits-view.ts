import { ruleOf } from '../rulebook/band.js';
import type { DayLimits } from '../rulebook/limits.js';
import { isQuarterly } from '../rulebook/symbols.js';
import { finalSettlementDay, serialOptionLastDay } from '../rulebook/termination.js';
import type { LimitsView } from '../wire/admin-api.js';
import { dateOfDay } from '../units/days.js';
import { formatNanos } from '../units/price.js';
import type { Instrument } from './contracts.js';
import { InstrumentKind } from '../core/codes.js';
import type { Market } from './market.js';
import type { StoredReference } from './references.js';
import { instrumentView } from './views.js';

type Step = LimitsView['steps'][number];

const SUPPLIERS = { file: 'the references file', feed: 'the feed', operator: 'an operator' };
const TIERS = ['', 'Tier 1, the average of trades', 'Tier 2, the mean of quotes', 'Tier 3, an estimate from prices'];

/** The day's limits with their arithmetic. A spread, BTIC or option shows those of the future behind it. */
export function limitsView(market: Market, id: number): LimitsView {
  const { state } = market;
  const { calendar, today, nextDay } = state;
  const instrument = market.instrument(id);
  const { kind, row, parts, expiresMs } = instrument;
  const outright = kind === InstrumentKind.Outright ? instrument : market.instrument(row.futureId);
  const { future, product } = outright;
  const next = future?.next ? stepsOf(market, outright, nextDay, future.next) : [];
  const finalDay = isQuarterly(parts.month)
    ? finalSettlementDay(calendar, product, parts.month)
    : serialOptionLastDay(calendar, parts.month);
  return {
    instrument: instrumentView(market, id),
    tradeDate: dateOfDay(today.day),
    expiresMs,
    finalSettlementDate: dateOfDay(finalDay),
    steps: [
      ...(future?.today ? stepsOf(market, outright, today.day, future.today) : []),
      ...(state.window === 'evening' ? next.map((step) => ({ ...step, name: `next day's ${step.name}` })) : []),
    ].map((step) => (outright === instrument ? step : { ...step, name: `${outright.symbol} ${step.name}` })),
  };
}

function stepsOf(
  { state: { references } }: Market,
  { symbol, product }: Instrument,
  day: number,
  limits: DayLimits,
): Step[] {
  const { baseNanos, settlementNanos, overnight, ladder, variantNanos } = limits;
  const { referencePriceNanos = NaN, indexCloseNanos = NaN } = references.figures(day, symbol, product);
  const origin = originOf(references.get(day, symbol), product.regime === 'daily');
  const step = (name: string, arithmetic: string, nanos: number, paragraph: string): Step => ({
    name,
    arithmetic,
    value: formatNanos(nanos),
    rule: ruleOf(product, paragraph),
  });
  const limit = (name: string, sign: number, nanos: number): Step =>
    step(
      name,
      `${formatNanos(baseNanos)} ${sign < 0 ? '-' : '+'} ${formatNanos(nanos)}`,
      baseNanos + sign * nanos,
      '1',
    );
  const inputs = limits.isInferred
    ? [step('reference price', "the middle of the exchange's published limits", baseNanos, '1.a')]
    : product.regime === 'quarterly'
      ? [step('settlement', origin, baseNanos, '')]
      : [
          step(
            'reference price',
            `${formatNanos(referencePriceNanos)} ${origin}, rounded down to ${product.limitRounding}`,
            baseNanos,
            '1.a',
          ),
          step('index close', product.index, indexCloseNanos, '1.b'),
        ];
  const offsets = overnight.name === ladder[0].name ? ladder : [overnight, ...ladder];
  const variant = `${product.dynamicLimits?.percent}% of ${formatNanos(settlementNanos)}, rounded down to ${product.tick}`;
  return [
    ...inputs,
    ...offsets.map(({ name, arithmetic, nanos }) => step(`${name} offset`, arithmetic, nanos, '1.b')),
    limit(`${overnight.name} upper limit`, 1, overnight.nanos),
    ...offsets.map(({ name, nanos }) => limit(`${name} limit`, -1, nanos)),
    ...(Number.isNaN(variantNanos) ? [] : [{ ...step('dynamic variant', variant, variantNanos, ''), rule: '589.D' }]),
  ];
}

function originOf({ supplied, computed }: StoredReference, isDaily: boolean): string {
  if (supplied && (supplied.referencePriceNanos !== undefined || !isDaily)) return `from ${SUPPLIERS[supplied.by]}`;
  const partial = computed?.partial ? ', an estimate as the gateway started within it' : '';
  return `by ${TIERS[computed?.tier ?? 0]} in the last ${computed?.intervalSeconds} s${partial}`;
}

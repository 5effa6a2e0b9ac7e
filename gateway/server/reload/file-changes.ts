import type { LoadPlan } from '../../engine/loading.js';
import type { RiskEngine } from '../../engine/risk-engine.js';
import { listRows } from '../../platform/list-rows.js';
import { each, type Work } from '../../platform/work.js';
import type { ReferenceFigures } from '../../rulebook/limits.js';
import { formatNanos } from '../../units/price.js';
import type { ChangeList } from '../settings/change-list.js';

const FIGURES = {
  referencePriceNanos: 'reference price',
  indexCloseNanos: 'index close',
  settlementNanos: 'settlement',
  quarterAverageNanos: 'quarter average',
} as const;

/** Lists what the plan would change of the references, the positions and the definitions. */
export function* listFileChanges(
  { market, startOfDay }: RiskEngine,
  { inputs, positions }: LoadPlan,
  list: ChangeList,
): Work {
  const { references, definitions, calendar = market.state.calendar.overrides } = inputs;
  yield* each(references ? market.referenceChanges(references, calendar) : [], ({ symbol, tradeDate, from, to }) =>
    list.add(() => `reference ${symbol} for ${tradeDate}: ${figuresText(from)} -> ${figuresText(to)}`),
  );
  yield* each(positions ? yield* startOfDay.changesOf(positions) : [], ({ account, symbol, from, to }) =>
    list.add(() => `position of ${account} in ${symbol} at the start of the day: ${from} -> ${to}`),
  );
  const symbols = definitions === undefined ? [] : yield* market.state.definitions.changedBy(definitions ?? []);
  if (symbols.length > 0) list.add(() => `definitions of ${listRows(symbols)}`);
}

function figuresText(figures: ReferenceFigures | undefined): string {
  const given = Object.entries(FIGURES).flatMap(([key, name]) => {
    const nanos = figures?.[key as keyof typeof FIGURES];
    return nanos === undefined ? [] : `${name} ${formatNanos(nanos)}`;
  });
  return given.join(', ') || 'none';
}

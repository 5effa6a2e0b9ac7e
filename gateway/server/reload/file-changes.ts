import type { Loadable } from '../../engine/loading.js';
import type { PositionChange } from '../../engine/start-of-day.js';
import type { EngineState } from '../../engine/state.js';
import { listRows } from '../../platform/list-rows.js';
import { each, grouped, type Work } from '../../platform/work.js';
import type { ReferenceFigures } from '../../rulebook/limits.js';
import { formatNanos } from '../../units/price.js';
import type { ChangeList } from '../settings/change-list.js';

const FIGURES = {
  referencePriceNanos: 'reference price',
  indexCloseNanos: 'index close',
  settlementNanos: 'settlement',
  quarterAverageNanos: 'quarter average',
} as const;

/** Lists the changes of references, positions and definitions. */
export function* listFileChanges(
  { market }: EngineState,
  inputs: Loadable,
  positions: readonly PositionChange[],
  list: ChangeList,
): Work {
  const { references, definitions, calendar = market.state.calendar.overrides } = inputs;
  yield* each(references ? market.referenceChanges(references, calendar) : [], ({ symbol, tradeDate, from, to }) =>
    list.add(() => `reference ${symbol} for ${tradeDate}: ${figuresText(from)} -> ${figuresText(to)}`),
  );
  yield* each(positions, ({ account, symbol, from, to }) =>
    list.add(() => `position of ${account} in ${symbol} at the start of the day: ${from} -> ${to}`),
  );
  const symbols = definitions === undefined ? [] : yield* market.state.definitions.changedBy(definitions ?? []);
  if (symbols.length > 0) list.add(() => `definitions of ${listRows(symbols)}`);
}

/** The bookings that follow do not say who loaded the file. */
export function* notePositions(engine: EngineState, positions: readonly PositionChange[], by: string): Work {
  yield* each(yield* grouped(positions, ({ account }) => account), ([account, own]) => {
    engine.note({
      action: 'setPositions',
      by,
      account,
      changes: own.map(({ symbol, from, to }) => ({ key: symbol, from, to })),
    });
  });
}

function figuresText(figures: ReferenceFigures | undefined): string {
  const given = Object.entries(FIGURES).flatMap(([key, name]) => {
    const nanos = figures?.[key as keyof typeof FIGURES];
    return nanos === undefined ? [] : `${name} ${formatNanos(nanos)}`;
  });
  return given.join(', ') || 'none';
}

import type { InstrumentRow } from '../../bridge/generated/core.js';
import type { RiskEngine } from '../../engine/risk-engine.js';
import { InstrumentKind } from '../../core/codes.js';
import { missingReferences, productViews } from '../../market/views.js';
import { TradingStatus } from '../../wire/codes.js';
import { NANOS_PER_POINT } from '../../units/price.js';
import { enumNames } from '../../wire/schema.js';
import type { Declare } from './collected.js';

const STATUSES = enumNames('TradingStatus');

/** Series are kept for listed futures and for products, never for spreads or strikes, so that they stay few. */
export function declareMarketMetrics(declare: Declare, engine: RiskEngine): void {
  const { market, tables } = engine;
  const { table } = market;

  const forFutures = (visit: (row: InstrumentRow, product: string, symbol: string) => void): void => {
    for (let id = 1; id <= table.count; id++) {
      const { row, product, symbol } = market.instrument(id);
      const isListed = row.status !== TradingStatus.Expired && row.status !== TradingStatus.Unspecified;
      if (row.kind !== InstrumentKind.Outright || !isListed) continue;
      visit(row, product.code, symbol);
    }
  };
  const declareLimit = (side: string, limit: 'lowerNanos' | 'upperNanos'): void =>
    declare(`band_${side}_points`, `A future's ${side} price limit, while it has one.`, ['product', 'symbol'], (emit) =>
      forFutures((row, ...labels) => {
        const nanos = table.bandOf(row)[limit];
        if (!Number.isNaN(nanos)) emit(nanos / NANOS_PER_POINT, ...labels);
      }),
    );

  declareLimit('lower', 'lowerNanos');
  declareLimit('upper', 'upperNanos');
  declare('instrument_status', '1 for the status that a future is in.', ['product', 'symbol', 'status'], (emit) =>
    forFutures((row, ...labels) => emit(1, ...labels, STATUSES[row.status])),
  );
  declare(
    'reference_missing',
    "1 while a permitted product's primary month is in session without the reference that its band needs.",
    ['product'],
    (emit) => {
      for (const { code, primary } of productViews(market)) {
        if (!tables.isPermitted(code)) continue;
        emit(primary.missingReference && primary.status !== STATUSES[TradingStatus.Closed], code);
      }
    },
  );
  declare(
    'next_reference_missing',
    "1 from the stock market's close until a permitted product's primary month has its reference for the next session.",
    ['product'],
    (emit) => {
      const lacking = missingReferences(market).filter(({ isNext }) => isNext);
      for (const { code } of market.products)
        if (tables.isPermitted(code))
          emit(
            lacking.some((missing) => missing.code === code),
            code,
          );
    },
  );
}

import type { Decision } from '../../bridge/generated/core.js';
import { explainRejection } from '../../client/explain.js';
import type { Market } from '../../market/market.js';
import { opensAtMsOf } from '../../wire/bound.js';
import { Reason, TradingStatus } from '../../wire/codes.js';

export function finite(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

export function symbolOf(market: Market, { status, instrumentId }: Decision): string | undefined {
  return status === TradingStatus.Unspecified ? undefined : market.instrument(instrumentId).symbol;
}

/** A rejection in plain words. A limit is named only while it is still the one in force. */
export function explainDecision(market: Market, decision: Decision): string {
  const { reason, cause, side, instrumentId, bound } = decision;
  const now = () => market.table.bandOf(market.instrument(instrumentId).row);
  let limitSource;
  if (reason === Reason.BelowLowerLimit && bound === now().lowerNanos) limitSource = market.lowerSource(instrumentId);
  if (reason === Reason.AboveUpperLimit && bound === now().upperNanos) limitSource = market.upperSource(instrumentId);
  return explainRejection({
    reason,
    cause,
    exchangeCheck: decision.exchangeCheck,
    side,
    limitSource,
    symbol: symbolOf(market, decision),
    bound: finite(bound),
    opensAtMs: opensAtMsOf(decision),
    quantity: finite(decision.quantity),
    priceNanos: finite(decision.priceNanos),
    stopPriceNanos: finite(decision.stopPriceNanos),
  });
}

import type { Decision } from '../../bridge/generated/core.js';
import { InstrumentKind } from '../../core/codes.js';
import type { Market } from '../../market/market.js';
import { instrumentView } from '../../market/views.js';
import { explainDecision } from '../../server/admin/explain-decision.js';
import { OrderType, Reason, Side } from '../../wire/codes.js';
import { formatNanos } from '../../units/price.js';
import { enumNames } from '../../wire/schema.js';
import { formatBound } from '../../wire/bound.js';
import type { RequestEvent } from './replayer.js';

const [REASONS, CHECKS] = ['RejectReason', 'ExchangeCheck'].map(enumNames);

const chicago = new Intl.DateTimeFormat('sv-SE', {
  timeZone: 'America/Chicago',
  ...{ year: 'numeric', month: '2-digit', day: '2-digit', hour: '2-digit', minute: '2-digit', second: '2-digit' },
  fractionalSecondDigits: 3,
});

export function timeOf(atMs: number): string {
  return chicago.format(atMs).replace(',', '.');
}

function protectionOf({ orderType, priceNanos }: Decision, event: RequestEvent): string | undefined {
  const isProtected = event.type !== 'cancel' && (orderType === OrderType.Market || orderType === OrderType.Stop);
  return isProtected ? formatNanos(priceNanos) : undefined;
}

export function jsonVerdict(market: Market, event: RequestEvent, decision: Decision): string {
  const { id } = event;
  if (decision.reason === Reason.None) {
    return JSON.stringify({ id, verdict: 'forwarded', protectionPrice: protectionOf(decision, event) });
  }
  const explanation = explainDecision(market, decision);
  return JSON.stringify({
    id,
    verdict: 'rejected',
    reason: REASONS[decision.reason],
    exchangeCheck: decision.exchangeCheck === 0 ? undefined : CHECKS[decision.exchangeCheck],
    bound: formatBound(decision),
    explanation,
  });
}

export function plainVerdict(market: Market, atMs: number, event: RequestEvent, decision: Decision): string {
  const protection = decision.reason === Reason.None ? protectionOf(decision, event) : undefined;
  const verdict =
    decision.reason === Reason.None
      ? `forwarded${protection ? `, protected at ${protection}` : ''}`
      : `rejected ${REASONS[decision.reason]}: ${explainDecision(market, decision)}`;
  return `${timeOf(atMs)}  #${event.id} ${describe(event)}: ${verdict}`.replace(/\p{Cc}/gu, '?');
}

function describe(event: RequestEvent): string {
  if (event.type === 'cancel') return `cancel #${event.orderId}`;
  const at = Number.isFinite(event.price) ? ` at ${formatNanos(event.price)}` : '';
  if (event.type === 'replace') return `replace #${event.orderId} with ${event.quantity}${at}`;
  return `${event.account} ${event.side === Side.Buy ? 'buy' : 'sell'} ${event.quantity} ${event.symbol}${at}`;
}

/** A line for each future that has a band and whose band or status has changed. */
export function marketLines(market: Market, atMs: number): string[] {
  return market
    .takeChanged()
    .filter((id) => market.instrument(id).kind === InstrumentKind.Outright && market.instrument(id).row.hasReference)
    .map((id) => instrumentView(market, id))
    .map(({ symbol, status, lower, upper }) => {
      const band = upper ? `${lower?.price} to ${upper.price}` : `from ${lower?.price} (${lower?.name})`;
      return `${timeOf(atMs)}  ${symbol} is ${status}, band ${band}`;
    });
}

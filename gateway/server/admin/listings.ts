import { z } from 'zod';
import type { Decision, Order } from '../../bridge/generated/core.js';
import { OrderFlag } from '../../core/codes.js';
import type { EngineState } from '../../engine/state.js';
import { limitsView as limitsOf } from '../../market/limits-view.js';
import { mapped, type Work } from '../../platform/work.js';
import { formatNanos } from '../../units/price.js';
import type { OrdersView, OrderView, PositionView, RejectionView } from '../../wire/admin-api.js';
import { orderState, ordersView, positionView, rejectionView } from '../../wire/admin/listings.js';
import { limitsView } from '../../wire/admin/market.js';
import { TradingStatus } from '../../wire/codes.js';
import { enumNames } from '../../wire/schema.js';
import { Refusal } from '../access/access.js';
import type { Gateway } from '../gateway.js';
import { explainDecision, finite, symbolOf } from './explain-decision.js';
import { idOf, limit, offset, only } from './query.js';
import { route } from './route.js';

const SIDES = enumNames('Side');
const TIMES_IN_FORCE = enumNames('TimeInForce');
const REASONS = enumNames('RejectReason');

const ordersQuery = z.object({
  account: only('account'),
  login: only('login'),
  state: orderState.optional().describe('Only those in this state.'),
  offset,
  limit: limit(1000),
});

const rejectionsQuery = z.object({ account: only('account'), login: only('login'), limit: limit(64) });

export const LISTING_ROUTES = [
  route({
    method: 'GET',
    path: '/v1/limits/{symbol}',
    name: 'getPriceLimits',
    summary: "An instrument's price limits for the day, with their arithmetic.",
    answer: limitsView,
    run({ gateway: { engine }, parameter: symbol }) {
      const id = engine.market.listedIdOf(symbol);
      if (id === 0) throw new Refusal(404, `${symbol} is not a listed instrument`);
      return limitsOf(engine.market, id);
    },
  }),
  route({
    method: 'GET',
    path: '/v1/positions',
    name: 'listPositions',
    summary: 'What is held, or has been today.',
    query: z.object({ account: only('account') }),
    answer: z.array(positionView),
    run: ({ server, gateway, query }) => server.slicer.run(listPositions(gateway.engine, query.account)),
  }),
  route({
    method: 'GET',
    path: '/v1/orders',
    name: 'listOrders',
    summary: 'The working orders.',
    query: ordersQuery,
    answer: ordersView,
    run: ({ server, gateway, query }) => server.slicer.run(listOrders(gateway.engine, query)),
  }),
  route({
    method: 'GET',
    path: '/v1/rejections',
    name: 'listRejections',
    summary: 'Of the latest 512 rejections since the start, the newest first, each explained.',
    query: rejectionsQuery,
    answer: z.array(rejectionView),
    run: ({ gateway, query }) => listRejections(gateway, query),
  }),
];

function* listPositions(engine: EngineState, account: string | undefined): Work<PositionView[]> {
  const { ledger, market, tables, core } = engine;
  const wanted = idOf(engine, 'account', account);
  const found: {
    accountId: number;
    instrumentId: number;
    quantity: number;
    startOfDay: number;
    profitCents: number;
  }[] = [];
  core.settleProfit();
  yield* ledger.positions.walk(({ accountId, instrumentId, quantity, startOfDay, profitCents }) => {
    if ((wanted === 0 || accountId === wanted) && (quantity !== 0 || startOfDay !== 0 || profitCents !== 0))
      found.push({ accountId, instrumentId, quantity, startOfDay, profitCents });
  });
  found.sort((a, b) => a.accountId - b.accountId || a.instrumentId - b.instrumentId);
  return yield* mapped(found, ({ accountId, instrumentId, quantity, startOfDay, profitCents }) => ({
    account: tables.accountNames.nameOf(accountId),
    symbol: market.instrument(instrumentId).symbol,
    quantity,
    startOfDay,
    profitDollars: profitCents / 100,
    expired: market.instrument(instrumentId).row.status === TradingStatus.Expired,
  }));
}

function stateOf({ flags, firstReplace }: Order): OrderView['state'] {
  if (flags & (OrderFlag.CancelSent | OrderFlag.CancelWanted)) return 'canceling';
  if (firstReplace) return 'replacing';
  return flags & OrderFlag.Accepted ? 'working' : 'sent';
}

function* listOrders(engine: EngineState, query: z.output<typeof ordersQuery>): Work<OrdersView> {
  const { ledger, market, tables } = engine;
  const [accountId, loginId] = [idOf(engine, 'account', query.account), idOf(engine, 'login', query.login)];
  const view: OrdersView = { total: 0, orders: [] };
  yield* ledger.orders.walk((order) => {
    if ((accountId !== 0 && order.accountId !== accountId) || (loginId !== 0 && order.loginId !== loginId)) return;
    if (query.state !== undefined && stateOf(order) !== query.state) return;
    if (view.total++ < query.offset || view.orders.length === query.limit) return;
    view.orders.push({
      login: tables.loginNames.nameOf(order.loginId),
      orderId: order.orderId,
      account: tables.accountNames.nameOf(order.accountId),
      symbol: market.instrument(order.instrumentId).symbol,
      side: SIDES[order.side],
      quantity: order.quantity,
      filled: order.filled,
      price: formatNanos(order.priceNanos),
      stopPrice: Number.isNaN(order.stopPriceNanos) ? undefined : formatNanos(order.stopPriceNanos),
      timeInForce: TIMES_IN_FORCE[order.timeInForce],
      state: stateOf(order),
    });
  });
  return view;
}

function listRejections({ statistics, engine }: Gateway, query: z.output<typeof rejectionsQuery>): RejectionView[] {
  const [accountId, loginId] = [idOf(engine, 'account', query.account), idOf(engine, 'login', query.login)];
  const views: RejectionView[] = [];
  for (const decision of statistics.latestRejections()) {
    if (views.length === query.limit) break;
    if ((accountId === 0 || decision.accountId === accountId) && (loginId === 0 || decision.loginId === loginId))
      views.push(rejectionOf(engine, decision));
  }
  return views;
}

function rejectionOf({ market, tables }: EngineState, decision: Decision): RejectionView {
  const { timeMs, loginId, requestId, accountId, side, priceNanos, reason } = decision;
  return {
    atMs: timeMs,
    login: tables.loginNames.nameOf(loginId),
    requestId,
    account: tables.accountNames.nameOf(accountId) || undefined,
    symbol: symbolOf(market, decision),
    side: side === 0 ? undefined : SIDES[side],
    quantity: finite(decision.quantity),
    price: Number.isFinite(priceNanos) ? formatNanos(priceNanos) : undefined,
    reason: REASONS[reason],
    explanation: explainDecision(market, decision),
  };
}

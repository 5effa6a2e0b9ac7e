import { z } from 'zod';
import type { Fill } from '../../bridge/generated/core.js';
import { FillFlag } from '../../core/codes.js';
import type { EngineState } from '../../engine/state.js';
import type { Work } from '../../platform/work.js';
import { formatNanos } from '../../units/price.js';
import type { FillsView, FillView } from '../../wire/admin-api.js';
import { fillsView } from '../../wire/admin/listings.js';
import { enumNames } from '../../wire/schema.js';
import { finite } from './explain-decision.js';
import { idOf, limit, offset, only } from './query.js';
import { route } from './route.js';

const SIDES = enumNames('Side');
const FILLS_PER_PAUSE = 512;

const query = z.object({ account: only('account'), login: only('login'), offset, limit: limit(1000) });

export const FILLS_ROUTE = route({
  method: 'GET',
  path: '/v1/fills',
  name: 'listFills',
  summary: "The trading day's fills, the newest first, as far as `capacity.history` keeps them.",
  query,
  answer: fillsView,
  run: ({ server, gateway, query }) => server.slicer.run(listFills(gateway.engine, query)),
});

function* listFills(engine: EngineState, { account, login, offset, limit }: z.output<typeof query>): Work<FillsView> {
  const { core } = engine;
  const [accountId, loginId] = [idOf(engine, 'account', account), idOf(engine, 'login', login)];
  const view: FillsView = { total: 0, fills: [] };
  const { size, start, top, stride } = core.single.fills;
  if (size === 0) return view;
  // The rows form a ring, which is walked backward from the newest.
  const fill = core.fillInTurn(size - 1);
  for (let age = 1; age <= size; age++, fill.address = (fill.address === start ? top : fill.address) - stride) {
    if (age % FILLS_PER_PAUSE === 0) yield;
    if ((accountId !== 0 && fill.accountId !== accountId) || (loginId !== 0 && fill.loginId !== loginId)) continue;
    if (isOfToday(fill) && view.total++ >= offset && view.fills.length < limit) view.fills.push(viewOf(engine, fill));
  }
  return view;
}

/** An estimate that the venue's own reports have replaced is left with no quantity. */
function isOfToday({ quantity, isEarlier, flags }: Fill): boolean {
  return quantity > 0 && (!isEarlier || (flags & FillFlag.Undated) !== 0);
}

function viewOf({ tables, market }: EngineState, fill: Fill): FillView {
  const { loginId, flags, priceNanos } = fill;
  const remarks: FillView['remarks'] = [];
  if (fill.busted) remarks.push(fill.nextKeyLow | fill.nextKeyHigh ? 'corrected' : 'busted');
  if (flags & FillFlag.Correction) remarks.push('correction');
  if (flags & FillFlag.Estimate) remarks.push('estimated price');
  if (flags & FillFlag.FromLegs) remarks.push('from its legs');
  return {
    atMs: finite(fill.timeMs),
    ...(loginId !== 0 && { login: tables.loginNames.nameOf(loginId), orderId: fill.orderId }),
    account: tables.accountNames.nameOf(fill.accountId),
    symbol: market.instrument(fill.instrumentId).symbol,
    side: SIDES[fill.side],
    quantity: fill.quantity,
    price: Number.isFinite(priceNanos) ? formatNanos(priceNanos) : undefined,
    remarks,
  };
}

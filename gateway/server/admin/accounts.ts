import { z } from 'zod';
import type { Holding } from '../../bridge/generated/core.js';
import type { RiskEngine } from '../../engine/risk-engine.js';
import { mapped, type Work } from '../../platform/work.js';
import type { RiskTables } from '../../risk/risk-tables.js';
import { accountUtilization, worstCaseOf } from '../../risk/utilization.js';
import type { AccountsView, AccountView } from '../../wire/admin-api.js';
import { accountsView, accountView } from '../../wire/admin/parties.js';
import { idOf, only } from './query.js';
import { contains, paging, rank } from './ranking.js';
import { route } from './route.js';
import { modeOf, moneyOf, use } from './standing.js';

const SCORES = {
  name: undefined,
  utilization: accountUtilization,
  position: (tables: RiskTables, id: number) => sumOf(tables, id, (held) => Math.abs(held.heldLong - held.heldShort)),
  orders: (tables: RiskTables, id: number) => sumOf(tables, id, (held) => held.openOrders),
  margin: ({ core }: RiskTables, id: number) => core.account(id).marginCents,
  profit: ({ core }: RiskTables, id: number) => core.account(id).profitCents,
};

const query = z.object({
  ...paging,
  search: paging.search.describe("Only those with this text in their name or their owner's, in any case."),
  owner: only('owner'),
  sort: z.enum(Object.keys(SCORES) as (keyof typeof SCORES)[]).default('utilization'),
});

export const ACCOUNT_ROUTES = [
  route({
    method: 'GET',
    path: '/v1/accounts',
    name: 'listAccounts',
    summary: "Each account's positions and use of its limits, by default the most used first.",
    query,
    answer: accountsView,
    run: ({ server, gateway, query }) => server.slicer.run(listAccounts(gateway.engine, query)),
  }),
  route({
    method: 'GET',
    path: '/v1/accounts/{name}',
    name: 'getAccount',
    summary: 'One account.',
    answer: accountView,
    run({ gateway: { engine }, parameter }) {
      engine.core.settleProfit();
      return viewOf(engine, idOf(engine, 'account', parameter));
    },
  }),
];

function* listAccounts(engine: RiskEngine, { sort, owner, ...page }: z.output<typeof query>): Work<AccountsView> {
  const { tables, core } = engine;
  const [ownerId, score] = [idOf(engine, 'owner', owner), SCORES[sort]];
  core.settleProfit();
  const { total, ids } = yield* rank(tables.accountNames, {
    ...page,
    scoreOf: score && ((id) => score(tables, id)),
    matches: (name, id) =>
      (ownerId === 0 || tables.ownerIdOf(id) === ownerId) &&
      (contains(name, page.search) || contains(tables.ownerNameOf(id), page.search)),
  });
  return { total, accounts: yield* mapped(ids, (id) => viewOf(engine, id)) };
}

function sumOf({ core, products }: RiskTables, id: number, figureOf: (holding: Holding) => number): number {
  return products.reduce((sum, _, product) => sum + figureOf(core.holding(id, product)), 0);
}

function viewOf({ core, tables, settings, changedLimits }: RiskEngine, id: number): AccountView {
  const name = tables.accountNames.nameOf(id);
  const products = tables.products.flatMap(({ code }, product) => {
    const holding = core.holding(id, product);
    if (!holding.isPermitted && holding.heldLong + holding.heldShort + holding.openOrders === 0) return [];
    return {
      code,
      position: holding.heldLong - holding.heldShort,
      workingBuy: holding.workingLong,
      workingSell: holding.workingShort,
      worstCase: use(worstCaseOf(holding), holding.maxPosition),
      openOrders: use(holding.openOrders, holding.maxOpenOrders),
    };
  });
  return {
    name,
    owner: tables.ownerNameOf(id),
    mode: modeOf(core.modesOf(0, id)),
    utilization: accountUtilization(tables, id),
    ...moneyOf(core.account(id)),
    products,
    workingOrders: SCORES.orders(tables, id),
    isRemoved: !settings.accounts.has(name),
    hasChangedLimits: changedLimits.has({ scope: 'account', name }),
  };
}

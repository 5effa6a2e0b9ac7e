import { z } from 'zod';
import { MILLIONTHS } from '../../core/codes.js';
import type { RiskEngine } from '../../engine/risk-engine.js';
import { mapped, type Work } from '../../platform/work.js';
import type { RiskTables } from '../../risk/risk-tables.js';
import { familyWorstCaseOf, ownerUtilization } from '../../risk/utilization.js';
import type { OwnersView, OwnerView } from '../../wire/admin-api.js';
import { ownersView, ownerView } from '../../wire/admin/parties.js';
import { idOf } from './query.js';
import { contains, paging, rank } from './ranking.js';
import { route } from './route.js';
import { modeOf, moneyOf, use } from './standing.js';

const SCORES = {
  name: undefined,
  utilization: ownerUtilization,
  position: (tables: RiskTables, id: number) =>
    familiesOf(tables, id).reduce((sum, { position }) => sum + Math.abs(position), 0),
  accounts: ({ owners }: RiskTables, id: number) => owners.accountCountOf(id),
  margin: ({ core }: RiskTables, id: number) => core.owner(id).marginCents,
  profit: ({ core }: RiskTables, id: number) => core.owner(id).profitCents,
};

const query = z.object({
  ...paging,
  sort: z.enum(Object.keys(SCORES) as (keyof typeof SCORES)[]).default('utilization'),
});

export const OWNER_ROUTES = [
  route({
    method: 'GET',
    path: '/v1/owners',
    name: 'listOwners',
    summary: "Each owner's positions and use of its limits, by default the most used first.",
    query,
    answer: ownersView,
    run: ({ server, gateway, query }) => server.slicer.run(listOwners(gateway.engine, query)),
  }),
  route({
    method: 'GET',
    path: '/v1/owners/{name}',
    name: 'getOwner',
    summary: 'One owner.',
    answer: ownerView,
    run({ gateway: { engine }, parameter }) {
      engine.core.settleProfit();
      return viewOf(engine, idOf(engine, 'owner', parameter));
    },
  }),
];

function* listOwners(engine: RiskEngine, { sort, ...page }: z.output<typeof query>): Work<OwnersView> {
  const [{ tables, core }, score] = [engine, SCORES[sort]];
  core.settleProfit();
  const { total, ids } = yield* rank(tables.owners, {
    ...page,
    scoreOf: score && ((id) => score(tables, id)),
    matches: (name) => contains(name, page.search),
  });
  return { total, owners: yield* mapped(ids, (id) => viewOf(engine, id)) };
}

function familiesOf({ core, products }: RiskTables, id: number): OwnerView['families'] {
  return products.flatMap(({ code, family: head }, product) => {
    const family = core.family(id, product);
    const { used, limit } = familyWorstCaseOf(family);
    if (code !== head || used <= 0) return [];
    return { code, position: family.net / MILLIONTHS, worstCase: use(used / MILLIONTHS, limit / MILLIONTHS) };
  });
}

function viewOf({ core, tables, changedLimits }: RiskEngine, id: number): OwnerView {
  const name = tables.owners.nameOf(id);
  return {
    name,
    mode: modeOf(core.owner(id).modes | core.conditions.modes),
    utilization: ownerUtilization(tables, id),
    ...moneyOf(core.owner(id)),
    accounts: tables.owners.accountCountOf(id),
    families: familiesOf(tables, id),
    hasChangedLimits: changedLimits.has({ scope: 'owner', name }),
  };
}

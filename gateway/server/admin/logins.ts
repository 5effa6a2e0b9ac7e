import { z } from 'zod';
import { mapped, type Work } from '../../platform/work.js';
import type { LoginsView, LoginView } from '../../wire/admin-api.js';
import { loginsView, loginView } from '../../wire/admin/parties.js';
import type { Gateway } from '../gateway.js';
import { idOf } from './query.js';
import { contains, paging, rank } from './ranking.js';
import { route } from './route.js';
import { modeOf } from './standing.js';

const query = z.object({ ...paging, account: z.string().optional().describe('Only those that may use this account.') });

export const LOGIN_ROUTES = [
  route({
    method: 'GET',
    path: '/v1/logins',
    name: 'listLogins',
    summary: "The routers' logins, by name.",
    query,
    answer: loginsView,
    run: ({ server, gateway, query }) => server.slicer.run(listLogins(gateway, query)),
  }),
  route({
    method: 'GET',
    path: '/v1/logins/{name}',
    name: 'getLogin',
    summary: "One router's login.",
    answer: loginView,
    run: ({ gateway, parameter }) => viewOf(gateway, idOf(gateway.engine, 'login', parameter)),
  }),
];

function* listLogins(gateway: Gateway, { account, ...page }: z.output<typeof query>): Work<LoginsView> {
  const { engine } = gateway;
  const accountId = idOf(engine, 'account', account);
  const { total, ids } = yield* rank(engine.tables.loginNames, {
    ...page,
    matches: (name, id) => contains(name, page.search) && (accountId === 0 || engine.core.mayUse(id, accountId)),
  });
  return { total, logins: yield* mapped(ids, (id) => viewOf(gateway, id)) };
}

function viewOf({ engine: { core, tables, settings }, sessions }: Gateway, id: number): LoginView {
  const name = tables.loginNames.nameOf(id);
  return {
    name,
    mode: modeOf(core.login(id).modes | core.conditions.modes),
    connected: [...sessions.routers].some(({ loginId }) => loginId === id),
    accounts: settings.routers.get(name)?.accounts.length ?? 0,
  };
}

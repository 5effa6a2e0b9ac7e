import type { Core } from '../../engine/core.js';
import { Mode } from '../../risk/parties.js';
import { accountUtilization, highest } from '../../risk/utilization.js';
import type { AccountsView, AccountView, SwitchMode, Use } from '../../wire/admin-api.js';
import { limitOf } from './query.js';
import type { Call } from './routes.js';

export function getAccounts(call: Call): AccountsView {
  const { core } = call.gateway.engine;
  core.profit.settle();
  const total = core.tables.accountNames.count;
  const ranked = highest(total, limitOf(call, 100), (id) => accountUtilization(core.tables, id));
  return { total, accounts: ranked.map(({ id, score }) => accountView(core, id, score)) };
}

function use(used: number, limit: number): Use {
  return limit === Infinity ? { used } : { used, limit };
}

function modeOf(modes: number): SwitchMode | undefined {
  if (modes & Mode.Killed) return 'kill';
  if (modes & Mode.RepeatGuard) return 'repeatGuard';
  return modes & Mode.ReduceOnly ? 'reduceOnly' : undefined;
}

function accountView({ tables, market }: Core, id: number, utilization: number): AccountView {
  const { accounts, holdings } = tables;
  const account = accounts.rowOf(id);
  const products = market.products.flatMap(({ code }, product) => {
    const holding = holdings.read(id, product);
    if (!holding.isPermitted && holding.held + holding.heldAgainst + holding.openOrders === 0) return [];
    return {
      code,
      position: holding.held - holding.heldAgainst,
      workingBuy: holding.working,
      workingSell: holding.workingAgainst,
      worstCase: use(holding.worstCase(), holding.maxPosition),
      openOrders: use(holding.openOrders, holding.maxOpenOrders),
    };
  });
  return {
    name: tables.accountNames.nameOf(id),
    owner: tables.ownerNames[tables.ownerIdOf(id)],
    mode: modeOf(tables.modesOf(0, id)),
    utilization,
    creditDollars: use(accounts.marginCents[account] / 100, accounts.creditLimitCents[account] / 100),
    dailyLossDollars: use(-accounts.profitCents[account] / 100, accounts.lossLimitCents[account] / 100),
    products,
  };
}

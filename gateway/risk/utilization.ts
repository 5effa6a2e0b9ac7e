import { Holding, Lean } from './holdings.js';
import type { Parties } from './parties.js';
import type { RiskTables } from './risk-tables.js';

const holding = new Holding();

function share(used: number, limit: number): number {
  return used <= 0 ? 0 : limit === 0 ? 1 : used / limit;
}

/** The larger share taken of a party's credit and daily loss limits. */
function moneyUtilization(parties: Parties, row: number): number {
  const credit = share(parties.marginCents[row], parties.creditLimitCents[row]);
  return Math.max(credit, share(-parties.profitCents[row], parties.lossLimitCents[row]));
}

/** The largest share taken of any of an account's limits; 1 is all of it. */
export function accountUtilization({ accounts, holdings, products }: RiskTables, accountId: number): number {
  let most = moneyUtilization(accounts, accounts.rowOf(accountId));
  for (const { index } of products) {
    holdings.read(accountId, index, Lean.Long, holding);
    const position = share(holding.worstCase(), holding.maxPosition);
    most = Math.max(most, position, share(holding.openOrders, holding.maxOpenOrders));
  }
  return most;
}

/** The largest share taken of an owner's credit, daily loss or exchange position limits. */
export function ownerUtilization({ owners, families, products }: RiskTables, ownerId: number): number {
  const { net, working, optionLots, optionsLimit, limit } = families;
  let most = moneyUtilization(owners, owners.rowOf(ownerId));
  for (const product of products) {
    const row = families.rowOf(ownerId, product);
    const worstCase = Math.max(net[row] + working[row + Lean.Long], working[row + Lean.Short] - net[row]);
    most = Math.max(most, share(worstCase, optionLots[row] > 0 ? optionsLimit[row] : limit[row]));
  }
  return most;
}

/** The ids from 1 to `count` with the highest scores, highest first. */
export function highest(count: number, most: number, scoreOf: (id: number) => number): { id: number; score: number }[] {
  const scores = new Float64Array(count + 1);
  for (let id = 1; id <= count; id++) scores[id] = scoreOf(id);
  const floor = count > most ? scores.slice(1).sort()[count - most] : -Infinity;
  const above: { id: number; score: number }[] = [];
  const level: typeof above = [];
  for (let id = 1; id <= count; id++) {
    if (scores[id] > floor) above.push({ id, score: scores[id] });
    else if (scores[id] === floor && level.length < most) level.push({ id, score: floor });
  }
  return [...above.sort((a, b) => b.score - a.score), ...level].slice(0, most);
}

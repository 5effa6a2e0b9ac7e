import type { Family, Holding, Party } from '../bridge/generated/core.js';
import type { RiskTables } from './risk-tables.js';

function share(used: number, limit: number): number {
  return used <= 0 ? 0 : limit === 0 ? 1 : used / limit;
}

/** The larger of the two sides' positions, if all of that side's orders fill. */
function worstCase(net: number, { workingLong, workingShort }: { workingLong: number; workingShort: number }): number {
  return Math.max(net + workingLong, workingShort - net);
}

export function familyWorstCaseOf(family: Family): { used: number; limit: number } {
  return { used: worstCase(family.net, family), limit: family.optionLots > 0 ? family.optionsLimit : family.limit };
}

export function worstCaseOf(holding: Holding): number {
  return worstCase(holding.heldLong - holding.heldShort, holding);
}

/** The larger share taken of a party's credit and daily loss limits. */
function moneyUtilization(party: Party): number {
  return Math.max(share(party.marginCents, party.creditLimitCents), share(-party.profitCents, party.lossLimitCents));
}

/** The largest share taken of any of an account's limits; 1 is all of it. */
export function accountUtilization({ core, products }: RiskTables, accountId: number): number {
  let most = moneyUtilization(core.account(accountId));
  for (let product = 0; product < products.length; product++) {
    const holding = core.holding(accountId, product);
    const position = share(worstCaseOf(holding), holding.maxPosition);
    most = Math.max(most, position, share(holding.openOrders, holding.maxOpenOrders));
  }
  return most;
}

/** The largest share taken of an owner's credit, daily loss or exchange position limits. */
export function ownerUtilization({ core, products }: RiskTables, ownerId: number): number {
  let most = moneyUtilization(core.owner(ownerId));
  for (let product = 0; product < products.length; product++) {
    const { used, limit } = familyWorstCaseOf(core.family(ownerId, product));
    most = Math.max(most, share(used, limit));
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

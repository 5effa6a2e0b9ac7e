// What the views of accounts, owners and logins have in common.
import type { Party } from '../../bridge/generated/core.js';
import { Mode } from '../../core/codes.js';
import type { SwitchMode, Use } from '../../wire/admin-api.js';

export function use(used: number, limit: number): Use {
  return limit === Infinity ? { used } : { used, limit };
}

export function moneyOf(party: Party): { creditDollars: Use; dailyLossDollars: Use } {
  return {
    creditDollars: use(party.marginCents / 100, party.creditLimitCents / 100),
    dailyLossDollars: use(-party.profitCents / 100, party.lossLimitCents / 100),
  };
}

/** The strictest. */
export function modeOf(modes: number): SwitchMode | undefined {
  if (modes & Mode.Killed) return 'kill';
  if (modes & Mode.RepeatGuard) return 'repeatGuard';
  return modes & Mode.ReduceOnly ? 'reduceOnly' : undefined;
}

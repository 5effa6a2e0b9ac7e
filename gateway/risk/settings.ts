// The risk side of the config. Everything is plain JSON, as a change made at run time is journalled in this shape.
// An omitted limit is off.
import { filtered, type Work } from '../platform/work.js';

export interface Throttle {
  ordersPerSecond: number;
  /** How many may come at once after a quiet spell; by default one second's worth. */
  burst?: number;
}

export interface ProductLimits {
  maxOrderQuantity?: number;
  maxOrderNotional?: number;
  maxPosition?: number;
  maxOpenOrders?: number;
  /** In index points. */
  priceCollar?: string;
}

export interface MoneyLimits {
  creditLimit?: number;
  dailyLossLimit?: number;
}

export interface AccountSettings extends MoneyLimits {
  /** By default the account's own name. */
  owner?: string;
  /** A product that is not listed is not permitted. */
  limits: Record<string, ProductLimits>;
  throttle?: Throttle;
  repeatGuard?: { maxIdentical: number; withinMs: number };
}

export interface OwnerSettings extends MoneyLimits {
  preventSelfMatch?: boolean;
  /** Rule 559 exemptions: the owner's own limit for a family, in E-minis. */
  positionLimits?: Record<string, number>;
}

export interface RouterSettings {
  accounts: string[];
  throttle?: Throttle;
}

export interface RiskSettings {
  routers: Map<string, RouterSettings>;
  accounts: Map<string, AccountSettings>;
  owners: Map<string, OwnerSettings>;
}

/** Of the entries that are new, replaced or gone. */
export function* changedNames<Entry>(before: Map<string, Entry>, after: Map<string, Entry>): Work<string[]> {
  if (before === after) return [];
  const changed = yield* filtered(after.keys(), (name) => before.get(name) !== after.get(name));
  return changed.concat(yield* filtered(before.keys(), (name) => !after.has(name)));
}

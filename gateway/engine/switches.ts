import type { Order } from '../bridge/generated/core.js';
import { Mode } from '../core/codes.js';
import type { Facts } from '../facts/facts.js';
import { SparedAccounts } from '../risk/spared-accounts.js';
import { unseenProfitCents } from '../risk/unquoted-legs.js';
import type { SwitchMode, SwitchView, Target } from '../wire/admin-api.js';
import { InputError } from '../platform/input-error.js';
import type { Work } from '../platform/work.js';
import type { EngineState } from './state.js';

/** A switch as the facts hold it. */
export interface Switch extends Target {
  mode: SwitchMode;
  by: string;
  reason: string;
  sinceMs: number;
  replacedKill?: boolean;
}

const LOOK_AGAIN_MS = 100;
const PREFIX = 'risk/switch/';
const MODE_BITS = { kill: Mode.Killed, reduceOnly: Mode.ReduceOnly, repeatGuard: Mode.RepeatGuard };

function keyOf(mode: string, { scope, name = '' }: Target): string {
  return `${PREFIX}${mode}/${scope}/${name}`;
}

/** On the target itself. */
export function hasSwitch(facts: Facts, target: Target, modes = Object.keys(MODE_BITS)): boolean {
  return modes.some((mode) => facts.textOf(keyOf(mode, target)) !== undefined);
}

/** Kill switches, reduce-only mode and the repeat guard. Each stays set, across restarts, until a person lifts it. */
export class Switches {
  /** The elapsed time at which to call `tripLossLimits` again, as somebody was spared. */
  nextLookMs = Infinity;
  /** How many the gateway has set by itself since it started. */
  readonly trips = { kill: 0, repeatGuard: 0 };

  private readonly spared: SparedAccounts;

  constructor(private readonly state: EngineState) {
    this.spared = new SparedAccounts(state.core);
  }

  /** Reduce-only takes the place of a kill on the same target. Returns how many orders are being cancelled. */
  set(target: Target, mode: SwitchMode, by: string, reason: string): number {
    const { facts } = this.state.ledger;
    const isUnder = this.matcher(target);
    const wasKilled = facts.get(keyOf('kill', target)) ?? facts.get<Switch>(keyOf(mode, target))?.replacedKill;
    const replacedKill = mode === 'reduceOnly' && Boolean(wasKilled);
    if (replacedKill) facts.set(keyOf('kill', target), undefined);
    const sinceMs = this.state.conditions.nowMs;
    const set: Switch = { scope: target.scope, name: target.name, mode, by, reason, sinceMs, replacedKill };
    facts.set(keyOf(mode, target), set);
    if (replacedKill) this.compile();
    else this.apply(set);
    return mode === 'kill' ? this.state.ledger.cancelWhere(isUnder) : 0;
  }

  /** Lifts every switch on the target itself, and returns whether there was one. */
  lift(target: Target): boolean {
    const { facts } = this.state.ledger;
    const keys = Object.keys(MODE_BITS)
      .map((mode) => keyOf(mode, target))
      .filter((key) => facts.get(key) !== undefined);
    if (keys.length === 0) this.matcher(target);
    for (const key of keys) facts.set(key, undefined);
    if (target.scope === 'account') this.state.core.forgetRepeats(this.idOf(target));
    this.compile();
    this.tripLossLimits();
    return keys.length > 0;
  }

  cancelAll(target: Target): number {
    return this.state.ledger.cancelWhere(this.matcher(target));
  }

  tripRepeatGuard(accountId: number): void {
    const { accountNames } = this.state.tables;
    this.trip({ scope: 'account', name: accountNames.nameOf(accountId) }, 'repeatGuard', 'repeated identical orders');
  }

  tripLossLimits(): void {
    const { tables, core, conditions, market } = this.state;
    core.settleProfit();
    core.single.profit.needsLook = false;
    this.nextLookMs = Infinity;
    const [accounts, owners]: number[][] = [[], []];
    for (let id = 1; id <= tables.accountNames.count; id++) if (core.accountNeedsKill(id)) accounts.push(id);
    for (let id = 1; id <= tables.owners.lastId; id++) if (core.ownerNeedsKill(id)) owners.push(id);
    // By account: the profit that its marks may not show. While a price is awaited that could be any amount.
    const doubts = accounts.length + owners.length > 0 ? unseenProfitCents(core, market) : new Map<number, number>();
    for (const id of this.spared.find(conditions)) doubts.set(id, Infinity);
    const ownerDoubts = new Map<number, number>();
    for (const [id, cents] of doubts)
      ownerDoubts.set(tables.ownerIdOf(id), (ownerDoubts.get(tables.ownerIdOf(id)) ?? 0) + cents);
    for (const id of accounts) this.killForLoss('account', id, doubts.get(id));
    for (const id of owners) this.killForLoss('owner', id, ownerDoubts.get(id));
  }

  /** Writes the stored switches into the tables, and cancels whatever is under a kill. */
  compile(): void {
    const { tables, core } = this.state;
    core.conditions.modes = 0;
    for (let id = 1; id <= tables.loginNames.count; id++) core.login(id).modes = 0;
    for (let id = 1; id <= tables.accountNames.count; id++) core.account(id).modes = core.owner(id).modes = 0;
    this.followSettings(true);
  }

  /** An owner that has just got an id may have been killed before, and an account may have moved under a kill. */
  followSettings(haveAccountsMoved: boolean): void {
    for (const set of this.stored()) this.apply(set);
    if (haveAccountsMoved && this.hasKill()) this.state.ledger.cancelWhere(this.isKilled);
  }

  unconfirmedCancels(): number {
    return this.hasKill() ? this.state.ledger.orders.count(this.isKilled) : 0;
  }

  /** Each with the orders that it has not yet seen ended. */
  *views(): Work<SwitchView[]> {
    const { ledger, tables, core } = this.state;
    const stored = this.stored();
    const { accounts, logins } = core.capacity;
    const counts = {
      account: new Int32Array(accounts + 1),
      owner: new Int32Array(accounts + 1),
      login: new Int32Array(logins + 1),
    };
    if (stored.some(({ mode, scope }) => mode === 'kill' && scope !== 'all')) {
      yield* ledger.orders.walk(({ accountId, loginId }) => {
        counts.account[accountId]++;
        counts.owner[tables.ownerIdOf(accountId)]++;
        counts.login[loginId]++;
      });
    }
    return stored.map(({ scope, name, mode, by, reason, sinceMs }) => {
      const orders = scope === 'all' ? ledger.orders.size : counts[scope][this.idOf({ scope, name })];
      return { scope, name, mode, by, reason, sinceMs, unconfirmedCancels: mode === 'kill' ? orders : 0 };
    });
  }

  stored(): Switch[] {
    return [...this.state.ledger.facts.under<Switch>(PREFIX).values()];
  }

  private killForLoss(scope: 'account' | 'owner', id: number, unseenCents = 0): void {
    const { profitCents, lossLimitCents } = this.state.core[scope](id);
    const target = { scope, name: this.state.tables.namesOf(scope).nameOf(id) };
    if (-(profitCents + unseenCents) > lossLimitCents) this.trip(target, 'kill', 'daily loss limit');
    else this.nextLookMs = this.state.conditions.elapsedMs + LOOK_AGAIN_MS;
  }

  private trip(target: Target, mode: keyof Switches['trips'], reason: string): void {
    this.trips[mode]++;
    this.state.note({ action: mode, by: 'gateway', ...target, reason });
    this.set(target, mode, 'gateway', reason);
  }

  private apply(set: Switch): void {
    const bits = MODE_BITS[set.mode] | (set.replacedKill ? Mode.LossAccepted : 0);
    const { core } = this.state;
    if (set.scope === 'all') core.conditions.modes |= bits;
    else if (this.idOf(set) !== 0) core[set.scope](this.idOf(set)).modes |= bits;
  }

  private idOf({ scope, name = '' }: Target): number {
    return scope === 'all' ? 0 : this.state.tables.namesOf(scope).idOf(name);
  }

  private hasKill(): boolean {
    return this.stored().some(({ mode }) => mode === 'kill');
  }

  private readonly isKilled = (order: Order): boolean =>
    (this.state.core.modesOf(order.loginId, order.accountId) & Mode.Killed) !== 0;

  /** Throws for a name that nobody has, so that a mistyped kill cannot seem to have worked. */
  private matcher(target: Target): (order: Order) => boolean {
    if (target.scope === 'all') return () => true;
    const id = this.idOf(target);
    if (id === 0) throw new InputError(`there is no ${target.scope} named "${target.name}"`);
    if (target.scope === 'owner') return (order) => this.state.tables.ownerIdOf(order.accountId) === id;
    return target.scope === 'login' ? (order) => order.loginId === id : (order) => order.accountId === id;
  }
}

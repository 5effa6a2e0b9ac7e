import type { CompiledCore } from '../bridge/compiled-core.js';
import { Edits } from '../bridge/edits.js';
import type { Census } from '../bridge/generated/core.js';
import type { Struct } from '../bridge/struct.js';
import type { Facts } from '../facts/facts.js';
import { Names } from '../facts/names.js';
import { InputError } from '../platform/input-error.js';
import { each, filtered, mapped, type Work } from '../platform/work.js';
import type { Product } from '../rulebook/products.js';
import type { Ledger } from './ledger.js';
import * as rows from './limit-rows.js';
import { Owners } from './owners.js';
import { type AccountSettings, changedNames, type OwnerSettings, type RiskSettings } from './settings.js';

/** All that it takes to go from the settings in force to others. */
export interface Update {
  settings: RiskSettings;
  edits: Edits;
  /** By account id, the name of its new owner. */
  moves: Map<number, string>;
  /** By login id, the ids of all its accounts. */
  grants: Map<number, number[]>;
  /** The ids of the accounts that move, or whose owner starts or stops keeping own books. They are counted afresh. */
  regrouped: number[];
}

type Writer = Pick<Edits, 'add'>;

const AT_ONCE: Writer = { add: <Row extends Struct>(row: Row, change: (row: Row) => void) => change(row) };
/** An account that has left the settings may trade nothing, but what it holds still counts for its last owner. */
const RETIRED: AccountSettings = { limits: {} };
const OWNER_FACT = 'owner/';

/** Gives each party in the settings an id, and writes its limits into the core's tables. */
export class RiskTables {
  readonly loginNames: Names;
  readonly accountNames: Names;
  readonly owners = new Owners();
  /** In force. An entry is replaced and never altered, so the same object means the same limits. */
  settings: RiskSettings = { routers: new Map(), accounts: new Map(), owners: new Map() };

  readonly core: CompiledCore;
  private readonly facts: Facts;
  private readonly census: Census;
  /** By product, once it has been asked for. */
  private permitted: (boolean | undefined)[] = [];

  constructor(
    { core, facts }: Ledger,
    /** In the order of the market's list. */
    readonly products: readonly Product[],
  ) {
    this.core = core;
    this.facts = facts;
    this.census = core.single.census;
    this.census.accounts = this.census.owners = 0;
    this.loginNames = new Names(facts, 'login/');
    this.accountNames = new Names(facts, 'account/');
    products.forEach((product, index) => rows.writeProduct(core.product(index), product, products));
  }

  namesOf(scope: 'account' | 'owner' | 'login'): Names | Owners {
    return { account: this.accountNames, owner: this.owners, login: this.loginNames }[scope];
  }

  ownerIdOf(accountId: number): number {
    return this.core.ownerIdOf(accountId);
  }

  ownerNameOf(accountId: number): string {
    return this.owners.nameOf(this.ownerIdOf(accountId));
  }

  /** Whether any account may trade the product. */
  isPermitted(code: string): boolean {
    const index = this.products.findIndex((product) => product.code === code);
    const search = (): boolean => {
      for (let id = 1; id <= this.census.accounts; id++) if (this.core.holding(id, index).isPermitted) return true;
      return false;
    };
    return (this.permitted[index] ??= search());
  }

  /** Throws, having changed nothing, if the settings do not fit the tables. */
  *checkRoom(settings: RiskSettings): Work {
    yield* checkRoom('logins', this.loginNames, settings.routers.keys(), this.core.capacity.logins);
    if (settings.accounts === this.settings.accounts) return;
    yield* checkRoom('accounts', this.accountNames, settings.accounts.keys(), this.core.capacity.accounts);
  }

  /** Changes nothing that an order could meet: a new account gets its rows at once, but no login may use it yet. */
  *prepare(settings: RiskSettings): Work<Update> {
    const { accountNames, loginNames, census, settings: before } = this;
    const edits = new Edits(this.core.uint8);
    const update: Update = { settings, edits, moves: new Map(), grants: new Map(), regrouped: [] };
    while (census.accounts < accountNames.count) yield this.open(accountNames.nameOf(census.accounts + 1), settings);
    yield* each(yield* changedNames(before.accounts, settings.accounts), (name) =>
      accountNames.idOf(name) === 0 ? this.open(name, settings) : this.prepareAccount(name, update),
    );
    const owners = yield* changedNames(before.owners, settings.owners);
    const rebooked = new Set(yield* filtered(owners, (name) => this.prepareOwner(name, update)));
    if (rebooked.size > 0)
      yield* each(accountNames.entries(), ([, id]) => rebooked.has(this.ownerNameOf(id)) && update.regrouped.push(id));
    for (const name of yield* changedNames(before.routers, settings.routers)) {
      const [loginId, router] = [loginNames.ensure(name), settings.routers.get(name)];
      edits.add(this.core.loginThrottle(loginId), (row) => rows.writeThrottle(row, router?.throttle));
      update.grants.set(loginId, yield* mapped(router?.accounts ?? [], (account) => accountNames.idOf(account)));
    }
    return update;
  }

  /** No other update may have been made since this one was prepared. */
  update({ settings, edits, moves, grants, regrouped }: Update): void {
    const { core } = this;
    this.settings = settings;
    this.permitted = [];
    for (const accountId of regrouped) core.account(accountId).isMarked = true;
    if (regrouped.length > 0) core.countOutMarked();
    edits.make();
    // There is room for only as many owners as accounts, so all leave before any joins.
    for (const accountId of moves.keys()) this.owners.removeAccount(this.ownerIdOf(accountId));
    for (const [accountId, owner] of moves) this.join(accountId, owner, settings);
    if (regrouped.length > 0) core.countInMarked();
    for (const [loginId, accountIds] of grants) {
      core.revokeGrants(loginId);
      for (const accountId of accountIds) core.grant(loginId, accountId);
    }
  }

  /** For a replay, whose accounts come into being as they are named. */
  addAccount(name: string, account: AccountSettings): void {
    this.settings.accounts.set(name, account);
    this.open(name, this.settings);
  }

  private open(name: string, settings: RiskSettings): void {
    const { core } = this;
    const accountId = (this.census.accounts = this.accountNames.ensure(name));
    core.nameAccount(accountId, core.textOf(name));
    this.join(accountId, this.ownerIn(settings, name), settings);
    this.writeAccount(accountId, settings.accounts.get(name) ?? RETIRED, AT_ONCE);
  }

  private prepareAccount(name: string, update: Update): void {
    const [accountId, owner] = [this.accountNames.idOf(name), this.ownerIn(update.settings, name)];
    this.writeAccount(accountId, update.settings.accounts.get(name) ?? RETIRED, update.edits);
    if (owner === this.ownerNameOf(accountId)) return;
    update.moves.set(accountId, owner);
    update.regrouped.push(accountId);
  }

  /** Returns whether it starts or stops preventing self-matches. */
  private prepareOwner(name: string, update: Update): boolean {
    const [ownerId, owner] = [this.owners.idOf(name), update.settings.owners.get(name) ?? {}];
    if (ownerId === 0) return false;
    this.writeOwner(ownerId, owner, update.edits);
    return this.core.owner(ownerId).preventsSelfMatch !== (owner.preventSelfMatch ?? false);
  }

  private ownerIn({ accounts }: RiskSettings, name: string): string {
    return (accounts.has(name) ? accounts.get(name)?.owner : this.facts.get<string>(OWNER_FACT + name)) ?? name;
  }

  private join(accountId: number, owner: string, settings: RiskSettings): void {
    const { core, owners } = this;
    const [ownerId, name] = [owners.addAccount(owner), this.accountNames.nameOf(accountId)];
    this.facts.set(OWNER_FACT + name, owner === name ? undefined : owner);
    this.census.owners = owners.lastId;
    core.setOwner(accountId, ownerId);
    if (owners.accountCountOf(ownerId) > 1) return;
    core.owner(ownerId).firstPriceMs = core.owner(ownerId).modes = 0;
    this.writeOwner(ownerId, settings.owners.get(owner) ?? {}, AT_ONCE);
  }

  private writeAccount(accountId: number, account: AccountSettings, writer: Writer): void {
    const { core } = this;
    writer.add(core.account(accountId), (row) => rows.writeMoneyLimits(row, account));
    writer.add(core.accountPace(accountId), (row) => rows.writePace(row, account));
    this.products.forEach(({ code }, index) =>
      writer.add(core.holding(accountId, index), (row) => rows.writeProductLimits(row, account.limits[code])),
    );
  }

  private writeOwner(ownerId: number, owner: OwnerSettings, writer: Writer): void {
    writer.add(this.core.owner(ownerId), (row) => rows.writeOwner(row, owner));
    this.products.forEach((product, index) => {
      if (product.code !== product.family) return;
      writer.add(this.core.family(ownerId, index), (row) => rows.writeFamily(row, product, owner));
    });
  }
}

function* checkRoom(table: string, known: Names, wanted: Iterable<string>, capacity: number): Work {
  const needed = known.count + (yield* filtered(wanted, (name) => known.idOf(name) === 0)).length;
  if (needed > capacity) throw new InputError(`capacity.${table} is ${capacity}, but ${needed} ${table} need an id`);
}

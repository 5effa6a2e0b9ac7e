import { Mode } from '../codes';
import { conditions } from '../market/conditions';
import { Numbers } from '../tables/numbers';
import { Rows, Table } from '../tables/table';

/** The money of an account or an owner. A limit that is off is Infinity. */
@unmanaged
export class Party {
  creditLimitCents: f64;
  marginCents: f64;
  /** Exposure in products that have no margin figure. Under a credit limit, any of it stops new exposure. */
  unmarginedLots: f64;
  lossLimitCents: f64;
  /** Exact only once profit has been settled. */
  profitCents: f64;
  /** At least as much as it would lose if every mark moved a point against it. */
  dollarsPerPoint: f64;
  /** Mode bits. */
  modes: u8;

  /** Breaking its loss limit would kill it. */
  get watchesLoss(): bool {
    return (this.modes & (Mode.Killed | Mode.LossAccepted)) === 0;
  }

  clearTotals(): void {
    this.marginCents = this.unmarginedLots = this.profitCents = this.dollarsPerPoint = 0;
  }
}

@unmanaged
export class Account extends Party {
  /** Its orders and positions are being counted afresh. */
  isMarked: bool;
  /** The trading day whose start a positions file last gave for it, or 0. */
  positionsDay: i32;
  /** It fills a cache line. */
  private padding: f64;
}

@unmanaged
export class Owner extends Party {
  preventsSelfMatch: bool;
  /** When the first of the prices that it awaits came, or 0. */
  firstPriceMs: f64;
}

@unmanaged
export class Login {
  /** Mode bits. */
  modes: u8;
}

/** How many ids are in use. TypeScript writes it. */
@unmanaged
export class Census {
  accounts: i32;
  owners: i32;
}

// Each is by id, from 1.
export const accounts = changetype<Table<Account>>(memory.data(offsetof<Rows>()));
export const owners = changetype<Table<Owner>>(memory.data(offsetof<Rows>()));
export const logins = changetype<Table<Login>>(memory.data(offsetof<Rows>()));
/** By account id. */
export const ownerIds = changetype<Numbers>(memory.data(offsetof<Numbers>()));
export const census = changetype<Census>(memory.data(offsetof<Census>()));

export function ownerOf(accountId: i32): Owner {
  return owners.at(ownerIds.of(accountId));
}

/** Every switch that bears on an order. */
export function modesOf(loginId: i32, accountId: i32): i32 {
  return modesOver(logins.vetted(loginId), accounts.vetted(accountId), ownerOf(accountId));
}

export function modesOver(login: Login, account: Account, owner: Owner): i32 {
  return conditions.modes | login.modes | account.modes | owner.modes;
}

/** The loss limit is broken and nobody has acted on it yet. */
export function needsKill(party: Party): bool {
  return -party.profitCents > party.lossLimitCents && party.watchesLoss;
}

export function accountNeedsKill(id: i32): bool {
  return needsKill(accounts.vetted(id));
}

export function ownerNeedsKill(id: i32): bool {
  return needsKill(owners.vetted(id));
}

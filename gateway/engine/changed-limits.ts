import { isDeepStrictEqual } from 'node:util';
import type { Facts } from '../facts/facts.js';
import { each, type Work } from '../platform/work.js';
import type { AccountSettings, OwnerSettings, RiskSettings } from '../risk/settings.js';

export interface Party {
  scope: 'account' | 'owner';
  name: string;
}

const PREFIX = 'risk/limits/';
const ENTRIES = { account: 'accounts', owner: 'owners' } as const;

/** Limits that were changed while the gateway ran. They win over the file's until a reload drops them. */
export class ChangedLimits {
  constructor(private readonly facts: Facts) {}

  list(): Party[] {
    return (['account', 'owner'] as const).flatMap((scope) => {
      const prefix = keyOf({ scope, name: '' });
      return this.facts.keys(prefix).map((key) => ({ scope, name: key.slice(prefix.length) }));
    });
  }

  has(party: Party): boolean {
    return this.facts.textOf(keyOf(party)) !== undefined;
  }

  /** `undefined` drops them. */
  set(party: Party, limits: AccountSettings | OwnerSettings | undefined): void {
    this.facts.set(keyOf(party), limits);
  }

  /** Those that have not been changed again between two states of the settings. */
  unchangedBetween(earlier: RiskSettings, later: RiskSettings): Party[] {
    return this.list().filter(({ scope, name }) =>
      isDeepStrictEqual(earlier[ENTRIES[scope]].get(name), later[ENTRIES[scope]].get(name)),
    );
  }

  /** The file's settings, under every change but the dropped ones. */
  *over(file: RiskSettings, dropped: readonly Party[]): Work<RiskSettings> {
    const droppedKeys = new Set(dropped.map(keyOf));
    const kept = this.list().filter((party) => !droppedKeys.has(keyOf(party)));
    if (kept.length === 0) return file;
    const [accounts, owners] = [yield* copyOf(file.accounts), yield* copyOf(file.owners)];
    yield* each(kept, (party) => {
      const limits = this.facts.get<AccountSettings>(keyOf(party)) as AccountSettings;
      if (party.scope === 'owner') owners.set(party.name, limits);
      else if (accounts.has(party.name)) accounts.set(party.name, limits);
    });
    return { routers: file.routers, accounts, owners };
  }
}

/** The settings with one party's limits replaced. */
export function* withLimits(
  settings: RiskSettings,
  party: Party,
  limits: AccountSettings | OwnerSettings,
): Work<RiskSettings> {
  const entries = ENTRIES[party.scope];
  return { ...settings, [entries]: (yield* copyOf<object>(settings[entries])).set(party.name, limits) };
}

function* copyOf<Entry>(entries: Map<string, Entry>): Work<Map<string, Entry>> {
  const copy = new Map<string, Entry>();
  yield* each(entries, ([name, entry]) => copy.set(name, entry));
  return copy;
}

function keyOf({ scope, name }: Party): string {
  return `${PREFIX}${scope}/${name}`;
}

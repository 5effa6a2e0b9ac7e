import { isDeepStrictEqual } from 'node:util';
import type { Facts } from '../facts/facts.js';
import { each, type Work } from '../platform/work.js';
import type { AccountSettings, OwnerSettings, RiskSettings } from '../risk/settings.js';
import { mergeLimits } from './merge-limits.js';

export interface Party {
  scope: 'account' | 'owner';
  name: string;
}

export type Limits = AccountSettings | OwnerSettings;

/** A party's limits in force, and the file's entry that they were made from. */
export interface Changed {
  limits: Limits;
  filed: Limits | undefined;
}

/** What loading a file does to the changed limits. */
export interface Overlay {
  settings: RiskSettings;
  /** What each party's changed limits become. Nothing, if they go. */
  next: [Party, Changed | undefined][];
  warnings: string[];
}

const LIMITS_FACT = 'risk/limits/';
/** Earlier releases kept none. Every key that differs from the file then counts as changed. */
const FILED_FACT = 'risk/filedLimits/';
const ENTRIES = { account: 'accounts', owner: 'owners' } as const;

/** Limits that were changed while the gateway ran. Each changed key wins over the file's until a reload drops it. */
export class ChangedLimits {
  constructor(private readonly facts: Facts) {}

  list(): Party[] {
    return (['account', 'owner'] as const).flatMap((scope) => {
      const prefix = LIMITS_FACT + keyOf({ scope, name: '' });
      return this.facts.keys(prefix).map((key) => ({ scope, name: key.slice(prefix.length) }));
    });
  }

  has(party: Party): boolean {
    return this.facts.textOf(LIMITS_FACT + keyOf(party)) !== undefined;
  }

  /** Takes the settings that were in force until now. */
  change(party: Party, limits: Limits, before: RiskSettings): void {
    const filed = this.has(party) ? this.get(party).filed : (entryOf(before, party) ?? {});
    this.set(party, { limits, filed });
  }

  set(party: Party, changed: Changed | undefined): void {
    this.facts.set(LIMITS_FACT + keyOf(party), changed?.limits);
    this.facts.set(FILED_FACT + keyOf(party), changed?.filed);
  }

  /** Those that have not been changed again between two states of the settings. */
  unchangedBetween(earlier: RiskSettings, later: RiskSettings): Party[] {
    return this.list().filter((party) => isDeepStrictEqual(entryOf(earlier, party), entryOf(later, party)));
  }

  /** The file's settings, under every change but the dropped ones and those of accounts that it no longer has. */
  *over(file: RiskSettings, dropped: readonly Party[]): Work<Overlay> {
    const droppedKeys = new Set(dropped.map(keyOf));
    const isKept = (party: Party): boolean =>
      !droppedKeys.has(keyOf(party)) && (party.scope === 'owner' || file.accounts.has(party.name));
    const parties = this.list();
    const settings = parties.some(isKept)
      ? { ...file, accounts: yield* copyOf(file.accounts), owners: yield* copyOf(file.owners) }
      : file;
    const overlay: Overlay = { settings, next: [], warnings: [] };
    yield* each(parties, (party) => overlay.next.push([party, isKept(party) ? this.merge(party, overlay) : undefined]));
    return overlay;
  }

  private get(party: Party): Changed {
    return {
      limits: this.facts.get(LIMITS_FACT + keyOf(party)) ?? {},
      filed: this.facts.get(FILED_FACT + keyOf(party)),
    };
  }

  private merge(party: Party, { settings, warnings }: Overlay): Changed | undefined {
    const [changed, filed] = [this.get(party), entryOf(settings, party) ?? {}];
    const { limits, overruled } = mergeLimits(changed.filed ?? filed, changed.limits, filed);
    if (overruled.length > 0) {
      const { scope, name } = party;
      warnings.push(
        `${scope} ${name}: the config's new ${overruled.join(', ')} is not in force until a reload, as it was also changed at run time`,
      );
    }
    if (isDeepStrictEqual(limits, JSON.parse(JSON.stringify(filed)))) return undefined;
    (settings[ENTRIES[party.scope]] as Map<string, Limits>).set(party.name, limits);
    return { limits, filed };
  }
}

/** The settings with one party's limits replaced. */
export function* withLimits(settings: RiskSettings, party: Party, limits: Limits): Work<RiskSettings> {
  const entries = ENTRIES[party.scope];
  return { ...settings, [entries]: (yield* copyOf<object>(settings[entries])).set(party.name, limits) };
}

function* copyOf<Entry>(entries: Map<string, Entry>): Work<Map<string, Entry>> {
  const copy = new Map<string, Entry>();
  yield* each(entries, ([name, entry]) => copy.set(name, entry));
  return copy;
}

function entryOf(settings: RiskSettings, { scope, name }: Party): Limits | undefined {
  return settings[ENTRIES[scope]].get(name);
}

function keyOf({ scope, name }: Party): string {
  return `${scope}/${name}`;
}

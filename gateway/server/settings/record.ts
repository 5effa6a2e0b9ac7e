// The settings in force are kept in the facts too, so that each change has an old value, also across a restart.
import type { RunningConfig } from '../../config/load.js';
import type { EngineState } from '../../engine/state.js';
import type { Facts } from '../../facts/facts.js';
import type { Work } from '../../platform/work.js';
import { type AccountSettings, changedNames, type RiskSettings } from '../../risk/settings.js';
import { type Change, changesBetween, changeText } from './changes.js';

export type Scope = 'account' | 'owner' | 'login' | 'product' | 'gateway';

/** How one entry's settings differ from those on record. */
export interface Difference {
  scope: Scope;
  name: string;
  /** Absent if the entry is gone. */
  value: object | undefined;
  changes: Change[];
}

export function differenceOf(facts: Facts, scope: Scope, name: string, given?: object): Difference | undefined {
  const value = scope === 'account' && given ? { ...given, owner: (given as AccountSettings).owner ?? name } : given;
  const recorded = facts.textOf(keyOf(scope, name));
  if (recorded === JSON.stringify(value)) return undefined;
  // An owner without an entry is there all the same, with no limits.
  const absent = scope === 'owner' ? {} : undefined;
  const changes = changesBetween(recorded === undefined ? absent : JSON.parse(recorded), value ?? absent);
  return { scope, name, value, changes };
}

/** Given the settings that are on record, it passes over the entries that are the same objects. */
export function* findDifferences(
  facts: Facts,
  config: RunningConfig,
  settings: RiskSettings,
  recorded?: RiskSettings,
): Work<Difference[]> {
  const logins = Object.entries(config.logins).map(
    ([name, login]) => [name, { ...login, tokenSha256: undefined }] as const,
  );
  const scopes: [Scope, Map<string, object>, Map<string, object>?][] = [
    ['gateway', new Map([['', ownSettingsOf(config)]])],
    ['product', new Map(config.products.map((product) => [product.code, product]))],
    ['login', new Map(logins)],
    ['owner', settings.owners, recorded?.owners],
    ['account', settings.accounts, recorded?.accounts],
  ];
  const differences: Difference[] = [];
  for (const [scope, entries, before] of scopes) {
    const stored = (): string[] => facts.keys(keyOf(scope, '')).map((key) => key.slice(keyOf(scope, '').length));
    for (const name of before ? yield* changedNames(before, entries) : new Set([...entries.keys(), ...stored()])) {
      const difference = differenceOf(facts, scope, name, entries.get(name));
      if (difference) differences.push(difference);
      yield;
    }
  }
  return differences;
}

/** A data directory that is new, or of an earlier release, has no old values. */
export function hasRecord(facts: Facts): boolean {
  return facts.textOf(keyOf('gateway', '')) !== undefined;
}

export function record(facts: Facts, { scope, name, value }: Difference): void {
  facts.set(keyOf(scope, name), value);
}

/** Records them, with a note of each for the audit trail. */
export function* journalFromFile(engine: EngineState, differences: readonly Difference[], by: string): Work {
  for (const difference of differences) {
    const { scope, name, changes } = difference;
    const subject = scope === 'gateway' ? {} : { [scope]: name };
    record(engine.ledger.facts, difference);
    if (changes.length > 0) engine.note({ action: 'setLimits', by, ...subject, via: 'file', changes });
    yield;
  }
}

export function lineOf({ scope, name }: Difference, change: Change): string {
  return scope === 'gateway' ? changeText(change) : `${scope} ${name}: ${changeText(change)}`;
}

function ownSettingsOf({
  feed,
  globexChecks,
  calendar,
  references,
  positions,
  definitions,
  logLevel,
}: RunningConfig): object {
  const files = { references, positions, definitions };
  return { feed: { staleAfterMs: feed.staleAfterMs }, globexChecks, calendar, ...files, logLevel };
}

function keyOf(scope: Scope, name: string): string {
  return `${scope}Settings/${name}`;
}

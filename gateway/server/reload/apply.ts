import type { RunningConfig } from '../../config/load.js';
import { fileWarnings } from '../../engine/file-warnings.js';
import { type LoadPlan, planLoad } from '../../engine/loading.js';
import { listRows } from '../../platform/list-rows.js';
import type { Work } from '../../platform/work.js';
import type { RiskSettings } from '../../risk/settings.js';
import type { ChangeResult } from '../../wire/admin-api.js';
import type { Gateway } from '../gateway.js';
import { ChangeList } from '../settings/change-list.js';
import { findDifferences, journalFromFile } from '../settings/record.js';
import { changeWarnings } from '../settings/warnings.js';
import { listFileChanges, notePositions } from './file-changes.js';
import type { Reading } from './messages.js';
import type { ReloadRequest } from './request.js';

interface Options extends ReloadRequest {
  dropsAsOf: RiskSettings;
  onConfig?: (config: RunningConfig) => void;
}

/** Checks all of it, journals each change, and only then lets any take effect. An InputError means that none has. */
export function* applyReading(gateway: Gateway, { config, inputs }: Reading, options: Options): Work<ChangeResult> {
  const { engine } = gateway;
  const { by, only, dryRun, dropsAsOf, onConfig } = options;
  const plan = yield* planLoad(engine, inputs, { dropsAsOf, isDryRun: dryRun });
  const differences = config ? yield* findDifferences(engine.ledger.facts, config, plan.settings, engine.settings) : [];
  const cautions = yield* changeWarnings(engine, differences);
  const list = new ChangeList();
  if (config) listNewTokens(gateway.config, config, list);
  yield* list.addDifferences(differences);
  const positions = plan.positions ? yield* engine.startOfDay.changesOf(plan.positions) : [];
  yield* listFileChanges(engine, inputs, positions, list);
  if (dryRun)
    return resultOf(options, plan, list, [
      ...cautions,
      ...(yield* fileWarnings(engine.market, engine.startOfDay, inputs)),
    ]);

  const { logins } = gateway.config;
  yield* journalFromFile(engine, differences, by);
  yield* notePositions(engine, positions, by);
  yield* engine.carryOut(plan, () => {
    engine.note({ action: 'reload', by, only, dropped: droppedBy(plan), ...list.summary });
    if (config) gateway.adopt(config);
    if (config) onConfig?.(config);
  });
  yield* gateway.sessions.tellAccounts(logins);
  const warnings = [...cautions, ...engine.warnings];
  for (const warning of warnings) gateway.log.warn(warning);
  return resultOf(options, plan, list, [...warnings, ...engine.market.differences().map(({ text }) => text)]);
}

/** The hashes themselves are never journalled. */
function listNewTokens(before: RunningConfig, after: RunningConfig, list: ChangeList): void {
  for (const [name, { tokenSha256 }] of Object.entries(after.logins)) {
    const isNew = Object.hasOwn(before.logins, name) && before.logins[name].tokenSha256 !== tokenSha256;
    if (isNew) list.add(() => `login ${name}: a new token, which closes its connections`);
  }
}

function droppedBy({ dropped }: LoadPlan): string[] {
  return dropped.map(({ scope, name }) => `${scope} ${name}`);
}

function resultOf({ only, dryRun }: Options, plan: LoadPlan, list: ChangeList, warnings: string[]): ChangeResult {
  const { changes, changeCount } = list;
  const [dropped, what] = [listRows(droppedBy(plan)), only ? ` ${only.join(' and ')}` : ''];
  const count = `${changeCount === 0 ? 'no' : changeCount} ${changeCount === 1 ? 'change' : 'changes'}`;
  const sentences = [
    dryRun ? `Dry run: reloading${what} would make ${count}.` : `Reloaded${what}.`,
    dropped && `The file ${dryRun ? 'would replace' : 'replaces'} the run-time limits of ${dropped}.`,
    ...warnings.map((text) => `Warning: ${text}.`),
  ];
  return { result: sentences.filter(Boolean).join(' '), changes, changeCount, warnings };
}

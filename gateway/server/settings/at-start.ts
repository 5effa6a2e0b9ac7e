import type { RunningConfig } from '../../config/load.js';
import { inconsistencies } from '../../config/risk.js';
import type { EngineState } from '../../engine/state.js';
import { finish } from '../../platform/work.js';
import { ChangeList } from './change-list.js';
import { findDifferences, hasRecord, journalFromFile, record } from './record.js';
import { changeWarnings } from './warnings.js';

/** Journals what was changed in the config while the gateway was stopped, and returns any warnings. */
export function recordAtStart(engine: EngineState, config: RunningConfig): string[] {
  const { facts } = engine.ledger;
  const differences = finish(findDifferences(facts, config, engine.tables.settings));
  if (!hasRecord(facts)) {
    for (const difference of differences) record(facts, difference);
    return [];
  }
  const list = new ChangeList();
  finish(list.addDifferences(differences));
  finish(journalFromFile(engine, differences, 'restart'));
  if (list.changeCount > 0) engine.note({ action: 'configChanged', by: 'restart', ...list.summary });
  // The file has passed this check by itself, but not together with the limits that were changed at run time.
  const clashes = [...inconsistencies(engine.tables.settings, config.products)].filter(
    ({ path }) => path[0] === 'accounts',
  );
  return [
    ...finish(changeWarnings(engine, differences)),
    ...clashes.map(
      ({ path, message }) => `${path.join('.')}, with the limits that were changed at run time: ${message}`,
    ),
  ];
}

import type { RunningConfig } from '../../config/load.js';
import type { EngineState } from '../../engine/state.js';
import { finish } from '../../platform/work.js';
import { ChangeList } from './change-list.js';
import { findDifferences, hasRecord, journalFromFile, record } from './record.js';
import { strandedHoldings } from './stranded.js';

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
  return finish(strandedHoldings(engine, differences));
}

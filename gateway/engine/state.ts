import type { CompiledCore } from '../bridge/compiled-core.js';
import type { Note } from '../facts/history.js';
import type { Market } from '../market/market.js';
import type { Ledger } from '../risk/ledger.js';
import type { RiskTables } from '../risk/risk-tables.js';
import type { Conditions } from './conditions.js';

/** What the engine's parts share. */
export interface EngineState {
  readonly core: CompiledCore;
  readonly conditions: Conditions;
  readonly ledger: Ledger;
  readonly market: Market;
  readonly tables: RiskTables;
  note(note: Note): void;
}

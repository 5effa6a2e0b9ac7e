// What the config and its files give the engine, and the checks that come before any of it is taken.
import type { DefinitionEvent, ReferenceRow } from '../market/events.js';
import type { GlobexChecks } from '../market/state.js';
import type { Work } from '../platform/work.js';
import type { RiskSettings } from '../risk/settings.js';
import type { CalendarOverrides } from '../rulebook/calendar.js';
import type { ChangedLimits, Overlay, Party } from './changed-limits.js';
import { checkPositions, type PositionRow } from './position-rows.js';
import type { PositionsPlan, StartOfDay } from './start-of-day.js';
import type { EngineState } from './state.js';

/** All that can be loaded again while the gateway runs. Whatever is left out stays as it is. */
export interface Loadable {
  risk?: RiskSettings;
  references?: readonly ReferenceRow[];
  positions?: readonly PositionRow[];
  calendar?: CalendarOverrides;
  globexChecks?: GlobexChecks;
  /** `null` if the config names no such file. */
  definitions?: readonly DefinitionEvent[] | null;
  /** What reading the files gave rise to. */
  warnings?: readonly string[];
}

/** Inputs that have passed every check. */
export interface LoadPlan extends Overlay {
  inputs: Loadable;
  /** Whose run-time limits give way to the file's. */
  dropped: readonly Party[];
  positions: PositionsPlan | undefined;
}

export interface LoadOptions {
  /** Run-time limits are dropped if they were in force under these settings. One that was set since then is kept. */
  dropsAsOf?: RiskSettings;
  /** Not even a strike in the positions file is listed. */
  isDryRun?: boolean;
}

type Engine = EngineState & { readonly changedLimits: ChangedLimits; readonly startOfDay: StartOfDay };

/** Throws an InputError if any of the inputs cannot be taken. */
export function* planLoad(engine: Engine, inputs: Loadable, { dropsAsOf, isDryRun }: LoadOptions): Work<LoadPlan> {
  const { market, tables, changedLimits, startOfDay } = engine;
  const { risk, references = [], positions, calendar = market.state.calendar.overrides } = inputs;
  const dropped = risk && dropsAsOf ? changedLimits.unchangedBetween(dropsAsOf, tables.settings) : [];
  const overlay = risk
    ? yield* changedLimits.over(risk, dropped)
    : { settings: tables.settings, next: [], warnings: [] };
  const { settings } = overlay;
  yield* tables.checkRoom(settings);
  const day = market.checkReferences(references, calendar);
  if (positions) yield* checkPositions(engine, positions, { day, settings, isDryRun });
  return { ...overlay, inputs, dropped, positions: positions && (yield* startOfDay.plan(positions, day, settings)) };
}

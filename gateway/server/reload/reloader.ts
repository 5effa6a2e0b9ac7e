import { isDeepStrictEqual } from 'node:util';
import type { RunningConfig } from '../../config/load.js';
import { InputError } from '../../platform/input-error.js';
import type { RiskSettings } from '../../risk/settings.js';
import { dateOfDay } from '../../units/days.js';
import type { ChangeResult } from '../../wire/admin-api.js';
import type { Gateway } from '../gateway.js';
import type { Slicer } from '../slicer.js';
import { applyReading } from './apply.js';
import type { Job } from './messages.js';
import type { Reader } from './reader.js';
import type { ReloadableFile, ReloadRequest } from './request.js';

const NEED_RESTART = [
  'listen',
  'dataDir',
  'durability',
  'journal',
  'venue',
  'products',
  'capacity',
  'polling',
] as const;
/** A references file may hold years of rows, of which none older than this can matter. */
const REFERENCE_DAYS_BACK = 14;

export interface ReloaderParts {
  gateway: Gateway;
  slicer: Slicer;
  reader: Pick<Reader, 'read' | 'markApplied'>;
  configPath: string;
  /** Hears of a new config in the instant that it takes effect. */
  onConfig: (config: RunningConfig) => void;
}

/** Has the config and its files read, and then all of it applied or none. Reloads take turns. */
export class Reloader {
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly parts: ReloaderParts) {}

  reload(request: ReloadRequest): Promise<ChangeResult> {
    // Reading can take seconds, and an emergency limit that is set meanwhile must not be undone.
    const dropsAsOf = this.parts.gateway.engine.settings;
    const result = this.last.then(() => this.reloadNow(request, dropsAsOf));
    this.last = result.catch(() => 'its caller is told');
    return result;
  }

  private async reloadNow(request: ReloadRequest, dropsAsOf: RiskSettings): Promise<ChangeResult> {
    const { gateway, slicer, reader } = this.parts;
    const reading = await reader.read(this.jobFor(request.only));
    if (reading.config) checkReloadable(reading.config, gateway.config);
    const onConfig = (config: RunningConfig): void => {
      reader.markApplied();
      this.parts.onConfig(config);
    };
    return slicer.runAlone(applyReading(gateway, reading, { ...request, dropsAsOf, onConfig }));
  }

  private jobFor(only: readonly ReloadableFile[] | undefined): Job {
    const { gateway, configPath } = this.parts;
    const { config } = gateway;
    const referencesSince = dateOfDay(gateway.engine.market.tradeDay - REFERENCE_DAYS_BACK);
    if (only === undefined) return { configPath, referencesSince };
    const unnamed = only.find((file) => config[file] === undefined);
    if (unnamed) throw new InputError(`nothing was reloaded: the config in force names no ${unnamed} file`);
    const paths = Object.fromEntries(only.map((file) => [file, config[file]]));
    return { files: { directory: config.directory, products: config.products, ...paths }, referencesSince };
  }
}

function checkReloadable(config: RunningConfig, running: RunningConfig): void {
  const fixed: string[] = NEED_RESTART.filter((key) => !isDeepStrictEqual(config[key], running[key]));
  if (!isDeepStrictEqual(config.feed.databento, running.feed.databento)) fixed.push('feed.databento');
  if (fixed.length > 0) throw new InputError(`nothing was reloaded: a change to ${fixed.join(', ')} needs a restart`);
  // Most likely the file was read while it was being written.
  if (Object.keys(config.logins).length === 0) throw new InputError('nothing was reloaded: the config has no logins');
}

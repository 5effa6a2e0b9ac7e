import { parseTime } from '../config/time.js';
import { SystemClock } from '../platform/clock.js';
import { type GatewayProcess, startProcess } from '../server/gateway-process.js';
import { InputError } from '../platform/input-error.js';
import { makeLog, untilStopped } from './daemon.js';

export interface ServeOptions {
  config: string;
  clock?: string;
}

export async function serve(options: ServeOptions): Promise<never> {
  const stopped = untilStopped();
  const clock = new SystemClock(options.clock === undefined ? undefined : parseTime(options.clock, '--clock'));
  const starting = startProcess({ configPath: options.config, clock, makeLog });
  process.on('SIGHUP', () => void starting.then(reload, () => 'reported by the await below'));
  const server = await starting;
  await stopped;
  await server.stop();
  // A peer that never answers its close would keep the process alive.
  process.exit(0);
}

async function reload(server: GatewayProcess): Promise<void> {
  const { log } = server.gateway;
  try {
    if (!server.isShut) log.info((await server.reloader.reload({ by: 'SIGHUP' })).result);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    log.error(error.message);
  }
}

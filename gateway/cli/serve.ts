import { parseTime } from '../config/time.js';
import { SystemClock } from '../server/clock.js';
import { startServer } from '../server/server.js';
import { InputError } from '../wire/input-error.js';
import { makeLog, untilStopped } from './daemon.js';

export interface ServeOptions {
  config: string;
  clock?: string;
}

export async function serve(options: ServeOptions): Promise<never> {
  const stopped = untilStopped();
  const clock = new SystemClock(options.clock === undefined ? undefined : parseTime(options.clock, '--clock'));
  const server = await startServer({ configPath: options.config, clock, makeLog });
  const { log } = server.gateway;
  process.on('SIGHUP', () => {
    try {
      if (!server.isShut) log.info(server.reload('SIGHUP'));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      log.error(error.message);
    }
  });
  await stopped;
  await server.stop();
  // A peer that never answers its close would keep the process alive.
  process.exit(0);
}

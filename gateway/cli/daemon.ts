import { destination, type Logger, pino, stdTimeFunctions } from 'pino';

/** JSON lines on standard output. */
export function makeLog(level: string): Logger {
  const formatters = { level: (label: string) => ({ level: label }) };
  const output = destination({ dest: 1, sync: true });
  // A full disk under the log must not stop the gateway, which reports the state of its own disk by other means.
  output.on('error', () => (log.level = 'silent'));
  const log = pino({ level, formatters, timestamp: stdTimeFunctions.isoTime }, output);
  return log;
}

/** Resolves at the first SIGTERM or SIGINT. Later ones are ignored, as shutting down is quick. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve());
  });
}

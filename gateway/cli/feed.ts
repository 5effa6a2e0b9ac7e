import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { FeedLink } from '../client/feed-link.js';
import { settingsOf } from '../client/options.js';
import { Recording } from '../market-data/recording.js';
import type { VendorEvent } from '../market/events.js';
import { InputError } from '../platform/input-error.js';
import { endpointOf, ExitCode, exitWith, type RemoteOptions } from './operator/remote.js';
import { figure, print, printable } from './operator/terminal.js';
import { StreamOutput } from './stream-output.js';

export interface FeedOptions extends RemoteOptions {
  speed: string;
}

const CONFIRM_WITHIN_MS = 30_000;
const LONGEST_SLEEP_MS = 200;
const MOST_REASONS = 10;
const NOT_CONFIGURED = /is not a (listed instrument|contract of a known product)$/;

/** Plays DBN files into a running gateway, with the gaps between their records divided by the speed. */
export async function feed(paths: string[], options: FeedOptions): Promise<void> {
  const speed = options.speed === 'max' ? Infinity : Number(options.speed.replace(/x$/, ''));
  if (!(speed > 0)) exitWith(ExitCode.Usage, `--speed must be a number above 0, or max, not "${options.speed}"`);
  const link = await connect(options);
  const tally = new Tally();
  link.on('refused', (event, reason) => tally.refuse(event, reason));
  const recording = new Recording(paths, undefined);
  const output = new StreamOutput('playing');
  let start: { recordMs: number; clockMs: number } | undefined;
  try {
    for await (const batch of recording.batches()) {
      for (const { atMs, event } of batch) {
        if (tally.skips(event)) continue;
        // Definitions and other state may be dated hours before the first price.
        if (event.type === 'quote' || event.type === 'trade') start ??= { recordMs: atMs, clockMs: performance.now() };
        const dueMs = start ? start.clockMs + (atMs - start.recordMs) / speed : 0;
        while (dueMs - performance.now() >= 1) await sleep(Math.min(dueMs - performance.now(), LONGEST_SLEEP_MS));
        link.send(event);
        if (output.isDue) await output.flush(recording.progress.bytesRead / recording.progress.size);
      }
      await drain(link);
    }
  } finally {
    link.close();
    await output.flush();
  }
  tally.report(options, recording.warnings);
}

async function connect(options: FeedOptions): Promise<FeedLink<VendorEvent>> {
  const settings = settingsOf({ ...(await endpointOf(options, 'orders')), reconnect: false }, 'feed');
  const link = new FeedLink<VendorEvent>({
    ...settings,
    heartbeatMs: 100,
    isAlive: () => true,
    toWire: (event) => event,
  });
  link.on('connection', (change) => {
    if (change.state === 'connected' || change.error === undefined) return;
    exitWith(change.error.code === 'UNAUTHORIZED' ? ExitCode.Refused : ExitCode.Unreachable, change.error.message);
  });
  await once(link, 'connection');
  return link;
}

async function drain(link: FeedLink<VendorEvent>): Promise<void> {
  if (!(await link.drained(CONFIRM_WITHIN_MS)))
    exitWith(ExitCode.Unreachable, 'the gateway does not confirm what it is sent');
}

/** What became of the events. */
class Tally {
  private readonly counts = { accepted: 0, skipped: 0, refused: 0 };
  private readonly reasons = new Map<string, number>();
  private readonly foreign = new Set<string>();

  /** A strike may be listed later, so only another product's contracts are given up on. */
  skips({ symbol }: VendorEvent): boolean {
    const isForeign = this.foreign.has(symbol);
    this.counts[isForeign ? 'skipped' : 'accepted']++;
    return isForeign;
  }

  refuse({ symbol }: VendorEvent, reason: string): void {
    const { counts, reasons } = this;
    counts.accepted--;
    counts[NOT_CONFIGURED.test(reason) ? 'skipped' : 'refused']++;
    if (reason.endsWith('known product')) this.foreign.add(symbol);
    if (!NOT_CONFIGURED.test(reason) && (reasons.has(reason) || reasons.size < MOST_REASONS))
      reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
  }

  report(options: FeedOptions, warnings: string[]): void {
    const { accepted, skipped, refused } = this.counts;
    const reasons = Array.from(this.reasons, ([reason, count]) => `${figure(count)} refused: ${reason}`);
    for (const text of [...warnings, ...reasons]) console.error(`warning: ${printable(text)}`);
    print(options, this.counts, [
      `${figure(accepted)} events accepted, ${figure(skipped)} skipped as not listed, ${figure(refused)} refused.`,
    ]);
    if (accepted === 0)
      throw new InputError(
        "the gateway took nothing: is the product in its config, and its --clock at the file's day?",
      );
  }
}

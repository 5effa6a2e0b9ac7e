import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Work } from '../platform/work.js';

interface Host {
  /** Brings the engine up to the present, or throws if the work must not go on. */
  resume(): void;
  /** The work may have made records. */
  pause(): void;
}

/** Runs long work on the order thread a slice at a time. However many works wait, a turn of the event loop has one. */
export class Slicer {
  private lastTurn: Promise<unknown> = Promise.resolve();
  private lastAlone: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly host: Host,
    private readonly sliceMs = 0.5,
  ) {}

  /** The first slice runs at once. */
  async run<Result>(work: Work<Result>): Promise<Result> {
    for (;;) {
      const step = this.slice(work);
      if (step.done) return step.value;
      await (this.lastTurn = this.lastTurn.then(() => nextTurn()));
    }
  }

  /** For changes of the settings: each starts only when the one before has ended. */
  runAlone<Result>(work: Work<Result>): Promise<Result> {
    const result = this.lastAlone.then(() => this.run(work));
    this.lastAlone = result.catch(() => 'its caller is told');
    return result;
  }

  private slice<Result>(work: Work<Result>): IteratorResult<void, Result> {
    const untilMs = performance.now() + this.sliceMs;
    this.host.resume();
    let step = work.next();
    while (!step.done && performance.now() < untilMs) step = work.next();
    this.host.pause();
    return step;
  }
}

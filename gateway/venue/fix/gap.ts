import type { FixMessage } from './message.js';

const MAX_HELD_MESSAGES = 10_000;
const STALL_MS = 2000;
const GIVE_UP_MS = 10_000;
const MAX_SKIPPED_RANGES = 100;

/** Holds the messages that came ahead of their turn, and says when to ask for those that are missing. */
export class Gap {
  private readonly held = new Map<number, FixMessage>();
  private highest = 0;
  private askedFrom = 0;
  private askedAtMs = -Infinity;
  private movedAtMs = -Infinity;
  private skipped: { first: number; last: number }[] = [];

  isOpenAt(expected: number): boolean {
    return this.highest >= expected;
  }

  /** What does not fit is dropped: a resend request is open-ended, so it comes again. */
  hold(message: FixMessage): void {
    this.highest = Math.max(this.highest, message.sequence);
    if (this.held.size < MAX_HELD_MESSAGES) this.held.set(message.sequence, message);
  }

  take(sequence: number): FixMessage | undefined {
    const message = this.held.get(sequence);
    this.held.delete(sequence);
    return message;
  }

  /** In order. */
  takeBelow(sequence: number): FixMessage[] {
    const messages = [...this.held.values()].filter((message) => message.sequence < sequence);
    for (const message of messages) this.held.delete(message.sequence);
    return messages.sort((a, b) => a.sequence - b.sequence);
  }

  /** True when a gap is new, and again whenever the resending stalls, as the request itself can be lost. */
  shouldAsk(expected: number): boolean {
    if (!this.isOpenAt(expected)) {
      this.askedFrom = 0;
      return false;
    }
    const nowMs = performance.now();
    const isMoving = expected !== this.askedFrom;
    const isDue = this.askedFrom === 0 || (!isMoving && nowMs - this.askedAtMs >= STALL_MS);
    if (isDue || isMoving) this.askedAtMs = nowMs;
    if (isMoving) this.movedAtMs = nowMs;
    this.askedFrom = expected;
    return isDue;
  }

  /** If asking has long been in vain, returns the number to go on from. */
  giveUp(expected: number): number | undefined {
    if (this.askedFrom !== expected || performance.now() - this.movedAtMs < GIVE_UP_MS) return undefined;
    const next = Math.min(this.highest + 1, ...this.held.keys());
    this.skipped = [...this.skipped.slice(1 - MAX_SKIPPED_RANGES), { first: expected, last: next - 1 }];
    return next;
  }

  wasGivenUp(sequence: number): boolean {
    return this.skipped.some(({ first, last }) => sequence >= first && sequence <= last);
  }
}

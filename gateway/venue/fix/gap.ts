import type { FixMessage } from './message.js';

const MAX_HELD_MESSAGES = 10_000;
const STALL_MS = 2000;

/** Holds the messages that came ahead of their turn, and says when to ask for those that are missing. */
export class Gap {
  private readonly held = new Map<number, FixMessage>();
  private highest = 0;
  private askedFrom = 0;
  private askedAtMs = -Infinity;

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
    this.askedFrom = expected;
    return isDue;
  }
}

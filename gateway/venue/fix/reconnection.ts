import { Backoff } from '../../platform/backoff.js';
import type { FixMessage } from './message.js';
import { Tag } from './protocol.js';
import type { Session } from './session.js';

/** SessionStatus: a new password refused, an invalid name or password, a locked account, and an expired password. */
const PASSWORD_STATUSES = ['3', '5', '6', '8'];
const ABOUT_PASSWORD = /passw|pwd|credential|authenticat|authori[sz]|\block|denied|invalid (user|log)|unknown user/i;
const PASSING = /seq|already|duplicate|in use|time|hours|schedule|maintenance|unavailable|not available/i;

/** How long to wait before the next attempt. Brokers count logons, and lock an account after a few bad passwords. */
export class Reconnection {
  private readonly unreachable = new Backoff(100, 3000);
  private readonly dropped = new Backoff(100, 30_000);
  private readonly unanswered = new Backoff(2000, 60_000, 4);
  private hasBeenAccepted = false;
  private readonly refused = new Backoff(60_000, 3_600_000, 4);

  constructor(private readonly hasPassword: boolean) {}

  after(session: Session): { waitMs: number; isPasswordRefused: boolean } {
    if (session.hasLasted) for (const backoff of [this.dropped, this.refused]) backoff.reset();
    if (!session.hasSentLogon) return { waitMs: this.unreachable.nextMs(), isPasswordRefused: false };
    this.unreachable.reset();
    const { farewell, hasLasted, wasAccepted } = session;
    this.hasBeenAccepted ||= wasAccepted;
    // Some brokers hang up on a wrong password without a word.
    if (this.hasPassword && !this.hasBeenAccepted && farewell === undefined)
      return { waitMs: this.unanswered.nextMs(), isPasswordRefused: false };
    const isPasswordRefused = farewell !== undefined && !hasLasted && this.blamesPassword(farewell, wasAccepted);
    return { waitMs: (isPasswordRefused ? this.refused : this.dropped).nextMs(), isPasswordRefused };
  }

  /** A refusal that gives no passing reason may be of the password, if there is one. */
  private blamesPassword(farewell: FixMessage, wasAccepted: boolean): boolean {
    const { text = '' } = farewell;
    if (ABOUT_PASSWORD.test(text) || PASSWORD_STATUSES.includes(farewell.get(Tag.SessionStatus) ?? '')) return true;
    return this.hasPassword && !wasAccepted && !PASSING.test(text);
  }
}

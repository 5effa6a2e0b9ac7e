import { MAX_FRAME_BYTES, MAX_REQUESTS_PER_FRAME } from '../wire/codes.js';
import { TickgateError } from './error.js';
import type { Request } from './requests.js';
import type { Verdict } from './types.js';

export interface Pending {
  /** Zero until it is first sent. */
  id: number;
  request: Request;
  /** On the monotonic clock. A cancel is never too late. */
  deadlineMs: number;
  resolve(verdict: Verdict): void;
  reject(error: TickgateError): void;
}

/** An order with every field at its longest takes 53 bytes. */
const MAX_REQUEST_BYTES = 64;
const BATCH = Math.min(MAX_REQUESTS_PER_FRAME, MAX_FRAME_BYTES / MAX_REQUEST_BYTES);
/** More would only wait in socket buffers, where it can no longer be held back for being stale. */
const MAX_UNANSWERED = 2 * BATCH;

/** Every request from the call that makes it to its verdict. */
export class Outbox {
  private waiting: Pending[] = [];
  private readonly unanswered = new Map<number, Pending>();
  private lastId = 0;

  constructor(private readonly maxDelayMs: number) {}

  get size(): number {
    return this.waiting.length + this.unanswered.size;
  }

  /** When the first request that is still waiting goes stale. */
  get nextDeadlineMs(): number | undefined {
    return this.waiting.find(({ deadlineMs }) => deadlineMs < Infinity)?.deadlineMs;
  }

  add(request: Request, nowMs: number): Promise<Verdict> {
    const addsRisk = request.action === 'newOrder' || request.action === 'replace';
    const deadlineMs = addsRisk ? nowMs + this.maxDelayMs : Infinity;
    return new Promise((resolve, reject) => this.waiting.push({ id: 0, request, deadlineMs, resolve, reject }));
  }

  /** The next frame's requests, which from now on count as sent. */
  takeBatch(): Pending[] {
    const batch = this.waiting.splice(0, Math.min(BATCH, MAX_UNANSWERED - this.unanswered.size));
    for (const pending of batch) {
      pending.id ||= ++this.lastId;
      this.unanswered.set(pending.id, pending);
    }
    return batch;
  }

  takeAnswered(id: number): Pending | undefined {
    const pending = this.unanswered.get(id);
    this.unanswered.delete(id);
    return pending;
  }

  dropStale(nowMs: number): void {
    if ((this.nextDeadlineMs ?? Infinity) > nowMs) return;
    const error = new TickgateError(
      'NOT_SENT',
      `not sent: it could not reach the gateway within ${this.maxDelayMs} ms`,
    );
    for (const pending of this.waiting) if (pending.deadlineMs <= nowMs) pending.reject(error);
    this.waiting = this.waiting.filter(({ deadlineMs }) => deadlineMs > nowMs);
  }

  /** A new connection says how far the gateway got. Anything later was lost on the way, and goes again. */
  resumeFrom(lastRequestId: number): void {
    const lost = [...this.unanswered.values()].filter(({ id }) => id > lastRequestId);
    for (const { id } of lost) this.unanswered.delete(id);
    this.waiting = [...lost, ...this.waiting];
    this.lastId = Math.max(this.lastId, lastRequestId);
  }

  /** Gives up on the requests up to an id, whose verdicts can no longer come. */
  abandonSent(lastId: number, why: string): void {
    for (const pending of this.unanswered.values()) {
      if (pending.id > lastId) continue;
      this.unanswered.delete(pending.id);
      const message = `request ${pending.id} was sent and has no verdict: ${why}`;
      pending.reject(new TickgateError('OUTCOME_UNKNOWN', message, pending.id));
    }
  }

  abandonAll(why: string): void {
    this.abandonSent(Infinity, why);
    for (const pending of this.waiting.splice(0)) pending.reject(new TickgateError('NOT_SENT', `not sent: ${why}`));
  }
}

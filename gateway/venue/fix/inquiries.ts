import type { Instruction } from '../../engine/instruction.js';
import { Backoff } from '../../platform/backoff.js';
import type { VenueHost } from '../link.js';
import { nameOf, type OrderKey, type RequestKey } from './client-order-id.js';
import type { FixSettings } from './settings.js';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
/** A broker that says nothing for this long, this many times, is taken not to answer status requests. */
const LEAST_PATIENCE_MS = 10_000;
const MOST_SILENCES = 3;
/** By then a broker has expired its own day orders. */
const AFTER_EXPIRY_MS = 120_000;

interface Inquiry {
  readonly key: OrderKey;
  /** Of an order that has ended here, which the ledger can no longer describe. It is asked about once. */
  readonly ended?: Instruction;
  readonly backoff: Backoff;
  silences: number;
  /** When it is next to be sent or, once it has been, when it counts as unanswered. */
  dueMs: number;
  /** Of the latest request: the revision that it named, and its sequence number. */
  revision: number;
  sequence: number;
}

/** Sends status requests no faster than the broker answers them, and again when it refuses. */
export class Inquiries {
  /** By order. Each is in one of the three sets, of which the first is in the order of sending. */
  private readonly all = new Map<string, Inquiry>();
  private readonly ready = new Set<Inquiry>();
  private readonly outstanding = new Set<Inquiry>();
  private readonly resting = new Set<Inquiry>();
  private nextDueMs = Infinity;
  private pausedUntilMs = -Infinity;

  /** `write` returns the request's sequence number. */
  constructor(
    private readonly settings: Pick<FixSettings, 'maxStatusRequests' | 'statusTimeoutMs'>,
    private readonly host: Pick<VenueHost, 'inquiryAbout'>,
    private readonly write: (inquiry: Instruction) => number,
  ) {}

  /** For the engine's own inquiries, which need an answer from after they were made. */
  ask(instruction: Instruction): void {
    const inquiry = this.inquiryFor(instruction);
    const isFree = this.ready.size === 0 && this.hasRoom();
    if (isFree || this.outstanding.has(inquiry)) this.send(inquiry, instruction);
    else if (!this.resting.has(inquiry)) this.move(inquiry, this.ready);
  }

  /** For a report that could not be read. If that was itself the answer, asking again must wait. */
  askAbout(key: OrderKey): void {
    if (this.all.has(nameOf(key))) this.retry(key);
    else this.move(this.inquiryFor(key), this.ready);
  }

  /** The gateway has let go of the order by its own clock. Unless the broker soon says the same, it is asked. */
  confirmExpiry(ended: Instruction): void {
    this.close(ended);
    this.rest(this.inquiryFor(ended, ended), AFTER_EXPIRY_MS);
  }

  isOutstanding(key: OrderKey): boolean {
    const inquiry = this.all.get(nameOf(key));
    return inquiry !== undefined && this.outstanding.has(inquiry);
  }

  /** Whether a later request about the order has been sent than the one with this number. */
  isSuperseded(key: OrderKey, sequence: number): boolean {
    return sequence < (this.all.get(nameOf(key))?.sequence ?? 0);
  }

  /** The broker does not know this ClOrdID. Returns whether it may yet know the order by another. */
  tryNextId(denied: RequestKey): boolean {
    const inquiry = this.all.get(nameOf(denied));
    if (inquiry !== undefined && this.outstanding.has(inquiry) && denied.revision < inquiry.revision) return true;
    const order = this.host.inquiryAbout(denied);
    if (order === undefined || denied.revision >= order.priorRevision) return false;
    const confirmedRevision = Math.max(denied.revision + 1, order.confirmedRevision);
    this.send(this.inquiryFor(denied), { ...order, confirmedRevision });
    return true;
  }

  /** The order is settled, one way or the other. */
  close(key: OrderKey): void {
    const inquiry = this.all.size > 0 ? this.all.get(nameOf(key)) : undefined;
    if (inquiry === undefined) return;
    this.move(inquiry, undefined);
    this.all.delete(nameOf(key));
  }

  /** The answer settled nothing. */
  retry(key: OrderKey): void {
    const inquiry = this.all.get(nameOf(key));
    if (inquiry === undefined || !this.outstanding.has(inquiry)) return;
    if (inquiry.ended) this.close(key);
    else this.rest(inquiry, inquiry.backoff.nextMs());
  }

  /** The broker may be refusing because it is asked too much, so every request waits a while. */
  refused(key: OrderKey): void {
    this.pausedUntilMs = performance.now() + FIRST_RETRY_MS;
    this.retry(key);
  }

  /** The engine asks afresh about every working order when a link returns. */
  forgetWorking(): void {
    for (const inquiry of this.all.values()) {
      if (!inquiry.ended) this.close(inquiry.key);
      else if (this.outstanding.has(inquiry)) this.move(inquiry, this.ready);
    }
  }

  /** Call often while the link is up. */
  sendDue(): void {
    if (this.all.size === 0) return;
    if (performance.now() >= this.nextDueMs) this.wake(performance.now());
    for (const inquiry of this.ready) {
      if (!this.hasRoom()) return;
      const instruction = inquiry.ended ?? this.host.inquiryAbout(inquiry.key);
      if (instruction === undefined) this.close(inquiry.key);
      else this.send(inquiry, instruction);
    }
  }

  private hasRoom(): boolean {
    return this.outstanding.size < this.settings.maxStatusRequests && performance.now() >= this.pausedUntilMs;
  }

  private wake(nowMs: number): void {
    this.nextDueMs = Infinity;
    for (const inquiry of [...this.resting, ...this.outstanding]) {
      if (inquiry.dueMs > nowMs) this.nextDueMs = Math.min(this.nextDueMs, inquiry.dueMs);
      else if (this.resting.has(inquiry)) this.move(inquiry, this.ready);
      else if (++inquiry.silences < MOST_SILENCES) this.retry(inquiry.key);
      else this.close(inquiry.key);
    }
    // Looking through them all is not worth doing at every turn.
    this.nextDueMs = Math.max(this.nextDueMs, nowMs + FIRST_RETRY_MS / 10);
  }

  private inquiryFor({ loginId, orderId }: OrderKey, ended?: Instruction): Inquiry {
    const key = { loginId, orderId };
    if (!ended && this.all.get(nameOf(key))?.ended) this.close(key);
    const backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
    const inquiry = this.all.get(nameOf(key)) ?? {
      key,
      ended,
      backoff,
      silences: 0,
      dueMs: 0,
      revision: 0,
      sequence: 0,
    };
    this.all.set(nameOf(key), inquiry);
    return inquiry;
  }

  private send(inquiry: Inquiry, instruction: Instruction): void {
    inquiry.revision = instruction.confirmedRevision;
    inquiry.sequence = this.write(instruction);
    this.move(inquiry, this.outstanding);
    this.wait(inquiry, Math.max(LEAST_PATIENCE_MS, this.settings.statusTimeoutMs));
  }

  private rest(inquiry: Inquiry, waitMs: number): void {
    this.move(inquiry, this.resting);
    this.wait(inquiry, waitMs);
  }

  private wait(inquiry: Inquiry, waitMs: number): void {
    inquiry.dueMs = performance.now() + waitMs;
    this.nextDueMs = Math.min(this.nextDueMs, inquiry.dueMs);
  }

  private move(inquiry: Inquiry, to: Set<Inquiry> | undefined): void {
    for (const set of [this.ready, this.outstanding, this.resting]) if (set !== to) set.delete(inquiry);
    to?.add(inquiry);
  }
}

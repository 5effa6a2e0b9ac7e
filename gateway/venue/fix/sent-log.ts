import type { Instruction } from '../../engine/instruction.js';
import type { Action } from '../../wire/codes.js';
import type { OrderKey, RequestKey } from './client-order-id.js';

export const SENT_LOG_CAPACITY = 65_536;
const MASK = SENT_LOG_CAPACITY - 1;

export interface SentRequest extends RequestKey {
  readonly action: Action;
}

/** What the latest sequence numbers carried, since rejects and resend requests name a message only by its number. */
export class SentLog {
  private readonly sequences = new Int32Array(SENT_LOG_CAPACITY);
  private readonly actions = new Uint8Array(SENT_LOG_CAPACITY);
  private readonly loginIds = new Uint16Array(SENT_LOG_CAPACITY);
  private readonly orderIds = new Float64Array(SENT_LOG_CAPACITY);
  private readonly revisions = new Int32Array(SENT_LOG_CAPACITY);
  private latest = 0;

  record(sequence: number, instruction: Instruction, revision: number): void {
    const slot = sequence & MASK;
    this.sequences[slot] = this.latest = sequence;
    this.actions[slot] = instruction.action;
    this.loginIds[slot] = instruction.loginId;
    this.orderIds[slot] = instruction.orderId;
    this.revisions[slot] = revision;
  }

  clear(): void {
    this.sequences.fill(0);
    this.latest = 0;
  }

  at(sequence: number): SentRequest | undefined {
    const slot = sequence & MASK;
    if (sequence === 0 || this.sequences[slot] !== sequence) return undefined;
    return {
      action: this.actions[slot],
      loginId: this.loginIds[slot],
      orderId: this.orderIds[slot],
      revision: this.revisions[slot],
    };
  }

  between(first: number, last: number): SentRequest[] {
    return this.select(first, last, () => true);
  }

  /** Oldest first. It reads the whole log, so it is for reports that leave out what they should say. */
  about({ loginId, orderId }: OrderKey): SentRequest[] {
    return this.select(1, this.latest, (slot) => this.orderIds[slot] === orderId && this.loginIds[slot] === loginId);
  }

  private select(first: number, last: number, matches: (slot: number) => boolean): SentRequest[] {
    const found: SentRequest[] = [];
    const end = Math.min(last, this.latest);
    for (let sequence = Math.max(first, this.latest - MASK); sequence <= end; sequence++) {
      const request = matches(sequence & MASK) ? this.at(sequence) : undefined;
      if (request !== undefined) found.push(request);
    }
    return found;
  }
}

import { nameOf, type OrderKey } from './client-order-id.js';

const HOLD_MS = 500;

interface Held {
  readonly order: string;
  readonly sequence: number;
  readonly dueMs: number;
  readonly deliver: () => void;
}

/**
 * Lets a spread's own report overtake those of its legs, so that the router hears of the trade under the broker's id
 * for it. The engine books it once in any order.
 */
export class HeldLegs {
  private held: Held[] = [];

  /** Of the first message that has not taken effect. */
  get firstSequence(): number {
    return this.held.at(0)?.sequence ?? Infinity;
  }

  hold(order: OrderKey, sequence: number, deliver: () => void): void {
    this.held.push({ order: nameOf(order), sequence, dueMs: performance.now() + HOLD_MS, deliver });
  }

  releaseOf(order: OrderKey): void {
    if (this.held.length > 0) this.release((each) => each.order === nameOf(order));
  }

  releaseDue(untilMs?: number): void {
    if (this.held.length === 0) return;
    const limitMs = untilMs ?? performance.now();
    if (this.held[0].dueMs <= limitMs) this.release(({ dueMs }) => dueMs <= limitMs);
  }

  private release(isFree: (held: Held) => boolean): void {
    const free = this.held.filter(isFree);
    this.held = this.held.filter((each) => !isFree(each));
    for (const { deliver } of free) deliver();
  }
}

export const HEARTBEAT_MS = 2000;

const MISSED_BEATS = 3;

/** Finds a dead peer. It counts beats, not time, so that a stall of our own is not blamed on the peer. */
export class Heartbeat {
  private missed = 0;

  heard(): void {
    this.missed = 0;
  }

  /** Call before each ping. */
  isDead(): boolean {
    return this.missed++ >= MISSED_BEATS;
  }
}

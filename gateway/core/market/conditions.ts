/** What holds for every order at this moment. TypeScript writes it. */
@unmanaged
export class Conditions {
  nowMs: f64;
  /** A monotonic time, which durations are measured by. */
  elapsedMs: f64;
  /** By that time, the last instant at which the feed counts as live. */
  feedLiveUntilMs: f64;
  /** When the next session opens: between sessions, and for BTIC also once its hours have ended. Otherwise NaN. */
  opensAtMs: f64;
  bticOpensAtMs: f64;
  /** The trading day that an order entered now belongs to. */
  tradeDay: i32;
  /** The day whose index close prices a BTIC trade made now. */
  bticPricingDay: i32;
  /** Instruments' ids run from 1 to this. */
  instrumentCount: i32;
  /** The Mode bits that are set on everything. */
  modes: u8;
  venueConnected: bool;
  /** It is connected, and keeping up. */
  venueReady: bool;
  journalReady: bool;
  /** Stops that Globex would refuse are rejected. */
  checksStops: bool;
  /** An open is so near that Globex takes no replace. */
  isNoCancel: bool;
  /** The core sets this when it counts a position in an expired option. Whoever acts on that clears it. */
  holdsExpiredOption: bool;
}

export const conditions = changetype<Conditions>(memory.data(offsetof<Conditions>(), 16));

export function isFeedStale(): bool {
  return conditions.elapsedMs > conditions.feedLiveUntilMs;
}

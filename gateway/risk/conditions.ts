/** What holds for every order at this moment. */
export class Conditions {
  nowMs = -Infinity;
  /** The last instant at which the feed counts as live. */
  feedLiveUntilMs = Infinity;
  /** The venue can be reached, and is keeping up. */
  venueConnected = false;
  venueReady = false;
  journalReady = true;

  get feedStale(): boolean {
    return this.nowMs > this.feedLiveUntilMs;
  }
}

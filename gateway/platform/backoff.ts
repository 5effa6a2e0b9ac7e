/** A connection that ends sooner than this has shown nothing about the next one. */
export const LASTING_MS = 10_000;

/** Waits that grow until they are reset. */
export class Backoff {
  private waitMs: number;

  constructor(
    private readonly firstMs: number,
    private readonly longestMs: number,
    private readonly factor = 2,
  ) {
    this.waitMs = firstMs;
  }

  get isFresh(): boolean {
    return this.waitMs === this.firstMs;
  }

  nextMs(): number {
    const { waitMs } = this;
    this.waitMs = Math.min(this.factor * waitMs, this.longestMs);
    return waitMs;
  }

  reset(): void {
    this.waitMs = this.firstMs;
  }
}

import type { Recorded, Recording } from '../../market-data/recording.js';

/** A recording's events, one at a time. */
export class MarketCursor {
  private readonly batches: AsyncGenerator<Recorded[], undefined>;
  private batch: Recorded[] = [];
  private at = 0;

  constructor(readonly recording: Recording) {
    this.batches = recording.batches();
  }

  /** Nothing when the batch in hand is used up. */
  get next(): Recorded | undefined {
    return this.batch.at(this.at);
  }

  step(): void {
    this.at++;
  }

  /** Returns false at the end. The new batch may be empty. */
  async refill(): Promise<boolean> {
    const { value } = await this.batches.next();
    [this.batch, this.at] = [value ?? [], 0];
    return value !== undefined;
  }
}

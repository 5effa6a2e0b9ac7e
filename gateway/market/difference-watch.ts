import type { Market } from './market.js';

/** Tells of each difference with the exchange once, for as long as it lasts. */
export class DifferenceWatch {
  private told = new Set<string>();

  constructor(private readonly market: Market) {}

  news(): string[] {
    const { told } = this;
    this.told = new Set(this.market.differences().map(({ text }) => text));
    return [...this.told].filter((text) => !told.has(text));
  }
}

import type { CompiledCore } from '../bridge/compiled-core.js';
import type { InstrumentRow } from '../bridge/generated/core.js';

/** The rulebook, compiled: a row in the core for each instrument. The market writes it, and orders are checked by it. */
export class InstrumentTable {
  readonly capacity: number;
  /** Ids run from 1 to this. */
  count = 0;

  constructor(private readonly core: CompiledCore) {
    this.capacity = core.capacity.instruments;
    core.conditions.instrumentCount = 0;
  }

  /** Gives the next id an empty row. */
  add(symbol: string, productIndex: number): InstrumentRow {
    const { core } = this;
    core.nameInstrument(++this.count, core.textOf(symbol));
    return core.addInstrument(productIndex);
  }

  setDays(tradeDay: number, bticPricingDay: number): void {
    this.core.conditions.tradeDay = tradeDay;
    this.core.conditions.bticPricingDay = bticPricingDay;
  }

  setOpenings(opensAtMs: number, bticOpensAtMs: number): void {
    this.core.conditions.opensAtMs = opensAtMs;
    this.core.conditions.bticOpensAtMs = bticOpensAtMs;
  }

  setGlobexChecks(checksStops: boolean, isNoCancel: boolean): void {
    this.core.conditions.checksStops = checksStops;
    this.core.conditions.isNoCancel = isNoCancel;
  }

  /** The band as an order's record has it. A side without a limit is NaN. */
  bandOf(row: InstrumentRow): { lowerNanos: number; upperNanos: number } {
    return { lowerNanos: this.core.lowerNanosOf(row), upperNanos: this.core.upperNanosOf(row) };
  }
}

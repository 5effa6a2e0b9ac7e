import { Columns } from '../tables/columns.js';

export const enum InstrumentKind {
  Outright = 1,
  Spread = 2,
  Btic = 3,
  Option = 4,
}

export const enum Unlimited {
  LowTicks = -0x7fffffff,
  HighTicks = 0x7fffffff,
}

const enum Layout {
  Stride = 8,
}

/** The rulebook, compiled: all that an order needs to know about its instrument. The market writes it; risk reads it. */
export class InstrumentTable {
  /** Ids run from 1 to this. */
  count = 0;

  /** A TradingStatus. */
  readonly status: Int32Array;
  /** 1 when the band below could be computed. */
  readonly hasReference: Int32Array;
  /** The band, limits included. */
  readonly lowTicks: Int32Array;
  readonly highTicks: Int32Array;
  /** Rule 589.D: the lowest sell and the highest buy. */
  readonly dynamicLowTicks: Int32Array;
  readonly dynamicHighTicks: Int32Array;
  /** The product's place in the market's list of products. */
  readonly product: Int32Array;
  /** An InstrumentKind. */
  readonly kind: Int32Array;

  readonly tickNanos: Float64Array;
  /** The one valid price that is off the tick grid (an option's 0.025), or NaN. */
  readonly oddPriceNanos: Float64Array;
  /** Added to the price's magnitude for notional: a spread's near leg, a BTIC's future, an option's strike, else 0. */
  readonly baseValueNanos: Float64Array;
  /** This trading day's market, or NaN. */
  readonly bidNanos: Float64Array;
  readonly askNanos: Float64Array;
  readonly lastNanos: Float64Array;
  /** 362A01.F: which side of the market a buyer is on. 1 is long, -1 is short as for a put, and 0 is a spread. */
  readonly buyLean: Float64Array;
  /** One contract in millionths of an E-mini, whichever way it leans: 100,000 for a micro, and 0 for a spread. */
  readonly weightMillionths: Float64Array;

  /** How far a market or stop order may go past the price it starts from. */
  readonly protectionTicks: Int32Array;
  /** A spread's near leg, or the future behind a BTIC or an option; else 0. */
  readonly futureId: Int32Array;
  /** A spread's deferred leg; else 0. */
  readonly deferredId: Int32Array;
  /** Where the day started: the previous settlement or what stands in for it, or NaN. */
  readonly priorCloseNanos: Float64Array;

  constructor(readonly capacity: number) {
    const hot = new Columns(capacity + 1, Layout.Stride);
    this.status = hot.int();
    this.hasReference = hot.int();
    this.lowTicks = hot.int();
    this.highTicks = hot.int();
    this.dynamicLowTicks = hot.int();
    this.dynamicHighTicks = hot.int();
    this.product = hot.int();
    this.kind = hot.int();
    this.tickNanos = hot.float();
    this.oddPriceNanos = hot.float();
    this.baseValueNanos = hot.float();
    this.bidNanos = hot.float();
    this.askNanos = hot.float();
    this.lastNanos = hot.float();
    this.buyLean = hot.float();
    this.weightMillionths = hot.float();
    const cold = new Columns(capacity + 1, Layout.Stride);
    this.protectionTicks = cold.int();
    this.futureId = cold.int();
    this.deferredId = cold.int();
    this.priorCloseNanos = cold.float();
  }

  hasId(id: number): boolean {
    return id >= 1 && id <= this.count;
  }

  rowOf(id: number): number {
    return id * Layout.Stride;
  }
}

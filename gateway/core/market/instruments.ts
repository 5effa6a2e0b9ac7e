import { Side, TradingStatus } from '../../wire/codes';
import { InstrumentKind, Unlimited } from '../codes';
import { addressOf } from '../tables/memory';
import { Numbers } from '../tables/numbers';
import { Table } from '../tables/table';
import { conditions } from './conditions';
import { directionOf, opposite } from './sides';

/** The rulebook, compiled: all that an order needs to know about its instrument. The market writes it. */
@unmanaged
export class InstrumentRow {
  /** A TradingStatus. */
  status: u8;
  /** An InstrumentKind. */
  kind: u8;
  /** The band below could be computed. */
  hasReference: bool;
  /** 362A01.F: which side of the market a buyer is on. 1 is long, -1 is short as for a put, and 0 is a spread. */
  buyLean: i8;
  /** The band, limits included. */
  lowTicks: i32;
  highTicks: i32;
  /** Rule 589.D: the lowest sell and the highest buy. */
  dynamicLowTicks: i32;
  dynamicHighTicks: i32;
  /** The exchange's largest order. */
  maxLots: i32;
  tickNanos: f64;
  /** Added to the price's magnitude for notional: a spread's near leg, a BTIC's future, an option's strike, else 0. */
  baseValueNanos: f64;
  /** One contract in millionths of an E-mini, whichever way it leans: 100,000 for a micro, and 0 for a spread. */
  weightMillionths: f64;
  /** This trading day's market, or NaN. */
  bidNanos: f64;
  askNanos: f64;

  // Of this second cache line, a limit order's checks read only what the price band needs.
  lastNanos: f64;
  /** Where the day started: the previous settlement or what stands in for it, or NaN. */
  priorCloseNanos: f64;
  /** How far through the market the exchange lets an order be priced. */
  bandTicks: i32;
  /** How far a market or stop order may go past the price it starts from. */
  protectionTicks: i32;
  /** A spread's near leg, or the future behind a BTIC or an option; else 0. */
  futureId: i32;
  /** A spread's deferred leg; else 0. */
  deferredId: i32;

  /** The prices at which all of its holders were last valued together. Only the core writes these. */
  valuedMarkNanos: f64;
  valuedCloseNanos: f64;
  /** The mark has moved since, within the leeway. */
  isBehind: bool;
  /** It is held, and has had no price since the day or the process began. */
  isAwaited: bool;
  /** It is an option whose weight is only the most that it could be. */
  lacksDelta: bool;
  /** It is an option that has ended, and there is no price to tell whether it became a future. */
  mayBeExercised: bool;
  nextBehindId: i32;
  /** What positions in it are valued at, or NaN. market/marks.ts says how it is found. */
  markNanos: f64;

  get isListed(): bool {
    return this.status !== TradingStatus.Unspecified;
  }

  /** Its price is a difference from a future's, as a spread's and a BTIC's are. */
  get isDifference(): bool {
    return this.kind === InstrumentKind.Spread || this.kind === InstrumentKind.Btic;
  }

  /** What an order of this side would trade with. It is picked by its address, as a branch would often be mispredicted. */
  quoteAgainst(side: Side): f64 {
    const offset = side === Side.Buy ? offsetof<InstrumentRow>('askNanos') : offsetof<InstrumentRow>('bidNanos');
    return load<f64>(addressOf(this) + offset);
  }

  /** Whether a stop of this side at this price would be triggered. The quotes of a pre-open trigger nothing. */
  hasReached(side: Side, stopNanos: f64): bool {
    const quoteNanos = this.status === TradingStatus.Open ? this.quoteAgainst(opposite(side)) : NaN;
    const direction = directionOf(side);
    return direction * (this.lastNanos - stopNanos) >= 0 || direction * (quoteNanos - stopNanos) >= 0;
  }

  /**
   * What Globex measures its price band from: the last trade, else the settlement, or a quote that has passed it. Before
   * the open only a crossed book counts, whose opening price is no further than this side's best quote.
   */
  bandReference(side: Side): f64 {
    const bid = this.bidNanos;
    const ask = this.askNanos;
    const last = isNaN(this.lastNanos) ? this.priorCloseNanos : this.lastNanos;
    // A book that is still crossed once trading has begun is left over from the pre-open.
    if (bid > ask && this.status === TradingStatus.Open && !isNaN(this.lastNanos)) return last;
    if (bid >= ask) return this.quoteAgainst(opposite(side));
    if (this.status !== TradingStatus.Open && !isNaN(last)) return last;
    if (isNaN(last)) return isNaN(bid) ? ask : bid;
    return bid > last ? bid : ask < last ? ask : last;
  }

  /** The furthest price that the band allows this side, on a tick. */
  bandEdge(side: Side, referenceNanos: f64): f64 {
    const direction = directionOf(side);
    return direction * (floor((direction * referenceNanos) / this.tickNanos) + this.bandTicks) * this.tickNanos;
  }

  /** What a stop must be beyond. If no trade has been heard, the quotes show how far the market is from its settlement. */
  stopReference(side: Side): f64 {
    if (this.status !== TradingStatus.Open) return this.priorCloseNanos;
    return isNaN(this.lastNanos) ? this.bandReference(side) : this.lastNanos;
  }

  forgetValuation(): void {
    this.valuedMarkNanos = this.valuedCloseNanos = NaN;
    this.isBehind = false;
  }
}

/** By id. Row 0 stays empty, and so reads as an instrument that is not listed. */
export const instruments = changetype<Table<InstrumentRow>>(memory.data(offsetof<Table<InstrumentRow>>()));

/** By instrument id: its product's place in the market's list. */
export const productIndexes = changetype<Numbers>(memory.data(offsetof<Numbers>()));

/** For an id that a router gave. */
export function knownOrNone(id: i32): i32 {
  return u32(id) <= u32(conditions.instrumentCount) ? id : 0;
}

export function instrumentOrNone(id: i32): InstrumentRow {
  return instruments.at(knownOrNone(id));
}

/** Whether the future is a leg of this spread, or is behind this BTIC. */
export function isLegOf(instrumentId: i32, futureId: i32): bool {
  const instrument = instruments.at(instrumentId);
  return instrument.isDifference && (futureId === instrument.futureId || futureId === instrument.deferredId);
}

/** 1 if a trade on this side of the instrument buys the other, -1 if it sells it, and otherwise 0. */
export function legDirectionOf(instrumentId: i32, side: Side, otherId: i32): f64 {
  if (instrumentId !== otherId && !isLegOf(instrumentId, otherId)) return 0;
  const instrument = instruments.at(instrumentId);
  const isNearLeg = instrument.kind === InstrumentKind.Spread && otherId === instrument.futureId;
  return isNearLeg ? -directionOf(side) : directionOf(side);
}

/** NaN where there is no limit, as for `upperNanosOf`. */
export function lowerNanosOf(instrument: InstrumentRow): f64 {
  if (!instrument.hasReference) return NaN;
  return instrument.lowTicks === Unlimited.LowTicks ? NaN : f64(instrument.lowTicks) * instrument.tickNanos;
}

export function upperNanosOf(instrument: InstrumentRow): f64 {
  if (!instrument.hasReference) return NaN;
  return instrument.highTicks === Unlimited.HighTicks ? NaN : f64(instrument.highTicks) * instrument.tickNanos;
}

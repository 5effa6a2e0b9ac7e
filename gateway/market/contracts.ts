import type { Band } from '../rulebook/band.js';
import type { Product } from '../rulebook/products.js';
import type { SymbolParts } from '../rulebook/symbols.js';
import { toNanos } from '../units/price.js';
import type { InstrumentRow } from '../bridge/generated/core.js';
import type { InstrumentKind } from '../core/codes.js';
import { PrintQueue } from './print-queue.js';
import type { ChosenLimits, Sides } from './references.js';

export interface Instrument {
  readonly id: number;
  readonly row: InstrumentRow;
  readonly symbol: string;
  readonly kind: InstrumentKind;
  readonly product: Product;
  /** Its product's place in the market's list. */
  readonly productIndex: number;
  readonly parts: SymbolParts;
  readonly tickNanos: number;
  readonly strikeNanos: number | undefined;
  expiresMs: number;
  /** False for an option that was asked about before it could be known whether its strike is listed. */
  isListed: boolean;
  /** What the table's band was made from. */
  band: Band | undefined;
  /** Of an outright that has not expired. */
  future: Future | undefined;
  isChanged: boolean;
  /** Its quote was made while it was trading. */
  isQuoteLive: boolean;
}

/** Something that the exchange has published and the gateway has otherwise. */
export interface Difference {
  kind: 'band' | 'tick' | 'multiplier' | 'expiry';
  product: string;
  text: string;
  untilMs: number;
}

/** The options that expire in one month. */
export interface Series {
  readonly month: number;
  readonly options: Instrument[];
}

/**
 * The fact `day/DATE/lock/SYMBOL`: the limits that a month is offered or bid at. It holds until the limit changes or,
 * unless the exchange declared it, until the next quote.
 */
export interface Lock {
  lowTicks?: number;
  highTicks?: number;
  declared: boolean;
}

/** A delivery month that is trading, with what hangs on it and what the feed has shown of it. */
export class Future {
  /** Those of which it is the near leg. */
  spreads: { spread: Instrument; deferred: Future }[] = [];
  btic: Instrument | undefined = undefined;
  series: Series[] = [];

  today: ChosenLimits | undefined = undefined;
  next: ChosenLimits | undefined = undefined;

  /** The previous settlement or what stands in for it, or NaN. It may be known when the limits are not. */
  priorCloseNanos = NaN;
  /** The exchange's limits for this part of the day, and how they contradict the computed ones. */
  published: Sides | undefined = undefined;
  contradiction: string | undefined = undefined;

  lock: Lock | undefined = undefined;

  /** The last 30 s of trades, and of narrow quotes as bid plus ask: all that any tier of the reference price can need. */
  readonly trades = new PrintQueue();
  readonly quotes = new PrintQueue();
  /** The trades that are, or could become, the low and the high of the dynamic window. The oldest of each is. */
  readonly lows = new PrintQueue();
  readonly highs = new PrintQueue();

  readonly widestQuoteNanos: number;

  constructor(readonly outright: Instrument) {
    this.widestQuoteNanos = toNanos(outright.product.widestQuote);
  }
}

/** A product's delivery months, nearest first. */
export interface Strip {
  readonly product: Product;
  futures: Future[];
}

/** What a future's limits are computed from. Dates are YYYY-MM-DD. */
export interface ReferenceEvent {
  type: 'reference';
  symbol: string;
  tradeDate: string;
  referencePriceNanos?: number;
  indexCloseNanos?: number;
  settlementNanos?: number;
  quarterAverageNanos?: number;
}

/** A reference from the references file, with its file and row for error messages. */
export interface ReferenceRow extends ReferenceEvent {
  place: string;
}

export const EXCHANGE_PHASES = ['open', 'preOpen', 'halted', 'closed'] as const;
export type ExchangePhase = (typeof EXCHANGE_PHASES)[number];

/** It is stored as the fact `definition/SYMBOL`. */
export interface DefinitionEvent {
  type: 'definition';
  symbol: string;
  atMs: number;
  tickNanos?: number;
  multiplier?: number;
  expiresMs?: number;
  priceBandNanos?: number;
  maxOrderQuantity?: number;
}

/** The exchange's own data, other than quotes and trades. */
export type ExchangeEvent =
  | DefinitionEvent
  | { type: 'exchangeStatus'; symbol: string; phase: ExchangePhase; atMs?: number }
  | { type: 'exchangeLimit'; symbol: string; isUpper: boolean; priceNanos?: number; atMs: number }
  | { type: 'settlement'; symbol: string; date: string; priceNanos: number };

/** What a vendor's records come to. */
export type VendorEvent = ExchangeEvent | Extract<MarketEvent, { type: 'quote' | 'trade' }>;

/** Everything that can change the market other than time. Each is described in proto/tickgate/v1/feed.proto. */
export type MarketEvent =
  | ReferenceEvent
  | ExchangeEvent
  | { type: 'quote'; symbol: string; bidNanos?: number; askNanos?: number }
  | { type: 'trade'; symbol: string; priceNanos: number; quantity: number }
  | { type: 'indexClose'; index: string; valueNanos: number }
  | { type: 'regulatoryHalt'; level: number }
  | { type: 'regulatoryResume' }
  | { type: 'halt'; symbol: string }
  | { type: 'resume'; symbol: string }
  | { type: 'limits'; symbol: string; lowerNanos?: number; upperNanos?: number }
  | { type: 'primaryMonth'; symbol: string }
  | { type: 'limitState'; symbol: string; limitBid: boolean; limitOffered: boolean }
  | { type: 'unscheduledClose' }
  | { type: 'unscheduledHoliday'; date: string }
  | { type: 'delta'; symbol: string; tradeDate: string; deltaNanos: number }
  | { type: 'referencingIndex'; symbol: string; valueNanos: number };

/** Who said so. A halt is lifted only by the side that imposed it. */
export type EventSource = 'feed' | 'operator';

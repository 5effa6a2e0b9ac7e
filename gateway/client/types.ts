import type { TickgateError } from './error.js';

// Prices are decimal text, such as '3300.10', in both directions. Names in capitals are those of order_entry.proto
// without their prefix; a later gateway may add more.

export interface ConnectOptions {
  token: string;
  /** Defaults to ws://127.0.0.1:9400. */
  url?: string;
  /** Delivers every report after this sequence first. Without it, only new reports come. */
  after?: number;
  /** How long an order or a replace may wait to be sent before it fails with NOT_SENT. Defaults to 2000. */
  maxDelayMs?: number;
  /** Defaults to true. */
  reconnect?: boolean;
  /** For wss://, the certificates to trust instead of Node's own, as PEM. */
  ca?: string | Buffer;
}

export interface Order {
  account: string;
  symbol: string;
  side: 'buy' | 'sell';
  quantity: number;
  price?: string;
  /** Defaults to limit. */
  type?: 'limit' | 'market' | 'stop' | 'stopLimit';
  stopPrice?: string;
  /** Defaults to day. */
  timeInForce?: 'day' | 'gtc' | 'ioc' | 'fok';
}

export interface Replacement {
  /** The new total, including what has already filled. */
  quantity: number;
  price?: string;
  stopPrice?: string;
}

/** A field left out matches everything. */
export interface MassCancelFilter {
  account?: string;
  symbol?: string;
  side?: 'buy' | 'sell';
}

interface Answer {
  /** The request's id. That of an order names it for life. */
  id: number;
  sequence: number;
}

export type Verdict =
  | (Answer & { verdict: 'forwarded'; protectionPrice?: string })
  | (Answer & {
      verdict: 'rejected';
      reason: string;
      cause?: string;
      exchangeCheck?: string;
      bound?: string;
      /** With MARKET_CLOSED, if the schedule tells. */
      opensAtMs?: number;
      explanation: string;
    });

export interface Execution {
  sequence: number;
  orderId: number;
  /** The replace or cancel that this answers, or else the order. */
  requestId: number;
  /** ACCEPTED, FILLED, CANCELED, REPLACED, REJECTED, CANCEL_REJECTED, REPLACE_REJECTED, EXPIRED, BUSTED, CORRECTED. */
  kind: string;
  /** Of a fill, bust or correction: the trade. Of a replace: the new total and price. */
  quantity: number;
  price?: string;
  filledQuantity: number;
  /** Zero means that the order has ended. */
  leavesQuantity: number;
  execId?: string;
  /** Of a bust or correction: the trade that it undoes. */
  refExecId?: string;
  text?: string;
  /** Of a BTIC fill: the day whose index close prices it, as YYYY-MM-DD. */
  pricingDate?: string;
}

export interface Instrument {
  symbol: string;
  /** OPEN, PRE_OPEN, CLOSED, HALTED, UNDERLYING_AT_LIMIT, EXPIRED. */
  status: string;
  tick: string;
  /** The band in force, limits included. An absent side has no limit. */
  lower?: { price: string; name: string; rule: string };
  upper?: { price: string; name: string; rule: string };
  missingReference: boolean;
}

/** Conditions that stop every new order. */
export interface Health {
  feedStale: boolean;
  venueUnavailable: boolean;
  journalUnavailable: boolean;
}

export type ConnectionChange =
  | { state: 'connected' }
  | { state: 'reconnecting'; error: TickgateError }
  /** Final. There is no error when the program itself closed the client. */
  | { state: 'closed'; error?: TickgateError };

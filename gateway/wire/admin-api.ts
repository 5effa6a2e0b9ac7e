// The JSON bodies of the admin API. Prices are decimal text, times are milliseconds on the gateway's clock, and enum
// values are the protocol's names without their prefix (OPEN, OFF_TICK).

/** One side of a band, such as 3070.90, "7% limit", "36202.I.2". The rule is empty for the gateway's own limits. */
export interface LimitView {
  price: string;
  name: string;
  rule: string;
}

export interface InstrumentView {
  id: number;
  symbol: string;
  product: string;
  status: string;
  missingReference: boolean;
  tick: string;
  lower?: LimitView;
  upper?: LimitView;
  dynamicLower?: string;
  dynamicUpper?: string;
  bid?: string;
  ask?: string;
  last?: string;
}

/** A product, shown through its primary month. */
export interface ProductView {
  code: string;
  name: string;
  /** The part of the day, in plain words: "overnight", "regular hours". */
  window: string;
  primary: InstrumentView;
  /** The day's lower limits, first to last. */
  ladder: LimitView[];
  /** Every cause of a halt in force, in plain words. */
  halts: string[];
  /** An operator has halted the whole product, and can resume it under its code. */
  haltedByOperator: boolean;
  /** A running observation interval or timed halt. */
  countdown?: { phase: 'observation' | 'halt'; endsMs: number };
}

/** GET /v1/limits/SYMBOL */
export interface LimitsView {
  instrument: InstrumentView;
  tradeDate: string;
  expiresMs: number;
  finalSettlementDate: string;
  /** The inputs, then each offset and limit: "7% offset", "0.07 x 3274.30 = 229.201, rounded down", "229.20". */
  steps: { name: string; arithmetic: string; value: string; rule: string }[];
}

export type SwitchScope = 'all' | 'owner' | 'account' | 'login';

/** `kill` blocks new orders and cancels working ones; `repeatGuard` is set only by the gateway. */
export type SwitchMode = 'kill' | 'reduceOnly' | 'repeatGuard';

/** The body of POST /v1/kill (with `mode` and `reason` if wanted), /v1/unkill and /v1/mass-cancel. */
export interface Target {
  scope: SwitchScope;
  /** Absent for `all`. */
  name?: string;
}

export interface SwitchView extends Target {
  mode: SwitchMode;
  by: string;
  reason: string;
  sinceMs: number;
  /** Orders under a kill that the venue has not yet confirmed as ended. */
  unconfirmedCancels: number;
}

/** GET /v1/status */
export interface StatusView {
  version: string;
  /** The login that asked. */
  you: { name: string; role: string };
  nowMs: number;
  tradeDate: string;
  simulatedClock: boolean;
  ready: boolean;
  venue: { kind: string; state: 'up' | 'congested' | 'down' };
  feed: 'live' | 'stale' | 'unchecked';
  /** Where the market data comes from: Databento, or the feed logins that are connected. */
  feedSource:
    | { kind: 'databento'; state: 'connecting' | 'catchingUp' | 'live' | 'stopped'; lagMs?: number; problem?: string }
    | { kind: 'logins'; logins: string[] };
  /** What the exchange has published that contradicts the gateway, in plain words. */
  mismatches: string[];
  journal: { durability: string; error?: string };
  routers: string[];
  workingOrders: number;
  forwarded: number;
  rejected: number;
  /** Of the latest sampled decisions. */
  latency?: { p50Ns: number; p99Ns: number };
  products: ProductView[];
  switches: SwitchView[];
}

/** How much of a limit is taken. An absent limit is off. */
export interface Use {
  used: number;
  limit?: number;
}

export interface AccountView {
  name: string;
  owner: string;
  /** The strictest switch on the account, its owner or everything. */
  mode?: SwitchMode;
  /** The largest share taken of any limit; 1 is all of it. */
  utilization: number;
  creditDollars: Use;
  /** Negative for a profit. */
  dailyLossDollars: Use;
  products: {
    code: string;
    position: number;
    workingBuy: number;
    workingSell: number;
    worstCase: Use;
    openOrders: Use;
  }[];
}

/** GET /v1/accounts?limit=N: the most used first. */
export interface AccountsView {
  total: number;
  accounts: AccountView[];
}

/** GET /v1/positions?account=NAME gives a list of these. */
export interface PositionView {
  account: string;
  symbol: string;
  quantity: number;
  startOfDay: number;
  profitDollars: number;
  expired: boolean;
}

export interface OrderView {
  login: string;
  orderId: number;
  account: string;
  symbol: string;
  side: string;
  quantity: number;
  filled: number;
  price: string;
  timeInForce: string;
  state: 'sent' | 'working' | 'replacing' | 'canceling';
}

/** GET /v1/orders?account=NAME&state=canceling&limit=N */
export interface OrdersView {
  total: number;
  orders: OrderView[];
}

/** GET /v1/rejections gives the latest of these, newest first. */
export interface RejectionView {
  atMs: number;
  login: string;
  requestId: number;
  account?: string;
  symbol?: string;
  side?: string;
  quantity?: number;
  price?: string;
  reason: string;
  explanation: string;
}

/** The answer to every POST, PUT and DELETE. A failure has a 4xx or 5xx status and `{ "error": "..." }` instead. */
export interface ActionResult {
  /** What was done, in a sentence. */
  result: string;
}

// The protocol's enums, which a test holds to proto/. The core imports this file too, so it has nothing but constants.

export const MAX_QUANTITY = 1_000_000;

/** What a request asks of the gateway, or an instruction of a venue. */
export const enum Action {
  /** A request that names no action. */
  None = 0,
  New = 1,
  Cancel = 2,
  Replace = 3,
  /** Asks the venue whether an order is working. */
  Inquiry = 4,
  /** The order's session or contract is over, and the gateway has let go of it. */
  Expire = 5,
  MassCancel = 6,
}

export const enum Side {
  Unspecified = 0,
  Buy = 1,
  Sell = 2,
}

export const enum OrderType {
  Unspecified = 0,
  Limit = 1,
  Market = 2,
  Stop = 3,
  StopLimit = 4,
}

export const enum TimeInForce {
  Unspecified = 0,
  Day = 1,
  GoodTillCancel = 2,
  ImmediateOrCancel = 3,
  FillOrKill = 4,
}

export const enum TradingStatus {
  /** Not listed. */
  Unspecified = 0,
  Open = 1,
  PreOpen = 2,
  Closed = 3,
  Halted = 4,
  UnderlyingAtLimit = 5,
  Expired = 6,
}

export const enum Reason {
  /** No reason to reject: the request is forwarded. */
  None = 0,
  Malformed = 1,
  DuplicateId = 2,
  UnknownOrder = 3,
  UnknownAccount = 4,
  UnknownInstrument = 5,
  NotPermitted = 6,
  InvalidQuantity = 7,
  Killed = 8,
  Throttled = 9,
  Expired = 10,
  MarketClosed = 11,
  Halted = 12,
  UnderlyingAtLimit = 13,
  OrderTypeNotAllowed = 14,
  NoReferencePrice = 15,
  StaleMarketData = 16,
  OffTick = 17,
  BelowLowerLimit = 18,
  AboveUpperLimit = 19,
  DynamicLimit = 20,
  PriceCollar = 21,
  MaxQuantity = 22,
  MaxNotional = 23,
  PositionLimit = 24,
  CreditLimit = 25,
  SelfMatch = 26,
  VenueUnavailable = 27,
  Capacity = 28,
  CancelPending = 29,
}

export const enum Cause {
  Unspecified = 0,
  ReduceOnly = 1,
  LoginRate = 2,
  AccountRate = 3,
  RepeatedOrder = 4,
  NoMarketPrice = 5,
  StopPrice = 6,
  Owner = 7,
  OpenOrders = 8,
  PendingReplaces = 9,
  Journal = 10,
}

export const enum ExchangeCheck {
  Unspecified = 0,
  PriceBand = 1,
  LargestOrder = 2,
  StopSide = 3,
  StopLimit = 4,
  OptionStop = 5,
  NoCancel = 6,
}

export const enum ExecutionKind {
  Unspecified = 0,
  Accepted = 1,
  Filled = 2,
  Canceled = 3,
  Replaced = 4,
  Rejected = 5,
  CancelRejected = 6,
  ReplaceRejected = 7,
  Expired = 8,
  Busted = 9,
  Corrected = 10,
  /** The two answers to an inquiry. Routers never see them: the engine turns them into the kinds above. */
  StatusWorking = 11,
  StatusGone = 12,
}

/** Why the gateway closed a connection. The close frame's text gives the details. */
export const enum CloseCode {
  ShuttingDown = 1001,
  TextFrame = 1003,
  Unparsable = 1007,
  TooLarge = 1009,
  Superseded = 4000,
  LoginRemoved = 4001,
  TooSlow = 4002,
  NoHeartbeat = 4003,
  CannotResume = 4004,
}

export const MAX_FRAME_BYTES = 512 * 1024;
export const MAX_REQUESTS_PER_FRAME = 16_384;
/** Of an execution's id or words. */
export const MAX_TEXT_BYTES = 255;

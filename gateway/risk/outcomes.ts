// What the gateway decided and what the venue did. These are what the journal stores and what the ledger applies.
// One of each is reused. Fields that may hold a double start as one, so that V8 updates them in place.
import { Action, Cause, ExecutionKind, OrderType, Reason, Side, TimeInForce, TradingStatus } from '../wire/codes.js';
import { ShortText } from '../wire/short-text.js';

/** An order is known for life by these two together. */
export interface OrderKey {
  readonly loginId: number;
  readonly orderId: number;
}

/** The verdict on a request, or something that the gateway asks of the venue by itself. */
export class Decision {
  action = Action.None;
  loginId = 0;
  /** Both are 0 when the gateway acts by itself. */
  requestId = NaN;
  reportSequence = NaN;

  orderId = NaN;
  accountId = 0;
  instrumentId = 0;
  side = Side.Unspecified;
  orderType = OrderType.Unspecified;
  timeInForce = TimeInForce.Unspecified;
  quantity = NaN;
  priceNanos = NaN;
  stopPriceNanos = NaN;
  /** The price that the router named: its limit, else its stop, else Infinity. Not stored. */
  statedPriceNanos = NaN;
  /** It is a stop order that is not in the market yet, as far as can be told. Not stored. */
  awaitsTrigger = false;

  reason = Reason.None;
  cause = Cause.Unspecified;
  bound = NaN;

  /** Whether the venue is told. A second cancel of one order is accepted, but not sent. */
  sent = false;
  revision = 0;
  priorRevision = 0;
  confirmedRevision = 0;

  /** The market at that instant. A side without a limit is NaN. */
  tradeDay = 0;
  status = TradingStatus.Unspecified;
  lowerNanos = NaN;
  upperNanos = NaN;
}

/** Something that happened to an order. */
export class Execution {
  kind = ExecutionKind.Unspecified;
  loginId = 0;
  requestId = NaN;
  reportSequence = NaN;

  orderId = NaN;
  accountId = 0;
  instrumentId = 0;
  side = Side.Unspecified;
  /** Of the replace that this answers. */
  revision = 0;
  quantity = 0;
  priceNanos = NaN;
  /** What a spread's near leg or a BTIC's future was booked at. */
  basePriceNanos = NaN;
  pricingDay = 0;
  /** Of a fill known only from a venue's total: that total. */
  statedFilled = 0;
  /** Of a bust or correction: how much of the order is working again. */
  givenBack = 0;

  /** Set by the ledger as it applies the execution. */
  filledQuantity = 0;
  leavesQuantity = 0;

  /** The trade's key in the fill history, and that of the trade which it undoes. */
  keyLow = 0;
  keyHigh = 0;
  refKeyLow = 0;
  refKeyHigh = 0;
  readonly execId = new ShortText();
  readonly refExecId = new ShortText();
  readonly text = new ShortText();

  /** A plain acknowledgement has no quantity, price, key or text. */
  get hasDetails(): boolean {
    return (this.quantity | this.execId.length | this.refExecId.length | this.text.length) !== 0;
  }

  clearDetails(): void {
    this.quantity = this.pricingDay = this.statedFilled = this.givenBack = 0;
    this.keyLow = this.keyHigh = this.refKeyLow = this.refKeyHigh = 0;
    this.priceNanos = this.basePriceNanos = NaN;
    this.execId.length = this.refExecId.length = this.text.length = 0;
  }

  get isTrade(): boolean {
    const { kind } = this;
    return kind === ExecutionKind.Filled || kind === ExecutionKind.Busted || kind === ExecutionKind.Corrected;
  }
}

export const enum BookingKind {
  /** Adds the quantity at the price. */
  Trade = 1,
  /** Sets what the position was when the day began, keeping today's trades on top. */
  StartOfDay = 2,
  /** Makes every position the start of a new day. */
  NewDay = 3,
  /** As a trade, but its price says nothing of the market: the future from an exercise, or a trade taken back. */
  Transfer = 4,
  /** Adds the quantity to what was held overnight, as when an earlier day's trade is taken back. */
  EarlierTrade = 5,
}

/** A change to positions. A fill's bookings follow its execution: one for each leg. */
export class Booking {
  kind = BookingKind.Trade;
  accountId = 0;
  instrumentId = 0;
  /** Negative for a sale. */
  quantity = NaN;
  priceNanos = NaN;
}

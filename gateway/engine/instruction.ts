import { type Action, ExecutionKind, type Side, type TimeInForce } from '../wire/codes.js';
import { ShortText } from '../wire/short-text.js';

/** What a venue is asked to do. It always carries the whole order, and is valid only during the call. */
export interface Instruction {
  readonly action: Action;
  /** The order is known for life by these two together. */
  readonly loginId: number;
  readonly orderId: number;
  /** Zero on a new order, and one more on each replace or cancel of it. An inquiry carries the latest. */
  readonly revision: number;
  /** The revision that this one builds on: the last replace that the venue has not refused, or else zero. */
  readonly priorRevision: number;
  /** The last replace that the venue has confirmed, or else zero. */
  readonly confirmedRevision: number;
  readonly accountId: number;
  readonly instrumentId: number;
  readonly side: Side;
  readonly timeInForce: TimeInForce;
  /** The total, including what has already filled. */
  readonly quantity: number;
  /** A market or stop order carries its protection price, so a venue sees only limit and stop-limit orders. */
  readonly priceNanos: number;
  /** NaN unless it is a stop order. */
  readonly stopPriceNanos: number;
}

/** What only some events say. What is not said is 0, or NaN for the price. */
export interface EventDetails {
  /** The order's total and price, as the venue has them. */
  orderQuantity: number;
  orderPriceNanos: number;
  /** As the report itself names them. A leg's are not the order's. */
  accountId: number;
  instrumentId: number;
  side: Side;
  /** The trading day on which it happened. */
  tradeDay: number;
  /** Of a fill of the gateway's own: the order id that it would have, had it been taken for one from elsewhere. */
  elsewhereId: number;
}

/** What a venue did. A link fills one in and reuses it. Telling the engine the same thing twice is harmless. */
export class VenueEvent {
  kind = ExecutionKind.Unspecified;
  loginId = 0;
  orderId = NaN;
  /** Of the replace or cancel that this answers. Of a status: the last replace that took effect. */
  revision = 0;
  /** Of a status: the revision in the inquiry that it answers. -1 stands for the latest inquiry. */
  inquiryRevision = -1;
  /** Of a fill or correction: the trade. Of a status or a replace: the order's total and price, if the venue gives them. */
  quantity = 0;
  priceNanos = NaN;
  /** The order's. */
  stopPriceNanos = NaN;
  /** All that has traded, this fill included, or -1 if not said. Trades that the gateway never heard of are booked. */
  filledQuantity = -1;
  averagePriceNanos = NaN;
  /** What is working after it, or -1 if not said. */
  leavesQuantity = -1;
  /** Trait bits. */
  traits = 0;
  details: EventDetails | undefined = undefined;
  readonly execId = new ShortText();
  /** Of a bust or correction: the trade that it undoes. */
  readonly refExecId = new ShortText();
  readonly text = new ShortText();

  /** Starts a new event with every other field empty. */
  begin(kind: ExecutionKind, loginId: number, orderId: number): this {
    this.kind = kind;
    this.loginId = loginId;
    this.orderId = orderId;
    return this.emptied();
  }

  private emptied(): this {
    this.revision = this.quantity = this.traits = 0;
    this.details = undefined;
    this.inquiryRevision = this.filledQuantity = this.leavesQuantity = -1;
    this.priceNanos = this.stopPriceNanos = this.averagePriceNanos = NaN;
    this.execId.length = this.refExecId.length = this.text.length = 0;
    return this;
  }
}

export const enum LinkState {
  Down = 0,
  /** Connected but behind: cancels go out, and new orders are rejected. */
  Congested = 1,
  Up = 2,
}

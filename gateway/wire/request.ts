import { Action, OrderType, Side, TimeInForce } from './codes.js';

/**
 * A router's request, as sent and not yet judged. An absent price is NaN. A value too large for its field is Infinity,
 * or -1 in an id or enum. Fields that may hold a double start as one, so that V8 updates them in place.
 */
export class Request {
  id = NaN;
  action = Action.None;
  orderId = NaN;
  accountId = 0;
  instrumentId = 0;
  side = Side.Unspecified;
  orderType = OrderType.Unspecified;
  timeInForce = TimeInForce.Unspecified;
  quantity = NaN;
  priceNanos = NaN;
  stopPriceNanos = NaN;

  /** Empties everything but the id. */
  begin(action: Action): this {
    this.action = action;
    this.orderId = 0;
    this.accountId = 0;
    this.instrumentId = 0;
    this.side = Side.Unspecified;
    this.orderType = OrderType.Unspecified;
    this.timeInForce = TimeInForce.Unspecified;
    this.quantity = 0;
    this.priceNanos = NaN;
    this.stopPriceNanos = NaN;
    return this;
  }
}

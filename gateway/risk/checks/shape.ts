import { Action, OrderType, Side, TimeInForce } from '../../wire/codes.js';
import type { Request } from '../../wire/request.js';

/** Whether a request makes sense on its own. A price that its type has no use for is refused, never ignored. */
export function isWellFormed(request: Request): boolean {
  const { action, side, orderType, timeInForce, priceNanos, stopPriceNanos } = request;
  if (!hasValidId(request) || priceNanos === Infinity || stopPriceNanos === Infinity) return false;
  if (action === Action.Cancel || action === Action.Replace) return request.orderId !== Infinity;
  if (side < Side.Unspecified || side > Side.Sell) return false;
  if (action !== Action.New) return action === Action.MassCancel;
  if (side === Side.Unspecified) return false;
  if (orderType < OrderType.Unspecified || orderType > OrderType.StopLimit) return false;
  if (timeInForce < TimeInForce.Unspecified || timeInForce > TimeInForce.FillOrKill) return false;
  const hasLimit = orderType !== OrderType.Market && orderType !== OrderType.Stop;
  const hasStop = orderType >= OrderType.Stop;
  return Number.isNaN(priceNanos) !== hasLimit && Number.isNaN(stopPriceNanos) !== hasStop;
}

export function hasValidId(request: Request): boolean {
  return request.id >= 1 && request.id <= Number.MAX_SAFE_INTEGER;
}

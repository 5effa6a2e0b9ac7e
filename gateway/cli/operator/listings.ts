import type * as Api from '../../wire/admin-api.js';
import { chicagoTime, figure, table } from './terminal.js';
import { MODES } from './views.js';

function withCount(lines: string[], shown: number, total: number): string[] {
  return total > shown ? [...lines, `${figure(shown)} of ${figure(total)} shown: see --limit.`] : lines;
}

function timeOf(atMs: number | undefined): string | undefined {
  return atMs === undefined ? undefined : chicagoTime(atMs).replace(' Chicago', '');
}

function signed(value: number): string {
  return value > 0 ? `+${figure(value)}` : figure(value);
}

export function accountLines({ total, accounts }: Api.AccountsView): string[] {
  if (total === 0) return ['No accounts.'];
  const lines = table([
    ['account', 'owner', 'limits used', 'positions', 'orders', 'margin $', 'profit $', 'state'],
    ...accounts.map(
      ({ name, owner, utilization, products, workingOrders, creditDollars, dailyLossDollars, ...state }) => [
        ...[name, owner, `${Math.round(100 * utilization)}%`],
        products.flatMap(({ code, position }) => (position === 0 ? [] : `${code} ${signed(position)}`)).join(', ') ||
          'flat',
        ...[workingOrders, creditDollars.used, 0 - dailyLossDollars.used],
        [
          state.mode && MODES[state.mode],
          state.isRemoved && 'removed',
          state.hasChangedLimits && 'limits changed at run time',
        ]
          .filter(Boolean)
          .join(', '),
      ],
    ),
  ]);
  return withCount(lines, accounts.length, total);
}

export function positionLines(positions: Api.PositionView[]): string[] {
  if (positions.length === 0) return ['No positions.'];
  return table([
    ['account', 'symbol', 'quantity', 'start of day', 'profit $'],
    ...positions.map(({ account, symbol, quantity, startOfDay, profitDollars, expired }) => {
      return [account, expired ? `${symbol} (expired)` : symbol, quantity, startOfDay, profitDollars];
    }),
  ]);
}

export function orderLines({ total, orders }: Api.OrdersView): string[] {
  if (total === 0) return ['No working orders.'];
  const lines = table([
    ['login', 'order', 'account', 'symbol', 'side', 'quantity', 'filled', 'price', 'time in force', 'state'],
    ...orders.map(({ login, orderId, account, symbol, side, quantity, filled, price, timeInForce, state }) => {
      return [login, String(orderId), account, symbol, side, quantity, filled, price, timeInForce, state];
    }),
  ]);
  return withCount(lines, orders.length, total);
}

export function fillLines({ total, fills }: Api.FillsView): string[] {
  if (total === 0) return ['No fills today.'];
  const lines = table([
    ['time in Chicago', 'account', 'symbol', 'side', 'quantity', 'price', 'login', 'order', 'remarks'],
    ...fills.map(({ atMs, account, symbol, side, quantity, price, login = 'elsewhere', orderId, remarks }) => {
      return [timeOf(atMs), account, symbol, side, quantity, price, login, orderId?.toString(), remarks.join(', ')];
    }),
  ]);
  return withCount(lines, fills.length, total);
}

export function rejectionLines(rejections: Api.RejectionView[]): string[] {
  if (rejections.length === 0) return ['No recent rejections.'];
  return table([
    ['time in Chicago', 'login', 'request', 'account', 'order', 'reason', 'why'],
    ...rejections.map(({ atMs, login, requestId, account, side, quantity, symbol, price, reason, explanation }) => {
      const order = symbol && [side, quantity, symbol, price && `at ${price}`].filter(Boolean).join(' ');
      return [timeOf(atMs), login, String(requestId), account, order, reason, explanation];
    }),
  ]);
}

export function historyLines(history: Api.HistoryEntry[]): string[] {
  if (history.length === 0) return ['Nothing has been done lately.'];
  return table([['time in Chicago', 'who', 'what'], ...history.map(({ atMs, by, text }) => [timeOf(atMs), by, text])]);
}

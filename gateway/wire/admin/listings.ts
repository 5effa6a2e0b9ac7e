import { z } from 'zod';
import { priceText, timeMs } from './market.js';

const side = z.string().meta({ example: 'BUY' });

export const positionView = z
  .object({
    account: z.string(),
    symbol: z.string(),
    quantity: z.number().describe('Negative is short.'),
    startOfDay: z.number(),
    profitDollars: z.number().describe("Today's, realised and unrealised."),
    expired: z.boolean(),
  })
  .meta({ id: 'Position' });

export const orderState = z.enum(['sent', 'working', 'replacing', 'canceling']);

const orderView = z
  .object({
    login: z.string(),
    orderId: z.int(),
    account: z.string(),
    symbol: z.string(),
    side,
    quantity: z.int(),
    filled: z.int(),
    price: priceText,
    stopPrice: priceText.optional(),
    timeInForce: z.string().meta({ example: 'DAY' }),
    state: orderState,
  })
  .meta({ id: 'Order' });

export const ordersView = z.object({ total: z.int(), orders: z.array(orderView) });

const fillView = z
  .object({
    atMs: timeMs.optional().describe('When it was booked. A fill from before an upgrade may have no time.'),
    login: z.string().optional().describe('Absent, like the order, for a trade that was entered elsewhere.'),
    orderId: z.int().optional(),
    account: z.string(),
    symbol: z.string(),
    side,
    quantity: z.int(),
    price: priceText.optional(),
    remarks: z
      .array(z.enum(['busted', 'corrected', 'correction', 'estimated price', 'from its legs']))
      .describe(
        'One that is busted or corrected no longer counts. One from its legs sums up fills that are also listed.',
      ),
  })
  .meta({ id: 'Fill' });

export const fillsView = z.object({ total: z.int(), fills: z.array(fillView) });

export const rejectionView = z
  .object({
    atMs: timeMs,
    login: z.string(),
    requestId: z.number(),
    account: z.string().optional(),
    symbol: z.string().optional(),
    side: side.optional(),
    quantity: z.number().optional(),
    price: priceText.optional(),
    reason: z.string().meta({ example: 'OFF_TICK' }),
    explanation: z.string(),
  })
  .meta({ id: 'Rejection' });

export const historyEntry = z
  .object({
    sequence: z.int().describe('Of its record in the journal.'),
    atMs: timeMs,
    by: z.string().describe('A login, or `gateway`, `venue`, `SIGHUP` or `restart`.'),
    action: z.string().meta({ example: 'kill' }),
    text: z.string(),
  })
  .meta({ id: 'HistoryEntry' });

export type PositionView = z.infer<typeof positionView>;
export type OrderView = z.infer<typeof orderView>;
export type OrdersView = z.infer<typeof ordersView>;
export type FillView = z.infer<typeof fillView>;
export type FillsView = z.infer<typeof fillsView>;
export type RejectionView = z.infer<typeof rejectionView>;
export type HistoryEntry = z.infer<typeof historyEntry>;

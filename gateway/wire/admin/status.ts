import { z } from 'zod';
import { switchMode, target } from './actions.js';
import { productView, timeMs } from './market.js';

const switchView = z
  .object({
    ...target.shape,
    mode: switchMode,
    by: z.string(),
    reason: z.string(),
    sinceMs: timeMs,
    unconfirmedCancels: z.int().describe('Orders under a kill that the venue has not yet confirmed as ended.'),
  })
  .meta({ id: 'Switch' });

const concern = z
  .object({
    kind: z.enum(['journal', 'venue', 'feed', 'cancels', 'dispute', 'mismatch', 'reference', 'halt', 'changedLimits']),
    text: z.string().describe('What is wrong and what to do, in plain words.'),
    symbol: z.string().optional().describe('Of a halt: the instrument or product to resume.'),
    sequence: z.int().optional().describe('Of a dispute: `POST /v1/acknowledge` takes it as `upTo`.'),
  })
  .meta({ id: 'Concern' });

const feedSource = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('databento'),
    state: z.enum(['connecting', 'catchingUp', 'live', 'stopped']),
    lagMs: z.number().optional(),
    problem: z.string().optional(),
  }),
  z.object({ kind: z.literal('logins'), logins: z.array(z.string()).describe('The feeds that are connected.') }),
]);

export const statusView = z
  .object({
    version: z.string(),
    you: z.object({ name: z.string(), role: z.string() }).describe('The login that asked.'),
    nowMs: timeMs,
    tradeDate: z.iso.date(),
    simulatedClock: z.boolean(),
    ready: z.boolean(),
    attention: z.array(concern).describe('Whatever needs a person, apart from the switches, the most urgent first.'),
    venue: z.object({ kind: z.string(), state: z.enum(['up', 'congested', 'down']) }),
    feed: z.enum(['live', 'stale', 'unchecked']),
    feedSource,
    mismatches: z.array(z.string()).describe('What the exchange has published that contradicts the gateway.'),
    journal: z.object({ durability: z.string(), error: z.string().optional() }),
    routers: z.array(z.string()).describe('Those that are connected.'),
    workingOrders: z.int(),
    forwarded: z.int(),
    rejected: z.int(),
    latency: z.object({ p50Ns: z.int(), p99Ns: z.int() }).optional().describe('Of the latest sampled decisions.'),
    products: z.array(
      productView.extend({ permitted: z.boolean().describe('Some account may trade it.') }).meta({ id: 'Product' }),
    ),
    switches: z.array(switchView),
  })
  .meta({ id: 'Status' });

export type SwitchView = z.infer<typeof switchView>;
export type Concern = z.infer<typeof concern>;
export type StatusView = z.infer<typeof statusView>;

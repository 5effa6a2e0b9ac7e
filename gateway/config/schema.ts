import { z } from 'zod';
import { DEFAULT_CAPACITY } from '../bridge/capacity.js';
import { MAX_LOGINS } from '../core/codes.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../market-data/live/messages.js';
import type { RiskSettings } from '../risk/settings.js';
import { ADDRESS_FORM, isLoopback, parseAddress } from './address.js';
import { calendarSchema } from './calendar.js';
import { fixVenueSchema } from './fix.js';
import { productsSchema } from './products.js';
import { accountSchema, inconsistencies, nameSchema, ownerSchema, throttleSchema } from './risk.js';

const path = z.string().min(1);

const address = z.string({ error: ADDRESS_FORM }).transform((text, context) => {
  const parsed = parseAddress(text);
  if (!parsed) context.addIssue(ADDRESS_FORM);
  return parsed ?? z.NEVER;
});

const listen = z
  .strictObject({
    orders: address.prefault('127.0.0.1:9400'),
    admin: address.prefault('127.0.0.1:9401'),
    tls: z.strictObject({ cert: path, key: path }).optional(),
    allowPlaintext: z.boolean().default(false),
    allowedOrigins: z.array(z.url()).default([]),
  })
  .superRefine((settings, context) => {
    for (const key of ['orders', 'admin'] as const) {
      if (settings.tls || settings.allowPlaintext || isLoopback(settings[key].host)) continue;
      const message = 'an address that is not loopback needs listen.tls, or listen.allowPlaintext: true';
      context.addIssue({ code: 'custom', path: [key], message });
    }
    const { orders, admin } = settings;
    if (orders.port !== 0 && orders.port === admin.port && orders.host === admin.host) {
      context.addIssue({
        code: 'custom',
        path: ['admin'],
        message: 'expected another port than that of listen.orders',
      });
    }
  });

const websocketVenue = z.strictObject({
  kind: z.literal('websocket'),
  url: z.url({ protocol: /^wss?$/, error: 'expected a ws:// or wss:// URL' }),
  tokenEnv: z.string().min(1).optional(),
  tls: z.strictObject({ ca: path.optional(), cert: path.optional(), key: path.optional() }).optional(),
});

const venue = z.discriminatedUnion(
  'kind',
  [z.strictObject({ kind: z.literal('simulator') }), websocketVenue, fixVenueSchema],
  {
    error: 'expected a kind of simulator, websocket or fix',
  },
);

const databento = z.strictObject({
  keyEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, { error: 'expected the name of an environment variable, never the key itself' })
    .default('DATABENTO_API_KEY'),
  host: z.string().min(1).default(DEFAULT_HOST),
  port: z.int().min(1).max(65_535).default(DEFAULT_PORT),
});

const STALE_AFTER_MS = 5000;

/** 0 is for trying the gateway with no feed, and must not be left to hide the loss of a real one. */
const feed = z
  .strictObject({ staleAfterMs: z.int().min(0).default(STALE_AFTER_MS), databento: databento.optional() })
  .overwrite((given) =>
    given.databento && given.staleAfterMs === 0 ? { ...given, staleAfterMs: STALE_AFTER_MS } : given,
  );

const login = z.strictObject({
  role: z.enum(['router', 'feed', 'operator', 'viewer']),
  tokenSha256: z
    .string({ error: 'expected 64 hex digits in quotes, as `tickgate token` prints' })
    .regex(/^[0-9a-f]{64}$/i)
    .toLowerCase(),
  accounts: z.array(z.string()).default([]),
  cancelOnDisconnect: z.boolean().default(true),
  throttle: throttleSchema.optional(),
});

const rows = (name: keyof typeof DEFAULT_CAPACITY, most: number) =>
  z.int().min(1).max(most).default(DEFAULT_CAPACITY[name]);

const capacity = z.strictObject({
  orders: rows('orders', 20_000_000),
  positions: rows('positions', 20_000_000),
  history: rows('history', 20_000_000),
  instruments: rows('instruments', 5_000_000),
  accounts: rows('accounts', 250_000),
  logins: rows('logins', MAX_LOGINS),
});

const file = z.strictObject({
  listen: listen.prefault({}),
  dataDir: path.default('data'),
  durability: z.enum(['write', 'fsync']).default('write'),
  journal: z
    .strictObject({
      segmentMegabytes: z.number().min(0.001).max(1024).default(128),
      retainDays: z.number().positive().optional(),
    })
    .prefault({}),
  references: path.optional(),
  positions: path.optional(),
  definitions: path.optional(),
  feed: feed.prefault({}),
  globexChecks: z
    .strictObject({ stops: z.boolean(), bticHours: z.boolean(), noCancel: z.boolean() })
    .partial()
    .prefault({}),
  venue: venue.prefault({ kind: 'simulator' }),
  logins: z.record(nameSchema, login).default({}),
  accounts: z.record(nameSchema, accountSchema).optional(),
  owners: z.record(nameSchema, ownerSchema).default({}),
  products: productsSchema,
  calendar: calendarSchema,
  capacity: capacity.prefault({}),
  polling: z.enum(['sleep', 'busy']).default('sleep'),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
});

export type Settings = z.output<typeof file>;
export type Login = z.output<typeof login>;

export function riskSettingsOf({ logins, accounts = {}, owners }: Settings): RiskSettings {
  return {
    routers: new Map(Object.entries(logins).filter(([, { role }]) => role === 'router')),
    accounts: new Map(Object.entries(accounts)),
    owners: new Map(Object.entries(owners)),
  };
}

export const settingsSchema: z.ZodType<Settings> = file.superRefine(
  (settings, context) => {
    for (const issue of inconsistencies(riskSettingsOf(settings), settings.products)) {
      context.addIssue({ code: 'custom', ...issue });
    }
    const users = new Map<string, string>();
    for (const [name, { role, tokenSha256, accounts }] of Object.entries(settings.logins)) {
      const fault = (key: string, message: string): void =>
        context.addIssue({ code: 'custom', path: ['logins', name, key], message });
      if (users.has(tokenSha256)) fault('tokenSha256', `"${users.get(tokenSha256)}" has the same token`);
      if (role !== 'router' && accounts.length > 0) fault('accounts', `only a router has accounts; a ${role} sees all`);
      users.set(tokenSha256, name);
    }
  },
  { when: ({ issues }) => issues.length === 0 },
);

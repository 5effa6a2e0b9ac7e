import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashToken, newToken } from '../../server/access/tokens.js';

export const START = '2027-01-12T08:31:00-06:00';

/** Made-up figures, the same for every day. The MidCap's give limits of 3070.90, 2874.50 and 2645.30. */
export const MARKETS = [
  { symbol: 'EMDH7', reference: 3300.1, indexClose: 3274.3 },
  { symbol: 'MMCH7', reference: 3300.1, indexClose: 3274.3 },
  { symbol: 'SMCH7', reference: 1540.2, indexClose: 1528.6 },
  { symbol: 'MSCH7', reference: 1540.2, indexClose: 1528.6 },
];

export const TRADERS = {
  MIDCAP_MM: 60,
  SMALLCAP_MM: 60,
  INDEX_ARB: 40,
  BASIS_DESK: 40,
  ETF_HEDGE: 50,
  MACRO_FUND: 25,
  STAT_ARB: 30,
  PENSION_OVERLAY: 80,
  NIGHT_DESK: 20,
  TREND_FUND: 30,
  ROLL_DESK: 40,
};

const LOGINS = ['you', 'tour', 'traders', 'feed', 'operator'] as const;

export type Tokens = Record<(typeof LOGINS)[number], string>;

/** Writes a config with fresh tokens into the folder. JSON is YAML. Port 0 takes any two that are free. */
export function writeConfig(folder: string, speed: number, port: number): { configPath: string; tokens: Tokens } {
  const tokens = Object.fromEntries(LOGINS.map((name) => [name, newToken()])) as Tokens;
  const login = (name: keyof Tokens, role: string, more = {}): object => ({
    role,
    tokenSha256: hashToken(tokens[name]),
    ...more,
  });
  const account = (maxPosition: number): object => {
    const mini = { maxOrderQuantity: 20, maxPosition, maxOpenOrders: 200, priceCollar: '10.00' };
    const limits = { EMD: mini, SMC: mini, MMC: { maxOrderQuantity: 100 }, MSC: { maxOrderQuantity: 100 } };
    return { limits, creditLimit: 30_000 * maxPosition, dailyLossLimit: 30_000 * maxPosition };
  };
  const config = {
    listen: { orders: `127.0.0.1:${port}`, admin: `127.0.0.1:${port && port + 1}` },
    journal: { retainDays: 0.01 },
    feed: { staleAfterMs: Math.ceil(5000 * speed) },
    logins: {
      you: login('you', 'router', { accounts: ['DEMO'], cancelOnDisconnect: false }),
      tour: login('tour', 'router', { accounts: ['DEMO'] }),
      traders: login('traders', 'router', { accounts: Object.keys(TRADERS) }),
      feed: login('feed', 'feed'),
      operator: login('operator', 'operator'),
    },
    accounts: Object.fromEntries(
      Object.entries({ DEMO: 100, ...TRADERS }).map(([name, size]) => [name, account(size)]),
    ),
    products: { EMD: { margin: 19_000 }, MMC: { margin: 1900 }, SMC: { margin: 9000 }, MSC: { margin: 900 } },
  };
  const configPath = join(folder, 'tickgate.yaml');
  writeFileSync(configPath, JSON.stringify(config));
  return { configPath, tokens };
}

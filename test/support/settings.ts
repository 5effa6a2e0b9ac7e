// The day that the tests trade on: Tuesday 2027-01-12, with the index having closed at 3274.30.
// The offsets are 229.20, 425.60 and 654.80, so EMDH7's limits are 3070.90, 2874.50 and 2645.30, and 3529.30 above.
import { createHash } from 'node:crypto';

export const MORNING = '2027-01-12T10:00:00-06:00';

export const REFERENCES = `trade_date,symbol,reference_price,index_close
2027-01-12,EMDH7,3300.10,3274.30
2027-01-12,EMDM7,3325.00,3274.30
2027-01-12,MMCH7,3300.10,3274.30
2027-01-13,EMDH7,3300.10,3274.30
2027-01-13,EMDM7,3325.00,3274.30
`;

export const tokenOf = (login) => `token-of-${login}`;

export function login(name, role, more = {}) {
  return { role, tokenSha256: createHash('sha256').update(tokenOf(name)).digest('hex'), ...more };
}

/** Two routers with an account each, and a login of every other role. */
export function baseSettings() {
  const limits = { EMD: {}, MMC: {}, EMD_OPTIONS: {} };
  return {
    listen: { orders: '127.0.0.1:0', admin: '127.0.0.1:0' },
    references: 'references.csv',
    feed: { staleAfterMs: 0 },
    logins: {
      router1: login('router1', 'router', { accounts: ['ACME'], cancelOnDisconnect: false }),
      router2: login('router2', 'router', { accounts: ['BETA'], cancelOnDisconnect: false }),
      feed: login('feed', 'feed'),
      operator: login('operator', 'operator'),
      viewer: login('viewer', 'viewer'),
    },
    accounts: { ACME: { limits }, BETA: { limits } },
  };
}

/** Index points, written with up to nine decimals, as nanos. */
export function nanos(points) {
  const [whole, fraction = ''] = String(points).split('.');
  return Number(whole + fraction.padEnd(9, '0'));
}

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfig } from '../../gateway/config/load.js';
import { scratchFolder } from '../support/process.js';

const HASH = 'ab'.repeat(32);

const load = (text) => loadConfig(join(scratchFolder({ 'gate.yaml': text }), 'gate.yaml'));

test('an empty config is closed and local: loopback, no logins, and the stale-feed check on', () => {
  expect(load('')).toMatchObject({
    listen: { orders: { host: '127.0.0.1', port: 9400 }, admin: { host: '127.0.0.1', port: 9401 } },
    logins: {},
    feed: { staleAfterMs: 5000 },
    durability: 'write',
  });
});

test('a byte-order mark, CRLF, shared anchors and a numeric account name are all read', () => {
  const config = load(
    '\ufeffaccounts:\r\n  A: &same { limits: { EMD: { priceCollar: 4.25 } } }\r\n  007: { <<: *same, owner: A }\r\n',
  );
  expect(config.accounts['007']).toEqual({ owner: 'A', limits: { EMD: { priceCollar: '4.25' } } });
});

test.each([
  ['dataDir: d\nrefrences: r.csv', 'line 2: refrences: unknown key "refrences"; did you mean "references"?'],
  [
    'accounts:\n  A:\n    limits:\n      EMD: { maxposition: 1 }',
    'line 4: accounts.A.limits.EMD.maxposition: unknown key "maxposition"; did you mean "maxPosition"?',
  ],
  [
    'accounts: { A: { limits: { EMD: { maxPosition: lots } } } }',
    'accounts.A.limits.EMD.maxPosition: expected a number, found "lots"',
  ],
  ['accounts: { A: { limits: { EMD: { maxPosition: 1.5 } } } }', 'expected a whole number, found 1.5'],
  ['accounts: { A: { limits: { EMD: { maxPosition: } } } }', 'expected a number, found null'],
  ['accounts: { A: { limits: { EMD: { priceCollar: "4,00" } } } }', 'priceCollar: "4,00" is not a decimal number'],
  ['accounts: { A: { limits: { EMT: {} } } }', 'accounts.A.limits.EMT: there is no product "EMT"; did you mean "EMD"?'],
  [
    'accounts: { A: { creditLimit: 1, limits: { EMD: {} } } }',
    'a credit limit applies, so products.EMD.margin must be set',
  ],
  [
    'accounts: { ACME: {} }\nowners: { acme: { creditLimit: 1 } }',
    'line 2: owners.acme: there is no account owned by "acme"; did you mean "ACME"?',
  ],
  [
    `logins: { r: { role: router, tokenSha256: ${HASH}, accounts: [B] } }`,
    'logins.r.accounts.0: there is no account "B"',
  ],
  [
    `logins: { r: { role: feed, tokenSha256: ${HASH} }, s: { role: operator, tokenSha256: ${HASH} } }`,
    '"r" has the same token',
  ],
  ['logins: { r: { role: router, tokenSha256: secret } }', 'logins.r.tokenSha256: expected 64 hex digits'],
  ['listen: { orders: 9400 }', 'listen.orders: expected HOST:PORT'],
  ['listen: { orders: "127.0.0.1:99999" }', 'listen.orders: expected HOST:PORT'],
  ['venue: { kind: cme }', 'venue.kind: expected a kind of simulator, websocket or fix'],
  ['venue: { kind: websocket, url: "http://localhost" }', 'venue.url: expected a ws:// or wss:// URL'],
  ['products: { SMC: { regim: quarterly } }', 'did you mean "regime"?'],
  ['dataDir: a\ndataDir: b', 'line 2: Map keys must be unique'],
  ['dataDir: &loop [*loop]', 'dataDir: expected a string, found a list'],
  ['- a list', 'expected a map'],
])('%j is refused, naming the file and the key', (text, message) => {
  expect(() => load(text)).toThrow(message);
  expect(() => load(text)).toThrow('gate.yaml line ');
});

// A real gateway, with no references file, against a mock of Databento on loopback.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import * as dbn from '../../bench/feed/dbn-writer.js';
import { MOCK_KEY, MockVendor } from '../../bench/feed/mock-vendor.js';
import { connect } from '../../gateway/client/index.js';
import { gatewayFolder, serve, tickgate, until } from '../support/process.js';
import { MORNING, tokenOf } from '../support/settings.js';
import { connectFeed } from '../support/sockets.js';

const LAST_NIGHT = { id: 7, atMs: Date.parse('2027-01-11T16:45:00-06:00') };
const REPLAY = [
  dbn.metadata(3),
  dbn.mapping(LAST_NIGHT, 'EMDH7'),
  dbn.definition(LAST_NIGHT, 'EMDH7', { tick: 0.1e9, band: 4e9, maxQuantity: 1500, multiplier: 100 }),
  dbn.statistic(LAST_NIGHT, 17, 3529.3e9),
  dbn.statistic(LAST_NIGHT, 18, 3070.9e9),
  dbn.status(LAST_NIGHT, 1, 3, 'NY'),
  dbn.status(LAST_NIGHT, 7, 1, 'YY'),
];
const DONE = dbn.replaysDone(LAST_NIGHT);

async function start(key = MOCK_KEY, staleAfterMs = 1500) {
  const sessions = [];
  const vendor = new MockVendor((socket) => sessions.push(socket));
  onTestFinished(() => vendor.close());
  const databento = { keyEnv: 'VENDOR_KEY', host: '127.0.0.1', port: await vendor.listen() };
  const folder = gatewayFolder({ references: undefined, feed: { staleAfterMs, databento } });
  const gateway = await serve(folder, { env: { VENDOR_KEY: `${key}\n` } });
  const router = await connect({ url: gateway.ordersUrl, token: tokenOf('router1') });
  onTestFinished(() => router.close());
  const buy = (price = '3300.00') =>
    router.order({ account: 'ACME', symbol: 'EMDH7', side: 'buy', quantity: 1, price });
  const verdict = async (price) => (await buy(price)).reason ?? 'forwarded';
  return {
    gateway,
    vendor,
    buy,
    verdict,
    becomes: (expected) => until(async () => (await verdict()) === expected, expected),
    session: (index) => until(() => sessions[index]),
    now: async (agoMs = 0) => ({ id: 7, atMs: (await gateway.get('/v1/status')).nowMs - agoMs }),
  };
}

test('it catches up from single bytes, follows halts and a lag, and catches up again after a loss', async () => {
  const { gateway, buy, verdict, becomes, session, now } = await start();
  const socket = await session(0);
  for (const byte of Buffer.concat([...REPLAY, ...DONE.slice(1)]))
    await new Promise((sent) => socket.write(Buffer.of(byte), sent)).then(nextTurn);
  await until(async () => (await gateway.metrics()).includes('tickgate_feed_records_total 8\n'));
  expect(await gateway.get('/v1/status')).toMatchObject({
    feed: 'stale',
    feedSource: { kind: 'databento', state: 'catchingUp' },
  });
  socket.write(DONE[0]);
  await becomes('forwarded');
  expect((await buy('3070.80')).explanation).toBe('3070.80 is below the 7% limit of 3070.90 (Rule 36202.I.3)');
  expect(await buy('3304.20')).toMatchObject({
    reason: 'ABOVE_UPPER_LIMIT',
    exchangeCheck: 'PRICE_BAND',
    explanation: "3304.20 is above the exchange's price band, which ends at 3304.10",
  });

  socket.write(dbn.status(await now(), 1, 3, 'NY'));
  await becomes('HALTED');
  socket.write(Buffer.concat([dbn.status(await now(), 6, 3, 'YY'), dbn.book(await now(10_000), 3300e9, 3300.1e9)]));
  await becomes('STALE_MARKET_DATA');
  expect(await gateway.metrics()).toMatch(/tickgate_feed_lag_seconds 1\d/);
  socket.write(dbn.book(await now(), 3310e9, 3310.1e9));
  await becomes('forwarded');
  expect(await verdict('3314.00')).toBe('forwarded');

  // A login's feed cannot vouch for the vendor's.
  const login = await connectFeed(gateway);
  socket.destroy();
  await becomes('STALE_MARKET_DATA');
  await login.send({ quote: { symbol: 'NONE' } });
  expect(await verdict()).toBe('STALE_MARKET_DATA');
  const missed = [dbn.status(await now(), 8, 2, 'NN'), dbn.statistic(await now(), 18, 3060e9)];
  (await session(1)).write(Buffer.concat([...REPLAY, ...missed, ...DONE]));
  await becomes('HALTED');
  expect((await gateway.logged('mismatch with the exchange')).msg).toContain('3060.00');
  expect(await gateway.metrics()).toMatch(
    /tickgate_feed_reconnects_total 1\n[^]*mismatch\{product="EMD",kind="band"\} 1/,
  );
  expect(await gateway.stop()).toBe(0);
});

test('a quiet market is fresh between heartbeats, and a hung connection goes stale and is replaced', async () => {
  const { verdict, becomes, session, now } = await start();
  const socket = await session(0);
  socket.write(Buffer.concat([...REPLAY, ...DONE, dbn.notice(await now(), 'system', 0, 'Heartbeat')]));
  await becomes('forwarded');
  await sleep(2000);
  expect(await verdict()).toBe('forwarded');
  await becomes('STALE_MARKET_DATA');
  expect(socket.destroyed).toBe(false);
  await session(1);
});

test("the starter's staleAfterMs of 0 does not hide the loss of the feed", async () => {
  const { becomes, session } = await start(MOCK_KEY, 0);
  const socket = await session(0);
  socket.write(Buffer.concat([...REPLAY, ...DONE]));
  await becomes('forwarded');
  socket.destroy();
  await becomes('STALE_MARKET_DATA');
});

test('a refused key stops the feed until a reload, and is written nowhere', async () => {
  const key = 'db-notTheRightKey123456789012ABCDE';
  const { gateway, vendor } = await start(key);
  expect(await gateway.logged('Databento refused the key')).toMatchObject({
    problem: 'Authentication failed.',
    msg: expect.stringContaining('VENDOR_KEY'),
  });
  await sleep(1000);
  expect([vendor.sockets.length, await gateway.metrics()]).toEqual([1, expect.stringContaining('feed_key_refused 1')]);
  await gateway.call('POST', '/v1/reload');
  await until(() => vendor.sockets.length === 2);
  const status = JSON.stringify(await gateway.get('/v1/status'));
  await gateway.stop();
  const data = join(gateway.folder, 'data');
  const stored = readdirSync(data).map((name) => readFileSync(join(data, name), 'latin1'));
  expect([...gateway.lines, gateway.stderr, status, ...stored, ...vendor.lines].join()).not.toContain('notTheRightKey');
});

test.each([
  [{ keyEnv: 'UNSET_KEY', host: '127.0.0.1' }, 'the environment variable that it names is not set'],
  [{ keyEnv: MOCK_KEY, host: '127.0.0.1' }, 'never the key itself'],
])('serve refuses %j', async (databento, message) => {
  const config = join(gatewayFolder({ feed: { databento } }), 'tickgate.yaml');
  const { code, stderr } = await tickgate(['serve', '--config', config, '--clock', MORNING]);
  expect([code, stderr.includes(MOCK_KEY), stderr]).toEqual([1, false, expect.stringContaining(message)]);
});

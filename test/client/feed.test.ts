import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { connectFeed } from '../../gateway/client/index.js';
import { freePort, gatewayFolder, serve, until } from '../support/process.js';
import { tokenOf } from '../support/settings.js';

async function start(options = {}) {
  const listen = { orders: `127.0.0.1:${await freePort()}`, admin: '127.0.0.1:0' };
  const gateway = await serve(gatewayFolder({ listen, feed: { staleAfterMs: 1000 } }));
  const feed = await connectFeed({ url: gateway.ordersUrl, token: tokenOf('feed'), ...options });
  onTestFinished(() => feed.close());
  return { gateway, feed };
}

const primaryOf = async (gateway) => (await gateway.get('/v1/status')).products[0].primary;
const feedIs = (gateway, state) => until(async () => (await gateway.get('/v1/status')).feed === state, state);

test('it keeps a quiet market fresh for as long as its source is alive', async () => {
  let isAlive = true;
  const { gateway, feed } = await start({ isAlive: () => isAlive });
  await sleep(1500);
  expect(await gateway.get('/v1/status')).toMatchObject({ feed: 'live', feedSource: { logins: ['feed'] } });
  isAlive = false;
  await feedIs(gateway, 'stale');
  feed.send({ type: 'halt', symbol: 'EMD' });
  await until(async () => (await primaryOf(gateway)).status === 'HALTED');
  expect((await gateway.get('/v1/status')).feed).toBe('stale');
  isAlive = true;
  await feedIs(gateway, 'live');
});

test('a refusal comes back with its event, and a malformed event is never sent', async () => {
  const { gateway, feed } = await start();
  const unknown = { type: 'quote', symbol: 'XYZ', bid: '1' };
  for (let count = 0; count < 9000; count++)
    feed.send({ type: 'trade', symbol: 'EMDH7', price: '3300.10', quantity: 1 });
  feed.send(unknown);
  expect(await once(feed, 'refused')).toEqual([unknown, 'XYZ is not a listed instrument']);
  expect(await gateway.metrics()).toContain('feed_events_total{outcome="accepted"} 9000\n');
  const trade = { type: 'trade', symbol: 'EMDH7', price: '1', quantity: 1 };
  for (const event of [
    null,
    { type: 'qoute' },
    { ...unknown, bid: 3300 },
    { ...unknown, offer: '1' },
    { ...trade, price: undefined },
    { ...trade, quantity: 1.5 },
  ])
    expect(() => feed.send(event)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
  await expect(connectFeed({ url: gateway.ordersUrl, token: tokenOf('router1') })).rejects.toMatchObject({
    code: 'UNAUTHORIZED',
  });
});

test('a gateway that comes back gets the halts that it missed and the latest quotes, but no old trade', async () => {
  const { gateway, feed } = await start();
  feed.send({ type: 'quote', symbol: 'EMDH7', bid: '3300.00', ask: '3300.10' });
  await until(async () => (await primaryOf(gateway)).bid);
  gateway.child.kill('SIGSTOP');
  feed.send({ type: 'halt', symbol: 'EMD' });
  feed.send({ type: 'trade', symbol: 'EMDH7', price: '3300.10', quantity: 1 });
  await sleep(10);
  await gateway.stop('SIGKILL');
  const again = await serve(gateway.folder);
  await feedIs(again, 'live');
  const { status, bid, last } = await primaryOf(again);
  expect([status, bid, last]).toEqual(['HALTED', '3300.00', undefined]);
});

test('the example runs', async () => {
  const { gateway } = await start();
  const env = { TICKGATE_URL: gateway.ordersUrl, TICKGATE_TOKEN: tokenOf('feed') };
  const { status, stderr } = spawnSync(process.execPath, ['examples/feed.mjs', 'EMDH7'], {
    env,
    input: '3301.00 3301.10\n',
    encoding: 'utf8',
  });
  expect([status, stderr, (await primaryOf(gateway)).ask]).toEqual([0, '', '3301.10']);
});

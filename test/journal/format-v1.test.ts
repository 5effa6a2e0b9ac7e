// test/fixtures/data-v1 was written by a release of format version 1, and must open in every later one.
// Never regenerate it. What is expected here follows from the history in its README.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gatewayFolder, serve, tickgate } from '../support/process.js';
import { nanos } from '../support/settings.js';
import { connectRouter, verdictOf } from '../support/sockets.js';

const FIXTURE = 'test/fixtures/data-v1';

test.each(['its snapshot', 'the journal alone'])(
  'a data directory of version 1 opens whole from %s, is left as it was, and is carried on',
  async (source) => {
    const folder = gatewayFolder({ references: undefined });
    cpSync(FIXTURE, join(folder, 'data'), {
      recursive: true,
      filter: (path) => source === 'its snapshot' || !path.includes('snapshot-'),
    });
    const gateway = await serve(folder, { clock: '2027-01-12T11:00:00-06:00' });
    const positions = (await gateway.get('/v1/positions')).map(
      ({ account, symbol, quantity }) => `${account} ${symbol} ${quantity}`,
    );
    expect(positions).toEqual(['ACME EMDH7 1', 'ACME EMDM7 1', 'BETA EMDH7 -1', 'BETA EMDM7 -1']);
    expect((await gateway.get('/v1/orders')).orders).toMatchObject([
      {
        login: 'router1',
        orderId: 1,
        quantity: 6,
        filled: 2,
        price: '3299.00',
        timeInForce: 'GOOD_TILL_CANCEL',
        state: 'working',
      },
    ]);
    expect((await gateway.get('/v1/status')).switches).toMatchObject([
      { name: 'BETA', mode: 'kill', by: 'operator', reason: 'drill' },
    ]);

    const router = await connectRouter(gateway, 'router1', { after: 0 });
    expect([router.welcome.lastRequestId, router.welcome.lastSequence, router.idOf('EMDH7')]).toEqual([4, 9, 1]);
    expect((await router.ask(router.order('buy', 1, 'EMDH7', '2874.40'))).rejected.bound).toBe(nanos('2874.50'));
    expect(verdictOf(await router.ask(router.order('buy', 5, 'EMDH7', '3000.00')))).toBe('POSITION_LIMIT');
    expect(verdictOf(await router.ask(router.order('buy', 1, 'MMCH7', '3000.00')))).toBe('HALTED');
    expect(router.sequenced().map(({ requestId }) => requestId)).toEqual([1, 1, 2, 3, 3, 1, 3, 4, 4, 5, 6, 7]);

    await gateway.stop('SIGKILL');
    for (const name of readdirSync(FIXTURE).filter((each) => each.startsWith('journal-')))
      expect(readFileSync(join(folder, 'data', name)).equals(readFileSync(join(FIXTURE, name))), name).toBe(true);
    const again = await serve(folder, { clock: '2027-01-12T11:01:00-06:00' });
    const resumed = await connectRouter(again, 'router1', { after: 0 });
    await resumed.waitFor(({ sequence }) => sequence === 12);
    expect(resumed.sequenced()).toEqual(router.sequenced());
  },
);

test('its audit can be read', async () => {
  const { lines } = await tickgate(['audit', '--data-dir', FIXTURE, '--login', 'router1', '--order', '2']);
  expect(lines.map(JSON.parse)).toMatchObject([
    { account: 'ACME', symbol: 'EMDH7', price: '3300.05', reason: 'OFF_TICK', lower: '3070.90' },
  ]);
});

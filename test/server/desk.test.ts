// What a risk desk asks of the admin API and the commands.
import { expect, test } from 'vitest';
import { freePort, gatewayFolder, serve, startVenue, tickgate, until } from '../support/process.js';
import { baseSettings, login, tokenOf } from '../support/settings.js';
import { connectRouter, verdictOf } from '../support/sockets.js';

function commands(gateway) {
  const env = { TICKGATE_ADMIN_URL: gateway.adminUrl, TICKGATE_TOKEN: tokenOf('operator') };
  return (command) => tickgate(command.split(' '), { env });
}

/** ACME is short 3 and BETA long 3 at 3300.00, with the market at 3310.00. ACME also bids for 2 twice. */
async function traded(settings = {}) {
  const gateway = await serve(gatewayFolder(settings));
  const [acme, beta] = [await connectRouter(gateway), await connectRouter(gateway, 'router2')];
  await acme.ask(acme.order('sell', 3, 'EMDH7', '3300.00'));
  beta.send(beta.order('buy', 1, 'EMDH7', '3300.00'), beta.order('buy', 2, 'EMDH7', '3300.00'));
  await beta.execution(2, 'FILLED');
  acme.send(acme.order('buy', 2, 'EMDH7', '3200.00'), acme.order('buy', 2, 'EMDH7', '3210.00'));
  await acme.execution(3, 'ACCEPTED');
  await gateway.call('POST', '/v1/events', { type: 'quote', symbol: 'EMDH7', bid: '3309.90', ask: '3310.10' });
  return { gateway, acme, run: commands(gateway) };
}

test('any of 10,000 accounts and their owners can be found, sorted and paged through', async () => {
  const names = Array.from({ length: 10_000 }, (_, index) => `Desk${index + 1}`);
  const accounts = Object.fromEntries(names.map((name, index) => [name, { owner: `firm${index % 7}` }]));
  const positions = 'account,symbol,quantity\nDesk9000,EMDH7,-8\nDesk12,EMDH7,5\nDesk2,MMCH7,6\n';
  const settings = {
    ...baseSettings(),
    accounts,
    positions: 'p.csv',
    logins: { operator: login('operator', 'operator') },
  };
  const gateway = await serve(gatewayFolder({}, { 'tickgate.yaml': JSON.stringify(settings), 'p.csv': positions }));
  const find = async (kind, query) => {
    const { total, [kind]: found } = await gateway.get(`/v1/${kind}?${query}`);
    return [total, ...found.map(({ name }) => name)];
  };
  expect(await find('accounts', 'sort=name&offset=8&limit=3')).toEqual([10_000, 'Desk9', 'Desk10', 'Desk11']);
  expect(await find('accounts', 'sort=name&order=descending&limit=2')).toEqual([10_000, 'Desk10000', 'Desk9999']);
  expect(await find('accounts', 'sort=position&limit=4')).toEqual([10_000, 'Desk9000', 'Desk2', 'Desk12', 'Desk1']);
  expect(await find('accounts', 'search=SK999&offset=9')).toEqual([11, 'Desk9998', 'Desk9999']);
  expect(await find('accounts', 'search=firm6&limit=2')).toEqual([1428, 'Desk7', 'Desk14']);
  expect(await find('accounts', 'owner=firm0&offset=1428')).toEqual([1429, 'Desk9997']);
  // Desk9000 and Desk12 are both firm4's, and six micros are 0.6 of an E-mini.
  expect((await gateway.get('/v1/owners?sort=position&limit=2')).owners).toMatchObject([
    {
      name: 'firm4',
      accounts: 1428,
      families: [{ code: 'EMD', position: -3, worstCase: { used: 3, limit: 125_000 } }],
    },
    { name: 'firm1', families: [{ position: 0.6 }] },
  ]);
  for (const query of ['sort=size', 'limit=-1', 'offset=x'])
    expect((await gateway.call('GET', `/v1/accounts?${query}`)).status).toBe(400);
});

test('the commands show signed positions, fills and rejections', async () => {
  const { acme, run } = await traded();
  await acme.ask(acme.order('buy', 1, 'EMDH7', '3070.80'));
  const columns = async (command) => (await run(command)).lines.slice(1).map((line) => line.trim().split(/ {2,}/));
  expect(await columns('accounts --sort profit')).toEqual([
    ['BETA', 'BETA', '0%', 'EMD +3', '0', '0', '3,000'],
    ['ACME', 'ACME', '0%', 'EMD -3', '2', '0', '-3,000'],
  ]);
  const at = expect.stringMatching(/^2027-01-12 10:00:\d\d$/);
  expect(await columns('fills --account ACME')).toEqual([
    [at, 'ACME', 'EMDH7', 'SELL', '2', '3300.00', 'router1', '1'],
    [at, 'ACME', 'EMDH7', 'SELL', '1', '3300.00', 'router1', '1'],
  ]);
  expect((await run('fills --login router2 --limit 1')).lines.at(-1)).toContain('1 of 2 shown');
  expect(await columns('rejections')).toEqual([
    [at, 'router1', '4', 'ACME', 'BUY 1 EMDH7 at 3070.80', 'BELOW_LOWER_LIMIT', expect.stringContaining('7% limit')],
  ]);
  expect((await run('rejections --account BETA')).stdout).toBe('No recent rejections.');
});

test('one order can be canceled, and its router hears of it', async () => {
  const { gateway, acme, run } = await traded();
  expect(await run('cancel router1 2')).toMatchObject({
    code: 0,
    stdout: 'Order 2 of login router1 is being canceled.',
  });
  await acme.execution(2, 'CANCELED');
  expect((await gateway.get('/v1/orders')).orders).toMatchObject([{ orderId: 3 }]);
  const calls = [
    [{ login: 'router1', orderId: 2 }, 404],
    [{ login: 'router2', orderId: 3 }, 404],
    [{ login: 'nobody', orderId: 3 }, 404],
    [{ login: 'router1', orderId: 3.5 }, 400],
    [{ orderId: 3 }, 400],
    [{ login: 'router1', orderId: 3 }, 403, 'viewer'],
  ];
  for (const [body, status, caller] of calls)
    expect((await gateway.call('POST', '/v1/cancel', body, caller)).status).toBe(status);
  expect([(await run('cancel router1 2')).code, (await gateway.get('/v1/orders')).total]).toEqual([1, 1]);
});

test('the history and the fills outlast a snapshot and kill -9, and the fills end with their day', async () => {
  const { gateway, run } = await traded({ journal: { segmentMegabytes: 0.001, retainDays: 1e-9 } });
  for (const command of ['cancel router1 2', 'kill --account BETA --reason drill', 'halt MMC']) await run(command);
  await gateway.call('PATCH', '/v1/accounts/ACME/limits', { limits: { EMD: { maxPosition: 9 } } });
  const fills = await gateway.get('/v1/fills');
  const snapshots = async () => Number(/snapshots_total{outcome="written"} (\d+)/.exec(await gateway.metrics())[1]);
  const [router, written] = [await connectRouter(gateway), await snapshots()];
  await until(async () => (await router.ask({}), (await snapshots()) > written + 2));
  await gateway.stop('SIGKILL');

  const again = await serve(gateway.folder);
  const history = async (query) => (await again.get(`/v1/history${query}`)).map(({ by, text }) => `${by} ${text}`);
  expect(await history('?limit=5')).toEqual([
    'gateway started',
    'operator changed account ACME: limits.EMD.maxPosition off -> 9',
    'operator halted MMC',
    'operator killed account BETA: drill',
    'operator canceled order 2 of login router1, for account ACME',
  ]);
  expect(await history('?account=BETA')).toEqual(['operator killed account BETA: drill']);
  expect([fills.total, await again.get('/v1/fills')]).toEqual([4, fills]);
  await again.stop();
  expect(await (await serve(gateway.folder, { clock: '2027-01-13T09:00:00-06:00' })).get('/v1/fills')).toEqual({
    total: 0,
    fills: [],
  });
});

test('a patch changes only its keys, shows them first if asked, and refuses to remove one that is not set', async () => {
  const { gateway, acme } = await traded();
  const patch = async (body, query = '') =>
    (await gateway.call('PATCH', `/v1/accounts/ACME/limits${query}`, body)).body;
  const verdict = async () => verdictOf(await acme.ask(acme.order('buy', 2, 'EMDH7', '3200.00')));
  expect(await patch({ limits: { EMD: null } }, '?dryRun=true')).toMatchObject({
    changes: ['limits.EMD no limits -> not permitted'],
    warnings: [expect.stringContaining('still has 3 short and 2 working orders in EMD')],
  });
  expect(await verdict()).toBe('forwarded');
  expect((await patch({ limits: { EMD: { maxPositon: null } } })).error).toBe('limits.EMD.maxPositon is not set');
  expect((await patch({ creditLimit: 5 })).error).toContain('products.EMD.margin must be set');
  await patch({ limits: { EMD: { maxOrderQuantity: 1 }, MMC: null } });
  expect(await verdict()).toBe('MAX_QUANTITY');
  expect(await gateway.get('/v1/accounts/ACME/limits')).toEqual({
    limits: { EMD: { maxOrderQuantity: 1 }, EMD_OPTIONS: {} },
  });
});

test('unkill exits 1 whenever the target is left killed', async () => {
  const { gateway, run } = await traded();
  const steps = [
    [['kill --owner ACME', 'kill --account ACME'], 'unkill --account ACME', 1],
    [[], 'unkill --account ACME', 1],
    [[], 'unkill --login router1', 1],
    [[], 'unkill --all', 1],
    [[], 'unkill --account BETA', 0],
    [['kill --all'], 'unkill --all', 0],
    [[], 'unkill --owner ACME', 0],
    [['set-limits ACME dailyLossLimit=2999'], 'unkill --account ACME', 1],
    [['set-limits ACME dailyLossLimit=3000'], 'unkill --account ACME', 0],
  ];
  for (const [before, command, code] of steps) {
    for (const each of before) await run(each);
    expect((await run(command)).code, `${before}; ${command}`).toBe(code);
  }
  expect(await gateway.metrics()).toContain('tickgate_switch_trips_total{cause="daily_loss"} 2\n');
});

test("a venue that is down, the cancel that waits for it and an operator's halt all ask for attention", async () => {
  const port = await freePort();
  const venue = await startVenue(port);
  const gateway = await serve(gatewayFolder({ venue: { kind: 'websocket', url: venue.url } }));
  await gateway.ready();
  const router = await connectRouter(gateway);
  router.send(router.order('buy', 1, 'EMDH7', '3300.00'));
  await router.execution(1, 'ACCEPTED');
  const kinds = async () => (await gateway.get('/v1/status')).attention.map(({ kind }) => kind);
  expect(await kinds()).toEqual([]);
  await venue.stop('SIGKILL');
  await until(async () => (await kinds()).length > 0);
  const run = commands(gateway);
  expect((await run('cancel router1 1')).stdout).toContain('once the venue link is up');
  await run('halt EMDM7');
  expect(await kinds()).toEqual(['venue', 'cancels', 'halt']);
  expect((await run('status')).lines[1]).toMatch(/^ATTENTION: The venue has not confirmed 1 cancel/);
});

test.each([
  ['14:59', undefined],
  ['15:01', '2027-01-13 in MMCH7,'],
  ['16:01', '2027-01-13 in MMCH7,'],
])("at %s tomorrow's missing reference is %s", async (time, text) => {
  const gateway = await serve(gatewayFolder(), { clock: `2027-01-12T${time}:00-06:00` });
  const { attention, products } = await gateway.get('/v1/status');
  expect(attention).toEqual(text ? [{ kind: 'reference', text: expect.stringContaining(text) }] : []);
  expect(await gateway.metrics()).toContain(`tickgate_next_reference_missing{product="MMC"} ${text ? 1 : 0}`);
  expect(products.flatMap(({ code, permitted }) => (permitted ? code : []))).toEqual(['EMD', 'MMC', 'EMD_OPTIONS']);
});

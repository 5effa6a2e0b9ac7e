import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { gatewayFolder, serve, tickgate } from '../support/process.js';
import { baseSettings, login, REFERENCES } from '../support/settings.js';
import { connectRouter, verdictOf } from '../support/sockets.js';

const ALL = { scope: 'all' };

test('health and metrics are open, reading takes a viewer, and acting an operator', async () => {
  const gateway = await serve();
  const statusOf = async (path, init = {}) => (await fetch(gateway.adminUrl + path, init)).status;
  const open = ['/healthz', '/readyz', '/metrics', '/', '/v1/status', '/nothing'];
  expect(await Promise.all(open.map((path) => statusOf(path)))).toEqual([200, 200, 200, 401, 401, 401]);
  expect(await statusOf('/metrics', { headers: { origin: 'https://elsewhere.example' } })).toBe(403);
  const calls = [
    ['GET', '/v1/status', undefined, 'viewer', 200],
    ['GET', '/v1/status', undefined, 'router1', 401],
    ['POST', '/v1/kill', ALL, 'viewer', 403],
    ['POST', '/v1/kill', ALL, 'feed', 401],
    ['GET', '/v1/kill', undefined, 'operator', 405],
    ['GET', '/v1/nothing', undefined, 'operator', 404],
    ['GET', '/v1/limits/EMDH7', undefined, 'viewer', 200],
    ['GET', '/v1/limits/%E0', undefined, 'viewer', 400],
    ['GET', '/v1/positions?account=NOBODY', undefined, 'viewer', 404],
    ['POST', '/v1/kill', { scope: 'account' }, 'operator', 400],
    ['POST', '/v1/kill', { scope: 'account', name: 'NOBODY' }, 'operator', 400],
    ['POST', '/v1/events', { type: 'halt', symbol: 'NOPE' }, 'operator', 400],
    ['POST', '/v1/kill', { ...ALL, reason: 'x'.repeat(1_100_000) }, 'operator', 413],
  ];
  for (const [method, path, body, name, status] of calls)
    expect((await gateway.call(method, path, body, name)).status, path).toBe(status);
  expect((await gateway.get('/v1/status')).switches).toEqual([]);
});

test('a change of limits, or a reload, is applied whole or not at all', async () => {
  const gateway = await serve();
  const [router, removed] = [await connectRouter(gateway), await connectRouter(gateway, 'router2')];
  const verdict = async (lots) => verdictOf(await router.ask(router.order('buy', lots, 'EMDH7', '3300.00')));
  const put = (limits) => gateway.call('PUT', '/v1/accounts/ACME/limits', { limits });
  expect((await put({ EMD: { maxOrderQuantity: 1 }, EMB: {} })).body.error).toContain('did you mean "EMD"?');
  expect(await verdict(2)).toBe('forwarded');
  await put({ EMD: { maxOrderQuantity: 1 } });
  expect(await verdict(2)).toBe('MAX_QUANTITY');

  const next = baseSettings();
  delete next.logins.router2;
  next.accounts.ACME = { limits: { EMD: { maxOrderQuantity: 3 } } };
  const reload = (settings, references) => {
    writeFileSync(gateway.config, stringify(settings));
    writeFileSync(join(gateway.folder, 'references.csv'), references);
    return gateway.call('POST', '/v1/reload');
  };
  expect((await reload(next, `${REFERENCES}2027-01-12,NOPE,1,1\n`)).body.error).toContain('row 7');
  expect((await reload({ ...next, dataDir: 'elsewhere' }, REFERENCES)).body.error).toContain('dataDir needs a restart');
  expect([await verdict(2), removed.socket.readyState]).toEqual(['MAX_QUANTITY', removed.socket.OPEN]);
  expect((await reload(next, REFERENCES)).body.result).toContain('run-time limits of account ACME');
  expect([await verdict(3), await verdict(4), (await removed.closed).code]).toEqual([
    'forwarded',
    'MAX_QUANTITY',
    4001,
  ]);
  await expect(connectRouter(gateway, 'router2')).rejects.toThrow('401');
});

test('the audit says who did what under which band, and names stay text in CSV and in metrics', async () => {
  const name = '=SUM(A1)"\\';
  const settings = baseSettings();
  settings.accounts[name] = { limits: { EMD: { maxPosition: 4 } } };
  settings.logins.router1 = login('router1', 'router', { accounts: [name], cancelOnDisconnect: false });
  const gateway = await serve(gatewayFolder(settings));
  const router = await connectRouter(gateway);
  await router.ask(router.order('buy', 1, 'EMDH7', '3070.80'));
  await router.ask(router.order('buy', 2, 'EMDH7-EMDM7', '-0.05'));
  await router.ask(router.order('buy', 3, 'EMDH7', '3300.00'));
  expect(await gateway.metrics()).toContain(
    String.raw`tickgate_limit_utilization_ratio{scope="account",name="=SUM(A1)\"\\"} 0.75`,
  );
  expect(await gateway.get('/v1/rejections')).toMatchObject([
    { account: name, explanation: expect.stringContaining('below the 7% limit of 3070.90') },
  ]);
  await gateway.call('POST', '/v1/kill', { scope: 'account', name, reason: 'drill' });

  const audit = async (...args) => (await tickgate(['audit', '--config', gateway.config, ...args])).lines;
  expect((await audit('--order', '1')).map(JSON.parse)).toMatchObject([
    {
      by: 'router1',
      account: name,
      symbol: 'EMDH7',
      price: '3070.80',
      reason: 'BELOW_LOWER_LIMIT',
      bound: '3070.90',
      lower: '3070.90',
      status: 'OPEN',
    },
  ]);
  const rows = parse((await audit('--account', name, '--format', 'csv')).join('\n'), { columns: true });
  expect(new Set(rows.map(({ account }) => account))).toEqual(new Set([`'${name}`]));
  expect(rows[1].price).toBe('-0.05');
  expect(rows.filter(({ record }) => record === 'note')).toMatchObject([
    { action: 'kill', by: 'operator', details: expect.stringContaining('drill') },
  ]);
  expect(await audit('--to', '2027-01-12T10:00:00-06:00')).toEqual([]);
  expect(await audit('--from', '2027-01-12T11:00:00-06:00')).toEqual([]);
});

test('an owner shows in the metrics from the reportable level of 25, with micros at a tenth', async () => {
  const files = {
    'positions.csv': 'account,symbol,quantity\nACME,EMDH7,-20\nACME,MMCH7,-50\nBETA,EMDH7,24\nBETA,MMCH7,9\n',
  };
  const metrics = await (await serve(gatewayFolder({ positions: 'positions.csv' }, files))).metrics();
  expect(metrics.match(/^tickgate_reportable_position.*/gm)).toEqual([
    'tickgate_reportable_position_contracts{family="EMD",owner="ACME"} 25',
  ]);
});

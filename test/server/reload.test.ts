import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { gatewayFolder, serve, tickgate, until } from '../support/process.js';
import { baseSettings, login, REFERENCES, tokenOf } from '../support/settings.js';
import { connectRouter, verdictOf } from '../support/sockets.js';

const acme = (maxPosition, more = {}) => ({ owner: 'firm', limits: { EMD: { maxPosition } }, ...more });
const withAcme = (account, more = {}) => ({ accounts: { ...baseSettings().accounts, ACME: account }, ...more });

async function desk(settings, files = {}) {
  const gateway = await serve(gatewayFolder(settings, files));
  const env = { TICKGATE_ADMIN_URL: gateway.adminUrl, TICKGATE_TOKEN: tokenOf('operator') };
  const router = await connectRouter(gateway);
  return {
    gateway,
    router,
    run: (command) => tickgate(command.split(' '), { env }),
    write: (name, text) => writeFileSync(join(gateway.folder, name), text),
    configure: (next) => writeFileSync(gateway.config, stringify({ ...baseSettings(), ...next })),
    buy: async (lots, symbol = 'EMDH7') => verdictOf(await router.ask(router.order('buy', lots, symbol, '3300.00'))),
    audit: async (...args) => (await tickgate(['audit', '--config', gateway.config, ...args])).lines.map(JSON.parse),
  };
}

test("every changed limit is in the account's audit, with both values and who changed it", async () => {
  const { gateway, run, configure, audit } = await desk(withAcme(acme(500)));
  configure(withAcme(acme(5000)));
  expect((await run('reload')).lines).toEqual(['Reloaded.', '  account ACME: limits.EMD.maxPosition 500 -> 5000']);
  await run('set-limits ACME limits.EMD.maxPosition=50');
  await run('set-limits --owner firm dailyLossLimit=1000');
  await run('set-limits BETA dailyLossLimit=7');
  gateway.child.kill('SIGHUP');
  await gateway.logged('Reloaded. The file replaces');
  await gateway.stop();

  const router2 = login('router2', 'router', { accounts: ['BETA', 'ACME'], cancelOnDisconnect: false });
  configure(withAcme(acme(undefined), { logins: { ...baseSettings().logins, router2 } }));
  await (await serve(gateway.folder)).stop();
  const notes = await audit('--account', 'ACME');
  expect(notes.map(({ by, details }) => [by, details.changes])).toEqual([
    ['operator', [{ key: 'limits.EMD.maxPosition', from: 500, to: 5000 }]],
    ['operator', [{ key: 'limits.EMD.maxPosition', from: 5000, to: 50 }]],
    ['operator', [{ key: 'dailyLossLimit', from: null, to: 1000 }]],
    ['SIGHUP', [{ key: 'dailyLossLimit', from: 1000, to: null }]],
    ['SIGHUP', [{ key: 'limits.EMD.maxPosition', from: 50, to: 5000 }]],
    ['restart', [{ key: 'accounts.ACME', from: null, to: 'permitted' }]],
    ['restart', [{ key: 'limits.EMD.maxPosition', from: 5000, to: null }]],
  ]);
  expect(JSON.stringify(await audit('--facts'))).not.toContain(router2.tokenSha256);
});

test('--only reads just that file, so an emergency limit stays and a half-written config is no hindrance', async () => {
  const files = { 'positions.csv': 'account,symbol,quantity\nACME,EMDH7,1\n' };
  const { gateway, run, write, buy } = await desk(withAcme(acme(500), { positions: 'positions.csv' }), files);
  await run('set-limits ACME limits.EMD.maxPosition=5');
  write('tickgate.yaml', 'accounts: [');
  write('references.csv', `${REFERENCES}2027-01-12,EMDU7,3350.00,3274.30`);
  write('positions.csv', 'account,symbol,quantity\nACME,EMDM7,3\n');

  expect((await run('reload --only references')).lines).toEqual([
    'Reloaded references.',
    '  reference EMDU7 for 2027-01-12: none -> reference price 3350.00, index close 3274.30',
  ]);
  expect(await gateway.get('/v1/positions')).toMatchObject([{ symbol: 'EMDH7', quantity: 1 }]);
  expect([await buy(5, 'EMDU7'), await buy(1, 'EMDU7')]).toEqual(['POSITION_LIMIT', 'forwarded']);

  expect((await run('reload --only positions --only references')).lines).toEqual([
    'Reloaded positions and references.',
    '  position of ACME in EMDM7 at the start of the day: 0 -> 3',
    '  position of ACME in EMDH7 at the start of the day: 1 -> 0',
  ]);
  expect([await buy(2), await buy(1)]).toEqual(['POSITION_LIMIT', 'forwarded']);
  expect((await gateway.get('/v1/history?account=ACME'))[0]).toMatchObject({
    by: 'operator',
    text: 'set what account ACME held at the start of the day: EMDM7 0 -> 3, EMDH7 1 -> 0',
  });
  expect(await run('reload --only definitions')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('names no'),
  });
  expect((await run('reload --only limits')).code).toBe(2);
});

test('a dry run lists the changes and the warnings, and leaves the journal as it was', async () => {
  const settings = withAcme(acme(500), { positions: 'positions.csv' });
  const files = { 'positions.csv': 'account,symbol,quantity\nBETA,MMCH7,-4\n' };
  const { gateway, run, write, configure, buy } = await desk(settings, files);
  await buy(3);
  await run('set-limits ACME limits.EMD.maxPosition=9');
  const logins = { ...baseSettings().logins, router2: login('another', 'router', { cancelOnDisconnect: false }) };
  configure({ ...settings, logins, accounts: { ACME: { owner: 'firm', limits: { MMC: {} } }, NEW: {} } });
  write('positions.csv', 'account,symbol,quantity\nNEW,EMDH7 C9000,2\n');
  const journal = () => readFileSync(join(gateway.folder, 'data/journal-0000000000000001.log')).length;
  const before = journal();

  const dry = (await gateway.call('POST', '/v1/reload', { dryRun: true })).body;
  expect(dry.changes).toEqual([
    'login router2: a new token, which closes its connections',
    'login router2: accounts.BETA permitted -> not permitted',
    'account ACME: limits.EMD {maxPosition: 9} -> not permitted',
    'account ACME: limits.MMC not permitted -> no limits',
    'account NEW: added with {limits: no limits, owner: NEW}',
    expect.stringMatching(/^account BETA: removed/),
    'position of NEW in EMDH7 C9000 at the start of the day: 0 -> 2',
  ]);
  expect(dry.warnings).toEqual([
    expect.stringContaining('account ACME may no longer trade EMD, but still has 1 working order in EMD'),
    expect.stringContaining('account BETA is removed, but still has 4 short in MMC'),
  ]);
  expect(dry.result).toMatch(/^Dry run: reloading would make 7 changes. The file would replace .* account ACME/);
  expect(journal()).toBe(before);
  expect([await buy(6), await buy(1)]).toEqual(['forwarded', 'POSITION_LIMIT']);

  const real = (await gateway.call('POST', '/v1/reload')).body;
  expect([real.changes, real.warnings.length, await buy(1)]).toEqual([dry.changes, 2, 'NOT_PERMITTED']);
  expect((await gateway.call('POST', '/v1/reload')).body).toMatchObject({ changes: [], warnings: [] });
});

test('a slip in an option is refused, as it would otherwise make a full reload', async () => {
  const { gateway, run } = await desk(withAcme(acme(500)));
  await run('set-limits ACME limits.EMD.maxPosition=5');
  const slips = [
    ['', { dry_run: true }],
    ['', { dryRun: 'true' }],
    ['', { Only: 'references' }],
    ['', { only: [] }],
    ['?dryRun=true'],
    ['?only=references'],
  ];
  for (const [query, body] of slips) expect((await gateway.call('POST', `/v1/reload${query}`, body)).status).toBe(400);
  expect((await gateway.call('PATCH', '/v1/accounts/ACME/limits?dryrun=true', acme(6))).status).toBe(400);
  expect((await gateway.call('POST', '/v1/kill?dryRun=true', { scope: 'all' })).status).toBe(400);
  expect((await gateway.get('/v1/accounts/ACME/limits')).limits.EMD.maxPosition).toBe(5);
  expect((await gateway.call('POST', '/v1/reload', { ticket: 17 })).status).toBe(200);
});

test('a limit that is set while a reload is reading is not undone by it', async () => {
  const { gateway, run, configure } = await desk(withAcme(acme(500)));
  await run('set-limits BETA limits.EMD.maxPosition=5');
  configure(withAcme(acme(500, { dailyLossLimit: 10 })));
  const reload = gateway.call('POST', '/v1/reload');
  await gateway.get('/v1/status');
  await gateway.call('PATCH', '/v1/accounts/ACME/limits', { limits: { EMD: { maxPosition: 5 } } });
  await reload;
  const limitOf = async (name) => (await gateway.get(`/v1/accounts/${name}/limits`)).limits.EMD.maxPosition;
  expect([await limitOf('ACME'), await limitOf('BETA')]).toEqual([5, undefined]);
  expect((await gateway.get('/v1/accounts/ACME/limits')).dailyLossLimit).toBe(10);
});

test('a restart warns of a product that has left the config with positions', async () => {
  const products = { ES: { like: 'EMD', index: 'SPX' } };
  const files = { 'positions.csv': 'account,symbol,quantity\nACME,ESH7,2\n' };
  const { gateway, configure } = await desk({ products, positions: 'positions.csv' }, files);
  await gateway.stop();
  configure({});
  await (await serve(gateway.folder)).logged('product ES is removed, but has 1 positions and 0 working orders');
});

test.runIf(process.platform === 'linux')(
  'the reading process is replaced if it dies, and ends with its gateway',
  async () => {
    const { gateway, run, configure } = await desk(withAcme(acme(500)));
    const { pid } = gateway.child;
    const readerOf = () => Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));
    configure(withAcme(acme(600)));
    await run('reload');
    process.kill(await until(readerOf), 'SIGKILL');
    await until(() => readerOf() === 0);
    configure(withAcme(acme(500)));
    expect((await run('reload')).lines).toEqual(['Reloaded.', '  account ACME: limits.EMD.maxPosition 600 -> 500']);
    const status = `/proc/${readerOf()}/status`;
    await gateway.stop('SIGKILL');
    await until(() => !existsSync(status) || readFileSync(status, 'utf8').includes('zombie'), 'the reader to end');
  },
);

test('a dry run or a refused reload does not make the next one skip its changes', async () => {
  const { run, configure, write, buy } = await desk(withAcme(acme(500)));
  configure(withAcme(acme(1)));
  await run('reload --dry-run');
  await run('reload --only references');
  write('references.csv', `${REFERENCES}2027-01-12,NOPE,1,1\n`);
  expect((await run('reload')).code).toBe(1);
  write('references.csv', REFERENCES);
  expect([await buy(2), (await run('reload')).code, await buy(1)]).toEqual(['forwarded', 0, 'POSITION_LIMIT']);
});

test("a restart takes the file's changes to every key but those changed at run time, and says which those are", async () => {
  const entry = (EMD, more = {}) => withAcme({ limits: { EMD, ...more } });
  const { gateway, run, configure } = await desk(entry({ maxPosition: 500, maxOrderQuantity: 100 }, { MMC: {} }));
  await run('set-limits ACME limits.EMD.maxPosition=50 limits.MMC.maxPosition=7 dailyLossLimit=9');
  await gateway.stop();
  const restarted = async (settings) => {
    configure(settings);
    const again = await serve(gateway.folder);
    const limits = await again.get('/v1/accounts/ACME/limits');
    await again.stop();
    return [limits, again.lines.filter((line) => line.includes('is not in force')).map((line) => JSON.parse(line).msg)];
  };
  expect(await restarted(entry({ maxPosition: 400, maxOrderQuantity: 2 }))).toEqual([
    { limits: { EMD: { maxPosition: 50, maxOrderQuantity: 2 } }, dailyLossLimit: 9 },
    [expect.stringContaining("account ACME: the config's new limits.EMD.maxPosition is not in force")],
  ]);
  const { logins, accounts } = baseSettings();
  await restarted({ logins: { ...logins, router1: undefined }, accounts: { BETA: accounts.BETA } });
  expect(await restarted(entry({ maxPosition: 500 }))).toEqual([{ limits: { EMD: { maxPosition: 500 } } }, []]);
});

test('an account that moves out from under a killed owner is warned of', async () => {
  const { run, configure } = await desk(withAcme(acme(500)));
  await run('kill --owner firm');
  configure(withAcme(acme(500, { owner: 'other' })));
  for (const command of ['reload --dry-run', 'set-limits ACME owner=third'])
    expect((await run(command)).stdout).toContain('Warning: account ACME leaves owner firm, so the switch');
});

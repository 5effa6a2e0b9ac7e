import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { freePort, gatewayFolder, scratchFolder, serve, tickgate } from '../support/process.js';
import { MORNING, REFERENCES } from '../support/settings.js';

test('a token is fresh, and comes with its SHA-256', async () => {
  const [first, second] = await Promise.all(
    [1, 2].map(async () => JSON.parse((await tickgate(['token', '--json'])).stdout)),
  );
  expect(first.tokenSha256).toBe(createHash('sha256').update(first.token).digest('hex'));
  expect(first.token).not.toBe(second.token);
});

test('what init writes takes an order, whatever the day', async () => {
  const folder = join(scratchFolder(), 'new');
  const { config, tokenFiles, symbol, clock } = JSON.parse((await tickgate(['init', folder, '--json'])).stdout);
  expect(statSync(tokenFiles.manual).mode & 0o077).toBe(0);
  const written = readFileSync(config, 'utf8');
  expect(written).not.toContain(readFileSync(tokenFiles.manual, 'utf8').trim());
  writeFileSync(config, written.replace(':9400', `:${await freePort()}`).replace(':9401', ':0'));

  await serve(folder, { clock: clock ?? '' });
  const order = await tickgate([
    'order',
    'buy',
    '1',
    symbol,
    '3300.10',
    '-c',
    config,
    '--token-file',
    tokenFiles.manual,
  ]);
  expect(order).toMatchObject({ code: 0, stdout: expect.stringContaining('order 1 forwarded') });
});

test('the settings that init leaves as comments are valid', async () => {
  const cwd = scratchFolder({ 'positions.csv': 'account,symbol,quantity', 'secdef.dat.gz': gzipSync('35=d|55=NQH7|') });
  await tickgate(['init'], { cwd });
  const config = join(cwd, 'tickgate.yaml');
  writeFileSync(config, readFileSync(config, 'utf8').replace(/^( *)# (?= *\w+:)/gm, '$1'));
  const { code, stdout } = await tickgate(['check-config'], { cwd });
  expect(code).toBe(0);
  expect(stdout).not.toContain('leaves off');
});

test('init writes nothing if any of its files exists', async () => {
  const cwd = scratchFolder({ 'references.csv': 'mine' });
  expect(await tickgate(['init'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already exists'),
  });
  expect(readdirSync(cwd)).toEqual(['references.csv']);
  expect(readFileSync(join(cwd, 'references.csv'), 'utf8')).toBe('mine');
});

test("check-config warns of each limit left off, counting the owner's", async () => {
  const limits = { EMD: { maxOrderQuantity: 0, maxOrderNotional: 1, maxOpenOrders: 1 } };
  const accounts = { ACME: { owner: 'acme', limits }, BETA: {} };
  const cwd = gatewayFolder({ accounts, owners: { acme: { dailyLossLimit: 1 } } });
  const { code, stdout } = await tickgate(['check-config', '--json'], { cwd });
  expect(code).toBe(0);
  expect(JSON.parse(stdout).warnings).toEqual(
    expect.arrayContaining([
      'accounts.ACME leaves off creditLimit, throttle',
      'accounts.ACME.limits.EMD leaves off maxPosition, priceCollar',
      'accounts.BETA may trade no product',
      expect.stringContaining('feed.staleAfterMs is 0'),
    ]),
  );
  expect((await tickgate(['check-config', '--strict'], { cwd })).code).toBe(1);
});

test.each([
  [{ refrences: 'x' }, {}, /refrences.*references/],
  [{}, { 'references.csv': `${REFERENCES}1/2/2027,EMDH7,3300,3274` }, /references\.csv row 7: trade_date/],
  [{ positions: 'p.csv' }, { 'p.csv': 'account,symbol,quantity\nNOBODY,EMDH7,1' }, /p\.csv row 2.*NOBODY/],
  [
    { listen: { tls: { cert: 'cert.pem', key: 'key.pem' } } },
    {},
    /cannot use the certificate .*cert\.pem.*no such file/,
  ],
])('check-config finds the fault in %j %j', async (settings, files, message) => {
  const { code, stdout, stderr } = await tickgate(['check-config', '--json'], { cwd: gatewayFolder(settings, files) });
  expect(code).toBe(1);
  expect(stderr).toMatch(message);
  expect(JSON.parse(stdout)).toEqual({ valid: false, error: expect.stringMatching(message) });
});

test.each([
  [['--config', 'tickgate.yaml'], '3070.90'],
  [['--reference-price', '3300.19', '--index-close', '3274.30'], '3070.90'],
  [['--config', 'tickgate.yaml', '--index-close', '3000'], '3090.10'],
])('limits works offline from %j', async (args, lower) => {
  const { stdout } = await tickgate(['limits', 'emdh7', '--at', MORNING, ...args], { cwd: gatewayFolder() });
  expect(stdout).toContain(`Lower limit in force: ${lower}, the 7% limit (Rule 36202.I.3)`);
  expect(stdout).toContain('Upper limit in force: none');
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as dbn from '../../bench/feed/dbn-writer.js';
import { gatewayFolder, scratchFolder, serve, tickgate } from '../support/process.js';
import { MORNING, tokenOf } from '../support/settings.js';
import { fileOf, NOW_MS, zstdFrame } from './files.js';

const at = (afterMs, id = 7) => ({ id, atMs: NOW_MS + afterMs });
const START = dbn.metadata(2, [
  [7, 'EMDH7'],
  [8, 'ESH7'],
]);
const NIGHT = at(-12 * 3_600_000);
const STATE = [
  START,
  dbn.definition(NIGHT, 'EMDH7', { band: 4e9, multiplier: 50 }),
  dbn.statistic(NIGHT, 18, 3070.9e9),
  dbn.statistic(NIGHT, 17, 3529.3e9),
];
const TAPE = [
  START,
  dbn.trade(at(0, 8), 7000e9, 1),
  dbn.trade(at(0), 3310e9, 1),
  dbn.trade(at(0.4), 3320e9, 1),
  dbn.status(at(2000), 1, 3, 'NY'),
];

function ordersFile(...orders) {
  const lines = orders.map(([afterMs, price, more], index) => {
    const terms = { account: 'ACME', symbol: 'EMDH7', side: 'buy', quantity: 10, price, ...more };
    return JSON.stringify({ at: new Date(NOW_MS + afterMs).toISOString(), type: 'order', id: index + 1, ...terms });
  });
  return fileOf(lines.join('\n'), 'orders.jsonl');
}

const verdictsIn = ({ lines }) =>
  lines.map(JSON.parse).map(({ exchangeCheck, reason, verdict }) => exchangeCheck ?? reason ?? verdict);

test('replay merges recorded markets with orders, to the part of a millisecond', async () => {
  const orders = ordersFile([0, '3314.10'], [0, '3314.00'], [1, '3324.00'], [2000, '3300.00']);
  const markets = ['--market', fileOf(zstdFrame(Buffer.concat(TAPE))), '--market', fileOf(STATE)];
  const run = await tickgate(['replay', '--json', ...markets, orders]);
  expect([run.code, verdictsIn(run)]).toEqual([0, ['PRICE_BAND', 'forwarded', 'forwarded', 'HALTED']]);
  expect(run.stderr).toBe('MISMATCH: EMDH7: the exchange defines its multiplier as 50, and the gateway uses 100\n');
  expect((await tickgate(['replay', ...markets])).lines.slice(-2)).toEqual([
    '2027-01-12 10:00:02.000  EMDH7 is HALTED, band from 3070.90 (7% limit)',
    'From the market files: quotes 0, trades 2, other events 4.',
  ]);
});

test('replay gives the verdicts before a fault in a market file, and then its offset', async () => {
  const bytes = Buffer.concat([...STATE, ...TAPE.slice(1)]);
  const run = await tickgate([
    'replay',
    '--json',
    '--market',
    fileOf(bytes.subarray(0, -1)),
    ordersFile([0, '3300.00'], [9000, '3300.00']),
  ]);
  expect([run.code, verdictsIn(run)]).toEqual([1, ['forwarded']]);
  expect(run.stderr).toContain(`day.dbn at offset ${bytes.length - 40}: it is cut short`);
});

test('feed plays files into a running gateway, which keeps what they said', async () => {
  const gateway = await serve(gatewayFolder({ references: undefined }));
  const play = (login, ...args) => tickgate(['feed', '--url', gateway.ordersUrl, '--token', tokenOf(login), ...args]);
  const run = await play('feed', fileOf(STATE), fileOf(TAPE), '--speed', '20', '--json');
  expect([run.code, JSON.parse(run.stdout)]).toEqual([0, { accepted: 6, skipped: 1, refused: 0 }]);
  const { products, mismatches } = await gateway.get('/v1/status');
  expect([products[0].primary, mismatches.length]).toMatchObject([
    { status: 'HALTED', last: '3320.00', lower: { price: '3070.90' } },
    1,
  ]);
  expect(await play('router1', fileOf(TAPE))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("as a feed's"),
  });
  expect(await play('feed', fileOf(TAPE.slice(0, 2)))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('took nothing'),
  });
  expect((await play('feed', fileOf(TAPE), '--speed', '0')).code).toBe(2);
});

test('a definitions file is enforced, compared and reloaded', async () => {
  const folder = gatewayFolder({ definitions: 'defs.dbn' }, { 'defs.dbn': Buffer.concat(STATE) });
  const config = join(folder, 'tickgate.yaml');
  expect(verdictsIn(await tickgate(['replay', '--json', '--config', config, ordersFile([0, '3304.20'])]))).toEqual([
    'PRICE_BAND',
  ]);
  const gateway = await serve(folder, { clock: MORNING });
  await gateway.logged('mismatch with the exchange');
  expect((await gateway.call('POST', '/v1/reload')).body.result).toContain('multiplier as 50');
});

test("init's config rejects what Globex would", async () => {
  const folder = scratchFolder();
  await tickgate(['init', folder]);
  const reference = {
    at: MORNING,
    type: 'reference',
    symbol: 'EMDH7',
    tradeDate: '2027-01-12',
    referencePrice: '3300',
    indexClose: '3300',
  };
  const orders = ordersFile(
    [0, '33000'],
    [0, '3305'],
    [0, '3290', { orderType: 'stopLimit', stopPrice: '3290' }],
    [0, '3300'],
  );
  const events = fileOf(`${JSON.stringify(reference)}\n${readFileSync(orders)}`, 'events.jsonl');
  const run = await tickgate(['replay', '--json', '--config', join(folder, 'tickgate.yaml'), events]);
  expect(verdictsIn(run)).toEqual(['PRICE_BAND', 'PRICE_COLLAR', 'STOP_SIDE', 'forwarded']);
});

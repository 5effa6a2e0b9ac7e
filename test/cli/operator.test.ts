import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { certificateFiles, freePort, gatewayFolder, serve, tickgate } from '../support/process.js';
import { REFERENCES, tokenOf } from '../support/settings.js';

/** Runs commands, written as at a shell, against a gateway of the test's own. */
async function desk() {
  const gateway = await serve();
  const as = (login: string) => (command: string) => {
    const env = {
      TICKGATE_URL: gateway.ordersUrl,
      TICKGATE_ADMIN_URL: gateway.adminUrl,
      TICKGATE_TOKEN: tokenOf(login),
    };
    return tickgate(command.split(' '), { env });
  };
  return { gateway, as, operator: as('operator'), router: as('router1') };
}

const saying = (code: number, text: string) => ({ code, stdout: expect.stringContaining(text) });
const failing = (code: number, text: string) => ({ code, stdout: '', stderr: expect.stringContaining(text) });

test('orders, their verdicts and the positions that they make', async () => {
  const { as, router } = await desk();
  expect(await router('order buy 3 EMDH7 3070.80')).toMatchObject(
    saying(1, '3070.80 is below the 7% limit of 3070.90 (Rule 36202.I.3)'),
  );
  expect(await router('order buy 1 EMDH7-EMDM7 -0.05')).toMatchObject(saying(0, 'order 2 forwarded'));
  await router('order buy 3 emdh7 3300.10');
  expect(await as('router2')('order sell 2 EMDH7 3300 --wait 30000')).toMatchObject(saying(0, 'filled 2 at 3300.10'));

  expect((await as('viewer')('positions')).lines).toEqual([
    'account  symbol  quantity  start of day  profit $',
    expect.stringMatching(/^ACME {5}EMDH7 {10}2 {13}0 /),
    expect.stringMatching(/^BETA {5}EMDH7 {9}-2 {13}0 /),
  ]);
  expect(JSON.parse((await as('viewer')('positions --account BETA --json')).stdout)).toMatchObject([{ quantity: -2 }]);
  expect(await as('viewer')('orders --limit 1')).toMatchObject(saying(0, '1 of 2 shown'));
  expect(await as('viewer')('limits EMDH7')).toMatchObject(saying(0, '2874.50'));
});

test('halt, resume, kill, reduce-only, unkill and mass cancel each take effect', async () => {
  const { gateway, operator, router } = await desk();
  const steps = [
    ['halt emd', 'HALTED'],
    ['resume EMD', undefined],
    ['kill --account ACME', 'KILLED'],
    ['unkill --account ACME', undefined],
    ['kill --all --reduce-only', 'KILLED'],
    ['unkill --all', undefined],
  ];
  for (const [command = '', reason] of steps) {
    expect((await operator(command)).code, command).toBe(0);
    expect(JSON.parse((await router('order buy 1 EMDH7 3300 --json --wait 0')).stdout).reason, command).toBe(reason);
  }
  expect((await gateway.get('/v1/orders')).total).toBe(2);
  await operator('mass-cancel --login router1');
  expect(await operator('orders --state working')).toMatchObject(saying(0, 'No working orders.'));
});

test('set-limits changes only the keys given, and reload reads the files again', async () => {
  const { gateway, operator, router } = await desk();
  await operator('set-limits ACME limits.EMD.maxOrderQuantity=5 limits.EMD.priceCollar=4.00 limits.MMC=off');
  await operator('set-limits ACME limits.EMD.priceCollar=off');
  const { limits } = JSON.parse((await operator('set-limits ACME --json')).stdout);
  expect(limits).toEqual({ EMD: { maxOrderQuantity: 5 }, EMD_OPTIONS: {} });
  expect(await router('order buy 6 EMDH7 3300')).toMatchObject(saying(1, 'MAX_QUANTITY'));
  expect(await operator('set-limits ACME limits.EMD.maxQuantity=off')).toMatchObject(failing(1, 'is not set'));
  expect(await operator('set-limits ACME limits.EMD.maxPositon=1')).toMatchObject(failing(1, 'maxPosition'));

  writeFileSync(join(gateway.folder, 'references.csv'), `${REFERENCES}2027-01-12,EMDU7,3350.00,3274.30`);
  expect((await operator('reload')).code).toBe(0);
  expect(await router('order buy 6 EMDU7 3350')).toMatchObject(saying(0, 'forwarded'));
});

test("users' text cannot control the terminal", async () => {
  const { operator } = await desk();
  const reason = '\x1b[2J\u009b\nfake\u202e';
  await operator(`kill --account ACME --reason ${reason}`);
  expect(await operator('status')).toMatchObject(saying(0, 'by operator (\\u001b[2J\\u009b\\u000afake\\u202e)'));
  const { stdout } = await operator('status --json');
  expect(stdout).toMatch(/^[ -~]+$/);
  expect(JSON.parse(stdout).switches[0].reason).toBe(reason);
});

test('exit codes tell a refusal from misuse and from an absent gateway', async () => {
  const { gateway, as, operator, router } = await desk();
  expect(await as('viewer')('halt EMD')).toMatchObject(failing(1, 'viewer'));
  expect(await as('nobody')('order buy 1 EMDH7 3300')).toMatchObject(failing(1, 'token'));
  expect(await router('order buy 0 EMDH7 3300')).toMatchObject(failing(1, 'quantity'));
  expect(await router('order buy 1.5 EMDH7 3300')).toMatchObject(failing(2, 'whole number'));
  expect(await router('order buy 1 EMDH7')).toMatchObject(failing(2, '--market'));
  expect(await operator('kill')).toMatchObject(failing(2, 'exactly one'));
  expect(await operator('kill --account ACME --account BETA')).toMatchObject(failing(2, 'one target'));
  await gateway.stop();
  expect(await operator('status')).toMatchObject(failing(3, 'cannot reach'));
  expect(await router('order buy 1 EMDH7 3300')).toMatchObject(failing(3, 'cannot reach'));
});

test('--config gives the address, and TLS with it', async () => {
  const tls = { cert: 'cert.pem', key: 'key.pem' };
  const listen = { orders: '127.0.0.1:0', admin: `127.0.0.1:${await freePort()}`, tls };
  const files = { ...(await certificateFiles()), 'viewer.token': `\ufeff${tokenOf('viewer')}\r\n` };
  const { folder: cwd } = await serve(gatewayFolder({ listen }, files));
  const args = ['status', '--config', 'tickgate.yaml', '--token-file', 'viewer.token', '--ca', 'cert.pem'];
  expect(await tickgate(args, { cwd })).toMatchObject(saying(0, '2027-01-12 10:00'));
});

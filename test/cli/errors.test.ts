import { expect, test } from 'vitest';
import { gatewayFolder, serve, tickgate } from '../support/process.js';
import { tokenOf } from '../support/settings.js';

test("a file's text cannot control the terminal through an error", async () => {
  const { code, stderr } = await tickgate(['check-config'], { cwd: gatewayFolder({ '\x1b[2J': 1 }) });
  expect(code).toBe(1);
  expect(stderr).toContain('unknown key "\\u001b[2J"');
  expect(stderr).not.toContain('\x1b');
});

test.each([
  [
    { listen: { orders: '127.0.0.1:9400', admin: '127.0.0.1:9400' } },
    'expected another port than that of listen.orders',
  ],
  [{ listen: { tls: { cert: 'references.csv', key: 'references.csv' } } }, 'cannot use the certificate'],
  [{ dataDir: 'references.csv' }, 'dataDir: expected a directory'],
])('check-config refuses %j, as serve would', async (settings, message) => {
  const { code, stderr } = await tickgate(['check-config'], { cwd: gatewayFolder(settings) });
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test('an audit of a misspelt account is an error, not an empty export', async () => {
  const { code, stderr } = await tickgate(['audit', '--data-dir', 'test/fixtures/data-v1', '--account', 'ACNE']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('no account named "ACNE"')]);
});

test('an order sent to the admin port is told so', async () => {
  const { adminUrl } = await serve();
  const args = ['order', 'buy', '1', 'EMDH7', '3300', '--url', new URL(adminUrl).host];
  const { stderr } = await tickgate(args, { env: { TICKGATE_TOKEN: tokenOf('router1') } });
  expect(stderr).toContain("is it the gateway's order port?");
});

import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { connect, type ConnectOptions, type Execution } from '../../gateway/client/index.js';
import { certificateFiles, freePort, gatewayFolder, serve, until } from '../support/process.js';
import { baseSettings, tokenOf } from '../support/settings.js';
import { BUY } from './scripted-gateway.js';

const SELL = { ...BUY, account: 'BETA', side: 'sell' } as const;
const ROOT = fileURLToPath(new URL('../..', import.meta.url));

async function router(url: string, login = 'router1', options: Partial<ConnectOptions> = {}) {
  const client = await connect({ url, token: tokenOf(login), ...options });
  onTestFinished(() => client.close());
  const executions: Execution[] = [];
  client.on('execution', (execution) => executions.push(execution));
  return Object.assign(client, { executions });
}

function runNode(args: string[], url: string) {
  const env = { ...process.env, TICKGATE_URL: url, TICKGATE_TOKEN: tokenOf('router1') };
  return promisify(execFile)(process.execPath, args, { cwd: ROOT, env });
}

test('an order is placed, replaced, partly filled and canceled', async () => {
  const { ordersUrl } = await serve();
  const [buyer, seller] = [await router(ordersUrl), await router(ordersUrl, 'router2')];
  const { id } = await buyer.order({ ...BUY, quantity: 3 });
  await buyer.replace(id, { quantity: 5, price: '3300.20' });
  await seller.order({ ...SELL, quantity: 2 });
  await until(() => buyer.executions.length === 3);
  expect(await buyer.replace(id, { quantity: 1 })).toMatchObject({
    explanation: 'the new total of 1 is not above the 2 already filled',
  });
  await buyer.cancel(id);
  await until(() => buyer.executions.length === 4);
  expect(buyer.executions).toMatchObject([
    { orderId: id, kind: 'ACCEPTED', leavesQuantity: 3 },
    { orderId: id, kind: 'REPLACED', price: '3300.20', leavesQuantity: 5 },
    { orderId: id, kind: 'FILLED', quantity: 2, price: '3300.20', leavesQuantity: 3 },
    { orderId: id, kind: 'CANCELED', filledQuantity: 2, leavesQuantity: 0 },
  ]);
});

test('rejections explain themselves', async () => {
  const client = await router((await serve()).ordersUrl);
  const cases = [
    [{ price: '3070.80' }, 'BELOW_LOWER_LIMIT', '3070.80 is below the 7% limit of 3070.90 (Rule 36202.I.3)'],
    [{ price: '3300.100000001' }, 'OFF_TICK', '3300.100000001 is not a multiple of the tick of 0.10'],
    [{ symbol: 'XYZH7' }, 'UNKNOWN_INSTRUMENT', 'XYZH7 is not listed'],
    [{ account: 'BETA' }, 'UNKNOWN_ACCOUNT', 'this login has no such account'],
    [{ symbol: 'SMCH7' }, 'NOT_PERMITTED', 'the account is not permitted to trade SMCH7'],
  ] as const;
  const verdicts = await Promise.all(cases.map(([change]) => client.order({ ...BUY, ...change })));
  expect(verdicts).toMatchObject(cases.map(([, reason, explanation]) => ({ reason, explanation })));
});

test('a mass cancel with a misspelt filter cancels nothing', async () => {
  const gateway = await serve();
  const client = await router(gateway.ordersUrl);
  await client.order(BUY);
  expect(await client.massCancel({ symbol: 'EDMH7' })).toMatchObject({ reason: 'UNKNOWN_INSTRUMENT' });
  expect(await client.massCancel({ account: 'ACNE' })).toMatchObject({ reason: 'UNKNOWN_ACCOUNT' });
  expect(await gateway.get('/v1/orders')).toMatchObject({ orders: [{ state: 'working' }] });
  await client.massCancel({ account: 'ACME', symbol: 'EMDH7' });
  await until(() => client.executions.at(-1)?.kind === 'CANCELED');
});

test('across kill -9 under load, each order is decided once and each report heard once', async () => {
  const listen = { orders: `127.0.0.1:${await freePort()}`, admin: '127.0.0.1:0' };
  let gateway = await serve(gatewayFolder({ listen }));
  const client = await router(gateway.ordersUrl, 'router1', { maxDelayMs: 60_000 });
  const sequences: number[] = [];
  client.on('verdict', ({ sequence }) => sequences.push(sequence));
  client.on('execution', ({ sequence }) => sequences.push(sequence));

  const verdicts = [];
  for (let round = 0; round < 2; round++) {
    for (let i = 0; i < 5000; i++) verdicts.push(client.order(BUY));
    await verdicts.at(-5000);
    for (let i = 0; i < 1000; i++) verdicts.push(client.order(BUY));
    await gateway.stop('SIGKILL');
    gateway = await serve(gateway.folder);
    await Promise.all(verdicts);
  }
  expect(await Promise.all(verdicts)).toMatchObject(
    verdicts.map((_verdict, i) => ({ id: i + 1, verdict: 'forwarded' })),
  );
  // An order that was journalled but had not reached the simulator is reported as ended, and is never sent again.
  await until(() => new Set(client.executions.map(({ orderId }) => orderId)).size === verdicts.length);
  const ended = client.executions.filter(({ leavesQuantity }) => leavesQuantity === 0).length;
  expect((await gateway.get('/v1/orders?limit=0')).total).toBe(verdicts.length - ended);
  expect(sequences).toEqual(sequences.map((_sequence, i) => i + 1));
});

test('a fill made while the program was away comes when it resumes', async () => {
  const { ordersUrl } = await serve();
  const first = await router(ordersUrl);
  const { id } = await first.order(BUY);
  await until(() => first.executions.length === 1);
  await first.close();
  await (await router(ordersUrl, 'router2')).order(SELL);

  const second = await router(ordersUrl, 'router1', { after: first.sequence });
  await until(() => second.executions.length > 0);
  expect(second.executions).toMatchObject([{ orderId: id, kind: 'FILLED', sequence: first.sequence + 1 }]);
  expect((await second.order(BUY)).id).toBe(id + 1);
});

test('a second connection takes over, and a bad token or sequence is refused', async () => {
  const { ordersUrl } = await serve();
  const closed = once(await router(ordersUrl), 'connection');
  await router(ordersUrl);
  expect(await closed).toMatchObject([{ state: 'closed', error: { code: 'SUPERSEDED' } }]);
  await expect(router(ordersUrl, 'nobody')).rejects.toMatchObject({ code: 'UNAUTHORIZED' });
  await expect(router(ordersUrl, 'router2', { after: 99 })).rejects.toMatchObject({ code: 'CANNOT_RESUME' });
});

test('TLS works with a certificate that is trusted, and not otherwise', async () => {
  const files = await certificateFiles();
  const listen = { ...baseSettings().listen, tls: { cert: 'cert.pem', key: 'key.pem' } };
  const { ordersUrl } = await serve(gatewayFolder({ listen }, files));
  await expect(router(ordersUrl)).rejects.toThrow(/self.signed/);
  const client = await router(ordersUrl, 'router1', { ca: files['cert.pem'] });
  expect(await client.order(BUY)).toMatchObject({ verdict: 'forwarded' });
});

test('the first example places its order', async () => {
  const { stdout } = await runNode(['examples/first-order.mjs'], (await serve()).ordersUrl);
  expect(stdout).toMatch(/^1 forwarded\n/);
});

test('importing and connecting load no native code, though ws would', async () => {
  const { ordersUrl } = await serve();
  const addonsLoadedBy = async (code: string) => {
    const script = `let loads = 0; process.dlopen = () => { loads++; throw new Error(); }; ${code}; console.log(loads);`;
    return Number((await runNode(['--input-type=module', '-e', script], ordersUrl)).stdout);
  };
  const options = '{ url: process.env.TICKGATE_URL, token: process.env.TICKGATE_TOKEN }';
  expect(await addonsLoadedBy(`await (await (await import('tickgate/client')).connect(${options})).close()`)).toBe(0);
  expect(await addonsLoadedBy("await import('ws')")).toBeGreaterThan(0);
});

import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CloseCode } from '../../gateway/wire/codes.js';
import { BUY, EMDH7, filled, forwarded, ScriptedGateway } from './scripted-gateway.js';

const PATIENT = { maxDelayMs: 60_000 };

test('only what the gateway never got is sent again, under the same id', async () => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect(PATIENT);
  const verdicts = [1, 2, 3].map((quantity) => client.order({ ...BUY, quantity }));
  await gateway.received(3);
  gateway.send(forwarded(1, 1));
  await verdicts[0];

  gateway.welcome = { lastRequestId: 2, lastSequence: 2 };
  gateway.missed = [forwarded(2, 2)];
  gateway.socket.terminate();
  await once(client, 'connection');
  verdicts.push(client.order({ ...BUY, quantity: 4 }));
  await gateway.received(5);
  gateway.send(forwarded(3, 3), forwarded(4, 4));

  expect((await Promise.all(verdicts)).map(({ id }) => id)).toEqual([1, 2, 3, 4]);
  expect(gateway.urls).toEqual(['/v1/orders', '/v1/orders?after=1']);
  expect(gateway.requests.slice(3)).toMatchObject([3, 4].map((n) => ({ id: n, newOrder: { quantity: n } })));
});

test('an outage fails stale orders and replaces, and keeps cancels', async () => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect({ maxDelayMs: 300 });
  const lost = client.order(BUY).catch((error) => error);
  await gateway.received(1);
  gateway.refusal = 503;
  gateway.socket.terminate();
  await once(client, 'connection');

  const cancel = client.cancel(9);
  await expect(client.replace(9, { quantity: 2 })).rejects.toMatchObject({ code: 'NOT_SENT' });
  gateway.refusal = undefined;
  expect(await lost).toMatchObject({ code: 'NOT_SENT' });
  await gateway.received(2);
  expect(gateway.requests.slice(1)).toEqual([{ id: 2, cancel: { orderId: 9 } }]);
  gateway.send(forwarded(1, 2));
  expect(await cancel).toMatchObject({ verdict: 'forwarded' });
});

test('a program resumes from a stored sequence, and hears each report once', async () => {
  const gateway = await ScriptedGateway.start();
  gateway.welcome = { lastRequestId: 5, lastSequence: 12 };
  gateway.missed = [forwarded(11, 5), filled(12, 5), filled(12, 5), filled(13, 4)];
  const client = await gateway.connect({ after: 10 });
  const heard: string[] = [];
  client.on('verdict', ({ sequence }) => heard.push(`verdict ${sequence}`));
  client.on('execution', ({ sequence }) => heard.push(`execution ${sequence}`));
  await vi.waitUntil(() => client.sequence === 13);
  expect(heard).toEqual(['verdict 11', 'execution 12', 'execution 13']);
  expect(gateway.urls).toEqual(['/v1/orders?after=10']);
});

test('a band that moved during an outage is announced', async () => {
  const gateway = await ScriptedGateway.start();
  const steady = { ...EMDH7, id: 8, symbol: 'EMDM7' };
  gateway.welcome = { instruments: [steady, EMDH7], lastSequence: 40 };
  const client = await gateway.connect();
  gateway.welcome = { instruments: [steady, { ...EMDH7, lowerNanos: 2_874_500_000_000 }], lastSequence: 40 };
  gateway.socket.close(CloseCode.ShuttingDown);
  expect(await once(client, 'instrument')).toMatchObject([{ symbol: 'EMDH7', lower: { price: '2874.50' } }]);
  expect(gateway.urls[1]).toBe('/v1/orders?after=40');
});

test.each<[string, (gateway: ScriptedGateway) => void]>([
  ['SUPERSEDED', ({ socket }) => socket.close(CloseCode.Superseded)],
  ['UNAUTHORIZED', ({ socket }) => socket.close(CloseCode.LoginRemoved)],
  ['CANNOT_RESUME', ({ socket }) => socket.close(CloseCode.CannotResume)],
  ['PROTOCOL', ({ socket }) => socket.send(Buffer.from([0x0a, 0x7f]))],
  ['PROTOCOL', (gateway) => gateway.send(filled(2, 1))],
])('%s is final, and a request without a verdict is not called unsent', async (code, provoke) => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect();
  const outcome = client.order(BUY).catch((error) => error);
  await gateway.received(1);
  provoke(gateway);
  expect(await once(client, 'connection')).toMatchObject([{ state: 'closed', error: { code } }]);
  expect(await outcome).toMatchObject({ code: 'OUTCOME_UNKNOWN', requestId: 1 });
  await expect(client.order(BUY)).rejects.toMatchObject({ code: 'NOT_SENT' });
});

test('a request that the gateway has passed without a verdict does not wait for ever', async () => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect(PATIENT);
  const outcome = client.order(BUY).catch((error) => error);
  await gateway.received(1);
  gateway.welcome = { lastRequestId: 50, lastSequence: 1 };
  gateway.missed = [forwarded(1, 50)];
  gateway.socket.terminate();
  expect(await outcome).toMatchObject({ code: 'OUTCOME_UNKNOWN' });
});

test.each([
  [401, 'UNAUTHORIZED'],
  [429, 'REFUSED'],
  [404, 'PROTOCOL'],
])('a first attempt answered with %d fails at once', async (status, code) => {
  const gateway = await ScriptedGateway.start();
  gateway.refusal = status;
  await expect(gateway.connect()).rejects.toMatchObject({ code });
  expect(gateway.urls).toHaveLength(1);
});

test('five seconds of silence end a connection, and a ping starts the count again', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect();
  for (let round = 0; round < 3; round++) {
    vi.advanceTimersByTime(4000);
    gateway.socket.ping();
    await once(gateway.socket, 'pong');
  }
  expect(client.state).toBe('connected');
  vi.advanceTimersByTime(5000);
  expect(await once(client, 'connection')).toMatchObject([{ state: 'reconnecting', error: { code: 'UNREACHABLE' } }]);
});

test('close waits for the verdicts that are due', async () => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect();
  const verdict = client.order(BUY);
  const closed = Promise.all([once(client, 'connection'), client.close()]);
  await gateway.received(1);
  gateway.send(forwarded(1, 1));
  expect(await verdict).toMatchObject({ verdict: 'forwarded' });
  expect((await closed)[0]).toEqual([{ state: 'closed' }]);
});

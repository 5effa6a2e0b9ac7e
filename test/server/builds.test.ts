import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { certificateFiles, gatewayFolder, scratchFolder, serve, until } from '../support/process.js';
import { connectRouter, encodeFrame, verdictOf } from '../support/sockets.js';

test('with TLS the ws listener serves beyond loopback', async () => {
  const files = await certificateFiles();
  const listen = { orders: '0.0.0.0:0', admin: '127.0.0.1:0', tls: { cert: 'cert.pem', key: 'key.pem' } };
  const gateway = await serve(gatewayFolder({ listen }, files), { clock: '', env: { UWS_USE_FALLBACK: '1' } });
  expect(await gateway.logged('listening')).toMatchObject({
    build: 'fallback',
    orders: expect.stringMatching(/^wss:\/\/0\.0\.0\.0/),
  });
  const local = { ordersUrl: gateway.ordersUrl.replace('0.0.0.0', '127.0.0.1') };
  const router = await connectRouter(local, 'router1', { ca: files['cert.pem'] });
  expect(verdictOf(await router.ask({ cancel: { orderId: 9 } }))).toBe('UNKNOWN_ORDER');
  await expect(connectRouter(local, 'viewer', { ca: files['cert.pem'] })).rejects.toThrow('401');
});

test('a flood over TLS loses nothing, though reports fall due in the middle of a read', async () => {
  const files = await certificateFiles();
  const listen = { orders: '127.0.0.1:0', admin: '127.0.0.1:0', tls: { cert: 'cert.pem', key: 'key.pem' } };
  const gateway = await serve(gatewayFolder({ listen }, files));
  const router = await connectRouter(gateway, 'router1', { ca: files['cert.pem'] });
  const [frames, each] = [2000, 100];
  const flood = Array.from({ length: frames }, (_, frame) =>
    encodeFrame('ClientFrame', {
      requests: Array.from({ length: each }, (_, at) => ({ id: 1 + frame * each + at, cancel: { orderId: 2 ** 50 } })),
    }),
  );
  for (const frame of flood) router.socket.send(frame);
  await until(() => router.socket.readyState !== router.socket.OPEN || router.sequenced().length === frames * each);
  expect(router.sequenced().length).toBe(frames * each);
});

test('the ws listener answers pings', async () => {
  const { socket } = await connectRouter(await serve(gatewayFolder(), { env: { UWS_USE_FALLBACK: '1' } }));
  const pongs = [];
  socket.on('pong', (data) => pongs.push(String(data))).ping('hello');
  expect(await until(() => pongs[0])).toBe('hello');
});

test.each([
  ["throw new Error('libc.so.6: version GLIBC_2.38 not found')", 'GLIBC_2.38 not found'],
  ["require('./uws_linux_x64_999.node')", "Cannot find module './uws_linux_x64_999.node'"],
])('an installed uWebSockets.js that does not load is explained, not recommended: %s', async (script, cause) => {
  const modules = scratchFolder();
  mkdirSync(join(modules, 'uWebSockets.js'));
  writeFileSync(join(modules, 'uWebSockets.js/index.js'), script);
  const { msg } = await (await serve(gatewayFolder(), { env: { NODE_PATH: modules } })).logged('orders use');
  expect(msg).toContain('uWebSockets.js is installed, but does not load');
  expect(msg).toContain(cause);
  expect(msg).not.toContain('npm install');
});

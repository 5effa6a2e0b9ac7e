// The real process, and a websocket venue that says what the gateway did not ask for.
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { gatewayFolder, serve, until } from '../support/process.js';
import { nanos } from '../support/settings.js';
import { connectRouter, decodeFrame, encodeFrame } from '../support/sockets.js';

async function scriptedVenue() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const instructions = [];
  let sequence = 0;
  server.on('connection', (socket) => {
    socket.on('error', () => socket.terminate());
    socket.on('message', (frame) => instructions.push(...decodeFrame('InstructionFrame', frame).instructions));
  });
  const gateway = await serve(
    gatewayFolder({ venue: { kind: 'websocket', url: `ws://127.0.0.1:${server.address().port}` } }),
  );
  await gateway.ready();
  return {
    gateway,
    router: await connectRouter(gateway),
    next: (kind) => until(() => instructions.find((each) => each.kind === `INSTRUCTION_KIND_${kind}`), kind),
    say(kind, fields = {}) {
      const event = { sequence: ++sequence, kind: `VENUE_EVENT_KIND_${kind}`, loginId: 1, orderId: 1, ...fields };
      for (const socket of server.clients) socket.send(encodeFrame('VenueFrame', { events: [event] }));
    },
  };
}

test.each([
  ['changes unasked', 'REPLACED', []],
  ['is working after its end', 'STATUS_WORKING', ['CANCELED']],
])('an order that %s is followed, counted, and cancelled by a kill', async (_, kind, before) => {
  const { gateway, router, next, say } = await scriptedVenue();
  router.send(router.order('buy', 5, 'EMDH7', '3300.00'));
  await next('NEW');
  for (const each of ['ACCEPTED', ...before]) say(each);
  say(kind, { quantity: 50, priceNanos: nanos(3300) });
  say('FILLED', { quantity: 5, priceNanos: 0, execId: 'E1' });
  expect(await router.execution(1, 'FILLED')).toMatchObject({ priceNanos: nanos(3300), leavesQuantity: 45 });
  await gateway.call('POST', '/v1/kill', { scope: 'all' });
  expect(await next('CANCEL')).toMatchObject({ orderId: 1, quantity: 50 });
  const metrics = await gateway.metrics();
  expect(metrics).toContain('tickgate_unmatched_trades_total 1\n');
  expect(metrics).toContain('tickgate_venue_findings_total{finding="estimate"} 1\n');
});

test("a spread's legs, a total and leaves are understood", async () => {
  const { gateway, router, next, say } = await scriptedVenue();
  router.send(router.order('buy', 5, 'EMDH7-EMDM7', '25.00'));
  await next('NEW');
  say('FILLED', { quantity: 2, priceNanos: nanos(3300), execId: 'N', symbol: 'EMDH7', side: 2 });
  say('FILLED', { quantity: 2, priceNanos: nanos(3324), execId: 'F', symbol: 'EMDM7', side: 1 });
  expect(await router.execution(1, 'FILLED')).toMatchObject({ priceNanos: nanos(24), leavesQuantity: 3 });
  say('FILLED', { quantity: 1, priceNanos: nanos(25), execId: 'W', filledQuantity: 4, leavesQuantity: 0 });
  await router.execution(1, 'CANCELED');
  expect(await gateway.get('/v1/positions')).toMatchObject([{ quantity: -4 }, { quantity: 4 }]);
});

test('a trade that cannot be booked asks for attention, also after a restart, until it is marked as checked', async () => {
  const { gateway, say } = await scriptedVenue();
  const disputes = async (at) => (await at.get('/v1/status')).attention.filter(({ kind }) => kind === 'dispute');
  for (const execId of ['E1', 'E2']) say('FILLED', { orderId: 77, quantity: 5, priceNanos: nanos(3300), execId });
  const [first, second] = await until(async () => ((await disputes(gateway)).length === 2 ? disputes(gateway) : 0));
  expect(first.text).toContain('could not be booked (order 77 of login router1, quantity 5 at 3300.00, execution E1)');
  await gateway.call('POST', '/v1/acknowledge', { upTo: first.sequence });
  await gateway.stop('SIGKILL');
  const again = await serve(gateway.folder);
  expect(await disputes(again)).toEqual([second]);
  expect((await again.call('POST', '/v1/acknowledge')).body.result).toBe('Marked 1 dispute as checked.');
  expect(await disputes(again)).toEqual([]);
});

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket, { WebSocketServer } from 'ws';
import { freePort, gatewayFolder, serve, startVenue, until } from '../support/process.js';
import { randomFrom } from '../support/rig.js';
import { connectRouter, decodeFrame, verdictOf } from '../support/sockets.js';

const folderFor = (port, settings = {}) =>
  gatewayFolder({ venue: { kind: 'websocket', url: `ws://127.0.0.1:${port}` }, ...settings });

async function listeningSockets() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return server;
}

test('while the venue is down orders are rejected and not queued, and the link comes back by itself', async () => {
  const port = await freePort();
  const gateway = await serve(folderFor(port));
  const [buyer, seller] = [await connectRouter(gateway), await connectRouter(gateway, 'router2')];
  const buy = async () => verdictOf(await buyer.ask(buyer.order('buy', 2, 'EMDH7', '3300.00')));
  expect([await buy(), await gateway.readyStatus()]).toEqual(['VENUE_UNAVAILABLE', 503]);

  const venue = await startVenue(port);
  await gateway.ready();
  expect(await buy()).toBe('forwarded');
  seller.send(seller.order('sell', 3, 'EMDH7', '3300.00'));
  await buyer.execution(2, 'FILLED');
  expect(await seller.execution(1, 'FILLED')).toMatchObject({ quantity: 2, leavesQuantity: 1 });

  await venue.stop('SIGKILL');
  await until(async () => (await gateway.readyStatus()) === 503);
  expect(verdictOf(await seller.ask({ cancel: { orderId: 1 } }))).toBe('VENUE_UNAVAILABLE');
  await gateway.call('POST', '/v1/kill', { scope: 'all' });
  expect((await gateway.get('/v1/status')).switches).toMatchObject([{ unconfirmedCancels: 1 }]);
  await startVenue(port);
  await seller.execution(1, 'CANCELED');
});

test('a venue that stops reading gets rejections in front of it, not a queue, and cancels still pass', async () => {
  const server = await listeningSockets();
  server.on('connection', (socket) => socket.pause());
  const gateway = await serve(folderFor(server.address().port));
  await gateway.ready();
  const router = await connectRouter(gateway);
  const order = (side) => router.order(side, 1, 'MMCH7', '3300.00');
  let verdict = 'forwarded';
  for (let frames = 0; frames < 100 && verdict === 'forwarded'; frames++) {
    router.send(...Array(10_000).fill(order('buy')));
    verdict = verdictOf(await router.ask(order('sell')));
  }
  expect(verdict).toBe('VENUE_UNAVAILABLE');
  expect(verdictOf(await router.ask({ cancel: { orderId: 1 } }))).toBe('forwarded');
});

test('a loaded gateway, killed again and again, sends no order twice and ends with the positions of the venue', async () => {
  const venue = await startVenue();
  const tap = await listeningSockets();
  const arrivals = new Map();
  const fills = new Map();
  tap.on('connection', (near) => {
    const far = new WebSocket(venue.url);
    near.pause();
    far.on('open', () => near.resume());
    near.on('message', (frame) => {
      for (const order of decodeFrame('InstructionFrame', frame).instructions.filter(({ kind }) =>
        kind.endsWith('NEW'),
      )) {
        const key = `${order.loginId}/${order.orderId}`;
        arrivals.set(key, [...(arrivals.get(key) ?? []), order]);
      }
      far.send(frame);
    });
    far.on('message', (frame) => {
      for (const event of decodeFrame('VenueFrame', frame).events)
        if (event.kind.endsWith('FILLED')) fills.set(event.execId, event);
      near.send(frame);
    });
    for (const [one, other] of [
      [near, far],
      [far, near],
    ])
      one.on('error', () => other.terminate()).on('close', () => other.terminate());
  });

  const random = randomFrom(5);
  const folder = folderFor(tap.address().port, { journal: { segmentMegabytes: 0.25 } });
  const routers = ['router1', 'router2'].map((name) => ({ name, seen: [], unanswered: [], nextId: 1 }));
  const reconnect = async (gateway, router) => {
    const link = await connectRouter(gateway, router.name, { after: router.seen.length });
    if (router.unanswered.length > 0) link.send(...router.unanswered);
    return link;
  };
  const absorb = (router, link) => {
    router.seen = router.seen.concat(link.sequenced());
    const answered = new Set(router.seen.filter(({ execution }) => !execution).map(({ requestId }) => requestId));
    router.unanswered = router.unanswered.filter(({ id }) => !answered.has(id));
  };
  for (let round = 0; round < 5; round++) {
    const gateway = await serve(folder);
    await gateway.ready();
    const links = await Promise.all(routers.map((router) => reconnect(gateway, router)));
    for (let burst = 10 + random(30); burst > 0; burst--) {
      if (burst > 4) await sleep(1);
      routers.forEach((router, index) => {
        const order = () => links[index].order(random(2) ? 'buy' : 'sell', 1 + random(5), 'EMDH7', 3298 + random(5));
        const requests = Array.from({ length: 25 }, () => ({ id: router.nextId++, ...order() }));
        router.unanswered.push(...requests);
        links[index].send(...requests);
      });
    }
    await gateway.stop('SIGKILL');
    await Promise.all(links.map(({ closed }) => closed));
    routers.forEach((router, index) => absorb(router, links[index]));
  }

  const gateway = await serve(folder);
  await gateway.ready();
  const links = await Promise.all(routers.map((router) => reconnect(gateway, router)));
  for (const [index, link] of links.entries()) {
    const { requestId } = await link.ask({ id: routers[index].nextId, ...link.order('buy', 1, 'EMDH7', '3100.00') });
    await link.execution(requestId, 'ACCEPTED');
  }
  routers.forEach((router, index) => absorb(router, links[index]));

  const atVenue = { ACME: 0, BETA: 0 };
  for (const { loginId, orderId, quantity } of fills.values()) {
    const [{ account, side }] = arrivals.get(`${loginId}/${orderId}`);
    atVenue[account] += side === 'SIDE_BUY' ? quantity : -quantity;
  }
  const atGateway = Object.fromEntries(
    (await gateway.get('/v1/positions')).map(({ account, quantity }) => [account, quantity]),
  );
  expect(fills.size).toBeGreaterThan(500);
  expect({ ACME: 0, BETA: 0, ...atGateway }).toEqual(atVenue);
  expect([...arrivals.values()].filter((each) => each.length > 1)).toEqual([]);
  expect((await gateway.get('/v1/orders?state=sent')).total).toBe(0);
  for (const { seen, unanswered } of routers) {
    expect([seen.findIndex(({ sequence }, index) => sequence !== index + 1), unanswered]).toEqual([-1, []]);
  }
});

import { describe, expect, test } from 'vitest';
import { BUILDS, gatewayFolder, serve, until } from '../support/process.js';
import { Rig } from '../support/rig.js';
import { connectRouter, verdictOf } from '../support/sockets.js';

const rejectedOrders = (router, count) => Array.from({ length: count }, () => router.order('buy', 1, 'EMDH7', '1.00'));

describe.each(BUILDS)('on %s', (_build, env) => {
  test('fills that arrive while a router is away are kept, and a resent request is not forwarded again', async () => {
    const gateway = await serve(gatewayFolder(), { env });
    const away = await connectRouter(gateway);
    const order = { id: 1, ...away.order('buy', 5, 'EMDH7', '3300.00') };
    away.send(order);
    await away.execution(1, 'ACCEPTED');
    away.socket.terminate();
    const other = await connectRouter(gateway, 'router2');
    other.send(other.order('sell', 2, 'EMDH7', '3300.00'));
    await other.execution(1, 'FILLED');

    const back = await connectRouter(gateway, 'router1', { after: 2 });
    expect(back.welcome).toMatchObject({ lastRequestId: 1, lastSequence: 3 });
    expect(verdictOf(await back.ask(order))).toBe('DUPLICATE_ID');
    expect(back.sequenced()).toMatchObject([{ sequence: 3, execution: { quantity: 2 } }, { sequence: 4 }]);
    expect((await gateway.get('/v1/orders')).total).toBe(1);
  });

  test('a router that stops reading is cut off without holding up another, and resumes with nothing missing', async () => {
    const gateway = await serve(gatewayFolder({ journal: { segmentMegabytes: 16 } }), { env });
    const [slow, other] = [await connectRouter(gateway), await connectRouter(gateway, 'router2')];
    slow.socket.pause();
    // Each two-byte request is malformed, and gets a report of some fifteen bytes.
    const flood = Buffer.alloc(32_000, Buffer.from([0x0a, 0]));
    const isCutOff = () => gateway.lines.some((line) => line.includes('"code":4002'));
    for (let frames = 0; frames < 400 && !isCutOff(); frames++) {
      slow.socket.send(flood);
      expect(verdictOf(await other.ask(other.order('buy', 1, 'EMDH7', '3300.00')))).toBe('forwarded');
    }
    await until(isCutOff);
    slow.socket.resume();
    await slow.closed;
    const after = slow.sequenced().length;
    const resumed = await connectRouter(gateway, 'router1', { after });
    const last = await resumed.ask(rejectedOrders(resumed, 1)[0]);
    const all = [...slow.sequenced(), ...resumed.sequenced()];
    expect(resumed.welcome.lastSequence).toBeGreaterThan(after);
    expect(all.findIndex(({ sequence }, index) => sequence !== index + 1)).toBe(-1);
    expect(all.at(-1)).toBe(last);
  });

  test('a peer that answers no pings is dropped, and one that does is kept', async () => {
    const gateway = await serve(gatewayFolder(), { env });
    const [mute, alive] = [
      await connectRouter(gateway, 'router1', { autoPong: false }),
      await connectRouter(gateway, 'router2'),
    ];
    expect((await mute.closed).code).toBe(4003);
    expect(verdictOf(await alive.ask(rejectedOrders(alive, 1)[0]))).toBe('BELOW_LOWER_LIMIT');
  });
});

test('resuming waits for a router that is not reading, and keeps new reports behind the missed ones', () => {
  const rig = new Rig();
  const first = rig.connect();
  first.send(...Array.from({ length: 10_000 }, (_, index) => rig.order(index + 1, 'buy', 1, '1.00')));
  rig.settle();
  const resumed = rig.connect('router1', 10);
  resumed.buffered = 2_000_000;
  resumed.send(rig.order(20_000, 'buy', 1, '1.00'));
  rig.settle();
  expect(resumed.sequenced().length).toBeLessThan(4000);
  resumed.buffered = 0;
  rig.gateway.tick();
  rig.settle();
  expect(resumed.sequenced().map(({ sequence }) => sequence)).toEqual(
    Array.from({ length: 9991 }, (_, index) => index + 11),
  );
});

test('resuming from a report that was never made is refused, and leaves the connection in place', () => {
  const rig = new Rig();
  const connected = rig.connect();
  expect(rig.connect('router1', 5).closed).toEqual({
    code: 4004,
    reason: "after=5 is past this login's last report, 0",
  });
  expect(connected.closed).toBeUndefined();
});

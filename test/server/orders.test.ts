import { describe, expect, test } from 'vitest';
import { MAX_FRAME_BYTES } from '../../gateway/wire/codes.js';
import { BUILDS, gatewayFolder, serve, until } from '../support/process.js';
import { baseSettings, login, nanos } from '../support/settings.js';
import { connectFeed, connectRouter, encodeFrame, openSocket, verdictOf } from '../support/sockets.js';

describe.each(BUILDS)('on %s', (_build, env) => {
  test('orders are checked, forwarded and filled, and each router hears only of its own', async () => {
    const gateway = await serve(gatewayFolder(), { env });
    const [buyer, seller] = [await connectRouter(gateway), await connectRouter(gateway, 'router2')];
    expect(buyer.welcome.accounts).toEqual([{ id: 1, name: 'ACME' }]);
    expect(buyer.welcome.instruments.find(({ symbol }) => symbol === 'EMDH7')).toMatchObject({
      status: 'TRADING_STATUS_OPEN',
      tickNanos: nanos('0.10'),
      lowerNanos: nanos('3070.90'),
      lowerSource: { name: '7% limit' },
    });

    buyer.send(
      buyer.order('buy', 1, 'EMDH7', '3300.100000001'),
      buyer.order('buy', 1, 'EMDH7', '3070.80'),
      buyer.order('buy', 5, 'EMDH7', '3300.00'),
    );
    await buyer.execution(3, 'ACCEPTED');
    expect(verdictOf(await seller.ask(seller.order('sell', 2, 'EMDH7', '3299.00')))).toBe('forwarded');
    await seller.execution(1, 'FILLED');
    buyer.send({ replace: { orderId: 3, quantity: 4 } }, { cancel: { orderId: 3 } });
    await buyer.execution(3, 'CANCELED');

    expect(buyer.sequenced()).toMatchObject([
      { sequence: 1, requestId: 1, rejected: { reason: 'REJECT_REASON_OFF_TICK', bound: nanos('0.10') } },
      { sequence: 2, requestId: 2, rejected: { reason: 'REJECT_REASON_BELOW_LOWER_LIMIT', bound: nanos('3070.90') } },
      { sequence: 3, requestId: 3, forwarded: {} },
      { sequence: 4, requestId: 3, execution: { kind: 'EXECUTION_KIND_ACCEPTED', leavesQuantity: 5 } },
      {
        sequence: 5,
        requestId: 3,
        execution: { quantity: 2, priceNanos: nanos('3300.00'), filledQuantity: 2, leavesQuantity: 3 },
      },
      { sequence: 6, requestId: 4, forwarded: {} },
      { sequence: 7, requestId: 5, forwarded: {} },
      { sequence: 8, requestId: 4, execution: { kind: 'EXECUTION_KIND_REPLACED', leavesQuantity: 2 } },
      { sequence: 9, requestId: 5, execution: { kind: 'EXECUTION_KIND_CANCELED', filledQuantity: 2 } },
    ]);
    expect(seller.sequenced()).toHaveLength(3);

    const metrics = await gateway.metrics();
    expect(metrics).toContain('tickgate_verdicts_total{product="EMD",verdict="forwarded",reason="NONE"} 4');
    expect(metrics).toContain('tickgate_verdicts_total{product="EMD",verdict="rejected",reason="OFF_TICK"} 1');
    expect(metrics).toContain('tickgate_band_lower_points{product="EMD",symbol="EMDH7"} 3070.9');
    expect(metrics).toContain('tickgate_connections{role="router"} 2');
    expect(metrics).toMatch(/tickgate_decision_duration_seconds_count [1-9]/);
    const isFallback = metrics.includes('websocket="fallback"');
    expect(gateway.lines.filter((line) => line.includes('slow JavaScript fallback'))).toHaveLength(isFallback ? 1 : 0);
    if (env.UWS_USE_FALLBACK) expect(isFallback).toBe(true);
  });

  test('a frame that cannot be taken closes the connection with a reason, and none of it is acted on', async () => {
    const gateway = await serve(gatewayFolder(), { env });
    const good = encodeFrame('ClientFrame', { requests: [{ id: 1, cancel: { orderId: 1 } }] });
    const frames = [
      ['hello', 1003, 'binary'],
      [Buffer.concat([good, Buffer.from([0x0a, 9, 1])]), 1007, 'not a ClientFrame'],
      [Buffer.alloc(MAX_FRAME_BYTES + 1), 1009, 'over 524288 bytes'],
      [Buffer.alloc(40_000, Buffer.from([0x0a, 0])), 1009, 'more than 16384 requests'],
    ];
    for (const [frame, code, reason] of frames) {
      const router = await connectRouter(gateway);
      router.socket.send(frame);
      expect(await router.closed).toEqual({ code, reason: expect.stringContaining(reason) });
    }
    const router = await connectRouter(gateway);
    expect(router.nextId).toBe(1);
    router.send(
      {},
      router.order('buy', 1, 'EMDH7', '3300.00', { side: 7 }),
      router.order('buy', 1, 'EMDH7', '3300.00'),
    );
    await router.execution(3, 'ACCEPTED');
    expect(router.sequenced().slice(0, 3).map(verdictOf)).toEqual(['MALFORMED', 'MALFORMED', 'forwarded']);
  });

  test('only the right role gets in, and not from a foreign page', async () => {
    const gateway = await serve(gatewayFolder(), { env });
    const attempts = [
      ['/v1/orders', 'nobody', {}, 401],
      ['/v1/orders', 'feed', {}, 401],
      ['/v1/orders', 'operator', {}, 401],
      ['/v1/orders', 'router1', { authorization: '' }, 401],
      ['/v1/feed', 'router1', {}, 401],
      ['/v1/orders', 'router1', { origin: 'https://elsewhere.example' }, 403],
      ['/v1/orders?after=-1', 'router1', {}, 400],
      ['/v2/orders', 'router1', {}, 404],
    ];
    for (const [path, name, headers, status] of attempts) {
      await expect(openSocket(gateway.ordersUrl + path, name, { headers })).rejects.toThrow(`response: ${status}`);
    }
    for (let failures = 5; failures < 20; failures++)
      await expect(openSocket(`${gateway.ordersUrl}/v1/orders`, 'nobody')).rejects.toThrow('401');
    await expect(openSocket(`${gateway.ordersUrl}/v1/orders`, 'nobody')).rejects.toThrow('429');
    expect((await connectRouter(gateway)).welcome.accounts).toHaveLength(1);
    expect(await gateway.metrics()).toContain('tickgate_failed_logins_total 21');
  });
});

test('the feed moves bands and halts, routers are told, and a bad event is refused alone', async () => {
  const gateway = await serve();
  const [router, feed] = [await connectRouter(gateway), await connectFeed(gateway)];
  const reference = {
    symbol: 'EMDU7',
    tradeDate: '2027-01-12',
    referencePriceNanos: nanos('3350.00'),
    indexCloseNanos: nanos('3274.30'),
  };
  const refusals = await feed.send(
    { reference: { ...reference, referencePriceNanos: 0 } },
    { reference },
    { quote: { symbol: 'NOPE', bidNanos: 1 } },
    { trade: { symbol: 'EMDH7', quantity: 1 } },
    { quote: { symbol: 'EMDH7', bidNanos: nanos('3299.90'), askNanos: nanos('3300.00') } },
  );
  expect(refusals.map(({ index = 0 }) => index)).toEqual([0, 2, 3]);
  const { instrument } = await router.waitFor((report) => report.instrument?.symbol === 'EMDU7');
  expect(instrument.lowerNanos).toBe(nanos('3120.80'));

  const market = await router.ask(router.order('buy', 1, 'EMDH7', undefined, { type: 2 }));
  expect(market.forwarded).toEqual({ protectionPriceNanos: nanos('3302.00') });
  expect((await router.execution(1, 'FILLED')).priceNanos).toBe(nanos('3300.00'));

  await feed.send({ regulatoryHalt: { level: 1 } });
  await router.waitFor(
    (report) => report.instrument?.symbol === 'EMDH7' && report.instrument.status === 'TRADING_STATUS_HALTED',
  );
  expect(verdictOf(await router.ask(router.order('buy', 1, 'EMDH7', '3000.00')))).toBe('HALTED');
  await feed.send({ regulatoryResume: {} });
  expect(verdictOf(await router.ask(router.order('buy', 1, 'EMDH7', '2874.50')))).toBe('forwarded');
  expect(await gateway.metrics()).toContain('tickgate_feed_events_total{outcome="accepted"} 4');
});

test('orders need a live feed: before it starts, when it goes quiet, and when it drops', async () => {
  const gateway = await serve(gatewayFolder({ feed: { staleAfterMs: 1500 } }));
  const router = await connectRouter(gateway);
  const verdict = async () => verdictOf(await router.ask(router.order('buy', 1, 'EMDH7', '3300.00')));
  const becomes = (wanted) => until(async () => (await verdict()) === wanted, wanted);
  expect(await verdict()).toBe('STALE_MARKET_DATA');
  const feed = await connectFeed(gateway);
  const beat = () => feed.socket.send(encodeFrame('FeedFrame', { events: [{ heartbeat: {} }] }));
  beat();
  await becomes('forwarded');
  await becomes('STALE_MARKET_DATA');
  await router.waitFor(({ health }) => health?.feedStale);
  beat();
  await becomes('forwarded');
  feed.socket.close();
  await gateway.logged('disconnected');
  expect(await verdict()).toBe('STALE_MARKET_DATA');
});

test('a router is told of a scheduled change without sending anything', async () => {
  const gateway = await serve(gatewayFolder(), { clock: '2027-01-12T14:24:57-06:00' });
  const router = await connectRouter(gateway);
  const told = () => [...router.welcome.instruments, ...router.reports().map(({ instrument }) => instrument)];
  const late = await until(() =>
    told().find((each) => each?.symbol === 'EMDH7' && each.lowerNanos !== nanos('3070.90')),
  );
  expect(late.lowerNanos).toBe(nanos('2645.30'));
});

test('by default a disconnect cancels all but GTC orders, and a takeover cancels none', async () => {
  const logins = { ...baseSettings().logins, router1: login('router1', 'router', { accounts: ['ACME'] }) };
  const gateway = await serve(gatewayFolder({ logins }));
  const first = await connectRouter(gateway);
  first.send(first.order('buy', 1, 'EMDH7', '3300.00'), first.order('buy', 1, 'EMDH7', '3300.00', { timeInForce: 2 }));
  await first.execution(2, 'ACCEPTED');
  const second = await connectRouter(gateway);
  expect((await first.closed).code).toBe(4000);
  expect((await gateway.get('/v1/orders')).total).toBe(2);
  second.socket.terminate();
  await until(async () => (await gateway.get('/v1/orders')).total === 1);
  const third = await connectRouter(gateway, 'router1', { after: 4 });
  expect(await third.execution(1, 'CANCELED')).toBeDefined();
});

import { once } from 'node:events';
import { expect, test } from 'vitest';
import type { Order } from '../../gateway/client/index.js';
import { MAX_FRAME_BYTES, Reason } from '../../gateway/wire/codes.js';
import { BUY, EMDH7, filled, forwarded, ScriptedGateway } from './scripted-gateway.js';

test('the requests of one turn share a frame, with ids after the last one used', async () => {
  const gateway = await ScriptedGateway.start();
  gateway.welcome = { lastRequestId: 2 ** 40 };
  const client = await gateway.connect();
  const verdicts = Promise.all([
    client.order({ ...BUY, side: 'sell', price: '0', type: 'stopLimit', stopPrice: '-0.05', timeInForce: 'gtc' }),
    client.replace(9, { quantity: 4, price: '9007199.254740991' }),
    client.cancel(9),
    client.massCancel({ symbol: 'EMDH7', side: 'buy' }),
  ]);
  await gateway.received(4);
  const ids = [1, 2, 3, 4].map((n) => 2 ** 40 + n);
  const terms = { side: 2, quantity: 1, priceNanos: 0, stopPriceNanos: -50_000_000, type: 4, timeInForce: 2 };
  expect(gateway.requests).toEqual([
    { id: ids[0], newOrder: { accountId: 3, instrumentId: 7, ...terms } },
    { id: ids[1], replace: { orderId: 9, quantity: 4, priceNanos: 2 ** 53 - 1 } },
    { id: ids[2], cancel: { orderId: 9 } },
    { id: ids[3], massCancel: { instrumentId: 7, side: 1 } },
  ]);
  expect(gateway.frames).toHaveLength(1);
  gateway.send(...ids.map((id, i) => forwarded(i + 1, id)));
  expect(await verdicts).toEqual(ids.map((id, i) => ({ id, sequence: i + 1, verdict: 'forwarded' })));
});

test.each([
  [{ quantity: 1.9 }, 'quantity must be a whole number from 1 to 1000000, not 1.9'],
  [{ quantity: -1 }, 'not -1'],
  [{ quantity: 0 }, 'not 0'],
  [{ quantity: 2 ** 32 + 1 }, 'not 4294967297'],
  [{ quantity: '1' }, "not '1'"],
  [{ price: 3300.1 }, 'price must be decimal text'],
  [{ price: '3,300.10' }, 'is not a decimal number'],
  [{ price: '3300.1000000001' }, 'more than 9 decimal places'],
  [{ price: '9007199.254740992' }, 'too large'],
  [{ price: undefined }, 'a limit order needs a price'],
  [{ type: 'market' }, 'a market order takes no price'],
  [{ type: 'stopLimit' }, 'needs a stopPrice'],
  [{ side: 'constructor' }, 'side must be one of buy, sell'],
  [{ timeInForce: 'IOC' }, 'must be one of day, gtc, ioc, fok'],
  [{ tif: 'ioc' }, "not 'tif'"],
  [{ account: undefined }, 'account must be a name'],
])('%o is refused before it is sent', async (change, message) => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect();
  await expect(client.order({ ...BUY, ...change } as Order)).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining(message),
  });
  await client.close();
  expect(gateway.frames).toEqual([]);
});

test('a burst is split into frames within the limit, and waits for verdicts as it goes', async () => {
  const gateway = await ScriptedGateway.start();
  gateway.welcome = { lastRequestId: 2 ** 52 };
  const client = await gateway.connect({ maxDelayMs: 60_000 });
  const price = '-9007199.254740991';
  const longest = { account: '?', symbol: '?', quantity: 1e6, price, type: 'stopLimit', stopPrice: price } as const;
  const verdicts = Promise.all(Array.from({ length: 20_000 }, () => client.order({ ...BUY, ...longest })));
  await gateway.received(16_384);
  expect(gateway.requests).toHaveLength(16_384);
  const answers = Array.from({ length: 20_000 }, (_, i) => forwarded(i + 1, 2 ** 52 + i + 1));
  gateway.send(...answers.slice(0, 16_384));
  await gateway.received(20_000);
  gateway.send(...answers.slice(16_384));
  expect(await verdicts).toHaveLength(20_000);
  expect(Math.max(...gateway.frames.map((frame) => frame.length))).toBeLessThanOrEqual(MAX_FRAME_BYTES);
});

test('the code that awaits a verdict runs before a fill from the same frame is delivered', async () => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect();
  const known = new Set<number>();
  const place = async () => (await client.order(BUY)).id;
  void place().then(async (id) => known.add(await id));
  const knownAtFill = new Promise((resolve) => client.on('execution', ({ orderId }) => resolve(known.has(orderId))));
  await gateway.received(1);
  gateway.send(forwarded(1, 1), filled(2, 1));
  expect(await knownAtFill).toBe(true);
});

test.each([
  [3_070_900_000_000, '3070.90', '3070.80 is below the 7% limit of 3070.90 (Rule 36202.I.2)'],
  [3_100_000_000_000, '3100.00', '3070.80 is below the lower limit of 3100.00'],
])('a rejected replace cites a rule only for the limit that it broke: %d', async (boundNanos, bound, explanation) => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect();
  void client.order(BUY);
  const verdict = client.replace(1, { quantity: 1, price: '3070.80' });
  await gateway.received(2);
  const rejected = { reason: Reason.BelowLowerLimit, bound: boundNanos };
  gateway.send(forwarded(1, 1), { sequence: 2, requestId: 2, rejected });
  const reason = 'BELOW_LOWER_LIMIT';
  expect(await verdict).toEqual({ id: 2, sequence: 2, verdict: 'rejected', reason, bound, explanation });
});

test('executions, bands and health arrive as events, in decimal text', async () => {
  const gateway = await ScriptedGateway.start();
  const client = await gateway.connect();
  const events = Promise.all(['execution', 'instrument', 'health'].map((name) => once(client, name)));
  const trade = { orderId: 4, quantity: 2, filledQuantity: 2, leavesQuantity: 1, execId: 'x' };
  gateway.send(
    { sequence: 1, requestId: 4, execution: { ...trade, kind: 2, priceNanos: 0, pricingDay: 20_865 } },
    { instrument: { ...EMDH7, status: 4 } },
    { health: { feedStale: true } },
  );
  const lower = { price: '3070.90', name: '7% limit', rule: '36202.I.2' };
  const instrument = { symbol: 'EMDH7', status: 'HALTED', tick: '0.10', lower, missingReference: false };
  expect((await events).flat()).toEqual([
    { ...trade, sequence: 1, requestId: 4, kind: 'FILLED', price: '0.00', pricingDate: '2027-02-16' },
    instrument,
    { feedStale: true, venueUnavailable: false, journalUnavailable: false },
  ]);
  expect(client.instrument('EMDH7')).toEqual(instrument);
});

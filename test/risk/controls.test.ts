import { describe, expect, test, vi } from 'vitest';
import { finish } from '../../gateway/platform/work.js';
import { Action } from '../../gateway/wire/codes.js';
import { Desk, deskWith } from '../support/desk.js';
import { Rig } from '../support/rig.js';
import { baseSettings, login, MORNING } from '../support/settings.js';

const START_MS = Date.parse(MORNING);
const ORDER = 'buy 1 EMDH7 @ 3300.00';
const ACME = { scope: 'account', name: 'ACME' };

describe('a throttle', () => {
  test('allows its burst, then refills to the millisecond, and charges nothing for rejections', () => {
    const desk = deskWith({}, { throttle: { ordersPerSecond: 10, burst: 2 } });
    expect(desk.order('buy 1 EMDH7 @ 1.00')).toBe('BELOW_LOWER_LIMIT');
    const verdicts = [0, 0, 0, 99, 100, 100, 5000, 5000, 5000].map(
      (ms) => (desk.at(START_MS + ms), desk.order(ORDER)[0]),
    );
    expect(verdicts.join('')).toBe('ffTTfTffT');
  });

  test("of a login covers all its accounts and its replaces, and nobody else's", () => {
    const router1 = login('router1', 'router', { accounts: ['ACME', 'BETA'], throttle: { ordersPerSecond: 2 } });
    const desk = new Desk({ logins: { ...baseSettings().logins, router1 } });
    desk.replace(desk.place(ORDER), 2);
    expect(desk.order(ORDER, { account: 'BETA', login: 'router1' })).toBe('THROTTLED/LOGIN_RATE');
    expect(desk.order(ORDER, { account: 'BETA' })).toBe('forwarded');
  });
});

describe('the repeat guard', () => {
  const guarded = () => deskWith({}, { repeatGuard: { maxIdentical: 2, withinMs: 1000 } });

  test('stops the account until a person lifts it, even if buys and sells alternate', () => {
    const desk = guarded();
    for (let i = 0; i < 2; i++) for (const order of [ORDER, 'sell 1 EMDH7 @ 3301.00']) desk.place(order);
    expect(desk.order(ORDER)).toBe('THROTTLED/REPEATED_ORDER');
    desk.at(START_MS + 60_000);
    expect(desk.order('buy 2 EMDH7 @ 3299.00')).toBe('THROTTLED/REPEATED_ORDER');
    desk.engine.switches.lift(ACME);
    expect(desk.order(ORDER)).toBe('forwarded');
  });

  test('is not tripped by orders that differ or are far apart', () => {
    const desk = guarded();
    for (const order of [ORDER, ORDER, 'buy 2 EMDH7 @ 3300.00', ORDER, ORDER]) desk.place(order);
    desk.at(START_MS + 1000);
    expect(desk.order(ORDER)).toBe('forwarded');
  });
});

describe('self-match prevention', () => {
  const account = { owner: 'firm', limits: { EMD: {} } };
  const deskOf = (firm) => new Desk({ accounts: { ACME: account, BETA: account }, owners: { firm } });

  test("covers an owner's accounts, pending replaces included, and only once configured", () => {
    const desk = deskOf({ preventSelfMatch: true });
    const offer = desk.place('sell 1 EMDH7 @ 3301.00');
    desk.replace(offer, 1, { price: '3300.00' });
    expect(desk.order(ORDER, { account: 'BETA' })).toBe('SELF_MATCH');
    expect(desk.order('buy 1 EMDM7 @ 3300.00')).toBe('forwarded');
    desk.venue('REPLACE_REJECTED', offer, { revision: 1 });
    expect(desk.order(ORDER, { account: 'BETA' })).toBe('forwarded');

    const off = deskOf({});
    off.place('sell 1 EMDH7 @ 3300.00');
    expect(off.order(ORDER)).toBe('forwarded');
  });
});

describe('the kill switch', () => {
  test.each([
    [{ scope: 'account', name: 'ACME' }, 'forwarded', [1]],
    [{ scope: 'owner', name: 'ACME' }, 'forwarded', [1]],
    [{ scope: 'login', name: 'router1' }, 'forwarded', [1]],
    [{ scope: 'all' }, 'KILLED', [1, 2]],
  ])('on %j blocks, cancels, and shows what is unconfirmed', (target, others, cancels) => {
    const desk = new Desk();
    const { switches } = desk.engine;
    desk.place(ORDER, { tif: 'GOOD_TILL_CANCEL' });
    desk.place(ORDER, { account: 'BETA' });
    switches.set(target, 'kill', 'ops', 'drill');
    expect(desk.cancelsSent).toEqual(cancels);
    expect([desk.order(ORDER), desk.replace(1, 2), desk.order(ORDER, { account: 'BETA' })]).toEqual([
      'KILLED',
      'KILLED',
      others,
    ]);
    desk.venue('CANCELED', 1);
    expect(finish(switches.views())).toMatchObject([{ ...target, by: 'ops', unconfirmedCancels: cancels.length - 1 }]);
    switches.lift(target);
    expect(desk.order(ORDER)).toBe('forwarded');
  });

  test('is not lifted by lifting another, and refuses a name that nobody has', () => {
    const desk = new Desk();
    for (const target of [ACME, { scope: 'all' }]) desk.engine.switches.set(target, 'kill', 'ops', '');
    desk.engine.switches.lift({ scope: 'all' });
    expect(desk.order(ORDER)).toBe('KILLED');
    expect(() => desk.engine.switches.set({ scope: 'account', name: 'ACM' }, 'kill', 'ops', '')).toThrow(
      'no account named "ACM"',
    );
  });

  test('asks again when the venue refuses a cancel', () => {
    const desk = new Desk();
    const id = desk.place(ORDER);
    desk.engine.switches.set(ACME, 'kill', 'ops', '');
    desk.venue('CANCEL_REJECTED', id, { revision: 1 });
    desk.engine.core.retryRefusedCancels();
    expect(desk.cancelsSent).toEqual([id, id]);
  });

  test('reaches an account that is moved under a killed owner', () => {
    const desk = new Desk();
    const id = desk.place(ORDER);
    desk.engine.switches.set({ scope: 'owner', name: 'BETA' }, 'kill', 'ops', '');
    desk.changeAccount('ACME', { owner: 'BETA', limits: { EMD: {} } });
    expect([desk.order(ORDER), desk.cancelsSent]).toEqual(['KILLED', [id]]);
  });
});

test('reduce-only lets through no more than would close the position', () => {
  const desk = new Desk({ positions: [['ACME', 'EMDH7', 5]] });
  desk.engine.switches.set(ACME, 'reduceOnly', 'ops', '');
  const orders = [
    'buy 1 EMDH7 @ 3300.00',
    'sell 6 EMDH7 @ 3300.00',
    'sell 1 EMDH7-EMDM7 @ 0',
    'sell 3 EMDH7 @ 3300.00',
    'sell 3 EMDH7 @ 3300.00',
  ];
  expect(orders.map((order) => desk.order(order)[0]).join('')).toBe('KKKfK');
});

test("a mass cancel takes the login's orders that match, and a disconnect spares GTC orders", () => {
  const desk = new Desk();
  const [buy, sell, gtc] = [
    desk.place(ORDER),
    desk.place('sell 1 EMDH7 @ 3301.00'),
    desk.place(ORDER, { tif: 'GOOD_TILL_CANCEL' }),
  ];
  desk.place('sell 1 EMDH7 @ 3301.00', { account: 'BETA' });
  desk.request(Action.MassCancel, { side: 2 });
  expect(desk.cancelsSent).toEqual([sell]);
  desk.engine.cancelOnDisconnect(1);
  expect(desk.cancelsSent).toEqual([sell, buy]);
  desk.request(Action.MassCancel, {});
  expect(desk.cancelsSent).toEqual([sell, buy, gtc]);
});

test('a flood of mass cancels costs a few looks at the orders, and spares those sent after each', () => {
  const rig = new Rig();
  const router = rig.connect();
  const looks = vi.spyOn(rig.gateway.engine.ledger, 'cancelWhere');
  const june = rig.engine.market.idOf('EMDM7');
  router.send(
    rig.order(1, 'buy', 1, '3300.00'),
    rig.order(2, 'sell', 1, '3301.00'),
    ...Array.from({ length: 1000 }, (_, index) => ({ id: 3 + index, massCancel: { instrumentId: june } })),
    { id: 2000, massCancel: { accountId: 1, side: 1 } },
    rig.order(2001, 'buy', 1, '3300.00'),
  );
  rig.settle();
  const canceled = router.reports.filter(({ execution }) => execution?.kind === 'EXECUTION_KIND_CANCELED');
  expect([canceled.map(({ execution }) => execution.orderId), looks.mock.calls.length]).toEqual([[1], 5]);
});

import { describe, expect, test } from 'vitest';
import { LinkState, VenueEvent } from '../../gateway/engine/instruction.js';
import { productViews } from '../../gateway/market/views.js';
import { ExecutionKind } from '../../gateway/wire/codes.js';
import { MemoryDisk } from '../support/memory-disk.js';
import { fakeClock, Rig, rigConfig } from '../support/rig.js';
import { baseSettings, login, nanos } from '../support/settings.js';

describe('a reload', () => {
  test('tells a connected router of its new accounts', () => {
    const rig = new Rig();
    const router = rig.connect();
    const { logins, accounts } = baseSettings();
    const router1 = login('router1', 'router', { accounts: ['ACME', 'NEW'] });
    rig.reload({ logins: { ...logins, router1 }, accounts: { ...accounts, NEW: accounts.ACME } });
    expect(router.reports.at(-1).accounts.accounts).toEqual([
      { id: 1, name: 'ACME' },
      { id: 3, name: 'NEW' },
    ]);
  });

  test.each(['connected', 'away'])('cancels the day orders of a removed login that is %s', (where) => {
    const rig = new Rig();
    const router = rig.connect();
    router.send(rig.order(1, 'buy', 1, '3300.00'));
    if (where === 'away') router.session.closedByPeer();
    rig.settle();
    expect(rig.engine.ledger.orders.size).toBe(1);
    rig.reload({ logins: { router2: baseSettings().logins.router2 } });
    expect(rig.engine.ledger.orders.size).toBe(0);
  });
});

describe('on a full disk', () => {
  test('a fill beside a withdrawn replace reports what is really left', () => {
    const link = {
      start: (host) => (link.host = host).linkChanged(LinkState.Up),
      send() {},
      flush() {},
    };
    const rig = new Rig({ makeLink: () => link });
    const router = rig.connect();
    router.send(rig.order(1, 'buy', 5, '3300.00'));
    rig.settle();
    rig.disk.room = 0;
    router.send({ id: 2, replace: { orderId: 1, quantity: 10 } });
    for (const quantity of [2, 3]) {
      link.host.receive(Object.assign(new VenueEvent().begin(ExecutionKind.Filled, 1, 1), { quantity }));
    }
    rig.settle();
    const fills = router.reports.filter(({ execution }) => execution);
    expect(fills.map(({ execution }) => execution.leavesQuantity ?? 0)).toEqual([3, 0]);
  });

  test('reports made before the very first write can be resumed once there is room', () => {
    const rig = new Rig({ disk: Object.assign(new MemoryDisk(), { room: 0 }) });
    rig.connect().send(rig.order(1, 'buy', 5, '3300.00'));
    rig.settle();
    rig.disk.room = Infinity;
    rig.gateway.retry();
    rig.settle();
    const again = rig.connect('router1', 0);
    rig.settle();
    expect(again.sequenced()).toMatchObject([{ sequence: 1, rejected: { reason: 'REJECT_REASON_CAPACITY' } }]);
  });
});

test('a restart does not kill a hedged account while it waits for the feed', () => {
  const { accounts } = baseSettings();
  const settings = {
    feed: { staleAfterMs: 60_000 },
    accounts: { ...accounts, ACME: { ...accounts.ACME, dailyLossLimit: 10_000 } },
  };
  const quoteBoth = ({ gateway: { feed } }, fall) => {
    feed.feedHeard();
    for (const [symbol, close] of Object.entries({ EMDH7: nanos('3300.10'), EMDM7: nanos('3325.00') })) {
      feed.feedEvent({ type: 'quote', symbol, bidNanos: close - fall - 1e8, askNanos: close - fall + 1e8 }, 'feed');
    }
  };
  const first = new Rig({ config: rigConfig(settings) });
  const held = Object.entries({ EMDH7: 10, EMDM7: -10 });
  first.reload(settings, { positions: held.map(([symbol, quantity]) => ({ account: 'ACME', symbol, quantity })) });
  for (let fall = 0; fall <= 20e9; fall += 1e9) quoteBoth(first, fall);
  first.connect().send(first.order(1, 'buy', 1, '3280.20'));
  first.settle();

  const clock = fakeClock();
  const again = new Rig({ config: rigConfig(settings), disk: first.disk, clock });
  clock.nowMs += 30_000;
  again.gateway.tick();
  quoteBoth(again, 20e9);
  clock.nowMs += 30_000;
  again.gateway.tick();
  expect([again.engine.ledger.fills.size, again.gateway.engine.switches.stored()]).toEqual([1, []]);
});

test('the status names a halt on any one instrument', () => {
  const { gateway, engine } = new Rig();
  for (const symbol of ['EMDM7', 'EMDH7-EMDM7']) gateway.feed.apply({ type: 'halt', symbol }, 'operator', 'operator');
  expect(productViews(engine.market).map(({ halts }) => halts)).toEqual([
    ['EMDM7 halted by the operator', 'EMDH7-EMDM7 halted by the operator'],
    [],
  ]);
});

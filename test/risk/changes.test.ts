// Settings and days that change a step at a time, with orders in between.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fakeClock, Rig, rigConfig } from '../support/rig.js';
import { login } from '../support/settings.js';
import { verdictOf } from '../support/sockets.js';
import { fieldsOf } from '../support/structs.js';

const CAPACITY = { orders: 3000, positions: 1000, history: 100, instruments: 200, accounts: 200, logins: 4 };
const NAMES = Array.from({ length: 200 }, (_, index) => `A${index + 1}`);
const PRODUCTS = { EMD: { margin: 1000 }, MMC: { margin: 100 } };

function firm(accounts, owners = {}) {
  const router1 = login('router1', 'router', { accounts: Object.keys(accounts), cancelOnDisconnect: false });
  return { logins: { router1 }, accounts, owners, capacity: CAPACITY, products: PRODUCTS };
}

const everyAccount = (settingsOf) => firm(Object.fromEntries(NAMES.map((name, index) => [name, settingsOf(index)])));

function trading(settings, more = {}) {
  const rig = new Rig({ config: rigConfig(settings), ...more });
  const router = rig.connect();
  let id = 0;
  const send = (accountId, side, lots, price) => {
    router.send(rig.order(++id, side, lots, price, { accountId }));
    rig.settle();
    return verdictOf(router.reports.findLast((report) => report.forwarded || report.rejected));
  };
  return { rig, router, send };
}

test("every account's new limit takes effect in the same instant, and after its note", () => {
  const { rig, send } = trading(everyAccount(() => ({ limits: { EMD: { maxOrderQuantity: 1 } } })));
  const work = rig.reloading(everyAccount(() => ({ limits: { EMD: { maxOrderQuantity: 2 } } })));
  const seen = [];
  for (let isDone = false; !isDone; isDone = work.next().done) {
    const verdicts = [1, 200].map((accountId) => send(accountId, 'buy', 2, '3300.00'));
    seen.push(`${verdicts} with ${rig.engine.ledger.history.fileChanges.length === 200 ? 'all' : 'some'} noted`);
  }
  expect([...new Set(seen)]).toEqual([
    'MAX_QUANTITY,MAX_QUANTITY with some noted',
    'MAX_QUANTITY,MAX_QUANTITY with all noted',
    'forwarded,forwarded with all noted',
  ]);
});

test("a large positions file never parts an owner's accounts, which may hedge each other", () => {
  const settings = everyAccount((index) => ({ owner: `owner${index % 100}`, limits: { EMD: {} } }));
  const { rig } = trading(settings);
  const positions = NAMES.map((account, index) => ({ account, symbol: 'EMDH7', quantity: index < 100 ? 5 : -5 }));
  const work = rig.reloading(settings, { positions });
  const counts = new Set();
  for (let isDone = false; !isDone; isDone = work.next().done) {
    const held = [...rig.engine.ledger.positions];
    expect(held.reduce((net, { quantity }) => net + quantity, 0)).toBe(0);
    counts.add(held.length);
  }
  expect([...counts]).toEqual([0, 50, 100, 150, 200]);
});

test('at the close the day orders expire a thousand at a time, and all at once if the market is open again', () => {
  const workingAfterEachTick = (...times) => {
    const clock = fakeClock();
    const { rig, router } = trading(
      everyAccount(() => ({ limits: { EMD: {} } })),
      { clock },
    );
    router.send(...Array.from({ length: 2500 }, (_, index) => rig.order(index + 1, 'buy', 1, '3300.00')));
    rig.settle();
    return times.map((time) => {
      clock.nowMs = Date.parse(`2027-01-12T${time}-06:00`);
      rig.gateway.advance();
      const sizes = [rig.engine.ledger.orders.size];
      rig.gateway.tick();
      return [...sizes, rig.engine.ledger.orders.size];
    });
  };
  expect(workingAfterEachTick('16:00', '16:01')).toEqual([
    [1500, 500],
    [500, 0],
  ]);
  expect(workingAfterEachTick('16:00', '16:45')).toEqual([
    [1500, 500],
    [0, 0],
  ]);
  expect(workingAfterEachTick('17:00')).toEqual([[0, 0]]);
});

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const OWNERS = ['A1', 'X', 'Y', 'Z'];
const money = { creditLimit: maybe(fc.constantFrom(1e6, 2e6)), dailyLossLimit: maybe(fc.constantFrom(1e6, 3e6)) };
const productLimits = fc.record({
  maxPosition: maybe(fc.integer({ min: 20, max: 30 })),
  priceCollar: maybe(fc.constant('90')),
});
const account = fc.record({
  owner: maybe(fc.constantFrom(...OWNERS)),
  limits: fc.dictionary(fc.constantFrom('EMD', 'MMC'), productLimits, { noNullPrototype: true }),
  throttle: maybe(fc.constant({ ordersPerSecond: 100 })),
  ...money,
});
const owner = fc.record({ ...money, preventSelfMatch: fc.boolean(), positionLimits: maybe(fc.constant({ EMD: 70 })) });
const anyFirm = fc
  .tuple(
    fc.dictionary(fc.constantFrom(...NAMES.slice(0, 4)), account),
    fc.dictionary(fc.constantFrom(...OWNERS), owner),
  )
  .map(([accounts, owners]) => {
    const used = Object.entries(accounts).map(([name, { owner = name }]) => owner);
    const known = Object.fromEntries(Object.entries(owners).filter(([name]) => used.includes(name)));
    return { ...firm({ ...accounts }, known), capacity: { ...CAPACITY, accounts: 4 } };
  });

/** Each account's rows and its owner's, but for what only a running process knows. */
function rowsOf({ engine: { core, tables } }) {
  const fields = (row, ...others) => Object.entries(fieldsOf(row)).filter(([name]) => !others.includes(name));
  return Array.from(tables.accountNames.entries(), ([name, id]) => ({
    name,
    owner: tables.ownerNameOf(id),
    mayUse: core.mayUse(1, id),
    rate: core.accountPace(id).ordersPerSecond,
    rows: [core.account(id), core.holding(id, 0), core.holding(id, 1), core.family(tables.ownerIdOf(id), 0)].map(
      (row) => fields(row),
    ),
    ofOwner: fields(core.owner(tables.ownerIdOf(id)), 'firstPriceMs'),
  }));
}

test('applying only the differences leaves the tables as a fresh start would make them', () => {
  fc.assert(
    fc.property(anyFirm, fc.array(anyFirm, { minLength: 1, maxLength: 4 }), (first, later) => {
      const { rig, send } = trading(first);
      for (const settings of later) {
        for (const id of [1, 2, 3, 4]) send(id, id % 2 ? 'buy' : 'sell', id + 1, '3300.00');
        const killed = rig.engine.tables.owners.nameOf(2);
        if (killed) rig.engine.switches.set({ scope: 'owner', name: killed }, 'reduceOnly', 'operator', '');
        rig.reload(settings);
      }
      const restarted = new Rig({ config: rigConfig(later.at(-1)), disk: rig.disk });
      expect(rowsOf(rig)).toEqual(rowsOf(restarted));
    }),
    { seed: 362, numRuns: 60 },
  );
});

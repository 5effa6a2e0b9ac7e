// What must not be killed or rejected. EMDH7 closed at 3300.10, and is $100 a point.
import { describe, expect, test } from 'vitest';
import { Desk, deskWith } from '../support/desk.js';
import { nanos } from '../support/settings.js';

const isKilled = (desk) => desk.engine.switches.stored().length > 0;
const print = (desk, price, symbol = 'EMDH7') =>
  desk.event({ type: 'trade', symbol, priceNanos: nanos(price), quantity: 1 });

describe('a mark', () => {
  const holder = (at, ...rows) =>
    deskWith(
      {},
      { dailyLossLimit: 5000 },
      { at, withOptions: rows[0][0].includes(' '), positions: rows.map((row) => ['ACME', ...row]) },
    );
  const [PRE_OPEN, MORNING] = ['2027-01-11T16:50:00-06:00', '2027-01-12T10:00:00-06:00'];

  test.each([
    ['3531.00', '3300.10'],
    ['3500.00', '3500.10'],
    ['3500.00', undefined],
  ])('is not taken from a pre-open quote of %s to %s, nor at the open', (bid, ask) => {
    const desk = holder(PRE_OPEN, ['EMDH7', -1]);
    desk.quote('EMDH7', bid, ask);
    print(desk, '3500.00');
    desk.at('2027-01-11T17:00:00-06:00');
    print(desk, '3300.00');
    expect(isKilled(desk)).toBe(false);
    desk.quote('EMDH7', '3350.10', '3350.30');
    expect(isKilled(desk)).toBe(true);
  });

  test('stays as it was through a halt', () => {
    const desk = holder(MORNING, ['EMDH7', -1]);
    desk.quote('EMDH7', '3310.00', '3310.20');
    desk.event({ type: 'halt', symbol: 'EMD' });
    desk.quote('EMDH7', '3400.00', '3400.20');
    desk.engine.core.settleProfit();
    expect(desk.engine.core.account(1).profitCents).toBe(-100_000);
  });

  test.each([
    [-1, '3299.00', '3529.00', false],
    [1, '3071.00', '3301.00', false],
    [1, '3100.00', undefined, false],
    [-1, undefined, '3500.00', false],
    [-1, '3360.00', '3529.00', false],
    [-1, '3360.00', undefined, true],
    [1, undefined, '2000.00', false],
    [1, '2900.00', '2900.10', true],
    [1, undefined, '3240.00', true],
  ])('of %d, from a market of %s to %s, goes only by what could trade', (lots, bid, ask, kills) => {
    const desk = holder(MORNING, ['EMDH7', lots]);
    desk.quote('EMDH7', bid, ask);
    expect(isKilled(desk)).toBe(kills);
  });

  test('is not taken from a quote above the overnight limit', () => {
    const desk = holder('2027-01-12T02:00:00-06:00', ['EMDH7', -1]);
    desk.quote('EMDH7', '3529.40', '3529.50');
    expect(isKilled(desk)).toBe(false);
    desk.quote('EMDH7', '3529.30', undefined);
    expect(isKilled(desk)).toBe(true);
  });

  test('follows a trade that has gone through an old quote', () => {
    const desk = holder(MORNING, ['EMDH7', 1]);
    desk.quote('EMDH7', '3299.90', '3300.10');
    print(desk, '3200.00');
    expect(isKilled(desk)).toBe(true);
  });

  test("of an option, and its day's first, are not taken from a stub quote", () => {
    const desk = holder(MORNING, ['EMDH7 C3500', -10]);
    for (const [bid, ask] of [
      ['0.05', '30.00'],
      ['2.00', '2.50'],
      ['0.05', '30.00'],
    ])
      desk.quote('EMDH7 C3500', bid, ask);
    desk.engine.core.settleProfit();
    expect(desk.engine.core.account(1).profitCents).toBe(0);
    desk.quote('EMDH7 C3500', '7.00', '8.00');
    expect(isKilled(desk)).toBe(true);
  });

  test.each([
    [
      [
        ['EMDH7', 5],
        ['EMDM7', -5],
      ],
      false,
    ],
    [
      [
        ['EMDH7', 5],
        ['MMCH7', -50],
      ],
      false,
    ],
    [
      [
        ['EMDH7', 5],
        ['EMDM7', -4],
      ],
      true,
    ],
    [
      [
        ['EMDH7', 5],
        ['EMDM7', 5],
      ],
      true,
    ],
  ])('that one leg of %j has never had is inferred before a kill, after a fall of 60', (rows, kills) => {
    const desk = holder(MORNING, ...rows);
    desk.quote('EMDH7', '3240.00', '3240.20');
    desk.at('2027-01-12T10:01:00-06:00');
    expect(isKilled(desk)).toBe(kills);
  });

  test('of a leg at its own fill is too, until that leg is quoted', () => {
    const desk = deskWith({}, { dailyLossLimit: 5000 });
    desk.quote('EMDH7', '3300.00', '3300.20');
    desk.trade('sell 5 EMDH7-EMDM7 @ 24.90');
    desk.quote('EMDH7', '3240.00', '3240.20');
    expect(isKilled(desk)).toBe(false);
    desk.quote('EMDM7', '3324.90', '3325.10');
    desk.at('2027-01-12T10:00:01-06:00');
    expect(isKilled(desk)).toBe(true);
  });
});

describe('at 02:00, with dynamic limits of 3184.50 and 3415.50,', () => {
  function atNight() {
    const desk = new Desk({ at: '2027-01-12T02:00:00-06:00' });
    print(desk, '3300.00');
    return desk;
  }

  test.each([
    ['sell 1 EMDH7', 'STOP', '3170.00', 3168],
    ['buy 1 EMDH7', 'STOP', '3430.00', 3432],
    ['sell 1 EMDH7', 'STOP', '3185.00', 3183],
    ['sell 1 EMDH7 @ 3160.00', 'STOP_LIMIT', '3170.00', 3160],
  ])('%s, %s at %s, is forwarded at %d, and can be changed', (order, type, stop, price) => {
    const desk = atNight();
    const id = desk.place(order, { type, stop });
    expect(desk.last.priceNanos).toBe(nanos(price));
    expect([desk.replace(id, 2), desk.replace(id, 2, { stop })]).toEqual(['forwarded', 'forwarded']);
  });

  test('a stop that the market has reached is aggressive', () => {
    const desk = atNight();
    expect(desk.order('sell 1 EMDH7 @ 3170.00', { type: 'STOP_LIMIT', stop: '3300.00' })).toBe('DYNAMIC_LIMIT');
    const id = desk.place('sell 1 EMDH7 @ 3170.00', { type: 'STOP_LIMIT', stop: '3290.00' });
    expect(desk.replace(id, 1, { stop: '3310.00' })).toBe('DYNAMIC_LIMIT');
    print(desk, '3290.00');
    expect(desk.replace(id, 1, { stop: '3200.00' })).toBe('DYNAMIC_LIMIT');
  });
});

describe('reduce-only', () => {
  const REFUSED = 'KILLED/REDUCE_ONLY';
  function verdictsOf(rows, orders) {
    const desk = new Desk({ withOptions: true, positions: rows.map((row) => ['ACME', ...row]) });
    desk.engine.switches.set({ scope: 'account', name: 'ACME' }, 'reduceOnly', 'test', '');
    return orders.map(([order]) => [order, desk.order(`${order} @ 25.00`)]);
  }

  test('lets each series of options be closed, once', () => {
    const orders = [
      ['buy 6 EMDH7 C3300', REFUSED],
      ['sell 1 EMDH7 P3300', REFUSED],
      ['buy 1 EMDH7 C3305', REFUSED],
      ['buy 3 EMDH7 C3300', 'forwarded'],
      ['buy 5 EMDH7 C3400', 'forwarded'],
      ['buy 5 EMDH7 P3300', 'forwarded'],
      ['buy 3 EMDH7 C3300', REFUSED],
      ['buy 2 EMDH7 C3300', 'forwarded'],
    ];
    const rows = [
      ['EMDH7 C3300', -5],
      ['EMDH7 P3300', -5],
      ['EMDH7 C3400', -5],
    ];
    expect(verdictsOf(rows, orders)).toEqual(orders);
  });

  test('lets no other series be opened against one', () => {
    const orders = [
      ['buy 5 EMDH7 P3300', REFUSED],
      ['sell 5 EMDH7 C3400', REFUSED],
    ];
    expect(verdictsOf([['EMDH7 C3300', 5]], orders)).toEqual(orders);
  });

  test.each([
    ['EMDH7', 5, 'buy', 'sell'],
    ['EMDH7', -5, 'sell', 'buy'],
    ['EMDM7', 5, 'sell', 'buy'],
  ])('lets %s held %d times be rolled by a %s, once', (symbol, lots, rolls, adds) => {
    const orders = [
      [`${adds} 1 EMDH7-EMDM7`, REFUSED],
      [`${rolls} 6 EMDH7-EMDM7`, REFUSED],
      [`${rolls} 5 EMDH7-EMDM7`, 'forwarded'],
      [`${rolls} 1 EMDH7-EMDM7`, REFUSED],
    ];
    expect(verdictsOf([[symbol, lots]], orders)).toEqual(orders);
  });
});

// What Globex itself refuses, by CME's descriptions of price banding and of stop orders. EMDH7 settled at 3300.10.
import { describe, expect, test } from 'vitest';
import { Desk } from '../support/desk.js';
import { nanos } from '../support/settings.js';

const [PRE_OPEN, NIGHT] = ['2027-01-11T16:50:00-06:00', '2027-01-12T02:00:00-06:00'];
const ON = {
  products: { EMD: { priceBand: '6.00', maxOrderQuantity: 3000 } },
  globexChecks: { stops: true, bticHours: true, noCancel: true },
};

function deskAt({ last = undefined, quote = undefined, ...settings } = {}) {
  const desk = new Desk({ ...ON, ...settings });
  if (last) desk.event({ type: 'trade', symbol: 'EMDH7', priceNanos: nanos(last), quantity: 1 });
  if (quote) desk.quote('EMDH7', ...quote);
  return desk;
}

const aTickFrom = (price, ticks) => (Number(price) + ticks / 10).toFixed(2);

describe('the price band', () => {
  test('is not measured from a book that was crossed before the open', () => {
    const desk = deskAt({ at: PRE_OPEN, quote: ['3320.00', '3310.00'] });
    desk.at(NIGHT);
    desk.event({ type: 'trade', symbol: 'EMDH7', priceNanos: nanos('3290.00'), quantity: 1 });
    const verdicts = ['3296.00', '3296.10'].map((price) => desk.order(`buy 1 EMDH7 @ ${price}`));
    expect(verdicts).toEqual(['forwarded', expect.stringContaining('ABOVE_UPPER_LIMIT')]);
  });

  test.each([
    ['the settlement', {}, '3306.10', '3294.10'],
    ['the last trade', { last: '3310.00', quote: ['3309.00', '3312.00'] }, '3316.00', '3304.00'],
    ['a bid above it', { last: '3310.00', quote: ['3320.00', '3321.00'] }, '3326.00', '3314.00'],
    ['an offer below it', { last: '3310.00', quote: [undefined, '3290.00'] }, '3296.00', '3284.00'],
    ['the last trade by night', { at: NIGHT, last: '3310.00' }, '3316.00', '3304.00'],
    ['the settlement before the open', { at: PRE_OPEN, quote: ['3320.00', '3321.00'] }, '3306.10', '3294.10'],
    ['wherever a crossed book could open', { at: PRE_OPEN, quote: ['3320.00', '3310.00'] }, '3326.00', '3304.00'],
  ])('is measured from %s', (_, market, highestBuy, lowestSell) => {
    const desk = deskAt(market);
    const orders = [
      `buy 1 EMDH7 @ ${highestBuy}`,
      `sell 1 EMDH7 @ ${lowestSell}`,
      'buy 1 EMDH7 @ 3100.00',
      'sell 1 EMDH7 @ 3500.00',
      `buy 1 EMDH7 @ ${aTickFrom(highestBuy, 1)}`,
      `sell 1 EMDH7 @ ${aTickFrom(lowestSell, -1)}`,
    ];
    expect(orders.map((order) => desk.order(order))).toEqual([
      ...Array(4).fill('forwarded'),
      'ABOVE_UPPER_LIMIT/PRICE_BAND',
      'BELOW_LOWER_LIMIT/PRICE_BAND',
    ]);
    expect(desk.last).toMatchObject({ bound: nanos(lowestSell), exchangeCheck: 1 });
  });

  test("of a stop is measured from its own price, and a replace's is checked", () => {
    const desk = deskAt({ last: '3300.00' });
    const stop = (price) => desk.order(`buy 1 EMDH7 @ ${price}`, { type: 'STOP_LIMIT', stop: '3350.00' });
    expect([stop('3356.10'), stop('3356.00')]).toEqual(['ABOVE_UPPER_LIMIT/PRICE_BAND', 'forwarded']);
    expect(desk.replace(desk.place('buy 1 EMDH7 @ 3299.00'), 1, { price: '3306.10' })).toContain('PRICE_BAND');
  });

  test("holds a market order's protection price", () => {
    const desk = deskAt({ last: '3300.00', quote: ['3295.50', '3305.00'] });
    const prices = ['buy', 'sell'].map(
      (side) => (desk.place(`${side} 1 EMDH7`, { type: 'MARKET' }), desk.last.priceNanos),
    );
    expect(prices).toEqual([nanos('3306.00'), nanos('3294.00')]);
  });

  test('covers a spread, whose settlement is 24.90, but not an option', () => {
    const desk = deskAt({ withOptions: true });
    desk.event({ type: 'definition', symbol: 'EMDH7 C3300', atMs: 0, priceBandNanos: 1e9, maxOrderQuantity: 5 });
    const orders = [
      'buy 1 EMDH7-EMDM7 @ 30.90',
      'buy 1 EMDH7-EMDM7 @ 30.95',
      'buy 5 EMDH7 C3300 @ 90',
      'buy 6 EMDH7 C3300 @ 90',
    ];
    expect(orders.map((order) => desk.order(order))).toEqual([
      'forwarded',
      'ABOVE_UPPER_LIMIT/PRICE_BAND',
      'forwarded',
      'MAX_QUANTITY/LARGEST_ORDER',
    ]);
  });

  test('rejects when there is nothing to measure it from', () => {
    const desk = deskAt({ references: [] });
    desk.event({ type: 'limits', symbol: 'EMDH7', lowerNanos: nanos('3000') });
    expect(desk.order('buy 1 EMDH7 @ 3300.00')).toBe('NO_REFERENCE_PRICE/NO_MARKET_PRICE/PRICE_BAND');
  });
});

test('a definition replaces the config until the next, through a restart and a new day', () => {
  const define = (desk, terms) => desk.event({ type: 'definition', symbol: 'EMDH7', atMs: 0, ...terms });
  const verdicts = (desk) =>
    ['buy 1 EMDH7 @ 3310.10', 'buy 501 EMDH7 @ 3300.00', 'buy 3001 EMDH7 @ 3300.00']
      .map((order) => desk.order(order)[0])
      .join('');
  const desk = deskAt();
  expect(verdicts(desk)).toBe('AfM');
  define(desk, { priceBandNanos: 10e9, maxOrderQuantity: 500 });
  expect(verdicts(desk)).toBe('fMM');
  const restarted = deskAt({ ledger: desk.engine.ledger, at: '2027-01-13T10:00:00-06:00' });
  restarted.id = desk.id;
  expect(verdicts(restarted)).toBe('fMM');
  define(restarted, {});
  expect(verdicts(restarted)).toBe('AfM');
});

describe('a stop', () => {
  const [LOW, HIGH] = ['BELOW_LOWER_LIMIT/STOP_PRICE/STOP_SIDE', 'ABOVE_UPPER_LIMIT/STOP_PRICE/STOP_SIDE'];

  test.each([
    ['the last trade', { last: '3310.00' }, '3310.00'],
    ['the settlement with no trade', {}, '3300.10'],
    ['the market with no trade since a restart', { quote: ['3250.00', '3250.10'] }, '3250.10'],
    ['the settlement before the open', { at: PRE_OPEN, quote: ['3320.00', '3310.00'] }, '3300.10'],
  ])('must be beyond %s', (_, market, price) => {
    const desk = deskAt(market);
    const stop = (side, ticks) => desk.order(`${side} 1 EMDH7`, { type: 'STOP', stop: aTickFrom(price, ticks) });
    expect([stop('buy', 1), stop('sell', -1), stop('buy', 0), stop('sell', 0)]).toEqual([
      'forwarded',
      'forwarded',
      LOW,
      HIGH,
    ]);
    expect(desk.last.bound).toBe(nanos(aTickFrom(price, -1)));
  });

  test.each([
    ['buy', '3310.00', '3309.90', 'BELOW_LOWER_LIMIT/STOP_LIMIT'],
    ['buy', '3310.00', '3310.00', 'forwarded'],
    ['sell', '3290.00', '3290.10', 'ABOVE_UPPER_LIMIT/STOP_LIMIT'],
    ['sell', '3290.00', '3290.00', 'forwarded'],
  ])('to %s at %s with a limit of %s is %s', (side, stop, price, verdict) => {
    expect(deskAt().order(`${side} 1 EMDH7 @ ${price}`, { type: 'STOP_LIMIT', stop })).toBe(verdict);
  });

  test('cannot be moved through the market, or placed in an option', () => {
    const desk = deskAt({ last: '3300.00', withOptions: true });
    const id = desk.place('sell 1 EMDH7', { type: 'STOP', stop: '3290.00' });
    expect(desk.replace(id, 1, { stop: '3300.00' })).toBe(HIGH);
    expect(desk.order('buy 1 EMDH7 C3300 @ 9', { type: 'STOP_LIMIT', stop: '9' })).toBe(
      'ORDER_TYPE_NOT_ALLOWED/OPTION_STOP',
    );
  });
});

test.each([
  ['2027-01-11T16:59:29.999-06:00', 'forwarded'],
  ['2027-01-11T16:59:30.000-06:00', 'ORDER_TYPE_NOT_ALLOWED/NO_CANCEL'],
  ['2027-01-11T16:59:59.999-06:00', 'ORDER_TYPE_NOT_ALLOWED/NO_CANCEL'],
  ['2027-01-11T17:00:00.000-06:00', 'forwarded'],
])('at %s a replace is %s, and a new order and a cancel go through', (time, verdict) => {
  const desk = deskAt({ at: PRE_OPEN });
  const id = desk.place('buy 1 EMDH7 @ 3299.00');
  desk.at(time);
  expect([desk.replace(id, 2), desk.order('buy 1 EMDH7 @ 3299.00'), desk.cancel(id)]).toEqual([
    verdict,
    'forwarded',
    'forwarded',
  ]);
});

test.each([
  ['2027-01-12T14:59:59.999-06:00', 'forwarded'],
  ['2027-01-12T15:00:00.000-06:00', 'MARKET_CLOSED'],
  ['2027-01-12T17:00:00.000-06:00', 'forwarded'],
])('at %s BTIC is %s', (at, verdict) => {
  expect(deskAt({ at }).order('buy 1 EMTH7 @ 0.50')).toBe(verdict);
});

test('a config that asks for none of it has none of it', () => {
  const desk = new Desk({ at: '2027-01-11T16:59:45-06:00', withOptions: true });
  const verdicts = [desk.replace(desk.place('buy 5000 EMDH7 @ 3400.00'), 1)];
  desk.at('2027-01-12T15:30:00-06:00');
  verdicts.push(
    desk.order('buy 1 EMTH7 @ 0.50'),
    desk.order('buy 1 EMDH7 @ 3280.00', { type: 'STOP_LIMIT', stop: '3290.00' }),
  );
  verdicts.push(desk.order('buy 1 EMDH7 C3300 @ 9', { type: 'STOP_LIMIT', stop: '9' }));
  expect(verdicts).toEqual(Array(4).fill('forwarded'));
});

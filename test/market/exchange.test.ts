// The exchange's own limits, status, settlements and definitions. The index closed at 3275.70, which the gateway is not
// told: the true offsets are 229.20, 425.80 and 655.10, and those estimated from the first are 425.60 and 654.80.
import { describe, expect, test } from 'vitest';
import { instrumentView } from '../../gateway/market/views.js';
import { Desk } from '../support/desk.js';
import { nanos } from '../support/settings.js';

const on = (day, time) => `2027-01-${day}T${time}-06:00`;

/** Returns the refusals. */
function publish(desk, lower, upper, { symbol = 'EMDH7', at = undefined } = {}) {
  const limit = (isUpper, price) =>
    desk.event({
      type: 'exchangeLimit',
      symbol,
      isUpper,
      priceNanos: price && nanos(price),
      atMs: at ? Date.parse(at) : 0,
    });
  return [limit(true, upper), limit(false, lower)].filter(Boolean);
}

function bandOf({ engine: { market } }) {
  const { lower, upper } = instrumentView(market, market.idOf('EMDH7'));
  return [lower && `${lower.price} ${lower.name}`, upper?.price];
}

const differences = (desk) => desk.engine.market.differences().map(({ text }) => text);

function overnight(settings = {}) {
  const desk = new Desk({ at: on(11, '16:50:00'), references: [], ...settings });
  publish(desk, '3070.90', '3529.30');
  return desk;
}

describe('with no references', () => {
  test('the overnight limits give the whole day', () => {
    const desk = overnight({ withOptions: true });
    publish(desk, '3095.80', '3554.20', { symbol: 'EMDM7' });
    const bands = [bandOf(desk)];
    desk.at(on(12, '08:30:00'));
    bands.push(bandOf(desk));
    const orders = ['buy 1 EMDH7-EMDM7 @ 24.90', 'buy 1 EMTH7 @ 1', 'buy 1 EMDH7 C3300 @ 9'];
    expect(orders.map((order) => desk.order(order))).toEqual(Array(3).fill('forwarded'));
    desk.event({ type: 'regulatoryHalt', level: 1 });
    bands.push(bandOf(desk));
    desk.at(on(12, '14:26:00'));
    expect([...bands, bandOf(desk), differences(desk)]).toEqual([
      ['3070.90 7% limit', '3529.30'],
      ['3070.90 7% limit', undefined],
      ['2874.50 estimated 13% limit', undefined],
      ['2645.30 estimated 20% limit', undefined],
      [],
    ]);
  });

  test.each([
    ['the exchange publishes it', (desk) => publish(desk, '2874.30', undefined)],
    ['the index close is known', (desk) => desk.event({ type: 'regulatoryHalt', level: 1 }), '3275.70'],
  ])('a step is exact once %s', (_, step, close) => {
    const desk = overnight();
    if (close) desk.event({ type: 'indexClose', index: 'MID', valueNanos: nanos(close) });
    desk.at(on(12, '09:00:00'));
    step(desk);
    expect([bandOf(desk), differences(desk)]).toEqual([['2874.30 13% limit', undefined], []]);
  });

  test.each([
    [on(11, '15:00:05'), '3070.90 7% limit'],
    [on(11, '16:45:00'), '3070.90 7% limit'],
    [on(12, '08:29:59'), '3070.90 7% limit'],
    [on(11, '14:59:59'), undefined],
    [on(11, '02:00:00'), undefined],
  ])('limits of %s, heard at noon on the 12th, give %s', (at, lower) => {
    const desk = new Desk({ at: on(12, '12:00:00'), references: [] });
    expect(publish(desk, '3070.90', '3529.30', { at })).toHaveLength(lower ? 0 : 2);
    expect(bandOf(desk)).toEqual([lower, undefined]);
  });

  test("the evening's carry the night, unless the day's last limit has cut them short", () => {
    const [usual, crashed] = [overnight(), overnight()];
    for (const desk of [usual, crashed]) desk.at(on(12, '15:00:01'));
    expect(usual.order('buy 1 EMDH7 @ 3300.00')).toBe('NO_REFERENCE_PRICE');
    publish(usual, '3100.00', '3560.00');
    publish(crashed, '2645.00', '3020.00');
    expect(bandOf(crashed)).toEqual(['2645.00 published limit', '3020.00']);
    for (const desk of [usual, crashed]) desk.at(on(12, '17:00:00'));
    expect(bandOf(usual)).toEqual(['3100.00 7% limit', '3560.00']);
    expect(crashed.order('buy 1 EMDH7 @ 2800.00')).toBe('NO_REFERENCE_PRICE');
    crashed.event({ type: 'exchangeLimit', symbol: 'EMDH7', isUpper: false, priceNanos: nanos('2626.00'), atMs: 0 });
    expect(bandOf(crashed)).toEqual(['2626.00 7% limit', '3020.00']);
  });

  test('nor is anything inferred from them if that last limit is known only as published', () => {
    const desk = new Desk({ at: on(12, '14:25:01'), references: [] });
    publish(desk, '2645.00', undefined);
    desk.at(on(12, '15:00:05'));
    publish(desk, '2645.00', '3030.00');
    desk.at(on(12, '17:00:00'));
    expect(desk.order('buy 1 EMDH7 @ 2800.00')).toBe('NO_REFERENCE_PRICE');
  });

  test('limits that are not 7% apart serve only their own window', () => {
    const desk = new Desk({ at: on(12, '02:00:00'), references: [] });
    publish(desk, '3135.00', '3465.00');
    expect(bandOf(desk)).toEqual(['3135.00 published limit', '3465.00']);
    desk.at(on(12, '08:30:00'));
    expect(desk.order('buy 1 EMDH7 @ 3300.00')).toBe('NO_REFERENCE_PRICE');
  });

  test('all of it survives a restart', () => {
    const { engine } = overnight();
    const desk = new Desk({ at: on(12, '02:00:00'), references: [], ledger: engine.ledger });
    expect(bandOf(desk)).toEqual(['3070.90 7% limit', '3529.30']);
  });
});

test('a published limit wins over a computed one for its window, and the difference is told', () => {
  const desk = new Desk({ at: on(12, '02:00:00') });
  publish(desk, '3060.00', '3529.30');
  expect([bandOf(desk), differences(desk)]).toEqual([
    ['3060.00 published limit', '3529.30'],
    [expect.stringMatching(/^EMDH7: the published lower limit is 3060.00 and the computed one 3070.90;/)],
  ]);
  desk.at(on(12, '08:30:00'));
  expect([bandOf(desk), differences(desk)]).toEqual([
    ['3070.90 7% limit', undefined],
    [expect.stringContaining('they apply only in their own window')],
  ]);
});

test.each([
  ['feed', '3070.90 7% limit', 'the published ones apply all day'],
  ['operator', '2970.80 7% limit', 'they apply only in their own window'],
])("a wrong reference from a %s, after the evening's limits, gives %s", (source, lower, outcome) => {
  const desk = new Desk({ at: on(11, '15:00:05'), references: [] });
  publish(desk, '3070.90', '3529.30');
  const figures = { referencePriceNanos: nanos('3200'), indexCloseNanos: nanos('3274.30') };
  desk.engine.apply({ type: 'reference', symbol: 'EMDH7', tradeDate: '2027-01-12', ...figures }, source);
  const told = `EMDH7: the published limits for 2027-01-12 are 3070.90 to 3529.30 and the computed ones 2970.80 to 3429.20; ${outcome}`;
  for (const time of [on(11, '17:30:00'), on(12, '09:30:00')]) {
    desk.at(time);
    expect([bandOf(desk)[0], differences(desk)]).toEqual([lower, [told]]);
  }
});

test.each([undefined, '0', '99999.90', '999999'])('an upper limit of %s by day is none', (upper) => {
  const desk = new Desk();
  publish(desk, '3070.90', upper);
  expect([bandOf(desk), differences(desk)]).toEqual([['3070.90 7% limit', undefined], []]);
});

describe("the exchange's status", () => {
  const say = (desk, phase, symbol = 'EMDH7') => desk.event({ type: 'exchangeStatus', symbol, phase });

  test.each([
    ['halted', 'HALTED', 'HALTED'],
    ['closed', 'MARKET_CLOSED', 'MARKET_CLOSED'],
    ['preOpen', 'forwarded', 'ORDER_TYPE_NOT_ALLOWED'],
  ])('%s holds for the month and what hangs on it, until it opens', (phase, resting, immediate) => {
    const desk = new Desk({ withOptions: true });
    say(desk, phase);
    const orders = ['EMDH7 @ 3300.00', 'EMDH7-EMDM7 @ 25', 'EMDH7 C3300 @ 9', 'EMDM7 @ 3325.00'];
    expect(orders.map((order) => desk.order(`buy 1 ${order}`))).toEqual([resting, resting, resting, 'forwarded']);
    expect(desk.order('buy 1 EMDH7 @ 3300.00', { tif: 'IMMEDIATE_OR_CANCEL' })).toBe(immediate);
    say(desk, 'open');
    expect(desk.order('buy 1 EMDH7 @ 3300.00', { tif: 'IMMEDIATE_OR_CANCEL' })).toBe('forwarded');
  });

  test.each([
    ['halted', on(11, '14:00:00'), 'forwarded'],
    ['closed', on(11, '16:00:00.007'), 'forwarded'],
    ['halted', on(11, '23:00:00'), 'HALTED'],
  ])('%s at %s, heard the next morning, gives %s', (phase, at, verdict) => {
    const desk = new Desk();
    desk.event({ type: 'exchangeStatus', symbol: 'EMDH7', phase, atMs: Date.parse(at) });
    expect(desk.order('buy 1 EMDH7 @ 3300.00')).toBe(verdict);
  });

  test("lifts nobody else's halt, and the daily close does not outlast the calendar's", () => {
    const desk = new Desk();
    desk.event({ type: 'halt', symbol: 'EMDM7' });
    say(desk, 'open', 'EMDM7');
    desk.at(on(12, '16:00:00.007'));
    say(desk, 'closed');
    desk.at(on(12, '17:00:00'));
    expect([desk.order('buy 1 EMDM7 @ 3325.00'), desk.order('buy 1 EMDH7 @ 3300.00')]).toEqual(['HALTED', 'forwarded']);
  });
});

test("a settlement is the next day's previous close, and not the reference", () => {
  const desk = new Desk({ positions: [['ACME', 'EMDH7', 2]] });
  for (const [date, price] of [
    ['2027-01-11', '3290.00'],
    ['2027-01-08', '3000.00'],
    ['2027-01-12', '3100.00'],
  ])
    expect(desk.event({ type: 'settlement', symbol: 'EMDH7', date, priceNanos: nanos(price) })).toBeUndefined();
  desk.quote('EMDH7', '3299.90', '3300.10');
  desk.engine.core.settleProfit();
  expect([desk.engine.core.account(1).profitCents, bandOf(desk)[0]]).toEqual([2 * 10 * 100 * 100, '3070.90 7% limit']);
  expect(
    desk.event({ type: 'settlement', symbol: 'EMDH7', date: '2027-01-11', priceNanos: nanos('330000') }),
  ).toContain('plausible');
});

test.each([
  [{}, []],
  [{ tickNanos: 0.25e9 }, ['EMDH7: the exchange defines its tick as 0.25, and the gateway uses 0.10']],
  [{ multiplier: 50 }, ['EMDH7: the exchange defines its multiplier as 50, and the gateway uses 100']],
  [
    { expiresMs: Date.parse('2027-03-18T13:30Z') },
    [expect.stringContaining('as 2027-03-18T13:30:00.000Z, and the gateway uses 2027-03-19T13:30')],
  ],
  [{ expiresMs: Date.parse('2017-03-17T13:30Z'), multiplier: 500 }, []],
])('a definition with %j differs by %j', (changes, expected) => {
  const desk = new Desk();
  const terms = { tickNanos: 0.1e9, multiplier: 100, expiresMs: Date.parse('2027-03-19T13:30Z') };
  desk.event({ type: 'definition', symbol: 'EMDH7', atMs: 0, ...terms, ...changes });
  expect(differences(desk)).toEqual(expected);
  expect(differences(new Desk({ ledger: desk.engine.ledger }))).toEqual(expected);
});

// With R = 3300.10 and an index close of 3274.30 the offsets are 229.20, 425.60 and 654.80.
import { describe, expect, test } from 'vitest';
import { productsSchema } from '../../gateway/config/products.js';
import { limitsView } from '../../gateway/market/limits-view.js';
import { productViews } from '../../gateway/market/views.js';
import { Floor, offer, quote, reference, trade } from '../support/market.js';

const NEXT = '2027-01-13';
const indexClose = (value) => ({ type: 'indexClose', index: 'MID', value });
const expectTable = ([seen, rows]) => expect(seen).toEqual(rows);

test.each([
  ['EMDH7', '1923.80', '1910.55', ['1790.10', '1675.50', '1541.70']],
  ['EMDH7', '3300.19', '3274.30', ['3070.90', '2874.50', '2645.30']],
  // Each offset falls exactly on a multiple of 0.10, where binary floating point can round it a tick down.
  ['SMCH7', '1430.00', '1430.00', ['1329.90', '1244.10', '1144.00']],
  ['SLPH7', '7654.99', '7599.99', ['7123.00', '6667.00', '6135.00']],
  ['ESH7', '5000.40', '4990.10', ['4651.00', '4351.75', '4002.25']],
])('36202.I.1: %s with reference %s and index close %s has limits of %j', (symbol, price, close, limits) => {
  const products = { ES: { like: 'EMD', index: 'SPX', multiplier: 50, tick: '0.25', limitRounding: '0.25' } };
  const { market } = new Floor('10:00', { products }).play(reference(symbol, price, close));
  expect(
    productViews(market)
      .find(({ primary }) => primary.symbol === symbol)
      .ladder.map((limit) => limit.price),
  ).toEqual(limits);
});

test('the four windows of a day, and the roll into the next', () => {
  expectTable(
    new Floor('2027-01-11T16:45-06:00').through([
      ['PRE_OPEN NO_REFERENCE'],
      [reference('EMDH7'), 'PRE_OPEN 3070.90..3529.30'],
      ['08:29:59.999', '3070.90..3529.30'],
      ['08:30', '3070.90..'],
      ['14:25:00.000', '3070.90..'],
      ['14:25:00.001', '2645.30..'],
      ['14:59:59.999', '2645.30..'],
      ['15:00', 'NO_REFERENCE'],
      [reference('EMDH7', '3100.00', '3000.00', NEXT), '2890.00..3310.00'],
      [reference('EMDH7', '2700.00', '2700.00', NEXT), '2645.30..2889.00'],
      ['17:00', '2511.00..2889.00'],
      ['2027-01-13T17:00-06:00', 'NO_REFERENCE'],
    ]),
  );
});

test('an early close, and a holiday under the overnight band', () => {
  const on = (time) => `2027-11-26T${time}-06:00`;
  const references = ['2027-11-26', '2027-11-29'].map((date) => reference('EMDZ7', '3300.10', '3274.30', date));
  const floor = new Floor('2027-11-25T10:00-06:00').play(...references);
  const rows = [
    ['3070.90..3529.30'],
    [on('11:25:00.000'), '3070.90..'],
    [on('11:25:00.001'), '2645.30..'],
    [on('11:59:59.999'), '2645.30..'],
    [on('12:00'), '3070.90..3529.30'],
  ];
  expectTable(floor.through(rows, () => floor.band('EMDZ7')));
});

test('spreads and BTIC have sanity bands, which can be configured', () => {
  const bands = (products) => {
    const floor = new Floor('10:00', { products }).play(reference('EMDH7'), reference('EMDM7', '3325.00'));
    return ['EMDH7-EMDM7', 'EMTH7', 'EMDH7-EMDU7'].map((symbol) => floor.band(symbol));
  };
  expect(bands({})).toEqual(['-204.30..254.10', '-229.20..229.20', 'NO_REFERENCE']);
  expect(bands({ EMD: { spreadBand: '10', bticBand: 5 } })).toEqual(['14.90..34.90', '-5.00..5.00', 'NO_REFERENCE']);
});

describe('36202.I.1.a: the reference price', () => {
  const [S, narrow, wide] = ['EMDH7', quote('EMDH7', '3200.00', '3200.20'), quote('EMDH7', '3100.00', '3100.30')];

  test.each([
    [
      'weighs trades from 14:59:30 up to 15:00',
      [
        '14:59:29.999',
        trade(S, '3000.00', 99),
        '14:59:30',
        trade(S, '3200.00', 1),
        narrow,
        '14:59:59.999',
        trade(S, '3201.00', 2),
        '15:00',
        trade(S, '3300.00', 99),
      ],
      '3200.60',
      'Tier 1',
    ],
    [
      'else averages quotes no wider than 0.20',
      ['14:59:00', trade(S, '3000.00'), '14:59:40', narrow, wide, quote(S, '3201.00', '3201.10'), offer(S, '3300.00')],
      '3200.50',
      'Tier 2',
    ],
    [
      'else widens by 30 s',
      [
        '14:58:29.999',
        trade(S, '3000.00'),
        '14:58:30',
        trade(S, '3100.00'),
        '14:58:59',
        trade(S, '3102.00'),
        '14:59:50',
        wide,
      ],
      '3101.00',
      'Tier 3, an estimate',
    ],
    ['as far as 30 minutes', ['14:30', narrow], '3200.10', 'Tier 3'],
    ['and no further', ['14:29:59.999', trade(S, '3200.00')], undefined, undefined],
    [
      'ends with an unscheduled close',
      ['13:00:10', trade(S, '3150.00'), '13:00:20', { type: 'unscheduledClose' }, '14:59:50', trade(S, '3000.00')],
      '3150.00',
      'Tier 1',
    ],
    [
      'gives way to one that is supplied',
      [reference(S, '3250.00', '3200.00', NEXT), '14:59:50', trade(S, '3000.00')],
      '3250.00',
      'from the feed',
    ],
  ])('%s', (_name, steps, price, origin) => {
    const floor = new Floor('10:00').play(reference(S), ...steps, '15:01', indexClose('3200.00'), '17:00');
    const [step] = limitsView(floor.market, floor.market.idOf(S)).steps;
    expect(step && [step.value, step.arithmetic]).toEqual(price && [price, expect.stringContaining(origin)]);
  });

  test('keeps the width of 0.20 when the tick is made finer', () => {
    const floor = new Floor('14:59:40', { products: { MMC: { tick: '0.05' } } });
    expect(
      floor.play(quote('MMCH7', '3200.00', '3200.20'), '15:00', indexClose('3000.00'), '17:00').band('MMCH7'),
    ).toBe('2990.10..3410.10');
  });

  test('is kept when a settlement follows alone', () => {
    const floor = new Floor('10:00').play(reference(S), {
      type: 'reference',
      symbol: S,
      tradeDate: '2027-01-12',
      settlement: '3301.00',
    });
    expect(floor.band()).toBe('3070.90..');
  });
});

test('published limits override computed ones for the day', () => {
  const limits = (lower, upper) => ({ type: 'limits', symbol: 'EMDH7', lower, upper });
  expectTable(
    new Floor('03:00').through([
      [limits('3000.00'), 'NO_REFERENCE'],
      [limits('3000.05', '3500.05'), '3000.10..3500.00'],
      [reference('EMDH7'), limits('3100.00'), '3100.00..3529.30'],
      [limits(), '3070.90..3529.30'],
      [limits('3100.00'), reference('EMDH7', '3300.10', '3274.30', NEXT), '17:00', '3070.90..3529.30'],
    ]),
  );
});

describe('589.D: dynamic limits, with a variant of 115.50', () => {
  const dynamic = (floor) => {
    const { status, dynamicLower = '', dynamicUpper = '' } = floor.view('EMDH7');
    return status === 'OPEN' ? `${dynamicLower}..${dynamicUpper}` : status;
  };
  const overnight = () => new Floor('01:00').play(reference('EMDH7'), reference('EMDM7'), reference('MMCH7'));

  test('follow the last 60 minutes of trades, halt on a breach, and stop at 08:30', () => {
    const rows = [
      ['..'],
      [trade('EMDH7', '3300.00'), '3184.50..3415.50'],
      ['01:30', trade('EMDH7', '3415.50'), '3300.00..3415.50'],
      ['02:00:00.000', '3300.00..3415.50'],
      ['02:00:00.001', '3300.00..3531.00'],
      ['02:10', trade('EMDH7', '3299.90'), 'HALTED'],
      ['02:11:59.999', 'HALTED'],
      ['02:12', '..'],
      ['08:00', trade('EMDH7', '3300.00'), '08:29:59.999', '3184.50..3415.50'],
      ['08:30', trade('EMDH7', '3100.00'), '..'],
    ];
    expectTable(overnight().through(rows, dynamic));
  });

  test.each([
    ['EMDH7', ['HALTED', 'HALTED', 'HALTED']],
    ['EMDM7', ['OPEN', 'HALTED', 'OPEN']],
  ])('a breach in %s leaves EMDH7, EMDM7 and MMCH7 %j', (symbol, statuses) => {
    const floor = overnight().play(trade(symbol, '3300.00'), trade(symbol, '3415.60'));
    expect(['EMDH7', 'EMDM7', 'MMCH7'].map((each) => floor.status(each))).toEqual(statuses);
  });

  test('are measured from the settlement when there is one', () => {
    const floor = new Floor('01:00').play({ ...reference('EMDH7'), settlement: '3000.00' }, trade('EMDH7', '3300.00'));
    expect(dynamic(floor)).toBe('3195.00..3405.00');
  });
});

test.each([
  [reference('XYZH7'), 'not a future of a known product'],
  [reference('EMDZ6'), 'has expired'],
  [reference('EMDH7', '0'), 'zero, negative'],
  [reference('EMDH7', '330010', '327430'), 'not a plausible level'],
  [reference('EMDH7', '330.01'), 'far from each other'],
  [reference('EMDH7', '33001.00', '32743.00'), 'far from the other figures of the index MID'],
  [reference('EMDH7', '3000.00', '3000.00', '2027-01-11'), 'is past'],
  [reference('EMDH7', '3000.00', '3000.00', '2027-01-18'), 'not a business day'],
  [indexClose('32.74'), 'implausibly far'],
  [{ ...indexClose('3000.00'), index: 'DAX' }, 'no product is on'],
  [offer('EMDH7', '0'), 'not positive'],
  [offer('EMDH7', '307.09'), 'implausibly far'],
  [quote('EMDH7', '3071.00', '3070.90'), 'bid is above the ask'],
  [trade('EMDH7', '3300.00', 0), 'quantity'],
  [{ type: 'regulatoryHalt', level: 4 }, '1, 2 or 3'],
  [{ type: 'limits', symbol: 'EMDH7', lower: '3400', upper: '3300' }, 'lower limit is above'],
  [{ type: 'halt', symbol: 'NOPE' }, 'neither a product'],
  [reference('EMDU7', '33400.00', '32905.50', '2027-01-13'), 'implausibly far'],
  [reference('MMCH7', '330.00', '327.00'), 'implausibly far'],
  [reference('EMDU8'), 'not listed'],
  [reference('EMDH4'), 'has expired'],
])('%j is refused and changes nothing', (event, reason) => {
  const floor = new Floor('10:00').play(reference('EMDH7'));
  floor.market.idOf('EMDZ6');
  const everything = () => [floor.facts.saved(), floor.view('EMDH7')];
  const before = everything();
  expect([floor.offer(event), everything()]).toEqual([expect.stringContaining(reason), before]);
});

test('reading the references file again does not undo a correction, but a changed row applies', () => {
  const row = (price) => [
    {
      type: 'reference',
      place: 'row 2',
      symbol: 'EMDH7',
      tradeDate: '2027-01-12',
      referencePriceNanos: price * 1e9,
      indexCloseNanos: 3000e9,
    },
  ];
  const floor = new Floor('10:00');
  floor.market.loadReferences(row(3300), floor);
  const again = floor.play(reference('EMDH7', '3200.00', '3000.00')).restart();
  expect([3300, 3100].map((price) => (again.market.loadReferences(row(price), again), again.band()))).toEqual([
    '2990.00..',
    '2890.00..',
  ]);
});

describe('products as data', () => {
  test('a product on another index stands alone, and keeps its ids when it leaves the config and comes back', () => {
    const products = { ES: { like: 'EMD', index: 'SPX' }, MES: { like: 'ES', multiplier: 10 } };
    const floor = new Floor('10:00', { products }).play({ type: 'halt', symbol: 'ES' });
    expect(['ESH7', 'MESH7', 'EMDH7'].map((symbol) => floor.status(symbol))).toEqual(['HALTED', 'HALTED', 'OPEN']);
    const without = floor.restart('11:00', { products: { RTY: { like: 'EMD', index: 'RUT' } } });
    expect([without.status('ESH7'), without.market.idOf('RTYH7') > floor.market.table.count]).toEqual([
      'UNKNOWN',
      true,
    ]);
    expect(without.restart('12:00', { products }).market.idOf('ESH7')).toBe(floor.market.idOf('ESH7'));
  });

  test.each([
    [{ ES: { tick: '0.25' } }, 'needs "like"'],
    [{ ES: { like: 'EMB' } }, 'did you mean "EMD"'],
    [{ EMD: { tick: '0' } }, 'from 0.005'],
    [{ EMD: { ladderPercents: [13, 7, 20] } }, 'larger than the one before'],
    [{ EMT: { like: 'SMC' } }, 'EMT is taken'],
    [{ MMC: { positionLimit: 5 } }, 'counts toward EMD'],
    [{ EMD: { margin: 1, spreadMargin: 2 } }, 'no more than it'],
  ])('%j is refused', (products, message) => {
    expect(productsSchema.safeParse(products).error.issues[0].message).toContain(message);
  });
});

test('an index close is refused if it is far from a reference that came without one', () => {
  const floor = new Floor('07:00').play({ ...reference('EMDH7'), indexClose: undefined });
  expect(floor.offer({ type: 'indexClose', index: 'MID', value: '32743.00' })).toContain('implausibly far');
});

test('a trade in the millisecond of an unscheduled close leaves Tier 3 the one before it', () => {
  const floor = new Floor('10:00').play(reference('EMDH7'), '10:59:20', trade('EMDH7', '3100.00'));
  floor.play('11:00', trade('EMDH7', '3090.00'), { type: 'unscheduledClose' });
  floor.play({ type: 'indexClose', index: 'MID', value: '3000.00' }, '17:00');
  expect(floor.band()).toBe('2890.00..3310.00');
});

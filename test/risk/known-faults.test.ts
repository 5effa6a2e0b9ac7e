// Faults that other risk engines have shipped.
import { describe, expect, test } from 'vitest';
import { Action } from '../../gateway/wire/codes.js';
import { Desk, deskWith } from '../support/desk.js';

const margins = { products: { EMD: { margin: 10_000, spreadMargin: 500 } } };

test('a working order stays reserved until the venue confirms its cancel', () => {
  const desk = deskWith({ maxPosition: 10 });
  const id = desk.place('buy 6 EMDH7 @ 3300.00');
  expect(desk.order('buy 5 EMDH7 @ 3300.00')).toBe('POSITION_LIMIT');
  expect(desk.cancel(id)).toBe('forwarded');
  expect(desk.order('buy 5 EMDH7 @ 3300.00')).toBe('POSITION_LIMIT');
  desk.venue('CANCELED', id);
  expect(desk.order('buy 10 EMDH7 @ 3300.00')).toBe('forwarded');
});

describe('a replace', () => {
  test('is checked in full when only its quantity changes', () => {
    const desk = deskWith({ maxOrderQuantity: 20, maxPosition: 10 });
    const id = desk.place('buy 6 EMDH7 @ 3100.00');
    expect(desk.replace(id, 21)).toBe('MAX_QUANTITY');
    expect(desk.replace(id, 11)).toBe('POSITION_LIMIT');
    desk.event({ type: 'limits', symbol: 'EMDH7', lowerNanos: 3200e9 });
    expect(desk.replace(id, 5)).toBe('BELOW_LOWER_LIMIT');
    desk.event({ type: 'halt', symbol: 'EMD' });
    expect(desk.replace(id, 5, { price: '3300.00' })).toBe('HALTED');
  });

  test.each([
    ['up and confirmed', 8, 'REPLACED', 2, 2],
    ['up and refused', 8, 'REPLACE_REJECTED', 2, 4],
    ['down and confirmed', 3, 'REPLACED', 4, 7],
    ['down and refused', 3, 'REPLACE_REJECTED', 4, 4],
  ])('reserves the larger of old and new until it is answered: %s', (_name, quantity, answer, before, after) => {
    const desk = deskWith({ maxPosition: 10 });
    const id = desk.place('buy 6 EMDH7 @ 3300.00');
    expect(desk.replace(id, quantity)).toBe('forwarded');
    expect(desk.order(`buy ${before + 1} EMDH7 @ 3300.00`)).toBe('POSITION_LIMIT');
    desk.venue(answer, id, { revision: 1 });
    expect(desk.order(`buy ${after + 1} EMDH7 @ 3300.00`)).toBe('POSITION_LIMIT');
    expect(desk.order(`buy ${after} EMDH7 @ 3300.00`)).toBe('forwarded');
  });

  test('counts a fill that crosses it once', () => {
    const desk = deskWith({ maxPosition: 10 });
    const id = desk.place('buy 6 EMDH7 @ 3300.00');
    desk.replace(id, 8);
    desk.fill(id, 6, '3300.00', 'a');
    desk.venue('REPLACED', id, { revision: 1 });
    expect(desk.executions.at(-1)).toMatchObject({ filledQuantity: 6, leavesQuantity: 2 });
    expect(desk.order('buy 3 EMDH7 @ 3300.00')).toBe('POSITION_LIMIT');
    expect(desk.order('buy 2 EMDH7 @ 3300.00')).toBe('forwarded');
  });
});

test('a fill counts once whether it comes twice, before the cancel is confirmed, or after', () => {
  const desk = deskWith({ maxPosition: 10 });
  const id = desk.place('buy 6 EMDH7 @ 3300.00');
  desk.cancel(id);
  expect([1, 2].map(() => desk.fill(id, 2, '3300.00', 'a'))).toEqual(['applied', 'ignored']);
  desk.venue('CANCELED', id);
  expect(['a', 'b', 'b'].map((execId) => desk.fill(id, 1, '3300.00', execId))).toEqual([
    'ignored',
    'applied',
    'ignored',
  ]);
  expect(desk.position('EMDH7')).toBe(3);
  expect(desk.order('buy 8 EMDH7 @ 3300.00')).toBe('POSITION_LIMIT');
  expect(desk.order('buy 7 EMDH7 @ 3300.00')).toBe('forwarded');
});

test('two orders that share an execution id both fill', () => {
  const desk = new Desk();
  for (const text of ['buy 1 EMDH7 @ 3300.00', 'buy 2 EMDH7 @ 3300.00'])
    desk.fill(desk.place(text), desk.id, '3300.00', 'same');
  expect(desk.position('EMDH7')).toBe(3);
});

describe('notional', () => {
  test.each([
    [1_320_000, 'forwarded'],
    [1_319_999, 'MAX_NOTIONAL'],
  ])('of 4 EMD at 3300 against a limit of $%i is %s', (maxOrderNotional, verdict) => {
    expect(deskWith({ maxOrderNotional }).order('buy 4 EMDH7 @ 3300.00')).toBe(verdict);
  });

  const differences = ['EMDH7-EMDM7 @ 0', 'EMDH7-EMDM7 @ -5.00', 'EMTH7 @ 0', 'EMTH7 @ -5.00'];

  test.each(differences)('of %s is that of the future behind it', (order) => {
    const desk = deskWith({ maxOrderNotional: 1_000_000 });
    expect(desk.order(`sell 4 ${order}`)).toBe('MAX_NOTIONAL');
    expect(desk.order(`buy 3 ${order}`)).toBe('forwarded');
  });

  test.each(differences)('%s takes credit and frees none', (order) => {
    const desk = deskWith({}, { creditLimit: 20_000 }, margins);
    desk.place(`buy 1 ${order}`);
    expect(desk.order('buy 2 EMDH7 @ 3300.00')).toBe('CREDIT_LIMIT');
  });
});

test("a login cannot touch or learn of another's order, or use its account", () => {
  const desk = new Desk();
  const id = desk.place('buy 1 EMDH7 @ 3300.00');
  for (const orderId of [id, 999]) {
    expect([desk.cancel(orderId, 'router2'), desk.replace(orderId, 0, { login: 'router2' })]).toEqual(
      Array(2).fill('UNKNOWN_ORDER'),
    );
    expect(desk.last).toMatchObject({ accountId: 0, instrumentId: 0, bound: NaN });
  }
  for (const accountId of [1, 0, 33, 34, -1]) {
    expect(desk.order('buy 1 EMDH7 @ 3300.00', { login: 'router2', accountId })).toBe('UNKNOWN_ACCOUNT');
  }
  expect(desk.request(Action.MassCancel, { accountId: 1 }, 'router2')).toBe('UNKNOWN_ACCOUNT');
  expect(desk.request(Action.MassCancel, {}, 'router2')).toBe('forwarded');
  expect(desk.cancelsSent).toEqual([]);
});

test.each([
  ['a throttle', 'THROTTLED/ACCOUNT_RATE', { throttle: { ordersPerSecond: 1 } }, () => {}],
  ['a halt', 'HALTED', {}, (desk) => desk.event({ type: 'halt', symbol: 'EMD' })],
  ['a kill', 'KILLED', {}, (desk) => desk.engine.switches.set({ scope: 'all' }, 'kill', 'test', '')],
  ['a full table', 'CAPACITY', {}, () => {}],
  ['a stale feed', 'STALE_MARKET_DATA', {}, (desk) => desk.engine.conditions.change({ feedLiveUntilMs: 0 })],
  ['a failed journal', 'CAPACITY/JOURNAL', {}, (desk) => desk.engine.conditions.change({ journalReady: false })],
  ['a slow venue', 'VENUE_UNAVAILABLE', {}, (desk) => desk.engine.linkChanged(1)],
  ['a closed market', 'MARKET_CLOSED', {}, (desk) => desk.at('2027-01-12T16:00:00-06:00')],
  ['a withdrawn permission', 'NOT_PERMITTED', {}, (desk) => desk.changeAccount('ACME', { limits: {} })],
])('%s stops orders and not cancels', (_name, verdict, account, arrange) => {
  const desk = deskWith({}, account, { capacity: { orders: 1 } });
  const id = desk.place('buy 1 EMDH7 @ 3300.00', { tif: 'GOOD_TILL_CANCEL' });
  arrange(desk);
  expect(desk.order('buy 1 EMDH7 @ 3300.00')).toBe(verdict);
  expect(desk.cancel(id)).toBe('forwarded');
  expect(desk.cancelsSent).toEqual([id]);
});

describe('missing data lets nothing through:', () => {
  test('a month, or a leg, without a reference', () => {
    const desk = new Desk();
    for (const order of ['EMDU7 @ 3300.00', 'EMDH7-EMDU7 @ 0', 'EMTU7 @ 0'])
      expect(desk.order(`buy 1 ${order}`)).toBe('NO_REFERENCE_PRICE');
  });

  test('a market order with no price on the other side', () => {
    const desk = new Desk();
    desk.quote('EMDH7', '3299.00', undefined);
    expect(desk.order('buy 1 EMDH7', { type: 'MARKET' })).toBe('NO_REFERENCE_PRICE/NO_MARKET_PRICE');
  });

  test('a collar with nothing to measure from', () => {
    const desk = deskWith({}, { limits: { EMD_OPTIONS: { priceCollar: '4.00' } } }, { withOptions: true });
    expect(desk.order('buy 1 EMDH7 C3300 @ 50.00')).toBe('NO_REFERENCE_PRICE/NO_MARKET_PRICE');
  });

  test('a credit limit over a position in a product without a margin', () => {
    const desk = deskWith({}, { creditLimit: 1e9 }, { ...margins, positions: [['ACME', 'MMCH7', 1]] });
    expect(desk.order('buy 1 EMDH7 @ 3300.00')).toBe('CREDIT_LIMIT');
  });

  test('a limit of zero, which is not a limit left off', () => {
    expect(deskWith({ maxPosition: 0 }).order('buy 1 EMDH7 @ 3300.00')).toBe('POSITION_LIMIT');
    expect(deskWith({}, { creditLimit: 0 }, margins).order('buy 1 EMDH7 @ 3300.00')).toBe('CREDIT_LIMIT');
  });
});

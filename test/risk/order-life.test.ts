import { describe, expect, test } from 'vitest';
import { LinkState } from '../../gateway/engine/instruction.js';
import { Action } from '../../gateway/wire/codes.js';
import { Desk, deskWith } from '../support/desk.js';
import { nanos } from '../support/settings.js';

const working = (desk) => desk.engine.ledger.orders.size;
const kinds = (desk) => desk.executions.map(({ kind }) => kind);

test.each(['REJECTED', 'CANCELED', 'EXPIRED'])('%s from the venue, unasked, releases the order', (kind) => {
  const desk = deskWith({ maxPosition: 10 });
  const id = desk.place('buy 10 EMDH7 @ 3300.00');
  expect([1, 2].map(() => desk.venue(kind, id))).toEqual(['applied', 'ignored']);
  expect(desk.cancel(id)).toBe('UNKNOWN_ORDER');
  expect(desk.order('buy 10 EMDH7 @ 3300.00')).toBe('forwarded');
});

test('replaces may follow one another unanswered, and an absent price is the latest', () => {
  const desk = deskWith({ maxPosition: 10 });
  const id = desk.place('buy 2 EMDH7 @ 3300.00');
  desk.replace(id, 9, { price: '3301.00' });
  desk.replace(id, 3);
  expect(desk.last).toMatchObject({ priceNanos: 3301e9, revision: 2, priorRevision: 1, confirmedRevision: 0 });
  desk.venue('REPLACED', id, { revision: 1 });
  expect(desk.order('buy 2 EMDH7 @ 3300.00')).toBe('POSITION_LIMIT');
  desk.venue('REPLACED', id, { revision: 2 });
  expect(desk.executions.map(({ requestId }) => requestId)).toEqual([2, 3]);
  expect(desk.order('buy 7 EMDH7 @ 3300.00')).toBe('forwarded');
});

test('a replace must be for more than has filled, and cannot follow a cancel', () => {
  const desk = new Desk();
  const id = desk.place('buy 5 EMDH7 @ 3300.00');
  desk.fill(id, 3, '3300.00', 'a');
  expect(desk.replace(id, 3)).toBe('INVALID_QUANTITY');
  expect(desk.replace(id, 4, { stop: '3300.00' })).toBe('MALFORMED');
  desk.cancel(id);
  expect(desk.replace(id, 4)).toBe('CANCEL_PENDING');
  desk.venue('CANCEL_REJECTED', id, { revision: 1 });
  expect(desk.replace(id, 4)).toBe('forwarded');
});

test('a bust takes the trade out of the position once, and a correction restates it', () => {
  const desk = new Desk();
  const id = desk.place('sell 5 EMDH7 @ 3300.00');
  desk.fill(id, 2, '3300.00', 'a');
  desk.fill(id, 3, '3300.00', 'b');
  expect([1, 2].map(() => desk.venue('BUSTED', id, { refExecId: 'a' }))).toEqual(['applied', 'ignored']);
  expect(desk.position('EMDH7')).toBe(-3);
  const correction = { execId: 'c', refExecId: 'b', quantity: 1, priceNanos: 3301e9 };
  expect([1, 2].map(() => desk.venue('CORRECTED', id, correction))).toEqual(['applied', 'ignored']);
  expect(desk.position('EMDH7')).toBe(-1);
  expect(desk.fill(id, 2, '3300.00', 'a')).toBe('ignored');
  expect(desk.venue('BUSTED', id, { refExecId: 'never' })).toBe('unmatched');
  expect(desk.fill(77, 1, '3300.00', 'z')).toBe('unmatched');
});

test('a bought spread sells the near month and buys the deferred one', () => {
  const desk = new Desk();
  const id = desk.trade('buy 3 EMDH7-EMDM7 @ -0.05');
  expect([desk.position('EMDH7'), desk.position('EMDM7')]).toEqual([-3, 3]);
  desk.venue('BUSTED', id, { refExecId: `x${id}` });
  expect([desk.position('EMDH7'), desk.position('EMDM7')]).toEqual([0, 0]);
});

describe('a protection price', () => {
  test.each([
    ['a market buy: the offer plus 2.00', 'buy', { type: 'MARKET' }, ['3299.90', '3300.10'], '3302.10'],
    ['a market sell: the bid less 2.00', 'sell', { type: 'MARKET' }, ['3299.90', '3300.10'], '3297.90'],
    ['a market sell near the limit: the limit', 'sell', { type: 'MARKET' }, ['3071.50', '3071.60'], '3070.90'],
    ['a buy stop: its stop plus 2.00', 'buy', { type: 'STOP', stop: '3350.00' }, [], '3352.00'],
    ['a sell stop near the limit: the limit', 'sell', { type: 'STOP', stop: '3071.00' }, [], '3070.90'],
  ])('of %s', (_name, side, options, quote, price) => {
    const desk = new Desk();
    desk.quote('EMDH7', ...quote);
    desk.place(`${side} 1 EMDH7`, options);
    expect(desk.last.priceNanos).toBe(nanos(price));
  });

  test('follows a replaced stop price', () => {
    const desk = new Desk();
    desk.replace(desk.place('buy 1 EMDH7', { type: 'STOP', stop: '3350.00' }), 1, { stop: '3360.00' });
    expect(desk.last).toMatchObject({ reason: 0, priceNanos: 3362e9 });
  });

  test('is what notional is measured at', () => {
    const desk = deskWith({ maxOrderNotional: 330_100 });
    desk.quote('EMDH7', '3299.90', '3300.00');
    expect(desk.order('buy 1 EMDH7', { type: 'MARKET' })).toBe('MAX_NOTIONAL');
  });
});

describe('expiry', () => {
  test('ends day orders with the session, and leaves GTC orders', () => {
    const desk = new Desk();
    const day = desk.place('buy 1 EMDH7 @ 3300.00');
    desk.place('buy 1 EMDH7 @ 3300.00', { tif: 'GOOD_TILL_CANCEL' });
    desk.at('2027-01-12T15:59:59.999-06:00');
    expect(working(desk)).toBe(2);
    desk.at('2027-01-12T16:00:00-06:00');
    expect(desk.executions).toMatchObject([{ kind: 'EXPIRED', orderId: day }]);
  });

  test('ends GTC orders with their contract, whose position stops counting', () => {
    const desk = deskWith({ maxPosition: 10 });
    desk.trade('buy 9 EMDH7 @ 3300.00');
    desk.place('buy 1 EMDH7 @ 3300.00', { tif: 'GOOD_TILL_CANCEL' });
    desk.at('2027-03-19T08:29:59.999-05:00');
    desk.event({
      type: 'reference',
      symbol: 'EMDM7',
      tradeDate: '2027-03-19',
      referencePriceNanos: 3300e9,
      indexCloseNanos: 3300e9,
    });
    expect(desk.order('buy 1 EMDM7 @ 3300.00')).toBe('POSITION_LIMIT');
    desk.at('2027-03-19T08:30:00-05:00');
    expect(desk.order('buy 10 EMDM7 @ 3300.00')).toBe('forwarded');
  });

  test('waits for the venue when the link was down at the close', () => {
    const desk = new Desk();
    const id = desk.place('buy 1 EMDH7 @ 3300.00');
    desk.engine.linkChanged(LinkState.Down);
    desk.at('2027-01-12T17:30:00-06:00');
    desk.engine.linkChanged(LinkState.Up);
    expect(working(desk)).toBe(1);
    desk.venue('STATUS_WORKING', id);
    expect([working(desk), desk.cancelsSent]).toEqual([1, [id]]);
    desk.venue('CANCELED', id);
    expect(kinds(desk)).toEqual(['ACCEPTED', 'EXPIRED']);
  });
});

describe('after a reconnect', () => {
  function reconnected(arrange = () => {}) {
    const desk = new Desk();
    desk.place('buy 5 EMDH7 @ 3300.00');
    arrange(desk);
    desk.engine.linkChanged(LinkState.Down);
    desk.decisions.length = 0;
    desk.engine.linkChanged(LinkState.Up);
    return desk;
  }

  test('an order is asked about and never sent again, and a cancel is repeated', () => {
    const desk = reconnected((before) => before.cancel(1));
    expect(desk.decisions.map(({ action }) => action)).toEqual([Action.Inquiry, Action.Cancel]);
  });

  test('an order that never arrived is rejected', () => {
    const desk = reconnected();
    desk.venue('STATUS_GONE', 1);
    expect([kinds(desk), working(desk)]).toEqual([['REJECTED'], 0]);
  });

  test('the answer to an earlier inquiry does not refuse a later replace', () => {
    const desk = reconnected((before) => before.replace(1, 8));
    desk.venue('STATUS_WORKING', 1, { inquiryRevision: 0, quantity: 5, priceNanos: 3300e9 });
    desk.venue('REPLACED', 1, { revision: 1 });
    expect(desk.executions).toMatchObject([{ kind: 'REPLACED', leavesQuantity: 8 }]);
  });

  test.each([
    ['3300.00', { quantity: 5, priceNanos: 3300e9 }],
    ['3301.00', { quantity: 5 }],
  ])('a replace to %s is not taken as done by the status %j, which shows no change', (price, status) => {
    const desk = reconnected((before) => before.replace(1, 5, { price }));
    desk.venue('STATUS_WORKING', 1, status);
    expect(desk.executions.at(-1)).toMatchObject({ kind: 'REPLACE_REJECTED', requestId: 2 });
  });

  test('trades that were never reported are booked, once', () => {
    const desk = reconnected((before) => before.fill(1, 1, '3300.00', 'a'));
    for (let i = 0; i < 2; i++) desk.venue('STATUS_WORKING', 1, { filledQuantity: 3, averagePriceNanos: 3300e9 });
    expect(desk.position('EMDH7')).toBe(3);
  });

  test.each([
    [{ revision: 1 }, 'REPLACED'],
    [{ quantity: 7, priceNanos: 3300e9 }, 'REPLACED'],
    [{ quantity: 5, priceNanos: 3300e9 }, 'REPLACE_REJECTED'],
  ])('a replace in doubt is settled by the status %j, and a later one is left alone', (status, kind) => {
    const desk = reconnected((before) => before.replace(1, 7));
    desk.replace(1, 9);
    desk.venue('STATUS_WORKING', 1, status);
    expect(desk.executions.slice(1)).toMatchObject([{ kind, requestId: 2, leavesQuantity: 9 }]);
  });
});

test('a BTIC disruption cancels working orders and takes back only the trades that today prices', () => {
  const desk = new Desk();
  desk.trade('buy 2 EMTH7 @ -0.05');
  desk.at('2027-01-12T15:00:00.000-06:00');
  desk.trade('buy 3 EMTH7 @ 0');
  desk.at('2027-01-12T15:00:00.001-06:00');
  desk.trade('buy 4 EMTH7 @ 0.05');
  const resting = desk.place('buy 1 EMTH7 @ 0');
  desk.place('buy 1 EMDH7 @ 3300.00');
  expect(desk.position('EMDH7')).toBe(9);
  for (let i = 0; i < 2; i++) expect(desk.event({ type: 'bticDisruption', symbol: 'EMD' })).toBeUndefined();
  expect([desk.position('EMDH7'), desk.cancelsSent]).toEqual([4, [resting]]);
});

test('the oldest fill makes room, and the latest are still recognised', () => {
  const desk = new Desk({ capacity: { history: 3 } });
  const id = desk.place('buy 100 EMDH7 @ 3300.00');
  for (const execId of 'abcdefg') desk.fill(id, 1, '3300.00', execId);
  expect([...'efg'].map((execId) => desk.fill(id, 1, '3300.00', execId))).toEqual(Array(3).fill('ignored'));
});

test.each([
  ['has traded', (desk, id) => desk.fill(id, 1, '3310.00', 'x'), 'PRICE_COLLAR'],
  ['has been reached', (desk) => desk.quote('EMDH7', '3310.00', '3310.10'), 'PRICE_COLLAR'],
  ['is a tick away', (desk) => desk.quote('EMDH7', '3309.90', '3310.10'), 'forwarded'],
])('moving a stop that %s', (_what, happen, verdict) => {
  const desk = deskWith({ priceCollar: '4.00' });
  desk.quote('EMDH7', '3300.00', '3300.10');
  const id = desk.place('buy 10 EMDH7 @ 3310.00', { type: 'STOP_LIMIT', stop: '3310.00' });
  happen(desk, id);
  expect(desk.replace(id, 10, { price: '3500.00', stop: '3500.00' })).toBe(verdict);
});

test.each([
  ['REPLACE_REJECTED', '3248.00'],
  ['REPLACED', '3200.00'],
])("after a limit for a stop order is %s, moving the stop leaves the order's limit at %s", (answer, limit) => {
  const desk = new Desk();
  const id = desk.place('sell 1 EMDH7', { type: 'STOP', stop: '3290.00' });
  desk.replace(id, 1, { price: '3200.00' });
  desk.venue(answer, id, { revision: 1 });
  desk.replace(id, 1, { stop: '3250.00' });
  expect(desk.last.priceNanos).toBe(nanos(limit));
});

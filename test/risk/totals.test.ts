// What a venue says of an order's totals, as FIX's CumQty and LeavesQty do, against the fills that it has reported.
import { expect, test } from 'vitest';
import { LinkState } from '../../gateway/engine/instruction.js';
import { Desk } from '../support/desk.js';
import { nanos } from '../support/settings.js';

const fill = (execId, quantity, filledQuantity) => ['FILLED', { execId, quantity, filledQuantity }];
const working = (filledQuantity) => ['STATUS_WORKING', { filledQuantity }];
const bust = (refExecId, leavesQuantity = -1) => ['BUSTED', { refExecId, leavesQuantity }];
const correction = (execId, refExecId, quantity, leavesQuantity = -1) => [
  'CORRECTED',
  { execId, refExecId, quantity, leavesQuantity },
];

test.each([
  ['a cancel counts a missed fill', [['CANCELED', { filledQuantity: 2 }]], 2, 0],
  ['a fill counts a missed one before it', [fill('E2', 3, 5)], 5, 0],
  ['a fill that a status overtook counts once', [working(2), fill('E1', 2, 2), fill('E2', 1, 3)], 3, 2],
  ['also after the order has ended', [['STATUS_GONE', { filledQuantity: 2 }], fill('E1', 2, 2)], 2, 0],
  ['an order that was given up counts again, with its total', [['REJECTED', {}], working(2), fill('E1', 2, 2)], 2, 3],
  ['a status after a bust hides no new fill', [fill('E1', 2, 2), bust('E1'), working(2), fill('E2', 2, 2)], 2, 1],
  ['a bust gives back what works again', [fill('E1', 2, 2), bust('E1', 5), fill('E2', 3, 3)], 3, 2],
  ['and nothing that does not', [fill('E1', 2, 2), bust('E1', 3)], 0, 3],
  ['so does a correction', [fill('E1', 4, 4), correction('C1', 'E1', 1, 4)], 1, 4],
  ['a bust may name a corrected trade', [fill('E1', 4, 4), correction('C1', 'E1', 3), bust('E1'), bust('C1')], 0, 1],
  ['so may a correction', [fill('E1', 4, 4), correction('C1', 'E1', 3), correction('C2', 'E1', 2)], 2, 1],
])('of a buy of 5, %s', (_name, events, position, reserved) => {
  const desk = new Desk();
  const id = desk.place('buy 5 EMDH7 @ 3300.00');
  for (const [kind, fields] of events) desk.venue(kind, id, fields);
  const { orders } = desk.engine.ledger;
  const leaves = [...orders].reduce((sum, order) => sum + order.leaves, 0);
  expect([desk.position('EMDH7'), leaves]).toEqual([position, reserved]);
});

test.each([
  ['a bust that was never heard', [fill('E1', 2, 2), working(0)], 'disputed'],
  ['one that was', [fill('E1', 2, 2), bust('E1'), working(0)], 'applied'],
  ['an order that works though it has ended', [['REJECTED', {}], working(0)], 'disputed'],
  ['a bust that puts a filled order back to work', [fill('E1', 5, 5), bust('E1', 5)], 'disputed'],
])('whether a person must look at %s', (_name, events, receipt) => {
  const desk = new Desk();
  const id = desk.place('buy 5 EMDH7 @ 3300.00');
  expect(events.map(([kind, fields]) => desk.venue(kind, id, fields)).at(-1)).toBe(receipt);
});

test('a status shows that a replace of the stop price alone took effect', () => {
  const desk = new Desk();
  const id = desk.place('sell 1 EMDH7 @ 3290.00', { type: 'STOP_LIMIT', stop: '3299.00' });
  desk.replace(id, 1, { stop: '3298.00' });
  for (const state of [LinkState.Down, LinkState.Up]) desk.engine.linkChanged(state);
  desk.venue('STATUS_WORKING', id, { quantity: 1, priceNanos: nanos('3290.00'), stopPriceNanos: nanos('3298.00') });
  expect(desk.executions.at(-1).kind).toBe('REPLACED');
});

import { expect, test } from 'vitest';
import { Simulator } from '../../gateway/venue/simulator/simulator.js';
import { Action } from '../../gateway/wire/codes.js';
import { enumNames } from '../../gateway/wire/schema.js';

const KINDS = enumNames('VenueEventKind');
const TIMES = { day: 1, ioc: 3, fok: 4 };

/** Steps such as "1 buy 5 100 ioc", "1 buy 5 100 day 99" (with a stop), "1 replace 5 100", "quote 99 101", "trade 100 5". */
function run(steps) {
  const events = [];
  const simulator = new Simulator({ orders: 10, instruments: 1 }, ({ kind, orderId, quantity, priceNanos }) => {
    if (KINDS[kind] === 'FILLED') events.push(`${orderId} ${quantity}@${priceNanos}`);
    else if (KINDS[kind] !== 'ACCEPTED' && KINDS[kind] !== 'REPLACED') events.push(`${orderId} ${KINDS[kind]}`);
  });
  for (const step of steps) {
    const [first, verb, quantity, price, time = 'day', stop = NaN] = step.split(' ');
    if (first === 'quote' || first === 'trade') simulator[first](1, Number(verb), Number(quantity));
    else {
      const action = { cancel: Action.Cancel, replace: Action.Replace, ask: Action.Inquiry }[verb] ?? Action.New;
      const terms = {
        side: verb === 'buy' ? 1 : 2,
        timeInForce: TIMES[time],
        quantity: Number(quantity),
        priceNanos: Number(price),
      };
      simulator.take({
        action,
        loginId: 1,
        orderId: Number(first),
        instrumentId: 1,
        revision: 0,
        stopPriceNanos: Number(stop),
        ...terms,
      });
    }
  }
  return events;
}

test.each([
  ['nothing trades by itself', ['1 buy 5 100', '2 sell 5 101'], []],
  [
    'price comes first, then time, at the resting price',
    ['1 sell 1 101', '2 sell 1 100', '3 sell 2 100', '4 buy 2 105'],
    ['2 1@100', '4 1@100', '3 1@100', '4 1@100'],
  ],
  [
    'a smaller order keeps its place',
    ['1 buy 5 100', '2 buy 5 100', '1 replace 4 100', '3 sell 1 100'],
    ['1 1@100', '3 1@100'],
  ],
  [
    'a larger order loses its place',
    ['1 buy 5 100', '2 buy 5 100', '1 replace 6 100', '3 sell 1 100'],
    ['2 1@100', '3 1@100'],
  ],
  ['a replace can cross', ['1 buy 1 99', '2 sell 1 100', '1 replace 1 100'], ['2 1@100', '1 1@100']],
  [
    'a replace cannot undo fills',
    ['1 buy 5 100', '2 sell 3 100', '1 replace 3 100'],
    ['1 3@100', '2 3@100', '1 REPLACE_REJECTED'],
  ],
  [
    'a cancelled order is gone',
    ['1 buy 1 100', '1 cancel', '2 sell 1 100', '1 cancel', '1 ask', '2 ask'],
    ['1 CANCELED', '1 CANCEL_REJECTED', '1 STATUS_GONE', '2 STATUS_WORKING'],
  ],
  ['IOC takes what there is', ['1 sell 2 100', '2 buy 5 100 ioc'], ['1 2@100', '2 2@100', '2 CANCELED']],
  [
    'FOK takes all or nothing',
    ['1 sell 2 100', '2 sell 2 101', '3 buy 3 100 fok', '4 buy 3 101 fok'],
    ['3 CANCELED', '1 2@100', '4 2@100', '2 1@101', '4 1@101'],
  ],
  [
    'an order takes the better of the book and the quote',
    ['quote 98 101', '1 sell 1 100', '2 sell 1 102', '3 buy 3 102'],
    ['1 1@100', '3 1@100', '3 2@101'],
  ],
  ['a quote through a resting order fills it', ['1 buy 4 100', 'quote 98 101', 'quote 98 99'], ['1 4@100']],
  ['a trade fills up to its size', ['1 buy 4 100', 'trade 101 9', 'trade 100 3'], ['1 3@100']],
  [
    'a stop waits for a trade, and can set off another',
    ['1 sell 1 103', '2 sell 1 104', '3 buy 1 105 day 102', '4 buy 1 105 day 103', 'trade 101 1', 'trade 102 1'],
    ['1 1@103', '3 1@103', '2 1@104', '4 1@104'],
  ],
  [
    'a triggered stop cannot be moved, but its price can',
    ['1 sell 1 110', '2 buy 1 101 day 105', 'trade 106 1', '2 replace 1 200 day 200', '2 replace 1 110 day 105'],
    ['2 REPLACE_REJECTED', '1 1@110', '2 1@110'],
  ],
  ['a stop ignores trades from before it', ['trade 110 1', '1 sell 1 103', '2 buy 1 105 day 102'], []],
])('%s', (_name, steps, expected) => {
  expect(run(steps)).toEqual(expected);
});

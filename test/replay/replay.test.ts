import { expect, test } from 'vitest';
import { scratchFolder, tickgate } from '../support/process.js';
import { MORNING, REFERENCES } from '../support/settings.js';

const reference = {
  type: 'reference',
  symbol: 'EMDH7',
  tradeDate: '2027-01-12',
  referencePrice: '3300.10',
  indexClose: '3274.30',
};
const order = (id, more = {}) => ({
  type: 'order',
  id,
  account: 'ACME',
  symbol: 'EMDH7',
  side: 'buy',
  quantity: 6,
  price: '3300.00',
  ...more,
});

function replay(events, { config = undefined, args = ['--json'] } = {}) {
  const lines = events.map((event) => (typeof event === 'string' ? event : JSON.stringify({ at: MORNING, ...event })));
  const files = {
    'events.jsonl': `\ufeff${lines.join('\r\n')}\r\n\r\n`,
    'references.csv': REFERENCES,
    'gate.yaml': config ?? '',
  };
  return tickgate(['replay', ...args, ...(config ? ['--config', 'gate.yaml'] : []), 'events.jsonl'], {
    cwd: scratchFolder(files),
  });
}

const verdictsOf = ({ lines }) => lines.map(JSON.parse).map(({ id, verdict, reason }) => `${id} ${reason ?? verdict}`);

test('without a config any account may trade within the rules, and a price is never rounded', async () => {
  const prices = ['3300.1', '3300.100000001', '3300.10000000001', '3300.1000000000', '3070.80', '90071993', '-1'];
  const result = await replay([
    reference,
    ...prices.map((price, index) => order(index + 1, { price, account: `A${index}` })),
    order(8, { symbol: 'EMDZ6' }),
    order(9, { symbol: 'NOPE' }),
    order(10, { quantity: 4294967297 }),
    order(10, { login: 'another', orderType: 'stop_limit', stopPrice: '3300.00', timeInForce: 'GTC' }),
    { type: 'kill', account: 'ACME' },
    order(11),
  ]);
  expect(verdictsOf(result)).toEqual([
    ...[
      '1 forwarded',
      '2 OFF_TICK',
      '3 OFF_TICK',
      '4 forwarded',
      '5 BELOW_LOWER_LIMIT',
      '6 MALFORMED',
      '7 BELOW_LOWER_LIMIT',
    ],
    ...['8 EXPIRED', '9 UNKNOWN_INSTRUMENT', '10 INVALID_QUANTITY', '10 forwarded', '11 KILLED'],
  ]);
  expect(result).toMatchObject({ code: 0, stderr: '' });
});

test("with a config, the account's limits follow the order's life", async () => {
  const config = 'references: references.csv\naccounts: { ACME: { limits: { EMD: { maxPosition: 10 } } } }';
  const fill = { type: 'fill', orderId: 1, execId: 'a', quantity: 2, price: '3300.00' };
  const events = [
    ...[order(1), order(2, { account: 'OTHER' }), { type: 'replace', id: 3, orderId: 1, quantity: 4 }, order(4)],
    ...[{ type: 'replaced', orderId: 1 }, fill, fill, { type: 'cancel', id: 1, orderId: 1, login: 'another' }],
    ...[{ type: 'cancel', id: 5, orderId: 1 }, order(6, { quantity: 7 }), { type: 'canceled', orderId: 1 }],
    ...[order(7, { quantity: 9 }), order(8, { quantity: 8 })],
  ];
  expect(verdictsOf(await replay(events, { config }))).toEqual([
    ...['1 forwarded', '2 UNKNOWN_ACCOUNT', '3 forwarded', '4 POSITION_LIMIT', '1 UNKNOWN_ORDER'],
    ...['5 forwarded', '6 POSITION_LIMIT', '7 POSITION_LIMIT', '8 forwarded'],
  ]);
});

test('a refused market event is reported, changes nothing, and does not stop the replay', async () => {
  const result = await replay([reference, { ...reference, referencePrice: '0' }, order(1, { price: '3070.80' })], {
    args: [],
  });
  expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('events.jsonl line 2: refused: ') });
  expect(result.stdout).toMatch(
    /2027-01-12 10:00:00.000 {2}#1 ACME buy 6 EMDH7 at 3070.80: rejected BELOW_LOWER_LIMIT: 3070.80 is below the 7% limit/,
  );
});

test.each([
  ['{"at":', 'line 3: not JSON'],
  [{ type: 'ordr' }, 'line 3: type: expected an object whose type is one of'],
  [order(2, { price: 3300.1 }), 'line 3: price: expected a decimal number in quotes'],
  [order(2, { prise: '1' }), 'did you mean "price"?'],
  [order(2, { side: 'long' }), 'line 3: side: expected buy or sell, found "long"'],
  [order(2, { at: '2027-01-12T10:00:00' }), 'line 3: at: expected an ISO time with an offset'],
  [order(2, { at: '2027-01-12T09:59:59.999-06:00' }), 'line 3: at: the time goes back'],
])('the line %j stops the replay after what came before it', async (line, message) => {
  const result = await replay([reference, order(1), line, order(3)]);
  expect([result.code, verdictsOf(result)]).toEqual([1, ['1 forwarded']]);
  expect(result.stderr).toContain(message);
});

test('the example crash day gives the verdicts that its notes describe', async () => {
  const { lines, stderr } = await tickgate(['replay', '--json', 'examples/crash-day.jsonl']);
  const [ok, below, halted] = ['forwarded', 'BELOW_LOWER_LIMIT', 'HALTED'];
  expect([stderr, ...lines.map(JSON.parse).map(({ verdict, reason }) => reason ?? verdict)]).toEqual([
    ...['', ok, 'ABOVE_UPPER_LIMIT', 'DYNAMIC_LIMIT', below, ok, 'UNDERLYING_AT_LIMIT', halted, ok, halted, ok, below],
    ...['NO_REFERENCE_PRICE', below, ok],
  ]);
});

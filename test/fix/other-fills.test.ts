// Trades that were entered on another screen, for an account that the gateway limits.
import { DROP_COPY, Line } from './line.js';
import { expect, it } from 'vitest';

const OTHER = '37=X1|11=SCREEN1|17=E9|150=F|39=2|1=ACME|55=EMDH7|54=1|32=40|31=3299';
const OWN = '37=B1|17=E1|150=F|39=1|1=ACME|55=EMDH7|54=1|32=2|31=3300';

function withDropCopy(more = {}) {
  const line = new Line({ dropCopy: { ...DROP_COPY, heartbeatSeconds: 300, ...more } });
  line.logOn(2);
  return line;
}

it('are only logged without the setting', () => {
  const line = new Line();
  line.say(OTHER);
  expect([line.position, line.rig.logs.at(-1).execId]).toEqual([0, 'E9']);
});

it('count once against the limits, across a restart, and no router hears of them', () => {
  const accounts = { ACME: { limits: { EMD: { maxPosition: 42 } } }, BETA: { limits: {} } };
  const line = new Line({ bookOtherFills: true }, { accounts });
  line.say(OTHER);
  expect([line.position, line.profit, line.executions]).toEqual([40, 4000, []]);
  line.restart();
  line.logOn();
  line.say(`${OTHER}|97=Y`);
  expect([line.position, line.order('buy 3 EMDH7 @ 3300')]).toEqual([40, 'REJECT_REASON_POSITION_LIMIT']);
});

it.each([
  ['a second order with the same ExecID', [OTHER.replace('X1', 'X2')], { EMDH7: 80 }],
  ['a bust', ['37=X1|17=E10|19=E9|150=H|1=ACME'], {}],
  ['a correction', ['37=X1|17=E10|19=E9|150=G|1=ACME|55=EMDH7|54=1|32=30|31=3299'], { EMDH7: 30 }],
  ['another account', [OTHER.replace('X1', 'X2').replace('ACME', 'NOBODY')], { EMDH7: 40 }],
  ['another product', [OTHER.replace('X1', 'X2').replace('EMDH7', 'CLG7')], { EMDH7: 40 }],
  [
    'a spread with its legs',
    [
      '37=X2|17=S|150=F|1=ACME|55=EMDH7-EMDM7|54=1|32=5|31=25|442=3',
      '37=X2|17=N|150=F|1=ACME|55=EMDH7|54=2|32=5|31=3300|442=2',
      '37=X2|17=F|150=F|1=ACME|55=EMDM7|54=1|32=5|31=3325|442=2',
    ],
    { EMDH7: 35, EMDM7: 5 },
  ],
])('followed by %s leave %j', (_, reports, positions) => {
  const line = new Line({ bookOtherFills: true });
  for (const report of [OTHER, ...reports]) line.say(report);
  expect([line.positions, line.alerts]).toEqual([positions, 0]);
});

it("are known by the broker's names", () => {
  const line = new Line({ bookOtherFills: true, accounts: { ACME: 'a42' }, symbols: { EMDH7: 'MID MAR' } });
  line.say(OTHER.replace('ACME', 'A42').replace('EMDH7', 'MID MAR'));
  expect(line.position).toBe(40);
});

it('count once when both sessions report them', () => {
  const line = withDropCopy();
  line.say(OTHER, 2);
  line.say(OTHER, 1);
  expect(line.position).toBe(40);
});

it.each([
  ['with its ClOrdID', `11=TG1-1-0|${OWN}`],
  ['without it', OWN],
])("do not include the copy of the gateway's own fill %s, even if it comes before any answer", (_, copy) => {
  const line = withDropCopy();
  line.order();
  line.say(copy, 2);
  line.say(`11=TG1-1-0|${OWN}`, 1);
  line.say(copy, 2);
  expect([line.position, line.reserved, line.alerts]).toEqual([2, 3, 0]);
});

it("include the bust of the gateway's own fill, whichever sessions it comes on", () => {
  const line = withDropCopy().working();
  line.say(OWN);
  for (const port of [2, 1]) {
    line.say('37=B1|17=X|19=E1|150=H', port);
    expect([line.position, line.alerts]).toEqual([0, 0]);
  }
});

it.each([
  [true, 'REJECT_REASON_VENUE_UNAVAILABLE'],
  [false, 'forwarded'],
])('may be missed while the drop copy is down, so with required: %s an order is %s', (required, verdict) => {
  const line = withDropCopy({ required }).working();
  line.socket(2).destroy();
  line.wait(50);
  expect([line.order(), line.ask({ cancel: { orderId: 1 } })]).toEqual([verdict, 'forwarded']);
  line.wait(200);
  line.logOn(2);
  expect(line.order()).toBe('forwarded');
});

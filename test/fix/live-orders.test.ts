// What stays reserved, whatever the broker says of an order. It is a buy of 5 EMDH7 at 3300 unless stated.
import { Line } from './line.js';
import { describe, expect, it } from 'vitest';
import { nanos } from '../support/settings.js';

const idsOf = (messages) => messages.map((fields) => `${fields[35]} ${fields[11]}`);

describe("the broker's word", () => {
  it.each([
    ['an unsolicited replace', ['150=5|39=0|38=50', '17=E1|150=F|39=1|32=5|31=3300|151=45'], 5, 45],
    ['a replace under its own id', ['37=B1|11=DESK9|41=TG1-1-0|150=5|39=0|38=50|151=50'], 0, 50],
    ['a replace by OrderID alone', ['37=B1|150=5|39=5|38=2'], 0, 2],
    ['a restatement', ['150=D|39=0|38=3|151=3'], 0, 3],
    ['a fill that leaves more', ['17=E1|150=F|39=1|32=5|31=3300|151=45'], 5, 45],
    ['a fill that leaves less', ['17=E1|150=F|39=1|32=1|31=3300|151=1'], 1, 1],
    ['a fill of a larger order', ['17=E1|150=F|39=1|38=50|32=20|31=3300|14=20'], 20, 30],
    ['a status', ['150=I|39=1|38=9|14=2|151=7'], 2, 7],
    ['a partial cancel', ['150=4|39=0|38=2|151=2'], 0, 2],
    ['a status after a cancel', ['150=4|39=4', '150=I|39=0|38=5|151=5'], 0, 5],
    ['a fill after a cancel', ['150=4|39=4', '17=E1|150=F|39=1|32=1|31=3300|14=1|151=4'], 1, 4],
    ['a replace after the last fill', ['17=E1|150=F|39=2|32=5|31=3300', '150=5|39=1|38=8|14=5|151=3'], 5, 3],
    ['a resent restatement after a cancel', ['150=4|39=4', '150=D|39=1|38=7|14=2|151=5|97=Y'], 2, 5],
    [
      'a bust that shows a larger order',
      [
        '17=E1|150=F|32=2|31=3300',
        '17=X|19=E1|150=H|39=1|38=9|14=2|151=7',
        '17=E2|150=F|39=1|32=1|31=3300|38=9|14=3|151=6',
      ],
      1,
      6,
    ],
    ['a bust that puts it back to work', ['17=E1|150=F|39=2|32=5|31=3300', '17=X|19=E1|150=H|39=0|151=5'], 0, 5],
  ])('in %s is followed, raises the alert, survives a restart, and a kill reaches it', (_, reports, position, live) => {
    const line = new Line().working();
    for (const report of reports) line.say(report);
    expect([line.position, line.reserved, line.alerts > 0]).toEqual([position, live, true]);
    expect(line.executions.at(-1).leavesQuantity).toBe(live);
    line.restart();
    line.logOn();
    expect([line.position, line.reserved]).toEqual([position, live]);
    line.kill();
    expect(line.sent('F')).toMatchObject([{ 37: 'B1' }]);
    line.say('150=4|39=4');
    expect(line.reserved).toBe(0);
  });

  it('counts against the limits', () => {
    const line = new Line({}, { accounts: { ACME: { limits: { EMD: { maxPosition: 52 } } }, BETA: { limits: {} } } });
    line.working().say('150=5|39=0|38=50');
    expect([line.order('buy 3 EMDH7 @ 3300'), line.order('buy 2 EMDH7 @ 3300')]).toEqual([
      'REJECT_REASON_POSITION_LIMIT',
      'forwarded',
    ]);
  });

  it('on a price is followed, unless it is impossible', () => {
    const line = new Line().working();
    const prices = ['3290', '0', '329000'].map((price) => {
      line.say(`150=D|39=0|44=${price}`);
      return [...line.engine.ledger.orders][0].priceNanos;
    });
    expect(prices).toEqual([nanos(3290), nanos(3290), nanos(3290)]);
  });

  it('wins over what a replace asked for', () => {
    const line = new Line().working();
    line.ask({ replace: { orderId: 1, quantity: 8 } });
    line.say('11=TG1-1-1|41=TG1-1-0|150=5|39=0|38=6|151=6');
    expect([line.reserved, line.alerts]).toEqual([6, 1]);
  });

  it.each([
    ['11=TG1-1-0|17=E1|150=F|39=2|32=2|31=3300|151=0', 2],
    ['11=TG1-1-0|150=4|39=4', 0],
    ['11=TG1-1-1|150=D|39=4', 0],
    ['11=TG1-1-1|150=D|39=C', 0],
    ['11=TG1-1-1|150=D|39=8|151=0', 0],
    ['11=TG1-1-0|150=8|39=8|14=3|6=3299', 3],
    ['11=TG1-1-0|150=I|39=2|38=3|14=3', 3],
  ])('ends a replaced order in %s', (report, position) => {
    const line = new Line().working();
    line.ask({ replace: { orderId: 1, quantity: 8 } });
    line.say('11=TG1-1-1|41=TG1-1-0|150=5|39=0|38=8');
    line.say(report);
    expect([line.position, line.reserved]).toEqual([position, 0]);
  });

  it.each([
    ['11=TG1-1-1|41=TG1-1-0|38=8', 0],
    ['11=TG1-1-1|41=TG1-1-0|38=9', 9],
    ['11=DESK9|41=TG1-1-1|38=8', 8],
  ])('in a resent replace, %s, puts %d back to work after a cancel', (report, live) => {
    const line = new Line().working();
    line.ask({ replace: { orderId: 1, quantity: 8 } });
    for (const each of ['11=TG1-1-1|150=5|39=0|38=8', '150=4|39=4', `${report}|150=5|39=0|97=Y`]) line.say(each);
    expect(line.reserved).toBe(live);
  });

  it('on an order that a kill had ended cancels it again', () => {
    const line = new Line().working();
    line.kill();
    line.say('11=TG1-1-1|41=TG1-1-0|150=4|39=4');
    line.sent();
    line.say('150=I|39=0|38=5|151=5');
    expect([line.reserved, idsOf(line.sent('F'))]).toEqual([5, ['F TG1-1-2']]);
  });

  it('names the next request by the ClOrdID that the broker gave', () => {
    const line = new Line().working();
    line.say('37=B2|11=DESK9|41=TG1-1-0|150=5|39=0|38=50');
    line.restart();
    line.logOn();
    line.kill();
    expect(line.sent('F')).toMatchObject([{ 41: 'DESK9', 37: 'B2', 38: '50' }]);
  });

  it.each([
    ['an acknowledgement that a fill overtook', '17=0|150=0|39=0|38=5|14=0|151=5'],
    ['the first fill again', '17=E1|150=F|39=1|32=2|31=3300|14=2|151=3|97=Y'],
  ])('in %s brings nothing back', (_, report) => {
    const line = new Line().working();
    line.say('17=E1|150=F|39=1|32=2|31=3300|14=2|151=3');
    line.say('17=E2|150=F|39=2|32=3|31=3300|14=5|151=0');
    line.say(report);
    expect([line.position, line.reserved, line.alerts]).toEqual([5, 0, 0]);
  });

  it('is asked for two minutes after a day order has expired by the clock, and brings it back', () => {
    const line = new Line().working();
    line.restart(Date.parse('2027-01-12T15:59:59-06:00'));
    line.logOn();
    line.say('150=I|39=0|38=5|151=5');
    line.sent();
    line.wait(2000);
    expect([line.reserved, line.sent()]).toEqual([0, []]);
    line.wait(120_000);
    expect(idsOf(line.sent())).toEqual(['H TG1-1-0']);
    line.say('150=I|39=0|38=5|151=5|75=20270112');
    expect([line.reserved, line.alerts]).toEqual([5, 1]);
  });

  it('on a day order that outlives its day has it cancelled', () => {
    const line = new Line().working();
    line.wait(1000);
    line.restart(Date.parse('2027-01-12T18:00:00-06:00'));
    line.logOn();
    line.say('150=I|39=0|38=5|151=5');
    expect([line.reserved, idsOf(line.sent('F'))]).toEqual([5, ['F TG1-1-1']]);
  });
});

describe('a status request', () => {
  /** The request is message 4. */
  function asked(venue = {}) {
    const line = new Line(venue).working();
    line.restart();
    line.logOn();
    expect(idsOf(line.sent())).toEqual(['H TG1-1-0']);
    return line;
  }

  it.each([
    '150=I|39=8|103=0|58=try later',
    '150=I|39=8|103=0',
    '150=I|39=8|103=99|58=Throttled',
    '150=I|39=8|103=2',
    '150=I|39=8|103=0|58=Order status request rejected: user not found',
    '150=I|39=8|103=99|58=Order status service not found',
    '150=I|39=8|103=5|58=Order cache not available, try again',
    '150=I|39=8',
    '150=8|39=8|58=Status requests are not supported',
    '150=I|39=Z',
    '35=j|45=4|372=H|380=4|58=Application not available',
    '35=j|45=4|372=H|380=1',
    '35=j|379=TG1-1-0|380=0',
    '35=3|45=4|373=99',
  ])('answered by %s leaves the order reserved, and is sent again', (answer) => {
    const line = asked();
    line.say(answer);
    expect([line.reserved, line.sent()]).toEqual([5, []]);
    line.wait(1200);
    expect(idsOf(line.sent())).toEqual(['H TG1-1-0']);
  });

  it.each(['150=I|39=8|103=5', '150=I|39=U', '150=I|39=8|58=Order not found', '150=I|39=4', '150=I|39=C'])(
    'answered by %s ends the order',
    (answer) => {
      const line = asked();
      line.say(answer);
      line.wait(5000);
      expect([line.reserved, line.sent()]).toEqual([0, []]);
    },
  );

  it('that is always refused is sent ever more slowly', () => {
    const line = asked();
    let count = 0;
    for (let second = 0; second < 120; second++) {
      if (second === 0 || line.sent().length > 0) line.say(`150=I|39=8|103=0|58=try later ${++count}`);
      line.wait(1000);
    }
    // After 1, 2, 4, 8, 16 and 32 s.
    expect([count, line.reserved]).toEqual([7, 5]);
  });

  it.each([
    [{}, 50],
    [{ maxStatusRequests: 3 }, 3],
  ])('with %j is one of at most %d outstanding, and holds up no cancel', (venue, most) => {
    const line = new Line(venue);
    for (let count = 0; count < 120; count++) line.order('buy 1 EMDH7 @ 3300');
    line.restart();
    line.logOn();
    const waiting = line.sent('H');
    line.kill();
    expect([waiting.length, line.sent('F').length]).toEqual([most, 120]);
    const ids = new Set();
    for (let request; (request = waiting.shift()); ids.add(request[11])) {
      line.say(`11=${request[11]}|150=I|39=0|38=1`);
      expect(waiting.push(...line.sent('H'))).toBeLessThanOrEqual(most);
    }
    expect(ids.size).toBe(120);
  });
});

it.each([
  '35=3|45=2|373=5',
  '35=j|45=2|372=D|380=0',
  '35=j|379=TG1-1-0|380=0',
  '150=8|39=8|103=6',
  '150=8|39=8|103=0|58=try later',
])('an accepted order is asked about, and not ended, by %s', (message) => {
  const line = new Line().working();
  line.say(message);
  expect([line.reserved, idsOf(line.sent())]).toEqual([5, ['H TG1-1-0']]);
});

describe('a stuck session', () => {
  it('does not come of a delimiter in a text: the fill is booked, and the order asked about', () => {
    const line = new Line().working();
    line.say('17=E1|150=F|39=1|32=2|31=3300|58=part\x01filled');
    expect(line.sent('23H').map((fields) => fields[35])).toEqual(['3', 'H']);
    expect([line.position, line.order()]).toEqual([2, 'forwarded']);
  });

  it('does not come of a report that cannot be read: every order is asked about', () => {
    const line = new Line().working();
    line.say('37=\x01B1|17=E1|150=F|39=1|32=2|31=3300');
    expect([line.position, idsOf(line.sent()), line.alerts]).toEqual([0, ['H TG1-1-0'], 1]);
    line.say('150=I|39=1|38=5|14=2|6=3300');
    expect([line.position, line.order()]).toEqual([2, 'forwarded']);
  });

  it("holds a kill's cancels for 3 s when a gap is open at logon, and orders for 10", () => {
    const line = new Line().working();
    line.restart();
    line.sequences[1] += 2;
    line.logOn();
    line.kill();
    line.wait(3000);
    expect(line.sent('F')).toMatchObject([{ 41: 'TG1-1-0' }]);
    line.engine.switches.lift({ scope: 'all' });
    expect(line.order()).toBe('REJECT_REASON_VENUE_UNAVAILABLE');
    line.wait(7100);
    expect([line.order(), line.alerts]).toEqual(['forwarded', 1]);
  });
});

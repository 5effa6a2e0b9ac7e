// What is booked, in which instrument, at what price and on which day. EMD is $100 a point, and its market is 3300.
import { Line } from './line.js';
import { describe, expect, it } from 'vitest';
import { nanos } from '../support/settings.js';

function after(order: string, reports: string[], venue = {}): Line {
  const line = new Line(venue).working(order);
  for (const report of reports) line.say(report);
  return line;
}

describe("a fill's price", () => {
  it.each(
    ['buy', 'sell'].flatMap((side) =>
      [
        '150=I|39=1|14=1|6=0',
        '150=I|39=1|14=1',
        '150=I|39=1|14=1|6=-3300',
        '150=I|39=1|14=1|6=330000',
        '150=I|39=1|14=1|6=2640',
        '150=4|39=4|14=1|6=0',
        '17=E1|150=F|39=1|32=1|31=0|14=1|6=0',
        '17=E1|150=F|39=1|32=1|31=33',
        '17=E1|150=F|39=1|32=1|31=330000',
        '17=E1|150=F|39=1|32=1|31=1e99',
        '17=E1|150=F|39=1|32=1',
      ].map((report) => [side, report]),
    ),
  )("is the order's own when a %s gets %s", (side, report) => {
    const line = after(`${side} 5 EMDH7 @ 3300`, [report]);
    expect([Math.abs(line.position), line.profit, line.isKilled]).toEqual([1, 0, false]);
    expect(line.executions[1]).toMatchObject({ priceNanos: nanos(3300), text: 'The price is an estimate' });
  });

  it.each([
    ['its own report', ['150=I|39=1|14=1|6=0', '17=E1|150=F|39=1|32=1|31=3299|14=1|6=0'], 1, 100],
    ['a report without a total', ['150=I|39=2|14=5|6=0', '17=E1|150=F|32=5|31=3299'], 5, 500],
    ['a report with only its leaves', ['150=I|39=1|14=2|6=0', '17=E1|150=F|32=2|31=3299|151=3'], 2, 200],
    ['two reports', ['150=I|39=1|14=3|6=0', '17=E1|150=F|32=1|31=3299|14=1', '17=E2|150=F|32=2|31=3298|14=3'], 3, 500],
    ['the same report again', ['17=E1|150=F|32=2|31=0', '17=E1|150=F|32=2|31=3299'], 2, 200],
    ['a correction', ['17=E1|150=F|32=2|31=0', '17=C1|19=E1|150=G|32=2|31=3299'], 2, 200],
    ['a later average', ['150=I|39=1|14=2|6=0', '150=I|39=1|14=2|6=3299.5'], 2, 100],
  ])('is put right by %s, once', (_, reports, position, profit) => {
    const line = after('buy 5 EMDH7 @ 3300', [...reports, reports.at(-1)]);
    expect([line.position, line.profit, line.alerts]).toEqual([position, profit, 0]);
    expect(line.executions.at(-1).kind).toBe('EXECUTION_KIND_CORRECTED');
  });

  it('is put right after a restart too', () => {
    const line = after('buy 5 EMDH7 @ 3300', ['150=I|39=1|14=2|6=0']);
    line.restart();
    line.logOn();
    line.say('17=E1|150=F|39=1|32=2|31=3299|14=2');
    expect([line.position, line.profit]).toEqual([2, 200]);
  });

  it.each([
    // 5 at 3297 are 2 at 3300 and 3 at 3295.
    [['17=E1|150=F|32=2|31=3300|14=2|6=3300', '150=I|39=2|14=5|6=3297'], 3295, 1500],
    // 4 at 3298.5 are 3 at 3298 and 1 at 3300.
    [['17=E2|150=F|32=1|31=3300|14=4|6=3298.5'], 3298, 600],
  ])('of a missed part is what the average implies: %j', (reports, price, profit) => {
    const line = after('buy 5 EMDH7 @ 3300', reports);
    expect(line.executions.find(({ quantity }) => quantity === 3).priceNanos).toBe(nanos(price));
    expect(line.profit).toBe(profit);
  });

  it('stays when a correction has an impossible one', () => {
    const line = after('buy 5 EMDH7 @ 3300', ['17=E1|150=F|32=2|31=3299', '17=C1|19=E1|150=G|32=1|31=0']);
    expect([line.position, line.profit]).toEqual([1, 100]);
  });

  it.each([
    ['25', '150=I|39=2|14=5|6=0', 0],
    ['25', '17=E1|150=F|32=5|31=0', 0],
    ['25', '17=E1|150=F|32=5|31=-2500', 0],
    ['25', '17=E1|150=F|32=5|31=24', 500],
  ])('of a spread bought at %s, given %s, makes $%d', (price, report, profit) => {
    expect(after(`buy 5 EMDH7-EMDM7 @ ${price}`, [report]).profit).toBe(profit);
  });

  it('may be 0 or less for a spread that is there', () => {
    const line = new Line();
    line.quote('EMDM7', 3300);
    line.working('buy 5 EMDH7-EMDM7 @ 0.05');
    line.say('17=E1|150=F|32=1|31=0');
    line.say('17=E2|150=F|32=1|31=-0.05');
    expect(line.executions.slice(1).map(({ priceNanos, text }) => [priceNanos, text || ''])).toEqual([
      [0, ''],
      [-5e7, ''],
    ]);
  });
});

describe('a spread', () => {
  const near = '17=N|150=F|55=EMDH7|54=2|32=5|31=3301';
  const far = '17=F|150=F|55=EMDM7|54=1|32=5|31=3325';
  const whole = '17=W|150=F|39=2|55=EMDH7-EMDM7|54=1|32=5|31=24|14=5|151=0';
  const sameId = (report: string) => report.replace(/17=\w/, '17=E');
  const legs = [`${near}|442=2`, `${far}|442=2`];

  it.each([
    ['by its legs alone', legs],
    ['by unmarked legs', [far, near]],
    ['by legs marked as single', [`${near}|442=1`, `${far}|442=1`]],
    ["by legs that carry the order's totals", legs.map((leg) => `${leg}|39=2|38=5|14=5|151=0`)],
    ['by legs with one ExecID', legs.map(sameId)],
    ['by legs named in tag 107', legs.map((leg) => leg.replace('55=', '55=ME|107='))],
    ['by legs that give only their sides', legs.map((leg) => leg.replace(/55=\w+\|/, ''))],
    ['as a whole', [whole]],
    ['as a whole and then by legs', [`${whole}|442=3`, ...legs]],
    ['by legs and then as a whole', [...legs, `${whole}|442=3`]],
    ['as a whole between its legs', [near, whole, far]],
    ['in all three with one ExecID', [`${whole}|442=3`, ...legs].map(sameId)],
    ['twice over', [...legs, whole, ...legs, whole]],
  ])('reported %s is booked once', (_, reports) => {
    const line = after('buy 5 EMDH7-EMDM7 @ 25', reports);
    line.wait(2000);
    expect([line.positions, line.profit, line.reserved, line.alerts]).toEqual([{ EMDH7: -5, EMDM7: 5 }, 500, 0, 0]);
    const fills = line.executions.filter(({ kind }) => kind === 'EXECUTION_KIND_FILLED');
    expect(fills).toMatchObject([{ quantity: 5, priceNanos: nanos(24) }]);
  });

  it('is booked once when its own report comes long after its legs, and after a restart', () => {
    const line = after('buy 5 EMDH7-EMDM7 @ 25', legs);
    line.wait(2000);
    line.restart();
    line.logOn();
    line.say(`${whole}|442=3`);
    expect([line.positions, line.profit]).toEqual([{ EMDH7: -5, EMDM7: 5 }, 500]);
  });

  it('with one leg filled holds that leg, and stays reserved', () => {
    const line = after('buy 5 EMDH7-EMDM7 @ 25', [legs[0]]);
    line.wait(2000);
    expect([line.positions, line.reserved]).toEqual([{ EMDH7: -5 }, 5]);
  });

  it.each([
    ['by legs', legs, ['17=X|19=N|150=H|55=EMDH7|442=2', '17=Y|19=F|150=H|55=EMDM7|442=2']],
    ['as a whole', [whole, ...legs], ['17=X|19=W|150=H']],
    ['both ways', [whole, ...legs], ['17=X|19=W|150=H', '17=Y|19=N|150=H|442=2', '17=Z|19=F|150=H|442=2']],
  ])('busted %s is taken back once', (_, reports, busts) => {
    const line = after('buy 5 EMDH7-EMDM7 @ 25', reports);
    line.wait(2000);
    for (const bust of busts) line.say(bust);
    line.wait(2000);
    expect([line.positions, line.alerts]).toEqual([{}, 0]);
  });
});

it.each([
  ['55=EMDM7|54=1', { EMDM7: 2 }],
  ['55=EMDH7|54=2', { EMDH7: -2 }],
])('a fill in %s, which is not what was ordered, is booked as it traded, with an alert', (terms, positions) => {
  const line = after('buy 5 EMDH7 @ 3300', [`17=E1|150=F|${terms}|32=2|31=3300`]);
  expect([line.positions, line.alerts]).toEqual([positions, 1]);
});

describe('the last 9 characters of an ExecID', () => {
  const fills = ['17=82438:M:21010TN0000012|150=F|32=2|31=3300', '17=82438:M:21011TN0000013|150=F|32=3|31=3300'];

  it.each([
    ['17=X|19=TN0000012|20=1|150=H|39=H', 3, 0],
    ['17=X|19=TN0000013|20=2|150=G|39=G|32=1|31=3300|14=0', 3, 0],
    ['17=X|19=TN0000014|20=1|150=H|39=H', 5, 1],
  ])('in %s leave %d, across a restart', (undoing, position, alerts) => {
    const line = after('buy 5 EMDH7 @ 3300', fills);
    line.restart();
    line.logOn();
    line.say(undoing);
    expect([line.position, line.alerts]).toEqual([position, alerts]);
  });

  it('name the trade of their own order, though another shares them', () => {
    const line = after('buy 5 EMDH7 @ 3300', [fills[0]]);
    line.order('buy 4 EMDH7 @ 3300');
    line.say('37=B2|11=TG1-2-0|17=82438:M:21099TN0000012|150=F|32=4|31=3300');
    line.say('17=X|19=TN0000012|150=H');
    expect(line.position).toBe(4);
  });
});

describe("yesterday's fill at 3350", () => {
  const NEXT_MORNING = Date.parse('2027-01-13T09:00:00-06:00');
  const FILL = '17=E1|150=F|39=2|32=5|31=3350|14=5|151=0';

  function nextMorning(positions, more = {}) {
    const line = new Line().working('buy 5 EMDH7 @ 3350', more);
    line.restart(NEXT_MORNING, positions);
    line.logOn();
    return line;
  }

  it.each(
    [[], [['EMDH7', 5]], [['EMDH7', 5, '2027-01-13']]].flatMap((file) =>
      [
        `${FILL}|75=20270112`,
        `${FILL}|60=20270112-20:00:00`,
        `${FILL}|43=Y|122=20270112-20:00:00`,
        FILL,
        '150=I|39=2|38=5|14=5|6=3350',
      ].map((report) => [report, file]),
    ),
  )('told by %s with the positions %j is held once, and is no loss today', (report, file) => {
    const line = nextMorning(file);
    line.say(report);
    expect([line.position, line.profit, line.isKilled, line.reserved]).toEqual([5, 0, false, 0]);
    line.restart(NEXT_MORNING + 1000, file);
    expect([line.position, line.profit]).toEqual([5, 0]);
  });

  it('is held once if the positions file comes after it', () => {
    const line = nextMorning([]);
    line.say(`${FILL}|75=20270112`);
    line.restart(NEXT_MORNING + 1000, [['EMDH7', 5]]);
    expect([line.position, line.profit]).toEqual([5, 0]);
  });

  it("is not in yesterday's own positions file", () => {
    const line = new Line().working('buy 5 EMDH7 @ 3350');
    line.restart(Date.now(), [['EMDH7', 2]]);
    line.restart(NEXT_MORNING, [['EMDH7', 2]]);
    line.logOn();
    line.say(`${FILL}|75=20270112`);
    expect([line.position, line.profit]).toEqual([7, 0]);
  });

  it.each([
    ['75=20270112', 5, 0],
    ['75=20270113', 10, -25_000],
    // 18:00 in Chicago, when the 13th had begun.
    ['75=20270112|60=20270113-00:00:00', 10, -25_000],
  ])('of an order that is good till cancelled goes by %s', (date, position, profit) => {
    const line = nextMorning([['EMDH7', 5]], { timeInForce: 2 });
    line.say(`${FILL}|${date}`);
    expect([line.position, line.profit]).toEqual([position, profit]);
  });

  const STATUS = '150=I|39=2|38=5|14=5|6=3350';

  it.each([
    [[`${STATUS}|75=20270112`], 5, 0, 0],
    [['150=4|39=4|14=5|6=3350|75=20270112'], 5, 0, 0],
    [[STATUS], 10, 0, 1],
    [[FILL], 10, 0, 1],
    [[STATUS, `${FILL}|75=20270112`], 5, 0, 1],
    [[STATUS, `${FILL}|75=20270113`], 10, -25_000, 1],
    [[`${STATUS}|75=20270112`, `${FILL}|75=20270113`], 10, -25_000, 0],
  ])('of such an order, told by %j, leaves %d lots and $%d', (reports, position, profit, alerts) => {
    const line = nextMorning([['EMDH7', 5]], { timeInForce: 2 });
    for (const report of reports) line.say(report);
    expect([line.position, line.profit, line.isKilled, line.alerts]).toEqual([position, profit, profit < 0, alerts]);
  });

  it.each([
    ['yesterday', '60=20270112-20:30:00', 0],
    ['yesterday, to go by its being resent', '97=Y', 0],
    ['today', '60=20270113-14:00:00|97=Y', 5],
    ['today, to go by its being new', '58=now', 5],
  ])('is gone once it is busted %s', (_, when, inFile) => {
    const line = nextMorning([['EMDH7', inFile]]);
    line.say(`${FILL}|75=20270112`);
    line.say(`17=X|19=E1|150=H|39=4|75=20270112|${when}`);
    expect([line.position, line.profit]).toEqual([0, 0]);
  });

  it.each(['00010101', '19700101', '99991231', '20270230'])("is not confused with today's, dated %s", (date) => {
    const line = after('buy 5 EMDH7 @ 3300', [`17=E1|150=F|32=5|31=3299|75=${date}`]);
    expect([line.position, line.profit]).toEqual([5, 500]);
  });
});

// The tags that name an instrument, an account and a login to a broker.
import { Line, VENUE } from './line.js';
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { nanos } from '../support/settings.js';
import { StrictReader } from './tag-value.js';

const PRODUCTS = ['EMD', 'MMC', 'EMD_OPTIONS'];

/** In order, and without the fields that every message has. */
function sentBy(line: Line): string[] {
  const messages = new StrictReader().read(Buffer.concat(line.socket().written.splice(0)));
  return messages.map((text) => text.replace(/(?<=^|\|)(8|9|10|34|49|52|56|60)=[^|]*\|/g, '').slice(0, -1));
}

/** An order, its replace, its cancel, and the status request after a restart. */
function lifeOf(line: Line, order: string): string[] {
  expect(line.order(order)).toBe('forwarded');
  line.say('150=0|39=0');
  line.ask({ replace: { orderId: 1, quantity: 8 } });
  line.ask({ cancel: { orderId: 1 } });
  const requests = sentBy(line);
  line.restart();
  line.logOn();
  return [...requests, ...sentBy(line).filter((message) => message.startsWith('35=H'))];
}

describe('a template', () => {
  it.each([
    ['EMD', 'future', 'EMDH7 @ 3300', ['48={symbol}', '22=8'], '48=EMDH7|22=8'],
    ['EMD', 'future', 'EMDM7 @ 3325', ['55=EMD', '167=FUT', '200={yyyy}{mm}'], '55=EMD|167=FUT|200=202706'],
    ['EMD', 'future', 'EMDH7 @ 3300', ['55=ME', '107={symbol}'], '55=ME|107=EMDH7'],
    ['EMD', 'future', 'EMDH7 @ 3300', ['55={root} {mon}{yy}'], '55=EMD Mar27'],
    ['EMD', 'spread', 'EMDH7-EMDU7 @ 25', ['55=S{quarters}{MON}{y}'], '55=S2MAR7'],
    ['EMD', 'spread', 'EMDH7-EMDM7 @ 25', ['55={month}{y}:{far.month}{far.y}'], '55=H7:M7'],
    ['EMD', 'btic', 'EMTH7 @ 1', ['55={root}', '200={yyyy}{mm}'], '55=EMT|200=202703'],
    [
      ...['EMD_OPTIONS', 'option', 'EMDG7 P3300 @ 20'],
      ['55=EMD', '167=OPT', '200={yyyy}{mm}', '201={putOrCall}', '202={strike}'],
      '55=EMD|167=OPT|200=202702|201=0|202=3300',
    ],
  ])('for %s writes a %s, %s, and reads it back', (code, kind, order, template, fields) => {
    const references = order.includes('U7') ? [{ symbol: 'EMDU7', referencePriceNanos: nanos(3350) }] : [];
    const line = new Line({ products: { [code]: { [kind]: template } }, bookOtherFills: true }, {}, PRODUCTS);
    for (const row of references)
      line.engine.apply(
        { type: 'reference', tradeDate: '2027-01-12', indexCloseNanos: nanos('3274.30'), ...row },
        'feed',
      );
    expect(line.order(`buy 5 ${order}`)).toBe('forwarded');
    expect(sentBy(line)).toEqual([expect.stringContaining(`|1=ACME|${fields}|54=1|`)]);

    const trade = `150=F|1=ACME|${fields}|32=5|31=${order.split(' @ ')[1]}`;
    line.say(`17=E1|54=1|${trade}`);
    expect(Object.values(line.positions).at(-1)).toBe(5);
    line.say(`37=X1|17=E2|54=2|${trade}`);
    expect([line.positions, line.alerts]).toEqual([{}, 0]);
  });

  it('takes a security id from `symbols`', () => {
    const line = new Line({ products: { EMD: { future: ['48={symbol}', '22=8'] } }, symbols: { EMDH7: '42007' } });
    line.order();
    expect(line.sent()).toMatchObject([{ 48: '42007', 22: '8' }]);
  });

  it.each([
    [
      {
        EMD: { future: ['55=EMD', '200={yyyy}{mm}'] },
        EMD_OPTIONS: { option: ['55=EMD', '200={yyyy}{mm}', '201={putOrCall}', '202={strike}'] },
      },
      '55=EMD|200=202703|31=0',
    ],
    [{}, '55=EMDH7|31=50'],
  ])("of %j does not turn an option's fill with %s into its future", (products, echo) => {
    const line = new Line({ products }, {}, PRODUCTS).working('buy 5 EMDH7 C3300 @ 50');
    line.say(`17=E1|150=F|32=5|${echo}`);
    expect([line.positions, line.alerts]).toEqual([{ 'EMDH7 C3300': 5 }, 0]);
  });

  it("tells a spread's legs apart", () => {
    const line = new Line({ products: { EMD: { future: ['55=EMD', '200={yyyy}{mm}'], priceScale: 100 } } });
    line.working('buy 5 EMDH7-EMDM7 @ 25');
    line.say('17=F|150=F|55=EMD|200=202706|54=1|32=5|31=332400');
    line.say('17=N|150=F|55=EMD|200=202703|54=2|32=5|31=330000');
    expect([line.positions, line.profit]).toEqual([{ EMDH7: -5, EMDM7: 5 }, 500]);
  });
});

it("a product's price scale is its own, both ways", () => {
  const line = new Line({ priceScale: 10, products: { EMD: { priceScale: 100 } } });
  line.order('buy 1 EMDH7 @ 3300.10');
  line.order('buy 1 MMCH7 @ 3300.10');
  expect(line.sent().map((fields) => fields[44])).toEqual(['330010', '33001']);
  line.say('17=E1|150=F|32=1|31=329990');
  line.say('11=TG1-2-0|17=E2|150=F|32=1|31=32999');
  expect(line.executions.map(({ priceNanos }) => priceNanos)).toEqual([nanos('3299.90'), nanos('3299.90')]);
});

it("a login's tags replace an account's, and those the general ones, on cancels too and in their places", () => {
  const tags = {
    ...{ header: ['50=DESK'], order: ['1028=Y'], replace: ['9768=Y'] },
    accounts: { ACME: ['204=0', '9702=4', '7928=77', '50=ACME'], BETA: ['204=1'] },
    logins: { router1: ['1028=N', '1031=Y', '50=ALGO', '142=US,IL'] },
  };
  const [header, own] = ['50=ALGO|142=US,IL', '204=0|9702=4|7928=77|1028=N|1031=Y'];
  expect(lifeOf(new Line({ tags }), 'buy 5 EMDH7 @ 3300')).toEqual([
    `35=D|${header}|11=TG1-1-0|1=ACME|55=EMDH7|54=1|38=5|40=2|44=3300|59=0|21=1|${own}`,
    `35=G|${header}|11=TG1-1-1|41=TG1-1-0|37=B1|1=ACME|55=EMDH7|54=1|38=8|40=2|44=3300|59=0|21=1|9768=Y|${own}`,
    `35=F|${header}|11=TG1-1-2|41=TG1-1-1|37=B1|1=ACME|55=EMDH7|54=1|38=8|${own}`,
    `35=H|${header}|11=TG1-1-0|790=6|37=B1|1=ACME|55=EMDH7|54=1`,
  ]);
});

describe('the worked config', () => {
  function lineFor(name: string): Line {
    vi.stubEnv('TT_PASSWORD', 'x').stubEnv('CQG_PASSWORD', 'x');
    const { venue } = parse(readFileSync(`examples/${name}.yaml`, 'utf8'));
    const tags = { ...venue.tags, logins: { router1: venue.tags.logins.router } };
    const local = { ...VENUE, tls: false, dropCopy: undefined, resetOnLogon: false, clOrdIdPrefix: 'TG' };
    return new Line({ ...venue, ...local, tags });
  }
  const tagsOf = (message: string) => message.split('|').map((field) => parseInt(field));

  // What each broker's public pages require, and what they do not list, on D, G, F and H.
  it.each([
    [
      'tt',
      '55=EMD|167=FUT|200=202703|207=CME',
      [[11, 1, 207, 38, 54, 40, 116], [11, 1, 38, 54, 40, 41], [11, 41, 207, 1028], [37]],
      [[204], [204], [38, 54, 21, 582, 204], []],
    ],
    [
      'cqg',
      '55=F.US.EMDH27',
      [
        [1, 11, 38, 40],
        [1, 11, 37, 41],
        [1, 11, 37, 41, 1028],
        [1, 37],
      ],
      [[48], [], [38], [54, 55, 790]],
    ],
  ])('for %s names a future as %s', (name, instrument, required, unlisted) => {
    const requests = lifeOf(lineFor(name), 'buy 5 EMDH7 @ 3300');
    expect(requests).toHaveLength(4);
    expect(requests[0]).toContain(instrument);
    requests.map(tagsOf).forEach((tags, index) => {
      expect(tags).toEqual(expect.arrayContaining(required[index]));
      expect(tags.filter((tag) => unlisted[index].includes(tag))).toEqual([]);
    });
  });
});

import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as dbn from '../../bench/feed/dbn-writer.js';
import { readDefinitions } from '../../gateway/market-data/definitions-file.js';
import { BUILT_IN_PRODUCTS } from '../../gateway/rulebook/products.js';
import { eventsIn, fileOf, NOW_MS, PACKED_BY_ZSTD, zstdFrame } from './files.js';

const of = (afterMs = 0, id = 7, version = 3) => ({ id, atMs: NOW_MS + afterMs, version });
const START = dbn.metadata(3, [[7, 'EMDH7']]);
const read = (...records) => eventsIn(fileOf([START, ...records]));
const EXPIRY_MS = Date.parse('2027-03-19T13:30Z');

describe.each([1, 2, 3])('version %d', (version) => {
  const one = of(0, 7, version);
  const records = [
    dbn.definition(one, 'EMDH7', { tick: 0.1e9, band: 4e9, multiplier: 100, maxQuantity: 1500, expiresMs: EXPIRY_MS }),
    dbn.statistic(one, 18, 3070.9e9),
    dbn.statistic(one, 17, 3529.3e9, { update: 2 }),
    dbn.statistic(one, 3, 3300.2e9, { date: '2027-01-11', flags: 3 }),
    dbn.statistic(one, 3, 3111e9, { date: '2027-01-12', flags: 8 }),
    dbn.statistic(one, 5, 3333e9),
    Buffer.from([5, 0x55, ...Array(18).fill(9)]),
    dbn.mapping(of(0, 8, version), 'EMDH7-EMDM27'),
    dbn.book(of(0, 8, version), -0.05e9, undefined),
    dbn.trade(one, 3300.1e9, 4),
  ];
  const plain = Buffer.concat([dbn.metadata(version, [[7, 'EMDH7']]), ...records]);
  const withSendTime = (record) =>
    Buffer.concat([Buffer.from([record[0] + 2]), record.subarray(1), Buffer.alloc(8, 1)]);

  test.each([
    ['plain', plain],
    ['gzipped', gzipSync(plain)],
    ['in zstd', zstdFrame(plain)],
    [
      'in several frames',
      [Buffer.from('502a4d18020000000102', 'hex'), zstdFrame(plain.subarray(0, 333)), zstdFrame(plain.subarray(333))],
    ],
    ['with times of sending', [dbn.metadata(version, [[7, 'EMDH7']]), ...records.map(withSendTime)]],
  ])('is read %s', async (_, content) => {
    const [symbol, atMs] = ['EMDH7', NOW_MS];
    expect(await eventsIn(fileOf(content))).toEqual([
      {
        type: 'definition',
        symbol,
        atMs,
        tickNanos: 0.1e9,
        multiplier: 100,
        expiresMs: EXPIRY_MS,
        priceBandNanos: 4e9,
        maxOrderQuantity: 1500,
      },
      { type: 'exchangeLimit', symbol, atMs, isUpper: false, priceNanos: 3070.9e9 },
      { type: 'exchangeLimit', symbol, atMs, isUpper: true },
      { type: 'settlement', symbol, date: '2027-01-11', priceNanos: 3300.2e9 },
      { type: 'quote', symbol: 'EMDH7-EMDM7', bidNanos: -0.05e9 },
      { type: 'trade', symbol, priceNanos: 3300.1e9, quantity: 4 },
    ]);
  });

  test("an option's strike is its definition's", async () => {
    const option = of(0, 9, version);
    const events = await read(
      dbn.definition(option, 'EMDH7 P3297', { strike: 3297.5e9 }, 'PA'),
      dbn.book(option, 1e9, 2e9),
    );
    expect(events.map(({ symbol }) => symbol)).toEqual(['EMDH7 P3297.5', 'EMDH7 P3297.5']);
  });
});

test('the last nanoseconds of a millisecond stay in it', async () => {
  const limit = dbn.statistic(of(), 18, 3070.9e9);
  limit.writeBigUInt64LE(BigInt(NOW_MS) * 1_000_000n - 1n, 16);
  expect(await read(limit)).toMatchObject([{ atMs: NOW_MS - 1 }]);
});

test('a file packed by the zstd command is read', async () => {
  const events = await eventsIn(fileOf(PACKED_BY_ZSTD));
  expect(events).toEqual(Array(500).fill({ type: 'trade', symbol: 'EMDH7', priceNanos: 3300.1e9, quantity: 4 }));
});

test.each([
  [7, 1, 'YY', 'open'],
  [6, 1, 'YY', 'open'],
  [6, 3, 'YY', 'open'],
  [7, 0, '~~', 'open'],
  [1, 1, 'NY', 'preOpen'],
  [6, 1, 'NY', 'preOpen'],
  [1, 3, 'NY', 'halted'],
  [1, 2, 'NY', 'halted'],
  [1, 0, '~~', 'halted'],
  [8, 1, 'NN', 'halted'],
  [9, 3, '~~', 'halted'],
  [10, 120, 'NN', 'halted'],
  [12, 1, 'NN', 'closed'],
  [15, 5, 'NN', 'closed'],
  [15, 2, 'NN', 'halted'],
  [14, 0, '~~', undefined],
])('the status %d for the reason %d, with %s, is %s', async (action, reason, flags, phase) => {
  expect((await read(dbn.status(of(), action, reason, flags)))[0]?.phase).toBe(phase);
});

test('a quote comes at the end of an event, when a price has changed or a second has passed', async () => {
  const events = await read(
    dbn.book(of(), 1e9, 2e9, { flags: 0 }),
    dbn.book(of(), 3e9, 4e9, { flags: 130 }),
    dbn.book(of(999), 3e9, 4e9),
    dbn.book(of(1000), 3e9, 4e9),
    dbn.book(of(1001), 5e9, 6e9, { flags: 128 + 4 }),
  );
  expect(events.map(({ bidNanos }) => bidNanos)).toEqual([3e9, 3e9, undefined]);
});

test('files are merged by time, and a trade that two of them have counts once', async () => {
  const trades = [
    [0, 1],
    [0, 1],
    [0.5, 2],
    [9, 3],
  ];
  const ofTrades = fileOf([START, ...trades.map(([ms, size]) => dbn.trade(of(ms), 3300e9, size))]);
  const inBook = [...trades.slice(0, 3), [4, 7]].map(([ms, size]) =>
    dbn.book(of(ms), 1e9, 2e9, { flags: 0, price: 3300e9, size }),
  );
  const ofBook = fileOf([START, ...inBook]);
  for (const paths of [
    [ofTrades, ofBook],
    [ofBook, ofTrades],
  ])
    expect((await eventsIn(...paths)).map(({ quantity }) => quantity)).toEqual([1, 1, 2, 7, 3]);
});

test('ids are named by their day, and what is not configured or not named is skipped', async () => {
  const start = dbn.metadata(2, [
    [7, 'EMDH7', 20270112, 20270113],
    [7, 'MMCH7', 20270113, 20270114],
    [8, 'ESH7'],
    [9, 'EMD.c.0'],
    [10, 'EMDH37'],
  ]);
  const trades = [of(0, 7), of(0, 8), of(0, 9), of(0, 10), of(86_400_000, 7)].map((each) => dbn.trade(each, 1e9, 1));
  const events = await eventsIn(fileOf([start, ...trades]));
  expect([events.map(({ symbol }) => symbol), events.warnings]).toEqual([
    ['EMDH7', 'MMCH7'],
    [expect.stringContaining('1 instrument ids')],
  ]);
  const named = await eventsIn(
    fileOf([dbn.metadata(3), dbn.definition(of(-1, 9), 'EMDM7')]),
    fileOf([start, ...trades]),
  );
  expect(named.map(({ symbol }) => symbol)).toEqual(['EMDM7', 'EMDH7', 'EMDM7', 'MMCH7']);
});

test("another market's ids are not taken for CME's", async () => {
  const events = await eventsIn(fileOf(START), fileOf([dbn.metadata(3, [], 'XNAS.ITCH'), dbn.trade(of(), 1e9, 1)]));
  expect([events.length, events.warnings[1]]).toEqual([0, expect.stringContaining('none of its 1 records')]);
});

describe('a bad file', () => {
  const good = Buffer.concat([START, dbn.trade(of(), 1e9, 1), dbn.trade(of(), 1e9, 1)]);
  const second = START.length + 48;
  const changed = (bytes, at, ...values) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(values), bytes.subarray(at + values.length)]);

  test.each([
    [Buffer.alloc(0), 'offset 0: it is empty'],
    [Buffer.from('ts_recv,price\n'), 'offset 0: it is not in the DBN format'],
    [changed(good, 3, 4), 'offset 3: it is DBN version 4'],
    [changed(good, 7, 0x7f), 'offset 4: it is corrupt'],
    [changed(good, 124, 9), `offset ${START.length}: its metadata is corrupt`],
    [good.subarray(0, 50), 'offset 50: it is cut short in its metadata'],
    [good.subarray(0, -1), `offset ${second}: it is cut short`],
    [changed(good, second, 0), `offset ${second}: it is corrupt`],
    [changed(good, second, 11), `offset ${second}: it is corrupt: a record of type 0 cannot be 44 bytes`],
    [changed(good, second + 39, 0x70), `offset ${second}: it is corrupt: the record has no plausible time`],
    [zstdFrame(good.subarray(0, -1)), `offset ${second} once unpacked: it is cut short`],
    [zstdFrame(good).subarray(0, 150), 'offset 150: it is cut short'],
    [
      changed(zstdFrame(good), 370, 0xee),
      'offset 0: it is corrupt: the zstd frame that starts there fails its checksum',
    ],
    [Buffer.concat([zstdFrame(good), Buffer.from('junk')]), `offset ${zstdFrame(good).length}: it is corrupt`],
    [gzipSync(good).subarray(0, 40), 'offset 40: it is cut short or corrupt'],
  ])('%# names its offset', async (content, message) => {
    await expect(eventsIn(fileOf(content))).rejects.toThrow(`day.dbn at ${message}`);
  });
});

describe('a file of definitions', () => {
  const line = (symbol, more = '') =>
    `35=d|980=A|779=20270110160519000025|55=${symbol}|1140=1500|969=10.0000000|9787=0.0100000|1147=100.0|1148=1|1143=400.0|865=5|1145=20251219143000000000|865=7|1145=20270319133000000000|${more}`;
  const secdef = [line('ESH7'), line('EMDH7'), line('EMDH7 C3297', '202=329750|')].join('\n').replaceAll('|', '\x01');
  const definitionsIn = (content) => readDefinitions(fileOf(content, 'secdef.dat'), BUILT_IN_PRODUCTS);
  const TERMS = {
    tickNanos: 0.1e9,
    multiplier: 100,
    expiresMs: EXPIRY_MS,
    priceBandNanos: 4e9,
    maxOrderQuantity: 1500,
  };

  test.each([secdef, gzipSync(secdef), secdef.replaceAll('\n', '\r\n').replaceAll('\x01', '|')])(
    "may be CME's (%#)",
    async (content) => {
      expect(await definitionsIn(content)).toMatchObject([{ symbol: 'EMDH7', ...TERMS }, { symbol: 'EMDH7 C3297.5' }]);
    },
  );

  test('may be DBN', async () => {
    const content = zstdFrame(
      Buffer.concat([
        dbn.metadata(3),
        dbn.definition(of(), 'EMDH7', { band: 4e9 }),
        dbn.definition(of(0, 8), 'EMDM7', {}, 'FD'),
      ]),
    );
    expect(await definitionsIn(content)).toMatchObject([{ symbol: 'EMDH7', priceBandNanos: 4e9 }]);
  });

  test.each([
    ['', 'is empty'],
    ['symbol,band\nEMDH7,4', 'line 1 is neither DBN nor a security definition'],
    [secdef.replaceAll('400.0', '4,00'), 'line 2: tag 1143 is not a number'],
    [secdef.replaceAll('9787=', '9788='), 'line 2: tag 9787'],
  ])('is refused with its line (%#)', async (content, message) => {
    await expect(definitionsIn(content)).rejects.toThrow(message);
  });
});

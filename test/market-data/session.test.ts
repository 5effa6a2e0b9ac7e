// The live protocol, without a socket.
import { expect, test } from 'vitest';
import * as dbn from '../../bench/feed/dbn-writer.js';
import { MOCK_KEY } from '../../bench/feed/mock-vendor.js';
import { Backlog } from '../../gateway/market-data/live/backlog.js';
import { KeyRefused, LiveSession } from '../../gateway/market-data/live/session.js';
import { BUILT_IN_PRODUCTS } from '../../gateway/rulebook/products.js';
import { NOW_MS } from './files.js';

const GREETING = 'lsg_version=0.4.2\ncram=abcd1234\nsuccess=1|session_id=5|\n';

function play(...chunks) {
  const heard = { written: '', events: [], warnings: [] };
  const session = new LiveSession(
    { key: MOCK_KEY, products: BUILT_IN_PRODUCTS, calendar: {} },
    {
      write: (text) => (heard.written += text),
      emit: (event) => heard.events.push(event),
      warn: (text) => heard.warnings.push(text),
    },
  );
  for (const chunk of chunks) session.receive(Buffer.from(chunk));
  return { ...heard, isLive: session.isLive, upToMs: session.upToMs };
}

function day(version) {
  const ago = (hours) => ({ id: 7, atMs: NOW_MS - hours * 3_600_000, version });
  return [
    Buffer.from(GREETING),
    dbn.metadata(version),
    dbn.mapping(ago(0), 'EMDH7'),
    dbn.book(ago(0), 3300e9, 3301e9),
    dbn.status(ago(1), 8, 3, 'NN'),
    dbn.status(ago(0.9), 7, 1, 'YY'),
    ...[
      [17.2, 3000e9],
      [17.1, 3070.9e9],
      [1, 2874.5e9],
    ].map(([hours, price]) => dbn.statistic(ago(hours), 18, price)),
    dbn.notice(ago(0), 'error', 4, 'Failed to resolve symbol SLP.FUT'),
    dbn.notice(ago(0), 'system', 0, 'Heartbeat'),
    ...dbn.replaysDone(ago(0)),
  ];
}

test("it logs in by the vendor's test vector, and asks for the day so far", () => {
  const [login, ...rest] = play(GREETING).written.trim().split('\n');
  expect(login).toMatch(
    /^auth=be87ce3d564b64481d4ad1902e2b41b26e3eef62b9de37d87eb4a1d4a5199b6f-FFFFF\|dataset=GLBX.MDP3\|encoding=dbn\|.*heartbeat_interval_s=5$/,
  );
  expect(
    rest.map((line) => /^(?:schema=)?([\w-]+)/.exec(line)[1] + (line.includes('|start=0|') ? ' so far' : '')),
  ).toEqual(['definition so far', 'status so far', 'statistics so far', 'mbp-1', 'start_session']);
  expect(rest[3]).toContain('|symbols=EMD.FUT,EMT.FUT,MMC.FUT,SMC.FUT,MSC.FUT,SLP.FUT,SLT.FUT,EMD.OPT|');
});

test.each([1, 2, 3])(
  'a replay of version %d is folded, wherever its bytes are split, and only once it has ended',
  (version) => {
    const bytes = Buffer.concat(day(version));
    const whole = play(bytes);
    expect(whole).toMatchObject({
      isLive: true,
      upToMs: NOW_MS,
      warnings: ['Failed to resolve symbol SLP.FUT'],
      events: [{ priceNanos: 3070.9e9 }, { priceNanos: 2874.5e9 }, { phase: 'open' }, { type: 'quote' }],
    });
    for (let at = 1; at < bytes.length; at++) expect(play(bytes.subarray(0, at), bytes.subarray(at))).toEqual(whole);
    expect(play(bytes.subarray(0, -1))).toMatchObject({ isLive: false, events: [] });
  },
);

test.each([
  ['success=0|error=Authentication failed.\n', true],
  ['success=0|error=User has reached their open connection limit\n', false],
  ...[
    [1, true],
    [2, true],
    [3, false],
    [5, false],
    [6, false],
    [7, false],
    [8, false],
  ].map(([code, isFinal]) => [
    Buffer.concat([...day(3), dbn.notice({ id: 0, atMs: NOW_MS }, 'error', code, 'no')]),
    isFinal,
  ]),
  ['x'.repeat(5000), false],
  [`${GREETING}DBN\x04....`, false],
])('failure %# ends the connection, and only a refused key the feed', (bytes, isFinal) => {
  expect(() => play(bytes)).toThrow(expect.toSatisfy((error) => error instanceof KeyRefused === isFinal));
});

test('status and statistics alone keep the time moving, and old ones do not set it back', () => {
  const later = (ms) => dbn.statistic({ id: 7, atMs: NOW_MS + ms }, 5, 3300e9);
  expect(play(...day(3), later(7000), later(-60_000)).upToMs).toBe(NOW_MS + 7000);
});

test('quotes that wait are conflated, but not across a status, and trades never are', () => {
  const backlog = new Backlog();
  const add = (text) =>
    text
      .split(' ')
      .forEach(([type, symbol, n]) =>
        backlog.add({ type: { q: 'quote', t: 'trade', s: 'exchangeStatus' }[type], symbol, n }),
      );
  const take = (most) =>
    backlog
      .take(most)
      .map(({ n }) => n)
      .join('');
  add('qA1 qB2 tA3 tA4 qA5 sA6 qA7 qA8');
  expect(take(3)).toBe('523');
  add('qB9 qA0');
  expect([take(9), backlog.size]).toEqual(['4609', 0]);
});

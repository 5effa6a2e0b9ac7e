import { expect, test } from 'vitest';
import { decodeReports, toVerdict } from '../../gateway/client/reports.js';
import { fakeClock, Rig, rigConfig } from '../support/rig.js';
import { encodeFrame } from '../support/sockets.js';

function verdictAt(time, symbol, event = undefined) {
  const rig = new Rig({ clock: fakeClock(time), config: rigConfig({ globexChecks: { bticHours: true } }) });
  if (event) rig.gateway.feed.apply(event, 'feed', 'feed');
  const router = rig.connect();
  router.send(rig.order(1, 'buy', 1, '1.00', { symbol }));
  rig.settle();
  return toVerdict(
    decodeReports(encodeFrame('ServerFrame', { reports: router.sequenced() }))[0],
    { symbol },
    undefined,
  );
}

test.each([
  ['the daily break', '2027-01-12T16:10-06:00', 'EMDH7', '2027-01-12T17:00-06:00'],
  ['a weekend', '2027-01-08T16:00-06:00', 'EMDH7', '2027-01-10T17:00-06:00'],
  ["a holiday's pause", '2027-01-18T13:00-06:00', 'EMDH7', '2027-01-18T17:00-06:00'],
  ['Christmas on a Friday', '2026-12-24T13:00-06:00', 'EMDH7', '2026-12-27T17:00-06:00'],
  ['the weekend when the clocks change', '2027-03-13T12:00-06:00', 'EMDH7', '2027-03-14T17:00-05:00'],
  ["the end of BTIC's hours on a Friday", '2027-01-08T15:30-06:00', 'EMTH7', '2027-01-10T17:00-06:00'],
])('MARKET_CLOSED says when the market opens after %s', (_what, time, symbol, opens) => {
  expect(verdictAt(time, symbol)).toEqual({
    ...{ id: 1, sequence: 1, verdict: 'rejected', reason: 'MARKET_CLOSED', opensAtMs: Date.parse(opens) },
    explanation: `the market in ${symbol} is closed; it opens at 17:00 on ${opens.slice(0, 10)}, Chicago time`,
  });
});

test('it names no time where the exchange has closed the market off the schedule', () => {
  const closed = { type: 'exchangeStatus', symbol: 'EMDH7', phase: 'closed' };
  expect(verdictAt('2027-01-12T10:00-06:00', 'EMDH7', closed).explanation).toBe('the market in EMDH7 is closed');
});

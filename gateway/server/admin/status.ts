import { productViews } from '../../market/views.js';
import type { StatusView } from '../../wire/admin-api.js';
import { dateOfDay } from '../../units/days.js';
import { VERSION } from '../../platform/version.js';
import type { Statistics } from '../pipeline/statistics.js';
import type { Call } from './call.js';

export function getStatus({ server, gateway, by, role }: Call): StatusView {
  const { engine, config, statistics } = gateway;
  const { conditions, market, ledger } = engine;
  const { vendorFeed } = server;
  return {
    version: VERSION,
    you: { name: by, role },
    nowMs: conditions.nowMs,
    tradeDate: dateOfDay(market.tradeDay),
    simulatedClock: gateway.clock.simulated,
    ready: server.notReady === undefined,
    venue: {
      kind: config.venue.kind,
      state: conditions.venueReady ? 'up' : conditions.venueConnected ? 'congested' : 'down',
    },
    feed: config.feed.staleAfterMs === 0 ? 'unchecked' : conditions.feedStale ? 'stale' : 'live',
    feedSource: vendorFeed
      ? {
          kind: 'databento',
          state: vendorFeed.status.state,
          lagMs: vendorFeed.lagMs && Math.round(vendorFeed.lagMs),
          problem: vendorFeed.status.problem,
        }
      : { kind: 'logins', logins: Array.from(gateway.sessions.feeds, ({ name }) => name) },
    mismatches: market.differences().map(({ text }) => text),
    journal: { durability: config.durability, error: gateway.pipeline.error },
    routers: [...gateway.sessions.routers].map(({ name }) => name),
    workingOrders: ledger.orders.size,
    ...totals(statistics),
    latency: latency(statistics),
    products: productViews(market),
    switches: engine.switches.list(),
  };
}

function totals(statistics: Statistics): { forwarded: number; rejected: number } {
  let forwarded = 0;
  let all = 0;
  for (let product = 0; product <= statistics.productCount; product++) {
    const verdicts = statistics.verdictsOf(product);
    forwarded += verdicts[0];
    all += verdicts.reduce((sum, count) => sum + count);
  }
  return { forwarded, rejected: all - forwarded };
}

function latency({ latencyMs, latencyCount }: Statistics): StatusView['latency'] {
  const sorted = latencyMs.slice(0, latencyCount).sort();
  const at = (share: number): number => Math.round(sorted[Math.ceil(share * sorted.length) - 1] * 1e6);
  return sorted.length === 0 ? undefined : { p50Ns: at(0.5), p99Ns: at(0.99) };
}

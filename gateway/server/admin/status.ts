import { productViews } from '../../market/views.js';
import { VERSION } from '../../platform/version.js';
import type { Work } from '../../platform/work.js';
import { dateOfDay } from '../../units/days.js';
import type { StatusView } from '../../wire/admin-api.js';
import { statusView } from '../../wire/admin/status.js';
import type { Statistics } from '../pipeline/statistics.js';
import { attention } from './attention.js';
import { type Call, route } from './route.js';

export const STATUS_ROUTE = route({
  method: 'GET',
  path: '/v1/status',
  name: 'getStatus',
  summary: "What needs a person, the gateway's health, each product's band, and the switches.",
  answer: statusView,
  run: (call) => call.server.slicer.run(status(call)),
});

function* status({ server, gateway, by, role }: Call): Work<StatusView> {
  const [concerns, switches] = [yield* attention(gateway), yield* gateway.engine.switches.views()];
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
    attention: concerns,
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
    products: productViews(market).map((product) => ({
      ...product,
      permitted: engine.tables.isPermitted(product.code),
    })),
    switches,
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

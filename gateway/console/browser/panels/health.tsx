import { useMemo, useRef } from 'preact/hooks';
import type { StatusView } from '../../../wire/admin-api.js';
import { useDesk } from '../desk.js';
import { figure } from '../format.js';

export function Health() {
  const { status } = useDesk();
  const { forwarded, rejected, latency, venue, feed, feedSource, journal, routers, workingOrders } = status;
  const rate = useRate(status);
  const tiles = [
    [`Venue (${venue.kind})`, venue.state, venue.state === 'up' ? 'good' : 'bad'],
    [`Feed (${sourceName(feedSource)})`, feed, { live: 'good', stale: 'bad', unchecked: 'warn' }[feed]],
    ['Journal', journal.error ? 'failing' : journal.durability, journal.error ? 'bad' : 'good'],
    ['Routers', figure(routers.length)],
    ['Working orders', figure(workingOrders)],
    ['Requests a second', rate === undefined ? '—' : figure(Math.round(rate))],
    ['Forwarded / rejected', `${figure(forwarded)} / ${figure(rejected)}`],
    ['Frame to record, p50 / p99', `${duration(latency?.p50Ns)} / ${duration(latency?.p99Ns)}`],
  ];
  return (
    <div id="tiles">
      {tiles.map(([label, value, tone]) => (
        <div>
          <span class="dim">{label}</span>
          <strong class={tone}>{value}</strong>
        </div>
      ))}
    </div>
  );
}

function useRate(status: StatusView): number | undefined {
  const last = useRef<{ requests: number; atMs: number } | undefined>(undefined);
  return useMemo(() => {
    const [before, now] = [last.current, { requests: status.forwarded + status.rejected, atMs: performance.now() }];
    last.current = now;
    return before && Math.max(0, (1000 * (now.requests - before.requests)) / (now.atMs - before.atMs));
  }, [status]);
}

function duration(ns: number | undefined): string {
  return ns === undefined ? '—' : ns < 1000 ? `${ns} ns` : `${(ns / 1000).toFixed(1)} µs`;
}

function sourceName(source: StatusView['feedSource']): string {
  if (source.kind === 'logins') return source.logins.join(', ') || 'none connected';
  const states = {
    connecting: 'connecting',
    catchingUp: 'catching up',
    live: `${source.lagMs ?? 0} ms behind`,
    stopped: 'key refused',
  };
  return `Databento, ${states[source.state]}`;
}

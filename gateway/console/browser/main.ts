import type { AccountsView, RejectionView, StatusView } from '../../wire/admin-api.js';
import { killButton, listenForActions } from './actions.js';
import { call, currentToken, keepToken, Refused } from './api.js';
import { remember } from './chart.js';
import { byId, chicagoTime, el, show, whole } from './dom.js';
import { productCard } from './products.js';
import { accountsTable, rejectionsTable, switchesTable } from './tables.js';

const POLL_MS = 1000;

let previous: { requests: number; atMs: number } | undefined;

function tile(label: string, value: string, tone = 'plain'): HTMLElement {
  return el('div', el('span.dim', label), el(`strong.${tone}`, value));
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

function tiles({
  forwarded,
  rejected,
  latency,
  venue,
  feed,
  feedSource,
  journal,
  routers,
  workingOrders,
}: StatusView): HTMLElement[] {
  const now = { requests: forwarded + rejected, atMs: performance.now() };
  const rate = previous && Math.max(0, (1000 * (now.requests - previous.requests)) / (now.atMs - previous.atMs));
  previous = now;
  return [
    tile(`Venue (${venue.kind})`, venue.state, venue.state === 'up' ? 'good' : 'bad'),
    tile(`Feed (${sourceName(feedSource)})`, feed, { live: 'good', stale: 'bad', unchecked: 'warn' }[feed]),
    tile('Journal', journal.error ? 'failing' : journal.durability, journal.error ? 'bad' : 'good'),
    tile('Routers', whole(routers.length)),
    tile('Working orders', whole(workingOrders)),
    tile('Requests a second', rate === undefined ? '—' : whole(rate)),
    tile('Forwarded / rejected', `${whole(forwarded)} / ${whole(rejected)}`),
    tile('Frame to record, p50 / p99', `${duration(latency?.p50Ns)} / ${duration(latency?.p99Ns)}`),
  ];
}

function render(status: StatusView, accounts: AccountsView, rejections: RejectionView[]): void {
  const { you, nowMs, products, simulatedClock, venue } = status;
  const mayAct = you.role === 'operator';
  const simulated = [
    simulatedClock && 'the clock is not real time',
    venue.kind === 'simulator' && 'orders go to the simulator',
  ];
  byId('simulated').hidden = !simulated.some(Boolean);
  byId('simulated').textContent = `Simulated market: ${simulated.filter(Boolean).join(', and ')}`;
  byId('clock').textContent = `${chicagoTime(nowMs)} Chicago, trade date ${status.tradeDate}`;
  byId('lost').textContent = `Connection lost. What is shown is from ${chicagoTime(nowMs)} Chicago, and is not live.`;
  const onAll = status.switches.filter(({ scope }) => scope === 'all').map(({ mode }) => mode);
  byId('stopped').hidden = onAll.length === 0;
  byId('stopped').textContent = onAll.includes('kill') ? 'Everything is killed' : 'Everything is reduce-only';
  byId('mismatch').hidden = status.mismatches.length === 0;
  byId('mismatch').textContent = `Mismatch with the exchange. ${status.mismatches.join('. ')}`;
  byId('you').textContent = `${you.name} (${you.role})`;
  products.forEach(remember);
  const referencedFirst = products.toSorted((a, b) => b.ladder.length - a.ladder.length);
  show(byId('kill-all'), [killButton('Kill everything', { scope: 'all' }, mayAct)]);
  show(byId('tiles'), tiles(status));
  show(
    byId('products'),
    referencedFirst.map((product) => productCard(product, nowMs, mayAct)),
  );
  show(byId('accounts'), accountsTable(accounts, mayAct));
  show(byId('switches'), [switchesTable(status.switches, mayAct)]);
  show(byId('rejections'), [rejectionsTable(rejections)]);
}

/** A token that is refused is forgotten, so that an open tab does not pile up failed logins. */
async function poll(): Promise<void> {
  let state = 'signed-out';
  try {
    if (currentToken() !== null) {
      render(await call('/v1/status'), await call('/v1/accounts?limit=12'), await call('/v1/rejections'));
      state = 'live';
    }
  } catch (error) {
    if (error instanceof Refused && [401, 403, 429].includes(error.status)) {
      keepToken(null);
      byId('refusal').textContent = `Refused: ${error.message}.`;
    } else state = 'lost';
  }
  document.body.className = state;
  document.title = state === 'lost' ? 'CONNECTION LOST: tickgate' : 'tickgate';
  setTimeout(() => void poll(), state === 'signed-out' ? 100 : POLL_MS);
}

byId('sign-in').onsubmit = (event) => {
  event.preventDefault();
  keepToken(byId<HTMLInputElement>('token').value);
  byId<HTMLFormElement>('sign-in').reset();
};
listenForActions();
void poll();

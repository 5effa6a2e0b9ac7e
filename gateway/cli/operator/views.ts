import type * as Api from '../../wire/admin-api.js';
import { chicagoTime, figure, table } from './terminal.js';

export const MODES = { kill: 'killed', reduceOnly: 'reduce-only', repeatGuard: 'stopped for repeated orders' };

const FEED_STATES = { connecting: 'connecting', catchingUp: 'catching up', live: 'connected', stopped: 'key refused' };

export function statusLines(status: Api.StatusView): string[] {
  const { venue, journal, latency } = status;
  const clock = status.simulatedClock ? ' (SIMULATED CLOCK)' : '';
  const summary = table([
    ['gateway', `tickgate ${status.version}, ${status.ready ? 'ready' : 'NOT READY'}`],
    ['time', `${chicagoTime(status.nowMs)}${clock}, trade date ${status.tradeDate}`],
    ['venue', `${venue.kind}, ${venue.state}`],
    ['feed', `${status.feed}, from ${sourceOf(status.feedSource)}`],
    ...status.mismatches.map((text) => ['MISMATCH', text]),
    ['journal', journal.error ? `FAILED: ${journal.error}` : `durability ${journal.durability}`],
    ['routers', status.routers.join(', ') || 'none connected'],
    [
      'orders',
      `${figure(status.workingOrders)} working, ${figure(status.forwarded)} forwarded, ${figure(status.rejected)} rejected`,
    ],
    ...(latency ? [['decisions', `p50 ${figure(latency.p50Ns)} ns, p99 ${figure(latency.p99Ns)} ns`]] : []),
  ]);
  const products = table([
    ['product', 'primary', 'status', 'lower', 'last', 'upper', 'notes'],
    ...status.products.map((product) => productRow(product, status.nowMs)),
  ]);
  const switches = status.switches.map(switchLine);
  // A gateway of an earlier release has no such list. The mismatches are in the summary.
  const concerns = (status.attention ?? []).filter(({ kind }) => kind !== 'mismatch');
  const attention = concerns.length > 0 ? [...concerns.map(({ text }) => `ATTENTION: ${text}`), ''] : [];
  return [
    ...attention,
    ...summary,
    '',
    ...products,
    '',
    ...(switches.length > 0 ? switches : ['No kill switch is on.']),
  ];
}

/** A gateway of an earlier release lists no changes. */
export function changeLines({
  result,
  changes = [],
  changeCount = NaN,
}: Partial<Api.ChangeResult> & Api.ActionResult): string[] {
  const more = changeCount > changes.length ? [`and ${figure(changeCount - changes.length)} more`] : [];
  return [result, ...(changeCount === 0 ? ['nothing differs'] : [...changes, ...more]).map((line) => `  ${line}`)];
}

export function limitsLines({ instrument, tradeDate, expiresMs, steps }: Api.LimitsView): string[] {
  const { symbol, status, tick, lower, upper, dynamicLower, dynamicUpper } = instrument;
  const heading = `${symbol} on trade date ${tradeDate}: ${status}, tick ${tick}, trades until ${chicagoTime(expiresMs)}`;
  const rows = steps.map(({ name, value, arithmetic, rule }) => [name, value, arithmetic, rule]);
  const band = instrument.missingReference
    ? ['No reference price: every order is rejected.']
    : [`Lower limit in force: ${limitText(lower)}`, `Upper limit in force: ${limitText(upper)}`];
  if (dynamicLower ?? dynamicUpper) band.push(`Dynamic limits: ${dynamicLower} to ${dynamicUpper} (Rule 589.D)`);
  return [
    heading,
    '',
    ...(rows.length > 0 ? [...table([['', 'value', 'arithmetic', 'rule'], ...rows]), ''] : []),
    ...band,
  ];
}

function limitText(limit: Api.LimitView | undefined): string {
  return limit ? `${limit.price}, the ${limit.name}${limit.rule && ` (Rule ${limit.rule})`}` : 'none';
}

function productRow(
  { code, primary, window, halts, countdown }: Api.ProductView,
  nowMs: number,
): (string | undefined)[] {
  const notes = [window, ...halts];
  if (primary.missingReference) notes.push('NO REFERENCE PRICE');
  if (countdown) notes.push(`${countdown.phase} ends in ${Math.ceil((countdown.endsMs - nowMs) / 1000)} s`);
  return [
    code,
    primary.symbol,
    primary.status,
    primary.lower?.price,
    primary.last,
    primary.upper?.price,
    notes.join('; '),
  ];
}

function switchLine({ scope, name, mode, by, reason, sinceMs, unconfirmedCancels }: Api.SwitchView): string {
  const target = scope === 'all' ? 'everything' : `${scope} ${name}`;
  const unconfirmed = unconfirmedCancels > 0 ? `; cancels not yet confirmed: ${figure(unconfirmedCancels)}` : '';
  return `${target} is ${MODES[mode]} since ${chicagoTime(sinceMs)}, by ${by}${reason && ` (${reason})`}${unconfirmed}`;
}

/** As in "Databento, connected, 3 ms behind". */
function sourceOf(source: Api.StatusView['feedSource']): string {
  if (source.kind === 'logins')
    return source.logins.length === 0 ? 'no login' : `the login ${source.logins.join(', ')}`;
  const { state, lagMs, problem } = source;
  return `Databento, ${FEED_STATES[state]}${lagMs === undefined ? '' : `, ${lagMs} ms behind`}${problem ? `: ${problem}` : ''}`;
}

// The journal's notes in plain words, for the history and for the disputes that need a person.
import type { Note } from '../../facts/history.js';
import { listRows } from '../../platform/list-rows.js';
import { formatNanos } from '../../units/price.js';
import type { Target } from '../../wire/admin-api.js';
import { type Change, changesBetween, changeText } from '../settings/changes.js';

/** Whichever of these a note has. */
interface Details extends Partial<Target> {
  account?: string;
  owner?: string;
  login?: string;
  product?: string;
  orderId?: number;
  orders?: number;
  reason?: string;
  symbol?: string;
  quantity?: number;
  priceNanos?: number | null;
  execId?: string;
  problem?: string;
  findings?: string[];
  via?: string;
  only?: string[];
  before?: object;
  after?: object;
  changes?: Change[] | string[];
  changeCount?: number;
  event?: Record<string, unknown>;
}

const TEXTS: Record<string, ((note: Details) => string) | undefined> = {
  kill: (note) => `killed ${targetText(note)}${because(note)}`,
  reduceOnly: (note) => `set ${targetText(note)} to reduce-only${because(note)}`,
  repeatGuard: (note) => `stopped ${targetText(note)}${because(note)}`,
  unkill: (note) => `lifted the switches on ${targetText(note)}`,
  massCancel: (note) => `canceled the working orders of ${targetText(note)}`,
  cancel: ({ orderId, login, account }) => `canceled order ${orderId} of login ${login}, for account ${account}`,
  cancelOnDisconnect: ({ login, orders }) =>
    `canceled the day orders of login ${login}, which had disconnected: ${orders}`,
  setLimits: limitsText,
  setPositions: ({ account, changes }) =>
    `set what account ${account} held at the start of the day: ${listRows((changes as Change[]).map(changeText))}`,
  reload: (note) => `reloaded ${note.only?.join(' and ') ?? 'the config'}${summaryOf(note)}`,
  configChanged: (note) => `found the config changed${summaryOf(note)}`,
  acknowledge: () => 'marked the disputes with the venue as checked',
  assumedExercise: ({ account, quantity, symbol }) =>
    `took ${quantity} ${symbol} of account ${account} to be exercised`,
  start: () => 'started',
  stop: () => 'stopped',
  halt: ({ event }) => `halted ${String(event?.symbol)}`,
  resume: ({ event }) => `lifted the operator's halt of ${String(event?.symbol)}`,
  unmatchedTrade: (note) => `reported a trade that could not be booked${tradeText(note)}`,
  disputedOrder: (note) => `disagrees about an order${tradeText(note)}`,
  disputedReport: (note) => `sent a report that could not be followed: ${note.problem}${tradeText(note)}`,
};

/** What was done, to follow the name of who did it. */
export function noteText(note: Note): string {
  return (TEXTS[note.action] ?? eventText)(note as Details);
}

export function targetText({ scope, name }: Partial<Target>): string {
  return scope === 'all' ? 'everything' : `${scope} ${name}`;
}

function because({ reason }: Details): string {
  return reason ? `: ${reason}` : '';
}

/** Earlier releases noted only the whole of the limits before and after. */
function limitsText(note: Details): string {
  const scope = (['account', 'owner', 'login', 'product'] as const).find((key) => note[key] !== undefined);
  const changes = (note.changes as Change[] | undefined) ?? changesBetween(note.before, note.after);
  const subject = `${scope ? `${scope} ${note[scope]}` : 'the gateway'}${note.via === 'file' ? ' in the config' : ''}`;
  return `changed ${subject}: ${listRows(changes.map(changeText)) || 'nothing differs'}`;
}

function summaryOf({ changes = [], changeCount }: Details): string {
  if (changeCount === undefined) return '';
  const more = changeCount > changes.length ? [`and ${changeCount - changes.length} more`] : [];
  return `: ${[...(changes as string[]), ...more].join('; ') || 'no changes'}`;
}

function tradeText({ account, login, orderId, quantity, priceNanos, execId, findings = [] }: Details): string {
  const price = Number.isSafeInteger(priceNanos) ? ` at ${formatNanos(priceNanos as number)}` : '';
  const known = [
    ...[account && `account ${account}`, login && `order ${orderId} of login ${login}`],
    ...[quantity && `quantity ${quantity}${price}`, execId && `execution ${execId}`, ...findings],
  ].filter(Boolean);
  return known.length > 0 ? ` (${known.join(', ')})` : '';
}

function eventText({ event: { type, ...fields } = {} }: Details): string {
  const terms = Object.entries(fields).map(([key, value]) =>
    key.endsWith('Nanos')
      ? `${key.slice(0, -'Nanos'.length)} ${formatNanos(value as number)}`
      : `${key} ${String(value)}`,
  );
  return [`entered the event ${String(type)}`, ...terms].join(', ');
}

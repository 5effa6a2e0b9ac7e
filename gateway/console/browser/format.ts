import type { SwitchMode, Target } from '../../wire/admin-api.js';

export const MODES: Record<SwitchMode, string> = {
  kill: 'killed',
  reduceOnly: 'reduce only',
  repeatGuard: 'repeat guard',
};

export function figure(value: number): string {
  return (value + 0).toLocaleString('en-US', { maximumFractionDigits: 1 }).replace('-', '−');
}

export function signed(value: number): string {
  return value > 0 ? `+${figure(value)}` : figure(value || 0);
}

export function dollars(value: number): string {
  return `${Math.round(value) < 0 ? '−' : ''}$${figure(Math.abs(Math.round(value)))}`;
}

const TIME = new Intl.DateTimeFormat('en-GB', { timeZone: 'America/Chicago', timeStyle: 'medium' });
const DAY = new Intl.DateTimeFormat('en-GB', { timeZone: 'America/Chicago', day: 'numeric', month: 'short' });

export function chicagoTime(atMs: number): string {
  return TIME.format(atMs);
}

/** With its day, unless that is today. */
export function timeSeenFrom(nowMs: number, atMs: number): string {
  return DAY.format(atMs) === DAY.format(nowMs) ? chicagoTime(atMs) : `${DAY.format(atMs)} ${chicagoTime(atMs)}`;
}

export function words(name: string): string {
  return name.replaceAll('_', ' ').toLowerCase();
}

export function targetName({ scope, name }: Target): string {
  return scope === 'all' ? 'everything' : `${scope} ${name}`;
}

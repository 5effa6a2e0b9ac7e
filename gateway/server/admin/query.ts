import { z } from 'zod';
import type { EngineState } from '../../engine/state.js';
import type { Target } from '../../wire/admin-api.js';
import { Refusal } from '../access/access.js';

const MOST_ROWS = 100_000;

function wholeNumber(most: number, byDefault: number) {
  const error = `must be a whole number up to ${most}`;
  const number = z.int({ error }).min(0).max(most, { error }).default(byDefault);
  return z.preprocess((text) => (typeof text === 'string' && /^\d+$/.test(text) ? Number(text) : text), number);
}

export function limit(byDefault: number) {
  return wholeNumber(MOST_ROWS, byDefault).describe('The most to list.');
}

export const offset = wholeNumber(1_000_000, 0).describe('How many to pass over first.');

export function only(what: string) {
  return z.string().optional().describe(`Only those of this ${what}.`);
}

/** The id of the account, owner or login that a query names, or 0 if it names none. */
export function idOf(
  { tables }: EngineState,
  scope: Exclude<Target['scope'], 'all'>,
  name: string | undefined,
): number {
  const id = name === undefined ? 0 : tables.namesOf(scope).idOf(name);
  if (name !== undefined && id === 0) throw new Refusal(404, `there is no ${scope} named "${name}"`);
  return id;
}

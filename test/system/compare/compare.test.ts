// Plays the same random trading days through the working tree's build and another commit's, and compares all that they
// send and store. COMMIT chooses the commit, and SEED and DAYS the days: each day has the seed after the last one's.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { builtCommit } from '../../../tools/built-commit.js';
import { adapt } from './adapters/index.js';
import { playDay } from './lockstep.js';
import { Reach } from './reach.js';

/** Enough to reach nearly everything, whatever the seed. */
const ENOUGH_DAYS = 24;
const MOST_MISSED = 2;

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const COMMIT = process.env.COMMIT || 'HEAD';
const FIRST_SEED = Number(process.env.SEED || 1);
const DAYS = Number(process.env.DAYS || ENOUGH_DAYS);

test(`the working tree behaves as ${COMMIT} does`, { timeout: 0 }, async () => {
  expect([FIRST_SEED, DAYS].every(Number.isSafeInteger) && DAYS > 0, 'SEED and DAYS are whole numbers').toBe(true);
  const builds = { [COMMIT]: await adapt(builtCommit(COMMIT)), 'the working tree': await adapt(ROOT) };
  const folder = mkdtempSync(join(tmpdir(), 'tickgate-compare-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const reach = new Reach();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + DAYS; seed++) await playDay(seed, builds, folder, reach);
  process.stdout.write(`${reach}\n`);
  const missed = reach.missed();
  if (DAYS >= ENOUGH_DAYS)
    expect(missed.length, `never reached: ${missed.join(', ')}`).toBeLessThanOrEqual(MOST_MISSED);
});

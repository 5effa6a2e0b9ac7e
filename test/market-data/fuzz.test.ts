// Whatever is done to a file, the reader ends, with events or with an error that names an offset.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as dbn from '../../bench/feed/dbn-writer.js';
import { InputError } from '../../gateway/platform/input-error.js';
import { Desk } from '../support/desk.js';
import { randomFrom } from '../support/rig.js';
import { eventsIn, fileOf, NOW_MS, PACKED_BY_ZSTD, zstdFrame } from './files.js';

const [SEED, RUNS] = [Number(process.env.SEED ?? 14), Number(process.env.FUZZ_RUNS ?? 1500)];

function sample(version) {
  const of = { id: 7, atMs: NOW_MS, version };
  return Buffer.concat([
    dbn.metadata(version, [[7, 'EMDH7']]),
    dbn.mapping(of, 'EMDH7'),
    dbn.definition(of, 'EMDH7', { tick: 0.1e9, band: 4e9, multiplier: 100, maxQuantity: 1500, expiresMs: NOW_MS }),
    ...[3, 17, 18].map((type) => dbn.statistic(of, type, 3300e9, { date: '2027-01-11' })),
    dbn.status(of, 1, 3, 'NY'),
    dbn.book(of, 3300e9, 3300.1e9),
    dbn.trade(of, 3300e9, 1),
  ]);
}

function mangled(original, random) {
  let bytes = Buffer.from(original);
  for (let edits = 1 + random(4); edits > 0; edits--) {
    const at = random(bytes.length);
    if (random(8) === 0) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + random(200))]);
    else bytes[at] = [0, 0xff, random(256), bytes[at] ^ (1 << random(8))][random(4)];
  }
  return bytes;
}

test(`mangled files from seed ${SEED} never crash the reader or the market, nor pass a checksum`, async () => {
  const [random, path, desk] = [randomFrom(SEED), fileOf(''), new Desk()];
  const originals = [...[1, 2, 3].map(sample), zstdFrame(sample(3)), PACKED_BY_ZSTD];
  const expected = await Promise.all(originals.map((bytes) => eventsIn(fileOf(bytes))));
  const outcomes = { read: 0, refused: 0 };
  for (let run = 0; run < RUNS; run++) {
    const which = random(originals.length);
    writeFileSync(path, mangled(originals[which], random));
    const result = await eventsIn(path).catch((error) => error);
    outcomes[Array.isArray(result) ? 'read' : 'refused']++;
    if (!Array.isArray(result))
      expect([result instanceof InputError, result.message]).toEqual([true, expect.stringMatching(/at offset \d+/)]);
    else if (which >= 3) expect(result).toEqual(expected[which]);
    else for (const event of result) desk.event(event);
    desk.engine.core.discard(desk.engine.core.log.at - desk.engine.core.log.start);
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(RUNS / 5);
});

import { expect, test } from 'vitest';
import { FakeVenue } from './fake-venue.js';
import { simulate, SIMULATIONS } from './world.js';

test(`through crashes, torn writes, a full disk, disconnects and repeats, the gateway and the venue agree`, () => {
  const happened = simulate(({ disk }) => new FakeVenue(disk));
  const wanted = [
    'torn tail',
    'REJECT_CAUSE_JOURNAL',
    'REJECT_REASON_DUPLICATE_ID',
    'EXECUTION_KIND_FILLED',
    'EXECUTION_KIND_REJECTED',
    'EXECUTION_KIND_REPLACED',
  ];
  if (SIMULATIONS > 10) expect(happened).toEqual(expect.arrayContaining(wanted));
});

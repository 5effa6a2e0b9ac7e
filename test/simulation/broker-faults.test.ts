import { BrokerVenue } from './broker/venue.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { simulate, SIMULATIONS } from './world.js';

test(`through the same faults and a broker's habits, the gateway and the broker agree`, () => {
  onTestFinished(() => void vi.useRealTimers());
  const happened = simulate((world) => new BrokerVenue(world));
  const wanted = [
    ...['torn tail', 'overnight', 'EXECUTION_KIND_BUSTED', 'EXECUTION_KIND_CORRECTED', 'EXECUTION_KIND_REPLACED'],
    ...['estimate', 'restated', 'taken_back', 'in_positions_file'],
  ];
  if (SIMULATIONS > 10) expect(happened).toEqual(expect.arrayContaining(wanted));
});

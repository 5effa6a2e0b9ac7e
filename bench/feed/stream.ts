import { FUTURES, START } from '../core/scenario.js';
import { book, mapping, metadata, replaysDone } from './dbn-writer.js';

const AT_MS = Date.parse(START);
const [MIDDLE_NANOS, TICK_NANOS] = [3300e9, 0.1e9];
/** As in a real stream of ES's top of book. */
export const RECORDS_A_TRADE = 20;

/** All that comes before a session's first quote. */
export function opening(): Buffer {
  const mappings = FUTURES.map((symbol, id) => mapping({ id, atMs: AT_MS }, symbol));
  return Buffer.concat([metadata(3), ...mappings, ...replaysDone({ id: 0, atMs: AT_MS })]);
}

/** Quotes and trades in the four futures. Every quote moves a price, which few real ones do. */
export function tape(records: number): Buffer {
  const each = Array.from({ length: records }, (_, index) => {
    const of = { id: index % FUTURES.length, atMs: AT_MS };
    const halfNanos = TICK_NANOS * (1 + (Math.floor(index / FUTURES.length) % 5));
    const traded = index % RECORDS_A_TRADE === 0 ? { flags: 0, price: MIDDLE_NANOS, size: 1 } : {};
    return book(of, MIDDLE_NANOS - halfNanos, MIDDLE_NANOS + halfNanos, traded);
  });
  return Buffer.concat(each);
}

import type { Capacity } from '../risk/capacity.js';
import { type Disk, withFile } from './disk.js';
import { listFiles } from './files.js';
import { recover } from './recovery.js';
import { writeSnapshot } from './snapshot.js';

export interface CompactionSettings {
  capacity: Capacity;
  /** Without it no segment is ever deleted. */
  retainDays?: number;
}

/**
 * Folds the finished segments into a snapshot, from the files alone, so the gateway's own state is never copied or
 * paused. The snapshot before it is kept as a fallback, with the segments that it needs.
 */
export function compact(disk: Disk, { capacity, retainDays }: CompactionSettings, wallTimeMs: number): void {
  const segments = listFiles(disk, 'journal');
  const until = segments.at(-1)?.sequence ?? 1;
  const from = listFiles(disk, 'snapshot').at(-1)?.sequence ?? 1;
  if (until <= from) return;
  // A snapshot must not reach the medium before the journal that leads up to it and on from it.
  for (const { name, sequence } of segments)
    if (sequence >= from) withFile(disk, name, 'read', (file) => file.syncNow());
  writeSnapshot(disk, recover(disk, capacity, until).ledger, until);
  for (const { name } of listFiles(disk, 'snapshot').slice(0, -2)) disk.remove(name);
  if (retainDays === undefined) return;
  for (const { name, sequence } of segments) {
    if (sequence >= from || wallTimeMs - disk.modifiedMs(name) < retainDays * 86_400_000) break;
    disk.remove(name);
  }
}

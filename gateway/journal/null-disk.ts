import type { Disk, DiskFile } from './disk.js';

const nothing = (): void => {};

const sink: DiskFile = {
  size: () => 0,
  read: () => 0,
  write: nothing,
  truncate: nothing,
  sync: (done) => done(null),
  syncNow: nothing,
  close: nothing,
};

/** Takes every write and keeps none: for warming up, and for timing the order path without the kernel. */
export const nullDisk: Disk = {
  pathOf: (name) => name,
  list: () => [],
  open: () => sink,
  modifiedMs: () => 0,
  rename: nothing,
  remove: nothing,
  syncDirectory: nothing,
};

import type { Disk, DiskFile } from './disk.js';

const nothing = (): void => {};

/** It has the shape of a real file and a `write` of its own, so code that is warmed up on two assumes neither. */
function sink(): DiskFile {
  return {
    size: () => 0,
    read: () => 0,
    write: nothing.bind(undefined),
    truncate: nothing,
    sync: (done) => done(null),
    syncNow: nothing,
    close: nothing,
  };
}

/** Takes every write and keeps none: for warming up, and for timing the order path without the kernel. */
export const nullDisk: Disk = {
  pathOf: (name) => name,
  list: () => [],
  open: sink,
  modifiedMs: () => 0,
  rename: nothing,
  remove: nothing,
  syncDirectory: nothing,
};

import * as fs from 'node:fs';
import { join } from 'node:path';

export interface DiskFile {
  size(): number;
  /** Returns how many bytes there were. */
  read(into: Uint8Array, start: number, end: number, position: number): number;
  /** Writes all of it, or throws, perhaps having written some. */
  write(bytes: Uint8Array, start: number, end: number, position: number): void;
  truncate(size: number): void;
  /** Waits for the data to be on the medium, off the event loop. */
  sync(done: (error: Error | null) => void): void;
  syncNow(): void;
  close(): void;
}

/** The data directory. Tests put one in its place that tears writes and runs out of room. */
export interface Disk {
  pathOf(name: string): string;
  list(): string[];
  open(name: string, mode: 'read' | 'update' | 'create'): DiskFile;
  modifiedMs(name: string): number;
  rename(from: string, to: string): void;
  remove(name: string): void;
  syncDirectory(): void;
}

const FLAGS = { read: 'r', update: 'r+', create: 'w+' };

export function directoryDisk(directory: string): Disk {
  const pathOf = (name: string): string => join(directory, name);
  return {
    pathOf,
    list: () => fs.readdirSync(directory),
    open: (name, mode) => fileOf(fs.openSync(pathOf(name), FLAGS[mode], 0o640)),
    modifiedMs: (name) => fs.statSync(pathOf(name)).mtimeMs,
    rename: (from, to) => fs.renameSync(pathOf(from), pathOf(to)),
    remove: (name) => fs.rmSync(pathOf(name), { force: true }),
    syncDirectory() {
      if (process.platform === 'win32') return;
      const descriptor = fs.openSync(directory, 'r');
      try {
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    },
  };
}

/** Opens a file for the length of one call. */
export function withFile<T>(
  disk: Disk,
  name: string,
  mode: 'read' | 'update' | 'create',
  use: (file: DiskFile) => T,
): T {
  const file = disk.open(name, mode);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

/** Everything from a position to the end. */
export function readRest(file: DiskFile, position: number): Buffer {
  const bytes = Buffer.alloc(file.size() - position);
  return bytes.subarray(0, file.read(bytes, 0, bytes.length, position));
}

function fileOf(descriptor: number): DiskFile {
  return {
    size: () => fs.fstatSync(descriptor).size,
    read(into, start, end, position) {
      let total = 0;
      for (let count = -1; count !== 0 && start + total < end; total += count) {
        count = fs.readSync(descriptor, into, start + total, end - start - total, position + total);
      }
      return total;
    },
    write(bytes, start, end, position) {
      for (let at = start; at < end;) at += fs.writeSync(descriptor, bytes, at, end - at, position + at - start);
    },
    truncate: (size) => fs.ftruncateSync(descriptor, size),
    sync: (done) => fs.fdatasync(descriptor, done),
    syncNow: () => fs.fdatasyncSync(descriptor),
    close: () => fs.closeSync(descriptor),
  };
}

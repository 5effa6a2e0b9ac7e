/** A data directory in memory that can run out of room, die in the middle of a write, and lose what was not synced. */
export class MemoryDisk {
  files = new Map();
  /** Bytes that can still be written. */
  room = Infinity;
  /** The process dies once this many more bytes are written. Nothing that it does afterwards has any effect. */
  fuse = Infinity;
  dead = false;
  /** Syncs that were asked for: call one to finish it. */
  syncs = [];
  nowMs = 0;

  pathOf = (name) => `data/${name}`;
  list = () => [...this.files.keys()];
  modifiedMs = (name) => this.files.get(name).modifiedMs;
  syncDirectory() {}

  remove(name) {
    if (!this.dead) this.files.delete(name);
  }

  rename(from, to) {
    if (this.dead) return;
    this.files.set(to, this.files.get(from));
    this.files.delete(from);
  }

  open(name, mode) {
    const file =
      mode === 'create' ? { bytes: Buffer.alloc(0), synced: 0, modifiedMs: this.nowMs } : this.files.get(name);
    if (file === undefined) throw new Error(`ENOENT: ${name}`);
    if (!this.dead) this.files.set(name, file);
    return {
      size: () => file.bytes.length,
      read: (into, start, end, position) =>
        position >= file.bytes.length
          ? 0
          : file.bytes.copy(into, start, position, Math.min(file.bytes.length, position + end - start)),
      write: (bytes, start, end, position) => {
        const count = this.dead ? 0 : Math.min(end - start, this.room, this.fuse);
        const [before, after] = [file.bytes.subarray(0, position), file.bytes.subarray(position + count)];
        if (count > 0) file.bytes = Buffer.concat([before, bytes.subarray(start, start + count), after]);
        file.modifiedMs = this.nowMs;
        this.room -= count;
        this.dead ||= (this.fuse -= count) === 0;
        if (count < end - start && !this.dead) throw new Error('ENOSPC: no space left on device');
      },
      truncate: (size) => {
        if (!this.dead) file.bytes = file.bytes.subarray(0, size);
        file.synced = Math.min(file.synced, file.bytes.length);
      },
      sync: (done) => {
        const size = file.bytes.length;
        this.syncs.push(() => {
          if (!this.dead) file.synced = Math.max(size, file.synced);
          done(null);
        });
      },
      syncNow: () => {
        if (!this.dead) file.synced = file.bytes.length;
      },
      close() {},
    };
  }

  /** What the next process finds. `keep` gives how many of a file's unsynced bytes survive. */
  revive(keep = (unsynced) => unsynced) {
    for (const file of this.files.values())
      file.bytes = file.bytes.subarray(0, file.synced + keep(file.bytes.length - file.synced));
    Object.assign(this, { dead: false, fuse: Infinity, room: Infinity, syncs: [] });
  }

  copy() {
    const disk = new MemoryDisk();
    for (const [name, file] of this.files) disk.files.set(name, { ...file, bytes: Buffer.from(file.bytes) });
    return disk;
  }
}

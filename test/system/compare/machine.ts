import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as promisesSettled } from 'node:timers/promises';
import { MemoryDisk } from '../../support/memory-disk.js';
import { tokenOf } from '../../support/settings.js';
import { readSnapshot, readWrites } from './stored.js';

/** The latency is measured on the real clock, the version is no behaviour, and older builds lack the rest. */
const NOT_COMPARED = ['latency', 'version', 'feedSource', 'mismatches'];

/**
 * One build's gateway with its clock, disk and connections. A step is the name of a method and its arguments. An output
 * is `{ kind, value }`, with the `login` or `file` that it went to.
 */
export class Machine {
  disk = new MemoryDisk();
  clock = { simulated: true, nowMs: NaN, read() {} };
  outputs = [];
  /** By file: its bytes when last looked at, and how far they were read. */
  seen = new Map();

  constructor(
    readonly name,
    readonly startGateway,
    readonly folder,
  ) {}

  /** Returns all that came out, in order, and then all that was stored. */
  async take([method, ...values]) {
    try {
      this[method](...values);
    } catch (error) {
      error.message = `${this.name} threw: ${error.message}`;
      throw error;
    }
    await promisesSettled();
    this.readDisk();
    if (this.disk.dead) this.put('died', true);
    return this.outputs.splice(0);
  }

  swapDisks(other) {
    [this.disk, other.disk] = [other.disk, this.disk];
    [this.seen, other.seen] = [other.seen, this.seen];
  }

  writeFiles(files) {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(this.folder, name), text);
  }

  start(venueTakesFrames) {
    Object.assign(this, { deferred: [], connections: new Map() });
    const venue = venueTakesFrames
      ? { frame: (bytes) => this.put('InstructionFrame', Buffer.from(bytes)) }
      : { instruction: (fields) => this.put('instruction', fields) };
    const { disk, clock, deferred } = this;
    const defer = (callback) => deferred.push(callback);
    try {
      this.gateway = this.startGateway({ configPath: join(this.folder, 'config.json'), disk, clock, defer, venue });
    } catch (error) {
      this.put('refusedToStart', error.message);
    }
  }

  /** Keeps this share of what was not synced. */
  crash(share) {
    this.disk.revive((unsynced) => Math.floor(unsynced * share));
    for (const [name, seen] of this.seen) {
      const { bytes } = this.disk.files.get(name);
      if (name.endsWith('.log') && bytes.length < seen.offset) seen.offset = readWrites(bytes).offset;
    }
  }

  setClock(nowMs) {
    this.clock.nowMs = this.disk.nowMs = nowMs;
  }

  setDisk(faults) {
    Object.assign(this.disk, faults);
  }

  /** Ends this turn of the event loop. */
  turn() {
    for (const callback of this.deferred.splice(0)) callback();
  }

  finishSync() {
    this.disk.syncs.shift()?.();
  }

  /** For the gateway's methods that take only plain values. */
  call(method, ...values) {
    this.gateway[method](...values);
  }

  acknowledge(sequence) {
    this.gateway.whenJournalled(() => this.put('acknowledged', sequence));
  }

  connect(login, after) {
    const isFeed = login === 'feed';
    const connection = { bufferedBytes: 0 };
    const peer = {
      send: (bytes) => this.put(isFeed ? 'FeedReply' : 'ServerFrame', Buffer.from(bytes), { login }),
      close: (code, reason) => this.put('close', { code, reason }, { login }),
      bufferedBytes: () => connection.bufferedBytes,
    };
    connection.session = isFeed ? this.gateway.openFeed(login, peer) : this.gateway.openRouter(login, peer, after);
    this.connections.set(login, connection);
  }

  send(login, _messageName, bytes, isBinary = true) {
    this.connections.get(login).session.message(Buffer.from(bytes), isBinary);
  }

  fallBehind(login, bufferedBytes) {
    this.connections.get(login).bufferedBytes = bufferedBytes;
  }

  disconnect(login) {
    this.connections.get(login).session.closedByPeer();
  }

  admin(method, url, body) {
    const headers = { authorization: `Bearer ${tokenOf('operator')}` };
    const request = Object.assign(new EventEmitter(), { method, url, headers, socket: {} });
    const comparable = (key, value) => (NOT_COMPARED.includes(key) ? undefined : value);
    const response = {
      setHeader: () => response,
      writeHead: (status) => ({
        end: (text) => this.put('answer', { method, url, status, body: JSON.parse(text, comparable) }),
      }),
    };
    this.gateway.admin(request, response);
    if (body !== undefined) request.emit('data', Buffer.from(JSON.stringify(body)));
    request.emit('end');
  }

  put(kind, value, place = {}) {
    this.outputs.push({ kind, ...place, value });
  }

  readDisk() {
    const { files } = this.disk;
    for (const file of this.seen.keys()) if (!files.has(file) && this.seen.delete(file)) this.put('removed', file);
    for (const [file, { bytes }] of files) {
      const seen = this.seen.get(file);
      if (seen?.bytes === bytes) continue;
      const { records = [], offset } = file.endsWith('.log') ? readWrites(bytes, seen?.offset) : {};
      this.seen.set(file, { bytes, offset });
      for (const record of records) this.put('record', record, { file });
      if (file.endsWith('.bin')) this.put('snapshot', readSnapshot(bytes), { file });
      else this.put('size', bytes.length, { file });
    }
  }
}

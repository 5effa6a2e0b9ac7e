import { describe, expect, test } from 'vitest';
import { codec } from '../../gateway/journal/codec.js';
import { Compactor } from '../../gateway/journal/compaction.js';
import { recover } from '../../gateway/journal/recovery.js';
import { cutTornTail } from '../../gateway/journal/torn-tail.js';
import { contentsOf, fakeClock, Rig, rigConfig } from '../support/rig.js';
import { baseSettings } from '../support/settings.js';
import { verdictOf } from '../support/sockets.js';
import { busyRig, segmentsOf } from './history.js';

const DAY_MS = 86_400_000;

// From the reference xxhsum -H0.
test.each([
  ['', 0x02cc5d05],
  ['abcd', 0xa3643705],
  ['The quick brown fox jumps over the lazy dog.', 0x68d039c8],
])('the checksum of "%s" is its xxHash32', (text, expected) => {
  const { start } = codec().single.stored;
  codec().uint8.set(Buffer.from(text), start);
  expect(codec().checksum(start, start + text.length)).toBe(expected);
});

test('the journal alone, and a snapshot with the rest of it, both give the live state', () => {
  const { rig, disk, config } = busyRig();
  const live = contentsOf(rig.engine.ledger);
  expect([live.orders.length, live.positions.length, live.fills.length].every((rows) => rows > 0)).toBe(true);
  expect(contentsOf(recover(disk, config.capacity).ledger)).toEqual(live);
  new Compactor(disk, config).compact(0);
  for (const name of segmentsOf(disk).slice(0, -1)) disk.remove(name);
  expect(contentsOf(recover(disk, config.capacity).ledger)).toEqual(live);
});

test('recovery applies what was decided, though the new config would decide otherwise, and ids keep their meaning', () => {
  const { rig, disk } = busyRig();
  const accounts = { NEW: { limits: {} }, BETA: { limits: {} }, ACME: { limits: { EMD: { maxPosition: 0 } } } };
  const again = new Rig({ disk, config: rigConfig({ accounts }) });
  for (const table of ['orders', 'positions'])
    expect(contentsOf(again.engine.ledger)[table]).toEqual(contentsOf(rig.engine.ledger)[table]);
  expect(['ACME', 'BETA', 'NEW'].map((name) => again.engine.tables.accountNames.idOf(name))).toEqual([1, 2, 3]);
});

test('a torn write is cut off whole, wherever it is torn, and kept aside', () => {
  const { rig, router, disk, config } = busyRig({ journal: {} });
  const [name] = segmentsOf(disk);
  const before = { contents: contentsOf(rig.engine.ledger), size: disk.files.get(name).bytes.length };
  router.send(rig.order(100, 'buy', 1, '3200.00'), rig.order(101, 'buy', 1, '3200.00'));
  rig.settle();
  for (let torn = 1; torn < 2 * 88; torn += 7) {
    const copy = disk.copy();
    copy.open(name, 'update').truncate(before.size + torn);
    expect(cutTornTail(copy)).toMatchObject({ path: `data/${name}`, offset: before.size, bytes: torn });
    expect(copy.files.get(`${name}.torn-${before.size}`).bytes).toHaveLength(torn);
    expect(contentsOf(recover(copy, config.capacity).ledger)).toEqual(before.contents);
  }
});

describe('damage before the tail refuses to start', () => {
  test.each([
    ['in an earlier segment', 1],
    ['in the last segment', -1],
  ])('%s, naming the file and offset', (_where, index) => {
    const { disk, config } = busyRig();
    const name = segmentsOf(disk).at(index);
    const { bytes } = disk.files.get(name);
    const firstRecord = 16 + (bytes.readUInt32LE(20) >>> 8);
    bytes[firstRecord + 40] ^= 1;
    const untouched = Buffer.from(bytes);
    expect(() => new Rig({ disk, config })).toThrow(`data/${name} is damaged at offset ${firstRecord}`);
    expect(disk.files.get(name).bytes).toEqual(untouched);
  });

  test.each([0, 2])('when segment %i is missing', (index) => {
    const { disk, config } = busyRig();
    const name = segmentsOf(disk)[index];
    disk.remove(name);
    expect(() => new Rig({ disk, config })).toThrow(`the journal lacks record ${Number(/\d+/.exec(name)[0])}:`);
  });

  test('in a snapshot, until it is moved away', () => {
    const { rig, disk, config } = busyRig();
    new Compactor(disk, config).compact(0);
    const name = disk.list().find((each) => each.startsWith('snapshot'));
    disk.files.get(name).bytes[500] ^= 1;
    expect(() => recover(disk, config.capacity)).toThrow(`data/${name} is damaged`);
    disk.remove(name);
    expect(contentsOf(recover(disk, config.capacity).ledger)).toEqual(contentsOf(rig.engine.ledger));
  });

  test('as does a later format, a table that is too small, and a real clock behind a simulated one', () => {
    const { disk, config } = busyRig();
    expect(() => recover(disk, { ...config.capacity, orders: 1 })).toThrow('capacity.orders is too small');
    const clock = { ...fakeClock('2026-12-18T10:00:00-06:00'), simulated: false };
    expect(() => new Rig({ disk, config, clock })).toThrow('has been used up to 2027-01-12');
    disk.files.get(segmentsOf(disk)[0]).bytes[8] = 3;
    expect(() => recover(disk, config.capacity)).toThrow('format version 3');
  });
});

test('retention deletes nothing by default, and then only old segments that both snapshots cover', () => {
  const { rig, router, disk, config } = busyRig();
  const snapshotAfterMore = (settings, wallTimeMs) => {
    for (let i = 0; i < 40; i++) {
      router.send(rig.order(1000 + router.reports.length, 'buy', 1, '1.00'));
      rig.settle();
    }
    new Compactor(disk, { ...config, ...settings }).compact(wallTimeMs);
  };
  const [first] = segmentsOf(disk);
  snapshotAfterMore({}, 100 * DAY_MS);
  snapshotAfterMore({}, 100 * DAY_MS);
  snapshotAfterMore({ retainDays: 7 }, 7 * DAY_MS - 1);
  expect(segmentsOf(disk)[0]).toBe(first);
  snapshotAfterMore({ retainDays: 7 }, 7 * DAY_MS);
  const snapshots = disk.list().filter((name) => name.startsWith('snapshot'));
  expect(snapshots).toHaveLength(2);
  expect(/\d+/.exec(segmentsOf(disk)[0])[0]).toBe(/\d+/.exec(snapshots.sort()[0])[0]);
  expect(rig.connect('router1', 0).closed).toEqual({ code: 4004, reason: 'report 1 is no longer in the journal' });
});

test('with fsync nothing leaves before its sync, and what arrives meanwhile shares the next one', () => {
  const rig = new Rig({ config: rigConfig({ durability: 'fsync' }) });
  const router = rig.connect();
  rig.settle();
  for (const id of [1, 2, 3]) {
    router.send(rig.order(id, 'buy', 1, '1.00'));
    rig.turn();
  }
  const answeredAfterEachSync = [0, 1].map(() => (rig.disk.syncs.shift()(), router.sequenced().length));
  expect([answeredAfterEachSync, rig.disk.syncs]).toEqual([[1, 3], []]);
});

test('a full disk stops new orders, lets cancels through, and loses nothing once there is room', () => {
  const rig = new Rig({
    config: rigConfig({ accounts: { ...baseSettings().accounts, ACME: { limits: { EMD: { maxPosition: 10 } } } } }),
  });
  const router = rig.connect();
  const verdicts = (...requests) => {
    router.reports.length = 0;
    router.send(...requests);
    rig.settle();
    return router.sequenced().map((report) => report.execution?.kind.slice(15) ?? verdictOf(report));
  };
  verdicts(rig.order(1, 'buy', 2, '3300.00'));
  rig.disk.room = 100;
  const caughtInTheWrite = [
    rig.order(2, 'buy', 3, '3300.00'),
    { id: 3, replace: { orderId: 1, quantity: 7 } },
    { id: 4, cancel: { orderId: 2 } },
  ];
  expect(verdicts(...caughtInTheWrite)).toEqual(['CAPACITY', 'CAPACITY', 'UNKNOWN_ORDER']);
  expect(verdicts(rig.order(5, 'buy', 1, '3300.00'), { id: 6, cancel: { orderId: 1 } })).toEqual([
    'CAPACITY',
    'forwarded',
    'CANCELED',
  ]);
  expect(rig.gateway.pipeline.error).toMatch('ENOSPC');
  rig.disk.room = Infinity;
  rig.gateway.retry();
  rig.settle();
  expect(verdicts(rig.order(7, 'buy', 10, '3300.00'))).toEqual(['forwarded', 'ACCEPTED']);
  const resumed = new Rig({ disk: rig.disk }).connect('router1', 0);
  expect(resumed.sequenced().map(({ requestId }) => requestId)).toEqual([1, 1, 2, 3, 4, 5, 6, 6, 7, 7]);
});

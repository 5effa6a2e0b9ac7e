// The real engine, journal and sessions under a fake clock, disk and venue. SEED and SIMULATIONS choose the runs.
import { expect } from 'vitest';
import { Compactor } from '../../gateway/journal/compaction.js';
import { recover } from '../../gateway/journal/recovery.js';
import { FINDINGS } from '../../gateway/server/findings.js';
import { MemoryDisk } from '../support/memory-disk.js';
import { contentsOf, fakeClock, randomFrom, Rig, rigConfig } from '../support/rig.js';
import { baseSettings, login } from '../support/settings.js';

const FIRST_SEED = Number(process.env.SEED ?? 1);
export const SIMULATIONS = Number(process.env.SIMULATIONS ?? 24);
const STEPS = 500;
const MAX_POSITION = 25;
const MARKETS = [
  ['EMDH7', 3300],
  ['EMDH7', 3300],
  ['EMDM7', 3325],
  ['EMDH7-EMDM7', 25],
];

class World {
  disk = new MemoryDisk();
  clock = fakeClock();
  /** The positions file. */
  positions = [];
  routers = ['router1', 'router2'].map((name, index) => ({
    name,
    accountId: index + 1,
    nextId: 1,
    unanswered: new Map(),
    seen: [],
  }));
  happened = new Set();

  constructor(seed, makeVenue) {
    this.random = randomFrom(seed);
    this.venue = makeVenue(this);
    const account = { limits: { EMD: { maxPosition: MAX_POSITION } } };
    this.config = rigConfig({
      durability: seed % 2 === 0 ? 'fsync' : 'write',
      journal: { segmentMegabytes: 0.01 },
      logins: { ...baseSettings().logins, router2: login('router2', 'router', { accounts: ['BETA'] }) },
      accounts: { ACME: account, BETA: account },
      ...this.venue.settings,
    });
    this.boot();
  }

  boot() {
    this.compactor = new Compactor(this.disk, this.config);
    const { disk, clock, config, positions } = this;
    this.rig = new Rig({ disk, clock, config, positions, makeLink: this.venue.makeLink });
    if (this.rig.logs.some(({ keptAs }) => keptAs)) this.happened.add('torn tail');
  }

  crash(whileDown = () => {}) {
    const { disk, random } = this;
    // What was let out while the disk was full is not promised to survive, so the routers' numbering may go back.
    const { wasFull } = this;
    disk.dead = true;
    this.routers.forEach((router) => this.disconnect(router));
    for (const router of this.routers) router.mayHaveLost ||= wasFull;
    this.venue.cut(random(3));
    whileDown();
    disk.revive(this.config.durability === 'fsync' && random(2) ? (unsynced) => random(unsynced + 1) : undefined);
    this.boot();
  }

  /** Resends everything unanswered, whether or not the gateway already has it. */
  connect(router) {
    this.disconnect(router);
    if (router.mayHaveLost) Object.assign(router, { seen: [], mayHaveLost: false });
    router.link = this.rig.connect(router.name, router.seen.length);
    if (!this.disk.dead) expect(router.link.closed).toBeUndefined();
    if (router.unanswered.size > 0) router.link.send(...router.unanswered.values());
  }

  disconnect(router) {
    this.read(router);
    router.link?.session.closedByPeer();
    router.link = undefined;
  }

  read(router) {
    for (const report of router.link?.reports.splice(0) ?? []) {
      if (!report.sequence) continue;
      expect(report.sequence).toBe(router.seen.push(report));
      if (!report.execution) router.unanswered.delete(report.requestId);
      this.happened.add(report.execution?.kind ?? report.rejected?.cause ?? report.rejected?.reason);
    }
  }

  request(router) {
    const { random } = this;
    if (!router.link) return this.connect(router);
    const id = router.nextId++;
    const [symbol, middle] = MARKETS[random(MARKETS.length)];
    const orderId = Math.max(1, id - 1 - random(8));
    const terms = { symbol, accountId: router.accountId, timeInForce: random(5) };
    const order = this.rig.order(id, random(2) ? 'buy' : 'sell', 1 + random(6), middle - 2 + random(5), terms);
    const request =
      [
        { id, cancel: { orderId } },
        { id, replace: { orderId, quantity: 1 + random(8) } },
      ][random(5)] ?? order;
    router.unanswered.set(id, request);
    router.link.send(request);
  }

  pass(ms) {
    this.clock.nowMs += ms;
    this.venue.pass(ms);
    this.rig.gateway.tick();
    this.rig.gateway.retry();
  }

  step() {
    const { random, disk, venue, rig } = this;
    const router = this.routers[random(2)];
    const target = { scope: 'account', name: random(2) ? 'ACME' : 'BETA' };
    const moves = [
      [60, () => this.request(router)],
      [40, () => rig.turn()],
      [30, () => disk.syncs.shift()?.()],
      [40, () => venue.stepVenue()],
      [40, () => venue.stepGateway(random(4) === 0)],
      [10, () => this.read(router)],
      [12, () => venue.connect()],
      [2, () => venue.cut(random(3))],
      [2, () => this.disconnect(router)],
      [6, () => this.pass(random(2000))],
      [1, () => (disk.room = random(600))],
      [6, () => (disk.room = Infinity)],
      [2, () => (disk.fuse = 1 + random(1500))],
      [1, () => this.crash()],
      [1, () => rig.gateway.engine.switches.set(target, 'kill', 'test', '')],
      [8, () => rig.gateway.engine.switches.lift(target)],
      [2, () => disk.room === Infinity && disk.fuse === Infinity && this.compactor.compact(0)],
      ...venue.moves(),
    ];
    let roll = random(moves.reduce((total, [weight]) => total + weight, 0));
    moves.find(([weight]) => (roll -= weight) < 0)[1]();
    FINDINGS.forEach(({ name }, index) => rig.gateway.statistics.findings[index] > 0 && this.happened.add(name));
    if (disk.dead) this.crash();
    const { pipeline, engine } = this.rig.gateway;
    this.wasFull = pipeline.error !== undefined || (this.wasFull && engine.core.log.at > engine.core.log.start);
  }

  /** Ends the faults, and lets everything in flight arrive. */
  heal() {
    const { disk, venue, rig } = this;
    Object.assign(disk, { room: Infinity, fuse: Infinity });
    venue.isCalm = true;
    this.routers.forEach((router) => this.connect(router));
    for (let second = 0; second <= venue.secondsToSettle; second++) {
      venue.connect();
      this.pass(1000);
      do {
        rig.settle();
        venue.stepVenue();
        venue.stepGateway(false);
      } while (venue.toVenue.length + venue.toGateway.length + rig.deferred.length + disk.syncs.length > 0);
    }
    this.routers.forEach((router) => this.read(router));
  }

  checkKill() {
    this.rig.engine.switches.set({ scope: 'all' }, 'kill', 'test', '');
    this.heal();
    expect([this.venue.workingOrders(), this.rig.engine.ledger.orders.size]).toEqual([[], 0]);
  }

  check() {
    const { ledger, market, tables } = this.rig.engine;
    const { positions, orders } = ledger;
    expect([...this.venue.arrivals].filter(([, { count }]) => count > 1)).toEqual([]);
    const held = [...positions]
      .filter((row) => row.quantity !== 0)
      .map((row) => [
        `${tables.accountNames.nameOf(row.accountId)} ${market.instrument(row.instrumentId).symbol}`,
        row.quantity,
      ]);
    expect(Object.fromEntries(held)).toEqual(this.venue.positions());
    for (const account of this.venue.tradesUnasked ? [] : ['ACME', 'BETA']) {
      const net = held.filter(([key]) => key.startsWith(account)).reduce((total, [, lots]) => total + lots, 0);
      expect(Math.abs(net)).toBeLessThanOrEqual(MAX_POSITION);
    }
    const working = [...orders].map((row) => `${row.loginId}/${row.orderId} ${row.leaves} at ${row.priceNanos}`);
    this.venue.check?.(this.rig.engine);
    expect(working.sort()).toEqual(this.venue.workingOrders());
    this.routers.forEach(({ name, seen, unanswered }) => {
      expect(unanswered.size).toBe(0);
      const fromTheStart = this.rig.connect(name, 0);
      this.rig.settle();
      expect(fromTheStart.sequenced()).toEqual(seen);
    });
    // A withdrawn replace is not stored, but it used up a revision and may have put off an end.
    const stored = (contents) => ({
      ...contents,
      ended: contents.ended.map((row) => row.replace(/ revision=\d+/, '')).sort(),
      orders: contents.orders.map((row) => row.replace(/ revision=\d+/, '')),
    });
    expect(stored(contentsOf(recover(this.disk, this.config.capacity).ledger))).toEqual(stored(contentsOf(ledger)));
  }
}

/** Runs one world for each seed, and returns all that happened in them. */
export function simulate(makeVenue) {
  const happened = new Set();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SIMULATIONS; seed++) {
    try {
      const world = new World(seed, makeVenue);
      for (let step = 0; step < STEPS; step++) world.step();
      world.heal();
      world.check();
      world.checkKill();
      for (const event of world.happened) happened.add(event);
    } catch (error) {
      error.message = `with SEED=${seed} SIMULATIONS=1: ${error.message}`;
      throw error;
    }
  }
  return [...happened];
}

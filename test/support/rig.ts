// A whole gateway in this process, on a fake disk and clock, with no sockets.
import { pino } from 'pino';
import { configOf } from '../../gateway/config/load.js';
import { riskSettingsOf } from '../../gateway/config/schema.js';
import { OrderFlag } from '../../gateway/core/codes.js';
import { savedTables } from '../../gateway/journal/saved-tables.js';
import { finish } from '../../gateway/platform/work.js';
import { applyReading } from '../../gateway/server/reload/apply.js';
import { Gateway } from '../../gateway/server/gateway.js';
import { SimulatorLink } from '../../gateway/venue/simulator/link.js';
import { referenceRows, SMALL_CAPACITY } from './desk.js';
import { MemoryDisk } from './memory-disk.js';
import { baseSettings, MORNING, nanos } from './settings.js';
import { decodeFrame, encodeFrame } from './sockets.js';

export function rigConfig(settings = {}, codes = ['EMD', 'MMC']) {
  const config = configOf({ ...baseSettings(), capacity: SMALL_CAPACITY, ...settings });
  return { ...config, products: config.products.filter(({ code }) => codes.includes(code)) };
}

export function fakeClock(time = MORNING) {
  return { simulated: true, nowMs: Date.parse(time), read() {} };
}

export class Rig {
  deferred = [];
  logs = [];

  constructor({
    disk = new MemoryDisk(),
    clock = fakeClock(),
    config = rigConfig(),
    makeLink = (ledger) => new SimulatorLink(ledger),
    references = referenceRows,
    positions = [],
  } = {}) {
    const log = pino({}, { write: (line) => this.logs.push(JSON.parse(line)) });
    const inputs = { risk: riskSettingsOf(config), references, positions, globexChecks: config.globexChecks };
    this.disk = disk;
    this.gateway = new Gateway(config, inputs, {
      disk,
      clock,
      log,
      makeLink,
      defer: (callback) => this.deferred.push(callback),
    });
    this.engine = this.gateway.engine;
    this.gateway.start();
  }

  /** Ends this turn of the event loop. */
  turn() {
    for (const callback of this.deferred.splice(0)) callback();
  }

  settle() {
    while (this.deferred.length + this.disk.syncs.length > 0) {
      this.turn();
      this.disk.syncs.shift()?.();
    }
  }

  /** The work of a full reload, for a test that wants to come in between its steps. */
  reloading(settings, { references = referenceRows, positions = [], ...request } = {}) {
    const config = rigConfig(settings);
    const reading = { config, inputs: { risk: riskSettingsOf(config), references, positions } };
    return applyReading(this.gateway, reading, { by: 'operator', dropsAsOf: this.engine.settings, ...request });
  }

  reload(...what) {
    const result = finish(this.reloading(...what));
    this.gateway.pipeline.schedule();
    this.settle();
    return result;
  }

  connect(login = 'router1', after = undefined) {
    const router = { reports: [], buffered: 0, closed: undefined };
    const peer = {
      send: (bytes) => this.disk.dead || router.reports.push(...decodeFrame('ServerFrame', bytes).reports),
      bufferedBytes: () => router.buffered,
      ping() {},
      close: (code, reason) => (router.closed = { code, reason }),
    };
    const session = this.gateway.sessions.openRouter(login, peer, after);
    return Object.assign(router, {
      session,
      sequenced: () => router.reports.filter(({ sequence }) => sequence),
      send: (...requests) => session.message(encodeFrame('ClientFrame', { requests }), true),
    });
  }

  order(id, side, quantity, price, { symbol = 'EMDH7', ...more } = {}) {
    const terms = {
      instrumentId: this.engine.market.idOf(symbol),
      side: side === 'buy' ? 1 : 2,
      quantity,
      priceNanos: nanos(price),
    };
    return { id, newOrder: { accountId: 1, ...terms, ...more } };
  }
}

/** Everything in a ledger, in a form that does not depend on which rows were used. An open inquiry is not stored. */
export function contentsOf(ledger) {
  const priorities = Array.from(ledger.orders, ({ priority }) => priority).sort((a, b) => a - b);
  const valueOf = (row, column) => (column === 'priority' ? priorities.indexOf(row.priority) : Number(row[column]));
  const stored = (table, column, value) =>
    column === 'flags' && table !== 'fills' ? value & ~OrderFlag.Inquired : value;
  const tables = Object.entries(savedTables(ledger)).map(([name, table]) => {
    const rows = Array.from(table.rows(), (row) =>
      table.columns.map((column) => `${column}=${stored(name, column, valueOf(row, column))}`).join(' '),
    );
    return [name, name === 'fills' || name === 'ended' ? rows : rows.sort()];
  });
  return { facts: Object.fromEntries(ledger.facts.saved()), ...Object.fromEntries(tables) };
}

/** Mulberry32: whole numbers below a bound, from a seed. */
export function randomFrom(seed) {
  return (bound) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  };
}

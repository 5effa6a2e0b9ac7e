// The whole gateway with its real FIX link, on fake sockets and a fake clock. The test speaks for the broker.
import { type FakeSocket, fakeSockets } from './fake-network.js';
import { onTestFinished, vi } from 'vitest';
import { FixLink } from '../../gateway/venue/fix/link.js';
import { referenceRows } from '../support/desk.js';
import { MemoryDisk } from '../support/memory-disk.js';
import { scratchFolder } from '../support/process.js';
import { Rig, rigConfig } from '../support/rig.js';
import { baseSettings, MORNING, nanos } from '../support/settings.js';
import { fieldsOf, fromBroker, StrictReader } from './tag-value.js';

export const VENUE = { kind: 'fix', host: '127.0.0.1', port: 1, senderCompId: 'FIRM', targetCompId: 'BROKER' };
export const DROP_COPY = { host: '127.0.0.1', port: 2, senderCompId: 'COPY', targetCompId: 'BROKER' };

/** EMDH7 and EMDM7 close at 3300 and 3325 on every day. */
const REFERENCES = referenceRows.map((row) => ({
  ...row,
  referencePriceNanos: nanos(row.symbol === 'EMDM7' ? 3325 : 3300),
}));

export class Line {
  disk = new MemoryDisk();
  sockets = fakeSockets();
  dataDir = scratchFolder();
  /** The broker's next numbers, by port. */
  sequences = { 1: 1, 2: 1 };
  lastId = 0;

  constructor(venue = {}, settings = {}, products = undefined) {
    vi.useFakeTimers({ now: new Date(MORNING) });
    onTestFinished(() => void vi.useRealTimers());
    const { ACME, BETA } = baseSettings().accounts;
    const limits = products ? ACME.limits : { EMD: {}, MMC: {} };
    const accounts = { ACME: { limits, dailyLossLimit: 20_000 }, BETA };
    this.config = rigConfig({ venue: { ...VENUE, heartbeatSeconds: 300, ...venue }, accounts, ...settings }, products);
    this.boot();
    this.logOn();
  }

  boot(positions = []) {
    const { disk, config, dataDir } = this;
    const clock = { simulated: true, nowMs: 0, read: () => (clock.nowMs = Date.now()) };
    const makeLink = () => new FixLink(config.venue, { dataDir, configDir: dataDir, fsync: false });
    this.rig = new Rig({ disk, clock, config, makeLink, references: REFERENCES, positions });
    this.engine = this.rig.engine;
    this.router = this.rig.connect();
    this.quote('EMDH7', 3300);
    this.quote('EMDM7', 3325);
  }

  /** As after `kill -9`. The link is not yet logged on. `positions` are ACME's, as [symbol, quantity, date]. */
  restart(at = Date.now(), positions = []) {
    this.rig.settle();
    vi.clearAllTimers().setSystemTime(at);
    this.boot(positions.map(([symbol, quantity, tradeDate]) => ({ account: 'ACME', symbol, quantity, tradeDate })));
  }

  socket(port = 1): FakeSocket {
    return this.sockets.findLast((socket) => socket.port === port);
  }

  logOn(port = 1) {
    this.socket(port).emit('connect');
    this.socket(port).written.length = 0;
    this.say('35=A|98=0|108=300', port);
  }

  /** Without a type it is a report, and without an id it is about the first order. */
  say(fields, port = 1) {
    const ids = /(^|\|)(11|37|41)=/.test(fields) ? '' : '37=B1|11=TG1-1-0|';
    const message = fields.startsWith('35=') ? fields : `35=8|${ids}${fields}`;
    const { version, senderCompId } = port === 1 ? this.config.venue : this.config.venue.dropCopy;
    this.socket(port).emit('data', fromBroker(this.sequences[port]++, message, `FIX.${version}`, senderCompId));
    this.rig.settle();
  }

  wait(ms) {
    for (let left = ms; left > 0; left -= 100) {
      vi.advanceTimersByTime(Math.min(left, 100));
      this.rig.gateway.tick();
      this.rig.settle();
    }
  }

  quote(symbol, middle) {
    const [bidNanos, askNanos] = [nanos(middle) - 1e8, nanos(middle) + 1e8];
    this.engine.apply({ type: 'quote', symbol, bidNanos, askNanos }, 'feed');
  }

  /** Returns the verdict. */
  ask(request) {
    const id = ++this.lastId;
    this.router.send({ ...request, id });
    this.rig.settle();
    return this.router.reports.find(({ requestId }) => requestId === id).rejected?.reason ?? 'forwarded';
  }

  /** As in "buy 5 EMDH7 @ 3300". */
  order(text = 'buy 5 EMDH7 @ 3300', more = {}) {
    const [, side, quantity, symbol, price] = /^(buy|sell) (\d+) (.+) @ (\S+)$/.exec(text);
    return this.ask(this.rig.order(0, side, Number(quantity), price, { symbol, ...more }));
  }

  /** The first order, which the broker acknowledges as B1. */
  working(text = undefined, more = {}) {
    const verdict = this.order(text, more);
    if (verdict !== 'forwarded') throw new Error(`the order got ${verdict}`);
    this.say('17=0|150=0|39=0');
    this.sent();
    return this;
  }

  kill() {
    this.engine.switches.set({ scope: 'all' }, 'kill', 'test', '');
    this.rig.gateway.tick();
  }

  /** The messages since the last call, of these types. */
  sent(types = 'DFGH', port = 1) {
    const messages = new StrictReader().read(Buffer.concat(this.socket(port).written.splice(0)));
    return messages.map(fieldsOf).filter((fields) => types.includes(fields[35]));
  }

  /** ACME's, by symbol. */
  get positions() {
    const held = [...this.engine.ledger.positions].filter(({ accountId, quantity }) => accountId === 1 && quantity);
    return Object.fromEntries(
      held.map((row) => [this.engine.market.instrument(row.instrumentId).symbol, row.quantity]),
    );
  }

  get position() {
    return this.positions.EMDH7 ?? 0;
  }

  get reserved() {
    return [...this.engine.ledger.orders].reduce((sum, { leaves }) => sum + leaves, 0);
  }

  /** ACME's for the day, in dollars. */
  get profit() {
    this.engine.core.settleProfit();
    return this.engine.core.account(1).profitCents / 100 + 0;
  }

  get isKilled() {
    return this.engine.switches.stored().length > 0;
  }

  /** What the alert is raised on. */
  get alerts() {
    return this.rig.gateway.statistics.unmatchedTrades;
  }

  get executions() {
    return this.router.reports.filter(({ execution }) => execution).map(({ execution }) => execution);
  }
}

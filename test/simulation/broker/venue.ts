import { fakeSockets } from '../../fix/fake-network.js';
import { expect, vi } from 'vitest';
import { FixLink } from '../../../gateway/venue/fix/link.js';
import { VENUE } from '../../fix/line.js';
import { fieldsOf, StrictReader } from '../../fix/tag-value.js';
import { scratchFolder } from '../../support/process.js';
import { nanos } from '../../support/settings.js';
import { Book } from './book.js';
import { habitsFrom } from './habits.js';
import { BrokerSession } from './session.js';

const NEXT_MORNING = Date.parse('2027-01-13T09:00:00-06:00');
const MARKS = { EMDH7: 3301, EMDM7: 3327 };

/** The real FIX link, a network that delays and drops, and a broker with habits. */
export class BrokerVenue {
  tradesUnasked = true;
  /** The longest wait before a logon, and then that before a status request. */
  secondsToSettle = 95;
  toVenue = [];
  sockets = fakeSockets();
  dataDir = scratchFolder();
  /** The socket that the broker has accepted. */
  socket = undefined;

  constructor(readonly world) {
    vi.useFakeTimers({ now: world.clock.nowMs });
    this.habits = habitsFrom(world.random);
    this.session = new BrokerSession(this.habits, (request) => this.book.take(request));
    this.book = new Book(this.habits, world.random, (...what) => this.session.send(...what), world.clock);
    this.arrivals = this.book.arrivals;
    const keys = { version: this.habits.version, heartbeatSeconds: 30, maxStatusRequests: 3, bookOtherFills: true };
    this.settings = { venue: { ...VENUE, ...keys } };
  }

  set isCalm(isCalm) {
    this.book.isCalm = isCalm;
  }

  get toGateway() {
    return this.session.outgoing;
  }

  /** Its sequence file is a real one, so it is kept from noting what a dead process never wrote. */
  makeLink = () => {
    const { dataDir, world } = this;
    vi.clearAllTimers().setSystemTime(world.clock.nowMs);
    this.link?.orders.numbers.close();
    const link = (this.link = new FixLink(world.config.venue, { dataDir, configDir: dataDir, fsync: false }));
    const start = link.start.bind(link);
    link.start = (host) =>
      start({ ...host, whenJournalled: (callback) => host.whenJournalled(() => world.disk.dead || callback()) });
    return link;
  };

  pass(ms) {
    vi.advanceTimersByTime(ms);
  }

  connect() {
    const socket = this.sockets.at(-1);
    if (this.socket?.destroyed) this.cut(0);
    if (socket === this.socket || socket.destroyed) return;
    this.socket = socket;
    socket.on('written', () => {
      const messages = new StrictReader().read(Buffer.concat(socket.written.splice(0))).map(fieldsOf);
      if (!this.world.disk.dead) this.toVenue.push(...messages);
    });
    socket.emit('connect');
  }

  cut(arriving) {
    for (let i = 0; i < arriving; i++) this.stepVenue();
    this.socket?.destroy();
    this.session.hangUp();
    Object.assign(this, { socket: undefined, toVenue: [] });
  }

  stepVenue() {
    for (const message of this.toVenue.splice(0, 1 + this.world.random(4))) this.session.receive(message);
  }

  stepGateway() {
    const bytes = Buffer.concat(this.toGateway.splice(0, 1 + this.world.random(12)));
    if (bytes.length > 0 && !this.socket.destroyed) this.socket.emit('data', bytes);
  }

  moves() {
    const { book, habits, world } = this;
    const toOneOf = (choices, act) => () => choices.length > 0 && act(choices[world.random(choices.length)]);
    const cancelled = book.orders.filter(
      ({ status, isOver, timeInForce }) => status === '4' && !isOver && timeInForce < 3,
    );
    const standing = book.trades.filter(({ isUndone }) => habits.undoesTrades && !isUndone);
    return [
      [12, () => world.pass(100 + world.random(300))],
      [14, toOneOf(book.live, (order) => book.fill(order))],
      [4, toOneOf(book.live, (order) => book.changeUnasked(order))],
      [1, toOneOf(cancelled, (order) => book.changeUnasked(order))],
      [1, toOneOf(book.live, (order) => book.end(order, '4'))],
      [2, toOneOf(standing, (trade) => book.undo(trade))],
      [2, () => book.fillElsewhere()],
      [1, () => habits.staysOvernight && world.clock.nowMs < NEXT_MORNING && world.crash(() => this.passNight())],
    ];
  }

  /** The gateway is down, trading goes on, and the morning's positions file has all of it. */
  passNight() {
    const { book, world } = this;
    for (const order of book.live) if (world.random(2)) book.fill(order);
    book.closeDay();
    const held = this.positions();
    world.positions = ['ACME', 'BETA'].flatMap((account) =>
      Object.keys(MARKS).map((symbol) => {
        return { account, symbol, quantity: held[`${account} ${symbol}`] ?? 0, tradeDate: '2027-01-13' };
      }),
    );
    world.clock.nowMs = NEXT_MORNING;
    world.happened.add('overnight');
  }

  positions() {
    const positions = {};
    for (const [account, symbol, lots] of this.book.legs())
      positions[`${account} ${symbol}`] = (positions[`${account} ${symbol}`] ?? 0) + lots;
    return Object.fromEntries(Object.entries(positions).filter(([, lots]) => lots !== 0));
  }

  workingOrders() {
    return this.book.live
      .map(({ key, quantity, filled, price }) => `${key} ${quantity - filled} at ${nanos(price)}`)
      .sort();
  }

  /** Where every price was given and the day is still the first, the profit must be the broker's too. */
  check(engine) {
    if (this.book.reports.hasHiddenPrice || this.world.clock.nowMs >= NEXT_MORNING) return;
    for (const [symbol, mark] of Object.entries(MARKS))
      engine.apply({ type: 'quote', symbol, bidNanos: nanos(mark) - 1e8, askNanos: nanos(mark) + 1e8 }, 'feed');
    engine.core.settleProfit();
    for (const name of ['ACME', 'BETA']) {
      const legs = this.book.legs().filter(([account]) => account === name);
      const dollars = legs.reduce((total, [, symbol, lots, price]) => total + 100 * lots * (MARKS[symbol] - price), 0);
      expect(engine.core.account(engine.tables.accountNames.idOf(name)).profitCents / 100).toBeCloseTo(dollars, 1);
    }
  }
}

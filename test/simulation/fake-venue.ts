import { LinkState } from '../../gateway/engine/instruction.js';
import { EventReader } from '../../gateway/venue/websocket/event-reader.js';
import { SimulatedVenue } from '../../gateway/venue/websocket/simulated-venue.js';
import { Action, ExecutionKind } from '../../gateway/wire/codes.js';
import { decode, encode } from '../../gateway/wire/frames.js';

/** The real venue protocol over a network that delays, repeats and drops. It keeps the venue's own books beside it. */
export class FakeVenue {
  venue = new SimulatedVenue({ orders: 2000, instruments: 10 });
  toVenue = [];
  toGateway = [];
  /** Counts connections, so that what belongs to an old one goes nowhere. */
  connection = 0;
  isUp = false;
  /** By login and order id: how often it arrived as new, and its terms. */
  arrivals = new Map();
  fills = new Map();

  secondsToSettle = 3;

  constructor(readonly disk) {}

  moves = () => [];

  pass() {}

  /** A link for a new gateway process. */
  makeLink = () => ({
    start: (host) => (this.host = host),
    sendFrame: (bytes, start, end) => this.isUp && this.post(bytes.slice(start, end)),
    flush() {},
  });

  post(frame) {
    if (!this.disk.dead) this.toVenue.push(frame);
  }

  connect() {
    if (this.isUp) return;
    this.isUp = true;
    this.reader = new EventReader(this.host);
    this.keptFrames = this.toGateway.push(...this.venue.connect());
    this.host.linkChanged(LinkState.Up);
  }

  /** Some of what was in flight still reaches the venue. */
  cut(arriving) {
    for (let i = 0; i < arriving; i++) this.stepVenue();
    Object.assign(this, { isUp: false, toVenue: [], toGateway: [], connection: this.connection + 1 });
    if (!this.disk.dead) this.host.linkChanged(LinkState.Down);
  }

  stepVenue() {
    const frame = this.toVenue.shift();
    if (frame === undefined) return;
    for (const order of decode('InstructionFrame', frame).instructions.filter(({ kind }) => kind === Action.New)) {
      const key = `${order.loginId}/${order.orderId}`;
      this.arrivals.set(key, { ...order, count: (this.arrivals.get(key)?.count ?? 0) + 1 });
    }
    for (const answer of this.venue.receive(frame)) {
      this.toGateway.push(answer);
      for (const event of decode('VenueFrame', answer).events)
        if (event.kind === ExecutionKind.Filled) this.fills.set(event.execId, event);
    }
  }

  stepGateway(repeat) {
    const frame = this.toGateway.shift();
    if (frame === undefined) return;
    const { events } = decode('VenueFrame', frame);
    this.reader.isCatchingUp = this.keptFrames-- > 0;
    for (const message of repeat ? [...events, ...events] : events) this.host.receive(this.reader.read(message));
    const { connection } = this;
    const acknowledgement = encode('InstructionFrame', { acknowledgedSequence: events.at(-1).sequence });
    this.host.whenJournalled(() => connection === this.connection && this.post(acknowledgement));
  }

  /** By "account symbol", from the fills that the venue made. */
  positions() {
    const positions = {};
    for (const { loginId, orderId, quantity } of this.fills.values()) {
      const { account, symbol, side } = this.arrivals.get(`${loginId}/${orderId}`);
      const lots = side === 1 ? quantity : -quantity;
      const legs = symbol.split('-');
      legs.forEach((leg, index) => {
        positions[`${account} ${leg}`] =
          (positions[`${account} ${leg}`] ?? 0) + (index < legs.length - 1 ? -lots : lots);
      });
    }
    return Object.fromEntries(Object.entries(positions).filter(([, lots]) => lots !== 0));
  }

  /** Asks the venue, on a connection of its own, which orders it is working and on what terms. */
  workingOrders() {
    const instructions = [...this.arrivals.values()].map((order) => ({ ...order, kind: Action.Inquiry }));
    return this.venue
      .receive(encode('InstructionFrame', { instructions }))
      .flatMap((frame) => decode('VenueFrame', frame).events)
      .filter(({ kind }) => kind === ExecutionKind.StatusWorking)
      .map(
        (order) => `${order.loginId}/${order.orderId} ${order.quantity - this.filledOf(order)} at ${order.priceNanos}`,
      )
      .sort();
  }

  filledOf({ loginId, orderId }) {
    const fills = [...this.fills.values()].filter((fill) => fill.loginId === loginId && fill.orderId === orderId);
    return fills.reduce((total, { quantity }) => total + quantity, 0);
  }
}

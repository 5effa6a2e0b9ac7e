import { EventEmitter, once } from 'node:events';
import { Backoff } from '../platform/backoff.js';
import { decode, encode } from '../wire/frames.js';
import { Connection } from './connection.js';
import { TickgateError } from './error.js';
import type { Settings } from './options.js';
import type { ConnectionChange } from './types.js';

/** An event as feed.proto has it, with the name of its message as `type`. */
export interface WireEvent {
  type: string;
  symbol?: string;
}

interface Reply {
  frameId: number;
  refusals: { index: number; reason: string }[];
}

export interface LinkOptions<Event> extends Settings {
  heartbeatMs: number;
  /** While it returns false, heartbeats are held back and no frame keeps the market fresh. */
  isAlive(): boolean;
  toWire(event: Event): object;
}

const MOST_EVENTS_A_FRAME = 256;
const MOST_FRAMES_OUT = 16;
const MOST_WAITING = 100_000;
/** A quote that is older may be of another session, and is not sent again. */
const QUOTE_LASTS_MS = 10 * 60_000;

/**
 * A feed's connection to the gateway, which outlives any one socket. What was not confirmed is sent again on the next,
 * but for trades, which would count at the wrong time, and quotes, of which only each instrument's latest is.
 */
export class FeedLink<Event extends WireEvent> extends EventEmitter<{
  refused: [event: Event, reason: string];
  connection: [ConnectionChange];
  idle: [];
}> {
  state: ConnectionChange['state'] = 'reconnecting';

  private connection: Connection<Reply> | undefined;
  private waiting: Event[] = [];
  private readonly unconfirmed = new Map<number, Event[]>();
  private readonly quotes = new Map<string | undefined, { event: Event; atMs: number }>();
  private readonly backoff = new Backoff(50, 1000);
  private readonly heartbeat: NodeJS.Timeout;
  private retry: NodeJS.Timeout | undefined;
  private frameId = 0;
  private isFlushDue = false;
  private hasConnected = false;

  constructor(private readonly options: LinkOptions<Event>) {
    super();
    this.heartbeat = setInterval(() => this.beat(), options.heartbeatMs);
    this.open();
  }

  /** The gateway has confirmed everything. */
  get isIdle(): boolean {
    return this.waiting.length + this.unconfirmed.size === 0;
  }

  send(event: Event): void {
    if (this.state === 'closed') throw new TickgateError('NOT_SENT', 'not sent: the feed is closed');
    if (this.waiting.length >= MOST_WAITING)
      throw new TickgateError('NOT_SENT', `not sent: ${MOST_WAITING} events are waiting`);
    if (event.type === 'quote') this.quotes.set(event.symbol, { event, atMs: performance.now() });
    if (this.state === 'connected' || !isTape(event)) this.waiting.push(event);
    if (!this.isFlushDue) queueMicrotask(() => this.flush());
    this.isFlushDue = true;
  }

  /** Whether the gateway confirms everything within this time. */
  async drained(withinMs: number): Promise<boolean> {
    if (!this.isIdle) await once(this, 'idle', { signal: AbortSignal.timeout(withinMs) }).catch(() => 'it is not idle');
    return this.isIdle;
  }

  close(error?: TickgateError): void {
    if (this.state === 'closed') return;
    clearInterval(this.heartbeat);
    clearTimeout(this.retry);
    this.connection?.close();
    this.become({ state: 'closed', ...(error && { error }) });
  }

  private open(): void {
    const wire = {
      role: 'feed',
      decode: (frame: Uint8Array) => [decode<Reply>('FeedReply', frame)],
      onOpen: () => this.opened(),
    };
    this.connection = new Connection(this.options.endpoint, this.options, wire, (items) => {
      for (const item of items) {
        if (item instanceof TickgateError) this.lost(item);
        else this.confirmed(item);
      }
    });
  }

  private opened(): void {
    for (const [symbol, { event, atMs }] of this.quotes) {
      if (performance.now() - atMs < QUOTE_LASTS_MS) this.waiting.push(event);
      else this.quotes.delete(symbol);
    }
    this.hasConnected = true;
    this.become({ state: 'connected' });
    this.flush();
    this.beat();
  }

  private lost(error: TickgateError): void {
    if (this.state === 'closed') return;
    const mayMend = error.code === 'UNREACHABLE' || error.code === 'REFUSED';
    if (!mayMend || !this.hasConnected || !this.options.reconnect) return this.close(error);
    this.waiting = [...[...this.unconfirmed.values()].flat(), ...this.waiting].filter((event) => !isTape(event));
    this.unconfirmed.clear();
    this.retry = setTimeout(() => this.open(), this.backoff.nextMs());
    if (this.state === 'connected') this.become({ state: 'reconnecting', error });
  }

  private confirmed({ frameId, refusals }: Reply): void {
    const events = this.unconfirmed.get(frameId) ?? [];
    this.unconfirmed.delete(frameId);
    this.backoff.reset();
    for (const { index, reason } of refusals) if (index < events.length) this.emit('refused', events[index], reason);
    this.flush();
    if (this.isIdle) this.emit('idle');
  }

  private flush(): void {
    this.isFlushDue = false;
    while (this.connection?.isOpen && this.waiting.length > 0 && this.unconfirmed.size < MOST_FRAMES_OUT) {
      const taken = this.waiting.splice(0, MOST_EVENTS_A_FRAME);
      const events = taken.map((event) => ({ [event.type]: this.options.toWire(event) }));
      this.unconfirmed.set(++this.frameId, taken);
      this.connection.send(encode('FeedFrame', { id: this.frameId, events, sourceDown: !this.options.isAlive() }));
    }
  }

  private beat(): void {
    if (this.connection?.isOpen && this.isIdle && this.options.isAlive())
      this.connection.send(encode('FeedFrame', { events: [{ heartbeat: {} }] }));
  }

  private become(change: ConnectionChange): void {
    this.state = change.state;
    this.emit('connection', change);
  }
}

function isTape({ type }: WireEvent): boolean {
  return type === 'quote' || type === 'trade';
}

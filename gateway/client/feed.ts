import { EventEmitter, once } from 'node:events';
import { TickgateError } from './error.js';
import { type FeedEvent, wireFieldsOf } from './feed-events.js';
import { FeedLink } from './feed-link.js';
import { settingsOf } from './options.js';
import { invalid, onlyFields, wholeNumber } from './requests.js';
import type { ConnectionChange, ConnectOptions } from './types.js';

export interface FeedOptions extends Pick<ConnectOptions, 'url' | 'token' | 'ca' | 'reconnect'> {
  /** How often to say that the feed is alive: 250 unless set. Keep it well below the gateway's `feed.staleAfterMs`. */
  heartbeatMs?: number;
  /** Return false while your own source is silent or behind. The gateway then goes stale, and stops orders. */
  isAlive?: () => boolean;
}

type Checked = FeedEvent & { original: FeedEvent; message: object };

const CLOSE_GRACE_MS = 2000;

/** Resolves once the gateway has let the feed in. The first attempt is the only one, so a mistake shows at once. */
export async function connectFeed(options: FeedOptions): Promise<Feed> {
  const feed = new Feed(options);
  const [change] = (await once(feed, 'connection')) as [ConnectionChange];
  if (change.state !== 'connected' && change.error) throw change.error;
  return feed;
}

/** Brings market data to a gateway, with heartbeats, over as many connections as it takes. */
export class Feed extends EventEmitter<{
  refused: [event: FeedEvent, reason: string];
  connection: [ConnectionChange];
}> {
  readonly #link: FeedLink<Checked>;

  constructor(options: FeedOptions) {
    super();
    onlyFields(options, ['token', 'url', 'ca', 'reconnect', 'heartbeatMs', 'isAlive']);
    const { heartbeatMs = 250, isAlive = () => true, ...connection } = options;
    wholeNumber('heartbeatMs', heartbeatMs, 1, 3_600_000);
    if (typeof isAlive !== 'function') throw invalid('isAlive', 'a function', isAlive);
    this.#link = new FeedLink({
      ...settingsOf(connection, 'feed'),
      heartbeatMs,
      isAlive,
      toWire: ({ message }) => message,
    });
    this.#link.on('connection', (change) => this.emit('connection', change));
    this.#link.on('refused', ({ original }, reason) => this.emit('refused', original, reason));
  }

  get state(): ConnectionChange['state'] {
    return this.#link.state;
  }

  /** Throws if the event is malformed, or the feed has closed. One that the gateway refuses comes back as `refused`. */
  send(event: FeedEvent): void {
    this.#link.send({ ...event, message: wireFieldsOf(event), original: event });
  }

  /** Waits briefly for the gateway to confirm what was sent, and throws if it has not. */
  async close(): Promise<void> {
    const link = this.#link;
    const isConfirmed = link.state === 'closed' || (await link.drained(CLOSE_GRACE_MS));
    link.close();
    if (!isConfirmed)
      throw new TickgateError('OUTCOME_UNKNOWN', 'the feed closed before the gateway had confirmed every event');
  }
}

// `tickgate/client`. Whatever is exported here is supported in every later release.
export { type Client, connect } from './client.js';
export { TickgateError } from './error.js';
export { connectFeed, type Feed, type FeedOptions } from './feed.js';
export type { FeedEvent } from './feed-events.js';
export type {
  ConnectionChange,
  ConnectOptions,
  Execution,
  Health,
  Instrument,
  MassCancelFilter,
  Order,
  Replacement,
  Verdict,
} from './types.js';

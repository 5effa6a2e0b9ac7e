// `tickgate/client`. Whatever is exported here is supported in every later release.
export { type Client, connect } from './client.js';
export { TickgateError } from './error.js';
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

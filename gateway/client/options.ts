import { TickgateError } from './error.js';
import { onlyFields, wholeNumber } from './requests.js';
import type { ConnectOptions } from './types.js';

const MAX_TIMER_MS = 2 ** 31 - 1;

export interface Settings extends ConnectOptions {
  endpoint: URL;
  maxDelayMs: number;
  reconnect: boolean;
}

export function settingsOf(options: ConnectOptions, path: 'orders' | 'feed' = 'orders'): Settings {
  onlyFields(options, ['token', 'url', 'after', 'maxDelayMs', 'reconnect', 'ca']);
  const token = typeof options.token === 'string' ? options.token.trim() : '';
  const { url = 'ws://127.0.0.1:9400', after, maxDelayMs = 2000, reconnect = true } = options;
  if (!/^[!-~]+$/.test(token)) {
    throw new TickgateError('INVALID_ARGUMENT', 'token is missing, or has a space or a character outside ASCII');
  }
  if (after !== undefined) wholeNumber('after', after, 0);
  wholeNumber('maxDelayMs', maxDelayMs, 1, MAX_TIMER_MS);
  return { ...options, token, endpoint: endpointOf(String(url), path), maxDelayMs, reconnect };
}

function endpointOf(address: string, path: string): URL {
  const text = address.includes('://') ? address.replace(/^http/, 'ws') : `ws://${address}`;
  if (!/^wss?:/.test(text) || !URL.canParse(text)) {
    throw new TickgateError('INVALID_ARGUMENT', `url must be like ws://127.0.0.1:9400, not ${JSON.stringify(address)}`);
  }
  const { origin, pathname } = new URL(text);
  return new URL(origin + pathname.replace(/(\/v1\/(orders|feed))?\/?$/, `/v1/${path}`));
}

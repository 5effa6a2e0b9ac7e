import { createRequire } from 'node:module';
import type { WebSocket } from 'ws';

const ADDON_SWITCHES = ['WS_NO_BUFFER_UTIL', 'WS_NO_UTF_8_VALIDATE'];

/** `ws`, without the native addons that it loads wherever they happen to be installed. */
export function loadWebSocket(): typeof WebSocket {
  const unset = ADDON_SWITCHES.filter((name) => !process.env[name]);
  for (const name of unset) process.env[name] = '1';
  try {
    return createRequire(import.meta.url)('ws') as typeof WebSocket;
  } finally {
    for (const name of unset) delete process.env[name];
  }
}

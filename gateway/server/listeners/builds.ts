import { createRequire } from 'node:module';
import type * as uWS from '@trufflesuite/uws-js-unofficial';

export type NativeSockets = typeof uWS;

/** Which WebSocket server there is. The fallback is plain JavaScript, and some ten times slower. */
export type Build = { name: 'official' | 'bundled'; sockets: NativeSockets } | { name: 'fallback' };

export const HOW_TO_LEAVE_FALLBACK =
  'install uWebSockets.js beside tickgate (npm install uNetworking/uWebSockets.js#v20.52.0), or use Node 20';

const require = createRequire(import.meta.url);

/**
 * The official uWebSockets.js if it is installed, else the bundled binary if there is one for this Node. That binary is
 * loaded directly, because its package's own fallback cannot authenticate an upgrade; ours is in ws-listener.ts.
 */
export function pickBuild(): Build {
  if (/^(1|true)$/i.test(process.env.UWS_USE_FALLBACK ?? '')) return { name: 'fallback' };
  const binary = `uws_${process.platform}_${process.arch}_${process.versions.modules}.node`;
  const official = load('uWebSockets.js');
  if (official) return { name: 'official', sockets: official };
  const bundled = load(`@trufflesuite/uws-js-unofficial/binaries/${binary}`);
  return bundled ? { name: 'bundled', sockets: bundled } : { name: 'fallback' };
}

function load(id: string): NativeSockets | undefined {
  try {
    return require(id) as NativeSockets;
  } catch {
    // Not installed, or not built for this Node or C library. The caller says which build is in use.
    return undefined;
  }
}

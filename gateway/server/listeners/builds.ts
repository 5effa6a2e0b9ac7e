import { createRequire } from 'node:module';
import type * as uWS from '@trufflesuite/uws-js-unofficial';
import { messageOf } from '../../platform/input-error.js';

export type NativeSockets = typeof uWS;

/** Which WebSocket server there is. The fallback is the `ws` package, in plain JavaScript. */
export type Build = ({ name: 'official' | 'bundled'; sockets: NativeSockets } | { name: 'fallback' }) & {
  /** Why the official uWebSockets.js is not in use, although it is installed. */
  problem?: string;
};

const OFFICIAL = 'uWebSockets.js';

const require = createRequire(import.meta.url);

/**
 * The official uWebSockets.js if it is installed, else the bundled binary if there is one for this Node. That binary is
 * loaded directly, because its package's own fallback cannot authenticate an upgrade; ours is in ws-listener.ts.
 */
export function pickBuild(): Build {
  if (isFallbackForced()) return { name: 'fallback' };
  const official = load(OFFICIAL);
  if (official.sockets) return { name: 'official', sockets: official.sockets };
  const binary = `uws_${process.platform}_${process.arch}_${process.versions.modules}.node`;
  const { sockets } = load(`@trufflesuite/uws-js-unofficial/binaries/${binary}`);
  const problem = official.fault && `${OFFICIAL} is installed, but does not load: ${official.fault}`;
  return sockets ? { name: 'bundled', sockets, problem } : { name: 'fallback', problem };
}

/** Why the fallback is in use, with the remedy if there is one. */
export function whyFallback({ problem }: Build): string {
  if (isFallbackForced()) return 'UWS_USE_FALLBACK is set';
  return (
    problem ??
    `no ${OFFICIAL} for this Node is bundled; for more speed, install it beside tickgate ` +
      '(npm install uNetworking/uWebSockets.js#v20.52.0)'
  );
}

function isFallbackForced(): boolean {
  return /^(1|true)$/i.test(process.env.UWS_USE_FALLBACK ?? '');
}

/** Neither, if it is not installed. */
function load(id: string): { sockets?: NativeSockets; fault?: string } {
  try {
    return { sockets: require(id) as NativeSockets };
  } catch (error) {
    const isAbsent = messageOf(error).startsWith(`Cannot find module '${id}'`);
    return isAbsent ? {} : { fault: messageOf(error).replace(/\s+/g, ' ').trim() };
  }
}

import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { InputError, messageOf } from '../../platform/input-error.js';
import { endpointOf, ExitCode, exitWith, type RemoteOptions } from './remote.js';

const TIMEOUT_MS = 10_000;
/** A config of 10,000 accounts takes the gateway several seconds to read. */
const RELOAD_TIMEOUT_MS = 120_000;

type Method = 'GET' | 'POST' | 'PUT';

/** One call of the admin API. A refusal is an InputError, and no answer ends the command. */
export async function callAdmin<Answer>(options: RemoteOptions, method: Method, path: string, body?: unknown) {
  const { url: base, token, ca } = await endpointOf(options, 'admin');
  const url = new URL(base.replace(/\/+$/, '') + path);
  const { request } = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const headers = { authorization: `Bearer ${token}`, ...(method !== 'GET' && { 'content-type': 'application/json' }) };
  const timeoutMs = path === '/v1/reload' ? RELOAD_TIMEOUT_MS : TIMEOUT_MS;
  const signal = AbortSignal.timeout(timeoutMs);
  const call = request(url, { method, headers, ca, signal, agent: false });
  let sent = false;
  let reply: { status: number; content: string };
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      call.on('response', resolve).on('error', reject);
      call.end(method === 'GET' ? undefined : JSON.stringify(body ?? {}), () => (sent = true));
    });
    reply = { status: response.statusCode ?? 0, content: await text(response) };
  } catch (error) {
    const cause = signal.aborted ? `no answer in ${timeoutMs / 1000} s` : messageOf(error);
    const isHungUp = url.protocol === 'http:' && (error as NodeJS.ErrnoException).code === 'ECONNRESET';
    const hint = isHungUp ? '; if it has TLS on, give an https:// URL or --config' : '';
    const doubt = sent && method !== 'GET' ? '; the action may have been taken, so check with tickgate status' : '';
    return exitWith(
      ExitCode.Unreachable,
      `cannot reach the gateway at ${url.host}: ${cause || 'no connection'}${doubt}${hint}`,
    );
  }
  return answerOf(url, reply.status, reply.content) as Answer;
}

/** A query string of the parameters that are set. */
export function query(parameters: Record<string, string | number | undefined>): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
  return search.size > 0 ? `?${search.toString()}` : '';
}

function answerOf(url: URL, status: number, content: string): unknown {
  let answer: unknown;
  try {
    answer = JSON.parse(content);
  } catch {
    exitWith(ExitCode.Unreachable, `${url.host} answered HTTP ${status} without JSON: is it the gateway's admin port?`);
  }
  if (status < 300) return answer;
  throw new InputError((answer as { error?: string } | null)?.error ?? `${url.host} answered HTTP ${status}`);
}

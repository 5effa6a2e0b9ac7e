import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { z } from 'zod';
import { parseOrExplain } from '../../config/issues.js';
import { consolePage } from '../../console/page.js';
import { InputError, messageOf } from '../../platform/input-error.js';
import { Refusal } from '../access/access.js';
import { knockOf } from '../listeners/ws-listener.js';
import type { Metrics } from '../metrics/metrics.js';
import type { Running } from '../running.js';
import { refuseNearMisses } from './route.js';
import { findRoute } from './routes.js';

const MAX_BODY_BYTES = 1024 * 1024;
const TEXT = 'text/plain; charset=utf-8';

/** The admin listener is plain node:http: it is off the order path, and so is the same on every WebSocket build. */
export function adminHandler(server: Running, metrics: Metrics): RequestListener {
  // It is read now, as an upgrade may replace its files under a running gateway.
  consolePage();
  return (request, response) => {
    response.setHeader('Cache-Control', 'no-store').setHeader('X-Content-Type-Options', 'nosniff');
    handle(server, metrics, request, response).catch((error: unknown) => {
      const status = error instanceof Refusal ? error.status : error instanceof InputError ? 400 : undefined;
      // Anything else may have struck in the middle of an update, and ends the process.
      if (status === undefined) throw error;
      if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
      if (status === 413) response.setHeader('Connection', 'close');
      sendJson(response, status, { error: messageOf(error) });
    });
  };
}

async function handle(
  server: Running,
  metrics: Metrics,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { access, gateway } = server;
  const knock = knockOf(request);
  const method = request.method === 'HEAD' ? 'GET' : (request.method ?? '');
  access.checkOrigin(knock);
  if (request.headers.upgrade?.toLowerCase() === 'websocket') throw new Refusal(404, 'this is the admin port');
  if (method === 'GET' && (await serveOpenly(server, metrics, knock.path, knock.authorization !== '', response)))
    return;

  const { name, role } = access.authenticate(knock, ['operator', 'viewer']);
  if (method === 'GET' && knock.path === '/') return sendConsole(response, 200);
  const { route, parameter } = findRoute(method, knock.path);
  if (method !== 'GET' && role !== 'operator') throw new Refusal(403, 'a viewer cannot change anything');
  const body = method === 'GET' ? undefined : await readJson(request);
  if (server.isShut) throw new Refusal(503, 'the gateway is starting or shutting down');
  gateway.advance();
  // Of a parameter that is repeated, the first counts.
  const parameters = Object.fromEntries([...new URLSearchParams(knock.query)].reverse());
  const query = check(route.query, parameters) ?? {};
  if (method !== 'GET') refuseNearMisses(Object.keys(parameters).filter((key) => !Object.hasOwn(query, key)));
  const answer = await route.run({ server, gateway, by: name, role, parameter, query, body: check(route.body, body) });
  // An operator is told that something is done only once it would survive a crash, unless the journal has failed.
  if (method !== 'GET') await new Promise<void>((resolve) => gateway.pipeline.whenReleased(resolve));
  sendJson(response, 200, answer);
}

function check(schema: z.ZodType | undefined, given: unknown): unknown {
  return schema && parseOrExplain(schema, given, () => '');
}

async function serveOpenly(
  server: Running,
  metrics: Metrics,
  path: string,
  hasToken: boolean,
  response: ServerResponse,
) {
  const { notReady } = server;
  if (path === '/healthz') send(response, 200, TEXT, 'ok\n');
  else if (path === '/readyz') send(response, notReady ? 503 : 200, TEXT, `${notReady ?? 'ready'}\n`);
  else if (path === '/metrics') send(response, 200, metrics.contentType, await metrics.scrape());
  // A browser cannot put a token on a page load. The page holds no data: it is the refusal, and asks for the token.
  else if (path === '/' && !hasToken) sendConsole(response.setHeader('WWW-Authenticate', 'Bearer'), 401);
  else return false;
  return true;
}

function readJson(request: IncomingMessage): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('error', () => reject(new Refusal(400, 'the request was cut short')));
    request.on('data', (chunk: Buffer) => {
      if ((size += chunk.length) <= MAX_BODY_BYTES) chunks.push(chunk);
      else reject(new Refusal(413, `the body is over ${MAX_BODY_BYTES} bytes`));
    });
    request.on('end', () => {
      try {
        resolve(size === 0 ? undefined : JSON.parse(new TextDecoder().decode(Buffer.concat(chunks))));
      } catch (error) {
        reject(new Refusal(400, `the body is not JSON: ${messageOf(error)}`));
      }
    });
  });
}

function sendConsole(response: ServerResponse, status: number): void {
  const { html, contentSecurityPolicy } = consolePage();
  send(response.setHeader('Content-Security-Policy', contentSecurityPolicy), status, 'text/html; charset=utf-8', html);
}

function sendJson(response: ServerResponse, status: number, body: unknown): void {
  send(response, status, 'application/json', `${JSON.stringify(body)}\n`);
}

function send(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { 'Content-Type': type, 'Content-Length': Buffer.byteLength(body) }).end(body);
}

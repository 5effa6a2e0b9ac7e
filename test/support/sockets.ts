// Bare connections that speak the protocol through protobufjs, sharing nothing with the gateway's readers and writers.
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { messageType } from '../../gateway/wire/schema.js';
import { until } from './process.js';
import { nanos, tokenOf } from './settings.js';

export function encodeFrame(name, message) {
  const type = messageType(name);
  return type.encode(type.fromObject(message)).finish();
}

export function decodeFrame(name, bytes) {
  const type = messageType(name);
  return type.toObject(type.decode(bytes), { longs: Number, enums: String, arrays: true });
}

/** Rejects with "Unexpected server response: 401" and the like. */
export async function openSocket(url, login, options = {}) {
  const socket = new WebSocket(url, {
    ...options,
    headers: { authorization: `Bearer ${tokenOf(login)}`, ...options.headers },
  });
  const frames = [];
  socket.on('message', (data) => frames.push(data));
  const closed = new Promise((resolve) =>
    socket.on('close', (code, reason) => resolve({ code, reason: String(reason) })),
  );
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  // A killed gateway resets the connection, which `closed` reports.
  socket.on('error', () => socket.terminate());
  return { socket, frames, closed };
}

export async function connectRouter(gateway, login = 'router1', { after = undefined, ...options } = {}) {
  const url = `${gateway.ordersUrl}/v1/orders${after === undefined ? '' : `?after=${after}`}`;
  const { socket, frames, closed } = await openSocket(url, login, options);
  const received = [];
  const reports = () => {
    for (const frame of frames.splice(0))
      for (const report of decodeFrame('ServerFrame', frame).reports) received.push(report);
    return received;
  };
  const { welcome } = await until(() => reports()[0], 'the Welcome');
  const ids = new Map(welcome.instruments.map(({ symbol, id }) => [symbol, id]));
  const router = {
    socket,
    closed,
    welcome,
    reports,
    nextId: (welcome.lastRequestId ?? 0) + 1,
    idOf: (symbol) => ids.get(symbol),
    sequenced: () => reports().filter(({ sequence }) => sequence),
    waitFor: (matches) => until(() => reports().find(matches), String(matches)),
    /** Sends one frame, numbering the requests that have no id, and returns their ids. */
    send(...requests) {
      const numbered = requests.map((request) => ({ id: request.id ?? router.nextId++, ...request }));
      socket.send(encodeFrame('ClientFrame', { requests: numbered }));
      return numbered.map(({ id }) => id);
    },
    /** Sends a request and returns its verdict. */
    ask(request) {
      const seen = reports().length;
      const [id] = router.send(request);
      return router.waitFor(
        (report, index) => index >= seen && report.requestId === id && (report.forwarded || report.rejected),
      );
    },
    /** A request for a limit order on the login's first account. */
    order: (side, quantity, symbol, price, more = {}) => ({
      newOrder: {
        accountId: welcome.accounts[0].id,
        instrumentId: ids.get(symbol),
        side: side === 'buy' ? 1 : 2,
        quantity,
        priceNanos: price === undefined ? undefined : nanos(price),
        ...more,
      },
    }),
    /** Waits for an execution of a kind such as FILLED. */
    execution: async (orderId, kind) =>
      (
        await router.waitFor(
          ({ execution }) => execution?.orderId === orderId && execution.kind === `EXECUTION_KIND_${kind}`,
        )
      ).execution,
  };
  return router;
}

/** "forwarded", or the reason without its prefix. */
export function verdictOf(report) {
  return report.forwarded ? 'forwarded' : report.rejected.reason.replace('REJECT_REASON_', '');
}

export async function connectFeed(gateway, options = {}) {
  const { socket, frames, closed } = await openSocket(`${gateway.ordersUrl}/v1/feed`, 'feed', options);
  return {
    socket,
    closed,
    /** Resolves with the refusals once the gateway has applied the events: an empty event is added to force a reply. */
    async send(...events) {
      socket.send(encodeFrame('FeedFrame', { events: [...events, {}] }));
      return decodeFrame('FeedReply', await until(() => frames.shift(), 'the FeedReply')).refusals.slice(0, -1);
    },
  };
}

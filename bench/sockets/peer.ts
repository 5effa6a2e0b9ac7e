// The floors that the gateway is compared with, as a process: `echo`, `relay URL` (no checks) and `mirror` (its venue).
import type { AddressInfo } from 'node:net';
import { once } from 'node:events';
import type { WebSocket as NativeSocket, WebSocketBehavior } from '@trufflesuite/uws-js-unofficial';
import WebSocket, { WebSocketServer } from 'ws';
import { pickBuild } from '../../gateway/server/listeners/builds.js';

function announce(port: number): void {
  console.log(JSON.stringify({ msg: 'listening', orders: `ws://127.0.0.1:${port}`, url: `ws://127.0.0.1:${port}` }));
}

function listen(behaviour: WebSocketBehavior<unknown>): void {
  const build = pickBuild();
  if (build.name === 'fallback') throw new Error('the socket benchmarks need a native uWebSockets.js');
  const { sockets } = build;
  sockets
    .App()
    .ws('/*', { maxPayloadLength: 1 << 20, maxBackpressure: 1 << 26, ...behaviour })
    .listen('127.0.0.1', 0, (socket) => announce(sockets.us_socket_local_port(socket)));
}

const [role, url] = process.argv.slice(2);
if (role === 'echo') listen({ message: (socket, message) => void socket.send(message, true) });
else if (role === 'relay') {
  const venue = new WebSocket(url);
  let router: NativeSocket<unknown> | undefined;
  await once(venue, 'open');
  venue.on('message', (data: Buffer) => router?.send(data, true));
  listen({
    open: (socket) => void (router = socket),
    close: () => (router = undefined),
    message: (_socket, message) => venue.send(Buffer.from(new Uint8Array(message))),
  });
} else {
  const server: WebSocketServer = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () =>
    announce((server.address() as AddressInfo).port),
  );
  server.on('connection', (socket) => socket.on('message', (data: Buffer) => socket.send(data)));
}

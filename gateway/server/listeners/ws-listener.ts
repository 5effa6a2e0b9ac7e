import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Address } from '../../config/address.js';
import { Refusal } from '../access/access.js';
import { MAX_BUFFERED_BYTES } from '../sessions/session.js';
import type { Admission, Door, Knock } from './door.js';
import { httpServer, type Listener, listenOn, MAX_PAYLOAD_BYTES, type TlsFiles } from './listener.js';

/** The order listener where there is no native uWebSockets.js. It keeps the same limits. */
export function listenInJavaScript(
  address: Address,
  tls: TlsFiles | undefined,
  door: Door,
  mostLogins: number,
): Promise<Listener> {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_PAYLOAD_BYTES, autoPong: false });
  const server = httpServer(tls, (request, response) => {
    const answer = door.answer(knockOf(request));
    const { status, message } = answer instanceof Refusal ? answer : new Refusal(426, 'this is a WebSocket endpoint');
    response.writeHead(status, { 'Content-Type': 'text/plain', Connection: 'close' }).end(message);
  });
  server.maxConnections += mostLogins;
  server.on('upgrade', (request, stream, head) => {
    const admission = door.answer(knockOf(request));
    if (admission instanceof Refusal) refuseUpgrade(stream, admission);
    else sockets.handleUpgrade(request, stream, head, (socket) => attach(socket, admission));
  });
  return listenOn(server, address);
}

export function knockOf({ url = '', headers, socket }: IncomingMessage): Knock {
  const [path, ...query] = url.split('?');
  const { authorization = '', origin = '', host = '' } = headers;
  return { path, query: query.join('?'), authorization, origin, host, address: socket.remoteAddress ?? '' };
}

export function refuseUpgrade(stream: Duplex, { status, message }: Refusal): void {
  const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(message)}`;
  stream.on('error', () => stream.destroy());
  stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${message}`, () => stream.destroy());
}

function attach(socket: WebSocket, admission: Admission): void {
  const session = admission({
    send: (bytes) => socket.send(Buffer.from(bytes)),
    bufferedBytes: () => socket.bufferedAmount,
    ping: () => socket.ping(),
    close: (code, reason) => socket.close(code, reason),
  });
  socket.on('message', (data: Buffer, isBinary) => session.message(data, isBinary));
  // A peer that pings and never reads would otherwise fill the memory with answers.
  socket.on('ping', (data) => socket.bufferedAmount <= MAX_BUFFERED_BYTES && socket.pong(data));
  socket.on('pong', () => session.pong());
  socket.on('error', () => session.closedByPeer());
  socket.on('close', () => session.closedByPeer());
}

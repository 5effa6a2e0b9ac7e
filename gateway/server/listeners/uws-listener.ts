import { STATUS_CODES } from 'node:http';
import type {
  HttpRequest,
  HttpResponse,
  us_listen_socket,
  WebSocket,
  WebSocketBehavior,
} from '@trufflesuite/uws-js-unofficial';
import type { Address } from '../../config/address.js';
import { Refusal } from '../access/access.js';
import { MAX_BUFFERED_BYTES, type Peer, type Session } from '../sessions/session.js';
import type { NativeSockets } from './builds.js';
import type { Admission, Door, Knock } from './door.js';
import { HeldWrites } from './held-writes.js';
import { cannotListen, type Listener, MAX_PAYLOAD_BYTES, readTls, type TlsFiles } from './listener.js';

/** uWebSockets.js copies these onto the socket object. */
interface Attachment {
  admission: Admission;
  session: Session | undefined;
  isGone: boolean;
}

type Socket = WebSocket<Attachment>;

/** Without it a second gateway would silently share the port. */
const LIBUS_LISTEN_EXCLUSIVE_PORT = 1;

/** The overload with both a host and options, which the type definitions lack. */
type Listen = (host: string, port: number, options: number, done: (socket: us_listen_socket | false) => void) => void;

export function listenNatively(uws: NativeSockets, address: Address, tls: TlsFiles | undefined, door: Door): Listener {
  if (tls) readTls(tls);
  const app = tls ? uws.SSLApp({ cert_file_name: tls.cert, key_file_name: tls.key }) : uws.App();
  app.ws('/*', behaviour(door, tls !== undefined));
  app.any('/*', (response, request) => {
    const answer = door.answer(knockOf(response, request));
    refuse(response, answer instanceof Refusal ? answer : new Refusal(426, 'this is a WebSocket endpoint'));
  });
  const sockets: us_listen_socket[] = [];
  (app.listen as unknown as Listen).call(app, address.host, address.port, LIBUS_LISTEN_EXCLUSIVE_PORT, (socket) => {
    if (socket) sockets.push(socket);
  });
  if (sockets.length === 0) throw cannotListen(address, "the port is in use, or the address is not this machine's");
  return {
    address: { host: address.host, port: uws.us_socket_local_port(sockets[0]) },
    close: () => sockets.splice(0).forEach((socket) => uws.us_listen_socket_close(socket)),
  };
}

function behaviour(door: Door, isSecure: boolean): WebSocketBehavior<Attachment> {
  const writes = new HeldWrites();
  return {
    maxPayloadLength: MAX_PAYLOAD_BYTES,
    // Past this `send` would drop a frame. A session closes itself long before.
    maxBackpressure: 16 * MAX_BUFFERED_BYTES,
    // Sessions keep their own, quicker heartbeat. This only reaps a socket whose close is never answered.
    idleTimeout: 32,
    sendPingsAutomatically: false,
    upgrade(response, request, context) {
      const admission = door.answer(knockOf(response, request));
      if (admission instanceof Refusal) return refuse(response, admission);
      response.upgrade<Attachment>(
        { admission, session: undefined, isGone: false },
        request.getHeader('sec-websocket-key'),
        '',
        '',
        context,
      );
    },
    open(socket) {
      const own = attached(socket);
      own.session = own.admission(isSecure ? writes.guard(peerOf(socket), () => own.isGone) : peerOf(socket));
    },
    message(socket, message, isBinary) {
      writes.isReading = true;
      attached(socket).session?.message(new Uint8Array(message), isBinary);
      writes.isReading = false;
    },
    pong: (socket) => attached(socket).session?.pong(),
    close(socket) {
      attached(socket).isGone = true;
      attached(socket).session?.closedByPeer();
    },
  };
}

/** `getUserData` returns the socket itself, at the price of a native call. */
function attached(socket: Socket): Attachment {
  return socket as unknown as Attachment;
}

function peerOf(socket: Socket): Peer {
  return {
    send: (bytes) => void socket.send(bytes, true),
    bufferedBytes: () => socket.getBufferedAmount(),
    ping: () => void socket.ping(),
    close: (code, reason) => socket.end(code, reason),
  };
}

function knockOf(response: HttpResponse, request: HttpRequest): Knock {
  return {
    path: request.getUrl(),
    query: request.getQuery() ?? '',
    authorization: request.getHeader('authorization'),
    origin: request.getHeader('origin'),
    host: request.getHeader('host'),
    address: Buffer.from(response.getRemoteAddressAsText()).toString(),
  };
}

function refuse(response: HttpResponse, { status, message }: Refusal): void {
  response
    .writeStatus(`${status} ${STATUS_CODES[status]}`)
    .writeHeader('Content-Type', 'text/plain')
    .end(message, true);
}

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createHttpServer, type RequestListener, type Server } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { createSecureContext } from 'node:tls';
import { type Address, formatAddress } from '../../config/address.js';
import { InputError, messageOf } from '../../platform/input-error.js';

export interface Listener {
  /** With the port that was chosen, if 0 was asked for. */
  address: Address;
  close(): void;
}

export type Listen = (address: Address) => Listener | Promise<Listener>;

export interface TlsFiles {
  cert: string;
  key: string;
}

/** A frame that is too large gets a close reason up to this size. Past it, the connection is simply dropped. */
export const MAX_PAYLOAD_BYTES = 16 * 1024 * 1024;

const MAX_HTTP_CONNECTIONS = 2048;

export function readTls(files: TlsFiles): { cert: Buffer; key: Buffer } {
  try {
    const tls = { cert: readFileSync(files.cert), key: readFileSync(files.key) };
    createSecureContext(tls);
    return tls;
  } catch (error) {
    throw new InputError(`cannot use the certificate ${files.cert} with the key ${files.key}: ${messageOf(error)}`);
  }
}

export function httpServer(tls: TlsFiles | undefined, handler: RequestListener): Server {
  const options = { headersTimeout: 10_000, requestTimeout: 10_000, connectionsCheckingInterval: 2000 };
  const secure = tls && { ...options, ...readTls(tls), handshakeTimeout: 10_000 };
  const server = secure ? createHttpsServer(secure, handler) : createHttpServer(options, handler);
  server.maxConnections = MAX_HTTP_CONNECTIONS;
  return server;
}

export async function listenOn(server: Server, { host, port }: Address): Promise<Listener> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const inUse = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw cannotListen({ host, port }, inUse ? 'the port is in use' : messageOf(error));
  }
  return {
    address: { host, port: (server.address() as AddressInfo).port },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Only taking a port shows that it is free: after a mere look, another process may be quicker. */
export async function orOnAnyPort(listen: Listen, address: Address): Promise<Listener> {
  try {
    return await listen(address);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return listen({ ...address, port: 0 });
  }
}

export function cannotListen(address: Address, why: string): InputError {
  return new InputError(`cannot listen on ${formatAddress(address)}: ${why}`);
}

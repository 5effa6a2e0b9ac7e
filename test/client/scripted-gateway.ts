import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { type WebSocket, WebSocketServer } from 'ws';
import { type Client, connect, type ConnectOptions } from '../../gateway/client/index.js';
import { messageType } from '../../gateway/wire/schema.js';

const [ClientFrame, ServerFrame] = ['ClientFrame', 'ServerFrame'].map(messageType);

export const EMDH7 = {
  id: 7,
  symbol: 'EMDH7',
  status: 1,
  tickNanos: 100_000_000,
  lowerNanos: 3_070_900_000_000,
  lowerSource: { name: '7% limit', rule: '36202.I.2' },
};

export const BUY = { account: 'ACME', symbol: 'EMDH7', side: 'buy', quantity: 1, price: '3300.10' } as const;

/** A gateway that says only what the test tells it to, for the timings and faults that a real one cannot be made to give. */
export class ScriptedGateway {
  readonly urls: string[] = [];
  readonly frames: Buffer[] = [];
  readonly requests: { id: number }[] = [];
  /** The HTTP status with which to refuse connections. */
  refusal?: number;
  welcome: object = {};
  /** Reports that share the Welcome's frame. */
  missed: object[] = [];
  socket!: WebSocket;

  private readonly server = new WebSocketServer({
    host: '127.0.0.1',
    port: 0,
    verifyClient: ({ req }, answer) => {
      this.urls.push(req.url ?? '');
      answer(this.refusal === undefined, this.refusal);
    },
  });

  static async start(): Promise<ScriptedGateway> {
    const gateway = new ScriptedGateway();
    gateway.server.on('connection', (socket) => gateway.accept(socket));
    onTestFinished(() => {
      for (const socket of gateway.server.clients) socket.terminate();
      gateway.server.close();
    });
    await once(gateway.server, 'listening');
    return gateway;
  }

  get url(): string {
    return `ws://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async connect(options: Partial<ConnectOptions> = {}): Promise<Client> {
    const client = await connect({ url: this.url, token: 'secret', ...options });
    onTestFinished(() => client.close());
    return client;
  }

  send(...reports: object[]): void {
    this.socket.send(ServerFrame.encode({ reports }).finish());
  }

  /** Waits until this many requests have come in all. */
  async received(count: number): Promise<void> {
    await vi.waitUntil(() => this.requests.length >= count, { interval: 2, timeout: 20_000 });
  }

  private accept(socket: WebSocket): void {
    this.socket = socket;
    socket.on('message', (frame: Buffer) => {
      this.frames.push(frame);
      this.requests.push(...ClientFrame.toObject(ClientFrame.decode(frame), { longs: Number }).requests);
    });
    const accounts = [{ id: 3, name: 'ACME' }];
    this.send({ welcome: { instruments: [EMDH7], accounts, ...this.welcome } }, ...this.missed);
  }
}

export const forwarded = (sequence: number, requestId: number) => ({ sequence, requestId, forwarded: {} });

export const filled = (sequence: number, orderId: number) => ({
  sequence,
  requestId: orderId,
  execution: {
    orderId,
    kind: 2,
    quantity: 1,
    priceNanos: 3_300_100_000_000,
    filledQuantity: 1,
    execId: `x${sequence}`,
  },
});

import { once } from 'node:events';
import WebSocket, { type ClientOptions } from 'ws';
import { LinkState } from '../../engine/instruction.js';
import { decode, encode } from '../../wire/frames.js';
import { Heartbeat, HEARTBEAT_MS } from '../../wire/heartbeat.js';
import { messageOf } from '../../platform/input-error.js';
import { Backoff, LASTING_MS } from '../../platform/backoff.js';
import { type FrameLink, SIMULATED_HEADER, type VenueHost } from '../link.js';
import { EventReader } from './event-reader.js';
import type { VenueFrame } from './messages.js';

const CONGESTED_BYTES = 256 * 1024;
/** Acknowledgements only let the venue free memory, so they are gathered rather than sent for each event. */
const ACKNOWLEDGE_MS = 50;

/** Forwards to another process by venue.proto, and keeps reconnecting. */
export class WebSocketLink implements FrameLink {
  private host!: VenueHost;
  private socket: WebSocket | undefined;
  private state = LinkState.Down;
  private readonly backoff = new Backoff(100, 3000);
  private connectedAtMs = NaN;
  private retry: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly url: string,
    private readonly options: ClientOptions,
  ) {}

  start(host: VenueHost): void {
    this.host = host;
    this.connect();
  }

  sendFrame(bytes: Uint8Array, start: number, end: number): void {
    if (this.state === LinkState.Down) return;
    // A copy, as `ws` masks in place and may hold on to it.
    this.socket?.send(Buffer.from(bytes.subarray(start, end)), this.checkCongestion);
    this.checkCongestion();
  }

  flush(): void {}

  async close(): Promise<void> {
    const { socket } = this;
    this.closed = true;
    clearTimeout(this.retry);
    if (this.state === LinkState.Down || socket === undefined) return socket?.terminate();
    const impatience = setTimeout(() => socket.terminate(), 1000);
    socket.close(1001, 'the gateway is shutting down');
    await once(socket, 'close');
    clearTimeout(impatience);
  }

  private connect(): void {
    const socket = new WebSocket(this.url, { ...this.options, perMessageDeflate: false, handshakeTimeout: 5000 });
    const heartbeat = new Heartbeat();
    const reader = new EventReader(this.host);
    const timers: NodeJS.Timeout[] = [];
    let problem = 'the connection was closed';
    let received = 0;
    let acknowledged = 0;
    const drop = (why: string): void => {
      problem = why;
      socket.terminate();
    };
    const acknowledge = (): void => {
      if (received === acknowledged) return;
      const frame = encode('InstructionFrame', { acknowledgedSequence: (acknowledged = received) });
      this.host.whenJournalled(() => socket.send(frame, this.checkCongestion));
    };
    this.socket = socket;
    socket.on('error', (error) => (problem = error.message));
    socket.on('upgrade', ({ headers }) => {
      if (!this.host.admits(SIMULATED_HEADER in headers)) socket.terminate();
    });
    socket.on('pong', () => {
      heartbeat.heard();
      reader.isCatchingUp = false;
    });
    socket.on('open', () => {
      timers.push(setInterval(() => (heartbeat.isDead() ? drop('no heartbeat') : socket.ping()), HEARTBEAT_MS));
      timers.push(setInterval(acknowledge, ACKNOWLEDGE_MS));
      // The events that the venue has kept come before its answer to this.
      socket.ping();
      this.connectedAtMs = performance.now();
      this.host.log.info('venue connected');
      this.become(LinkState.Up);
    });
    socket.on('message', (data: Buffer) => {
      if (socket.readyState === WebSocket.CLOSING && !this.closed) return;
      heartbeat.heard();
      let frame: VenueFrame;
      try {
        frame = decode('VenueFrame', data);
      } catch (error) {
        return drop(`a frame could not be parsed: ${messageOf(error)}`);
      }
      for (const message of frame.events) this.host.receive(reader.read(message));
      received = frame.events.at(-1)?.sequence ?? received;
    });
    socket.on('close', () => {
      timers.forEach(clearInterval);
      this.reconnect(problem);
    });
  }

  private reconnect(problem: string): void {
    const wasUp = this.state !== LinkState.Down;
    this.become(LinkState.Down);
    if (this.closed) return;
    if (wasUp && performance.now() - this.connectedAtMs >= LASTING_MS) this.backoff.reset();
    if (wasUp || this.backoff.isFresh) this.host.log.warn({ problem }, 'venue unavailable; retrying');
    this.retry = setTimeout(() => this.connect(), this.backoff.nextMs());
  }

  private readonly checkCongestion = (): void => {
    if (this.state === LinkState.Down || this.socket === undefined) return;
    this.become(this.socket.bufferedAmount > CONGESTED_BYTES ? LinkState.Congested : LinkState.Up);
  };

  private become(state: LinkState): void {
    if (state !== this.state) this.host.linkChanged((this.state = state));
  }
}

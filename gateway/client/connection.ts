import type { WebSocket } from 'ws';
import { CloseCode } from '../wire/codes.js';
import { messageOf } from '../platform/input-error.js';
import { TickgateError } from './error.js';
import { loadWebSocket } from './plain-ws.js';
import type { ConnectOptions } from './types.js';

/** The gateway pings every 2 s. Silence is counted in checks, so a program that stalls does not blame the gateway. */
const CHECK_INTERVAL_MS = 1000;
const MAX_SILENT_CHECKS = 5;
const NORMAL_CLOSURE = 1000;

/** Any other close is an accident, which a new connection mends. */
const FINAL_CLOSES = new Map<number, [TickgateError['code'], string]>([
  [CloseCode.Superseded, ['SUPERSEDED', 'another connection of this login took over']],
  [CloseCode.LoginRemoved, ['UNAUTHORIZED', 'the login was removed']],
  [CloseCode.CannotResume, ['CANNOT_RESUME', 'the gateway cannot resume from that sequence']],
  [CloseCode.TextFrame, ['PROTOCOL', 'the gateway refused a frame']],
  [CloseCode.Unparsable, ['PROTOCOL', 'the gateway could not parse a frame']],
  [CloseCode.TooLarge, ['PROTOCOL', 'a frame was too large']],
]);

interface Wire<Item> {
  /** That the token must have. */
  role: string;
  decode(frame: Uint8Array): Item[];
  onOpen?(): void;
}

/** One WebSocket, from the upgrade to its end. It delivers reports, and last of all the error that says why it ended. */
export class Connection<Item> {
  private readonly socket: WebSocket;
  private silentChecks = 0;
  private failure?: TickgateError;

  constructor(
    private readonly url: URL,
    { token, ca }: ConnectOptions,
    private readonly wire: Wire<Item>,
    deliver: (items: (Item | TickgateError)[]) => void,
  ) {
    const Socket = loadWebSocket();
    this.socket = new Socket(url, { headers: { Authorization: `Bearer ${token}` }, perMessageDeflate: false, ca });
    const watchdog = setInterval(() => this.checkSilence(), CHECK_INTERVAL_MS);
    this.socket.on('open', () => wire.onOpen?.());
    this.socket.on('ping', () => (this.silentChecks = 0));
    this.socket.on('message', (frame: Buffer) => deliver(this.read(frame)));
    this.socket.on('unexpected-response', (_request, { statusCode }) => this.fail(this.refusal(statusCode)));
    this.socket.on('error', (error: NodeJS.ErrnoException) => this.fail(this.unreachable(error.message || error.code)));
    this.socket.on('close', (code, reason) => {
      clearInterval(watchdog);
      deliver([this.failure ?? this.closure(code, reason.toString())]);
    });
  }

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  send(frame: Uint8Array): void {
    this.socket.send(frame);
  }

  /** If the gateway does not answer the close, the watchdog ends the wait. */
  close(): void {
    this.socket.close(NORMAL_CLOSURE);
  }

  fail(error: TickgateError): void {
    this.failure ??= error;
    this.socket.terminate();
  }

  private read(frame: Buffer): Item[] {
    this.silentChecks = 0;
    try {
      return this.failure ? [] : this.wire.decode(frame);
    } catch (error) {
      this.fail(
        new TickgateError('PROTOCOL', `${this.url.host} sent a frame that cannot be read: ${messageOf(error)}`),
      );
      return [];
    }
  }

  private checkSilence(): void {
    if (++this.silentChecks >= MAX_SILENT_CHECKS) this.fail(this.unreachable('it has gone silent'));
  }

  private refusal(status = 0): TickgateError {
    const { host } = this.url;
    if (status === 401 || status === 403) {
      return new TickgateError(
        'UNAUTHORIZED',
        `the gateway at ${host} does not accept the token as a ${this.wire.role}'s`,
      );
    }
    if (status === 429) return new TickgateError('REFUSED', `the gateway at ${host} has seen too many failed logins`);
    if (status >= 500) return new TickgateError('REFUSED', `${host} takes no connection just now (HTTP ${status})`);
    return new TickgateError('PROTOCOL', `${host} answered HTTP ${status}: is it the gateway's order port?`);
  }

  private closure(code: number, reason: string): TickgateError {
    const final = FINAL_CLOSES.get(code);
    if (final) return new TickgateError(final[0], reason ? `${final[1]} (${reason})` : final[1]);
    return this.unreachable(reason || 'the connection was lost');
  }

  private unreachable(why: string | undefined): TickgateError {
    return new TickgateError('UNREACHABLE', `cannot reach the gateway at ${this.url.host}: ${why}`);
  }
}

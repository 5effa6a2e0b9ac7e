import type { Socket } from 'node:net';
import { LinkState } from '../../engine/instruction.js';
import { Outbox } from './outbox.js';
import { Parser } from './parser.js';
import { Phase, Session, type SessionParts } from './session.js';
import type { MessageWriter } from './writer.js';

const TICK_MS = 100;
const LOGON_TIMEOUT_MS = 10_000;
const LOGOUT_TIMEOUT_MS = 2000;
/** How long cancels wait for the broker to resend what was missed. */
const RECOVERY_MS = 3000;

export interface ConnectionParts extends SessionParts {
  readonly writer: MessageWriter;
  readonly fsync: boolean;
  isResetDue(): boolean;
  /** The session has read or done something, so its state may be new and it may have something to send. */
  advanced(): void;
  closed(reason: string): void;
}

/** Drives a session from a socket and a timer, from the attempt to connect until the socket closes. */
export class Connection {
  readonly session: Session;
  readonly outbox: Outbox;
  private readonly parser = new Parser(() => this.noteGarbled());
  private garbled = 0;
  private readonly logonDeadlineMs = performance.now() + LOGON_TIMEOUT_MS;
  private logoutDeadlineMs: number | undefined;

  constructor(
    private readonly socket: Socket,
    connectEvent: 'connect' | 'secureConnect',
    private readonly parts: ConnectionParts,
  ) {
    this.outbox = new Outbox(parts.writer, parts.numbers, socket, parts.fsync);
    this.session = new Session(parts, this.outbox);
    const timer = setInterval(() => this.tick(), TICK_MS);
    let failure = 'The broker closed the connection';
    socket.setNoDelay(true);
    socket.once(connectEvent, () => this.logOn());
    socket.on('data', (chunk: Buffer) => this.read(chunk));
    socket.on('drain', () => parts.advanced());
    socket.on('error', (error) => (failure = error.message));
    socket.on('close', () => {
      clearInterval(timer);
      parts.closed(this.session.reason ?? failure);
    });
  }

  get state(): LinkState {
    const { session } = this;
    const isSlowToRecover = session.phase === Phase.Recovering && session.ageMs >= RECOVERY_MS;
    if ((session.phase !== Phase.Active && !isSlowToRecover) || !this.socket.writable) return LinkState.Down;
    return this.outbox.isCongested || session.hasGap ? LinkState.Congested : LinkState.Up;
  }

  close(reason: string): void {
    if (this.session.phase === Phase.LoggingOn) this.socket.destroy(new Error(reason));
    else this.session.logOut(reason);
    this.parts.advanced();
  }

  private logOn(): void {
    const { settings, numbers } = this.parts;
    this.session.logOn(settings.resetOnLogon || numbers.isResetPending || this.parts.isResetDue());
    this.outbox.flush();
  }

  private read(chunk: Buffer): void {
    this.parser.append(chunk);
    for (let message; (message = this.parser.next());) this.session.receive(message);
    this.parts.advanced();
  }

  private tick(): void {
    const { phase } = this.session;
    if (phase === Phase.Recovering || phase === Phase.Active) {
      if (this.parts.isResetDue()) this.session.logOut('Scheduled reset of sequence numbers');
      this.session.tick();
    } else if (performance.now() >= this.deadlineMs()) {
      this.socket.destroy(new Error('The broker did not answer in time'));
    }
    this.parts.advanced();
  }

  private deadlineMs(): number {
    if (this.session.phase === Phase.LoggingOn) return this.logonDeadlineMs;
    return (this.logoutDeadlineMs ??= performance.now() + LOGOUT_TIMEOUT_MS);
  }

  /** Logged at the first, tenth, hundredth and so on. */
  private noteGarbled(): void {
    const count = ++this.garbled;
    if (Number.isInteger(Math.log10(count)))
      this.parts.log.warn({ count }, 'Dropped a garbled message from the broker');
  }
}

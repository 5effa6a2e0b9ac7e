import { connect, type Socket } from 'node:net';
import { Backoff, LASTING_MS } from '../../platform/backoff.js';
import { InputError } from '../../platform/input-error.js';
import { Backlog } from './backlog.js';
import { type Delivery, type LiveSettings, type LiveStatus, VENDOR_HEARTBEAT_MS } from './messages.js';
import { KeyRefused, LiveSession } from './session.js';

/** The vendor's own rule for a connection that has hung. */
const HUNG_MS = VENDOR_HEARTBEAT_MS + 10_000;
const LONGEST_CATCH_UP_MS = 5 * 60_000;
/** Orders wait while a delivery is applied, so each is small. A pause after one lets quotes conflate. */
const MOST_EVENTS = 48;
const PAUSE_MS = 1;
const MOST_BACKLOG = 1_000_000;

/** Keeps a connection to Databento, and delivers what it brings at the pace at which the gateway takes it. */
export class LiveLink {
  private readonly status: LiveStatus = { state: 'connecting', records: 0, reconnects: 0 };
  private readonly backlog = new Backlog();
  private readonly backoff = new Backoff(250, 30_000);
  private readonly warnings = new Set<string>();
  /** How far the market will have been brought, once so many events in all have been delivered. */
  private readonly marks: { events: number; upToMs: number }[] = [];
  private delivered = 0;
  private hasNews = false;
  private isBusy = false;

  constructor(
    private readonly settings: LiveSettings,
    private readonly deliver: (delivery: Delivery) => void,
  ) {
    this.connect();
  }

  /** The gateway has applied the last delivery. */
  answered(): void {
    const resume = (): void => {
      this.isBusy = false;
      this.flush();
    };
    if (this.backlog.size >= MOST_EVENTS) resume();
    else setTimeout(resume, PAUSE_MS);
  }

  private connect(): void {
    const { host, port } = this.settings;
    const socket = connect({ host, port, noDelay: true, timeout: HUNG_MS });
    const session = new LiveSession(this.settings, {
      write: (text) => socket.write(text),
      emit: (event) => this.backlog.add(event),
      warn: (text) => this.warnings.add(this.withoutKey(text)),
    });
    const startedMs = performance.now();
    let failure = new Error('the connection was closed');
    socket.on('timeout', () => socket.destroy(new Error(`nothing was heard for ${HUNG_MS / 1000} s`)));
    socket.on('error', (error) => (failure = error));
    socket.on('data', (chunk) => this.receive(socket, session, chunk, performance.now() - startedMs));
    socket.on('close', () => {
      if (session.isLive && performance.now() - startedMs >= LASTING_MS) this.backoff.reset();
      this.end(failure);
    });
  }

  private receive(socket: Socket, session: LiveSession, chunk: Buffer, ageMs: number): void {
    const { status, backlog, marks } = this;
    const before = session.records;
    try {
      session.receive(chunk);
      if (backlog.size > MOST_BACKLOG) throw new InputError('the gateway could not keep up');
      if (!session.isLive && ageMs > LONGEST_CATCH_UP_MS) throw new InputError("the day's replay did not end");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void socket.destroy(error);
    } finally {
      status.records += session.records - before;
    }
    status.state = session.isLive ? 'live' : session.isLoggedIn ? 'catchingUp' : 'connecting';
    if (session.isLive) status.problem = undefined;
    if (session.isLive && session.records > before)
      marks.push({ events: this.delivered + backlog.size, upToMs: session.upToMs });
    this.hasNews = true;
    this.flush();
  }

  private end(failure: Error): void {
    const { status } = this;
    status.state = failure instanceof KeyRefused ? 'stopped' : 'connecting';
    status.problem = this.withoutKey(failure.message || ((failure as NodeJS.ErrnoException).code ?? ''));
    this.marks.length = 0;
    this.hasNews = true;
    this.flush();
    if (status.state === 'stopped') return;
    setTimeout(() => {
      status.reconnects++;
      this.connect();
    }, this.backoff.nextMs());
  }

  private flush(): void {
    const { backlog, marks, warnings } = this;
    if (this.isBusy || !(this.hasNews || backlog.size > 0)) return;
    const events = backlog.take(MOST_EVENTS);
    this.delivered += events.length;
    const upToMs = marks.splice(0, marks.findLastIndex((mark) => mark.events <= this.delivered) + 1).at(-1)?.upToMs;
    this.isBusy = true;
    this.hasNews = false;
    this.deliver({ ...this.status, events, upToMs, warnings: [...warnings] });
    warnings.clear();
  }

  /** The vendor's text goes into logs and pages, and might quote what it was sent. */
  private withoutKey(text: string): string {
    const { key } = this.settings;
    return text
      .replaceAll(key, '[key]')
      .replaceAll(key.slice(-5), '[key]')
      .replace(/\p{Cc}/gu, ' ');
  }
}

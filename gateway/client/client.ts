import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Backoff } from '../platform/backoff.js';
import { Connection } from './connection.js';
import { Directory } from './directory.js';
import { TickgateError } from './error.js';
import { Inbox } from './inbox.js';
import { type Settings, settingsOf } from './options.js';
import { Outbox } from './outbox.js';
import { decodeReports, type Report, toExecution, toInstrument, toVerdict, type Welcome } from './reports.js';
import { cancelRequest, massCancelRequest, orderRequest, replaceRequest, type Request } from './requests.js';
import type * as Api from './types.js';

interface Events {
  /** Every verdict, including those for the requests of an earlier run when resuming with `after`. */
  verdict: [Api.Verdict];
  execution: [Api.Execution];
  /** An instrument was listed, or its band or status changed. */
  instrument: [Api.Instrument];
  health: [Api.Health];
  connection: [Api.ConnectionChange];
}

const FIRST_RETRY_MS = 50;
const LONGEST_RETRY_MS = 1000;
const CLOSE_GRACE_MS = 2000;
const HEALTHY: Api.Health = { feedStale: false, venueUnavailable: false, journalUnavailable: false };

/** Resolves once the gateway has welcomed the login. The first attempt is the only one, so a mistake shows at once. */
export async function connect(options: Api.ConnectOptions): Promise<Client> {
  const client = new Client(settingsOf(options));
  const [change] = (await once(client, 'connection')) as [Api.ConnectionChange];
  if (change.state !== 'connected' && change.error) throw change.error;
  return client;
}

/** One login's session with the gateway, which outlives any one connection. */
export class Client extends EventEmitter<Events> {
  readonly #settings: Settings;
  readonly #directory = new Directory();
  readonly #outbox: Outbox;
  readonly #inbox = new Inbox<Report | TickgateError>((item) => this.#receive(item), pausesBetween);
  /** Kept to explain the rejection of a replace, which names only the order. */
  readonly #working = new Map<number, Request>();
  #state: Api.ConnectionChange['state'] = 'reconnecting';
  #connection?: Connection<Report>;
  #welcome?: Welcome;
  #health = HEALTHY;
  #sequence?: number;
  readonly #backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
  #retryTimer?: NodeJS.Timeout;
  #staleTimer?: NodeJS.Timeout;
  #flushQueued = false;
  #closing?: Promise<void>;
  #closedBecause = 'the client was closed';

  constructor(settings: Settings) {
    super();
    this.#settings = settings;
    this.#sequence = settings.after;
    this.#outbox = new Outbox(settings.maxDelayMs);
    this.#open();
  }

  get state(): Api.ConnectionChange['state'] {
    return this.#state;
  }

  /** The last report delivered. Store it, and give it to a later `connect` as `after`. */
  get sequence(): number {
    return this.#sequence ?? 0;
  }

  get health(): Api.Health {
    return { ...this.#health };
  }

  /** The gateway runs on a simulated clock or trades with its built-in simulator. */
  get simulated(): boolean {
    return this.#welcome?.simulated ?? false;
  }

  accounts(): string[] {
    return [...this.#directory.accountIds.keys()];
  }

  instruments(): Api.Instrument[] {
    return [...this.#directory.listings.values()].map(toInstrument);
  }

  instrument(symbol: string): Api.Instrument | undefined {
    const listing = this.#directory.listings.get(symbol);
    return listing && toInstrument(listing);
  }

  async order(order: Api.Order): Promise<Api.Verdict> {
    return this.#submit(orderRequest(order));
  }

  async cancel(orderId: number): Promise<Api.Verdict> {
    return this.#submit(cancelRequest(orderId));
  }

  async replace(orderId: number, replacement: Api.Replacement): Promise<Api.Verdict> {
    return this.#submit(replaceRequest(orderId, replacement));
  }

  /** Cancels this login's working orders. */
  async massCancel(filter: Api.MassCancelFilter = {}): Promise<Api.Verdict> {
    return this.#submit(massCancelRequest(filter));
  }

  /** Takes no more requests, waits up to 2 s for the verdicts still due, and disconnects. */
  close(): Promise<void> {
    return (this.#closing ??= this.#finish());
  }

  async #finish(): Promise<void> {
    const deadlineMs = performance.now() + CLOSE_GRACE_MS;
    while (this.#outbox.size > 0 && performance.now() < deadlineMs) await sleep(5);
    this.#settings.reconnect = false;
    if (!this.#connection) this.#end();
    this.#connection?.close();
    while (this.#state !== 'closed') await new Promise((resolve) => this.once('connection', resolve));
  }

  #submit(request: Request): Promise<Api.Verdict> {
    if (this.#closing || this.#state === 'closed')
      throw new TickgateError('NOT_SENT', `not sent: ${this.#closedBecause}`);
    this.#queueFlush();
    return this.#outbox.add(request, performance.now());
  }

  /** The requests made in one turn of the event loop share a frame. */
  #queueFlush(): void {
    if (!this.#flushQueued) process.nextTick(() => this.#flush());
    this.#flushQueued = true;
  }

  #flush(): void {
    this.#flushQueued = false;
    this.#outbox.dropStale(performance.now());
    while (this.#state === 'connected' && this.#connection?.isOpen) {
      const batch = this.#outbox.takeBatch();
      if (batch.length === 0) break;
      this.#connection.send(this.#directory.encode(batch));
    }
    clearTimeout(this.#staleTimer);
    const deadlineMs = this.#outbox.nextDeadlineMs;
    if (deadlineMs === undefined) return;
    this.#staleTimer = setTimeout(() => this.#flush(), Math.max(1, deadlineMs - performance.now()));
  }

  #open(): void {
    const url = new URL(this.#settings.endpoint);
    if (this.#sequence !== undefined) url.searchParams.set('after', String(this.#sequence));
    this.#connection = new Connection(url, this.#settings, { role: 'router', decode: decodeReports }, (items) =>
      this.#inbox.add(items),
    );
  }

  #receive(item: Report | TickgateError): void {
    if (item instanceof TickgateError) this.#disconnected(item);
    else if (item.welcome) this.#welcomed(item.welcome);
    else if (item.sequence > 0) this.#sequenced(item);
    else if (item.health) this.#setHealth(item.health);
    else if (item.accounts) this.#directory.setAccounts(item.accounts.accounts);
    else if (item.instrument) {
      this.#directory.listings.set(item.instrument.symbol, item.instrument);
      this.emit('instrument', toInstrument(item.instrument));
    }
  }

  #welcomed(welcome: Welcome): void {
    const changed = this.#directory.load(welcome);
    const resumed = this.#welcome !== undefined;
    this.#welcome = welcome;
    this.#sequence ??= welcome.lastSequence;
    this.#backoff.reset();
    this.#state = 'connected';
    this.#outbox.resumeFrom(welcome.lastRequestId);
    this.#checkCaughtUp();
    this.#queueFlush();
    this.#setHealth(welcome.health ?? HEALTHY);
    if (resumed) for (const listing of changed) this.emit('instrument', toInstrument(listing));
    this.emit('connection', { state: 'connected' });
  }

  #sequenced(report: Report): void {
    if (report.sequence <= this.sequence) return;
    if (report.sequence > this.sequence + 1) {
      const gap = `the gateway skipped from report ${this.sequence} to ${report.sequence}`;
      return this.#connection?.fail(new TickgateError('PROTOCOL', gap));
    }
    this.#sequence = report.sequence;
    const verdict = isVerdict(report) ? this.#answer(report) : undefined;
    this.#checkCaughtUp();
    if (verdict) this.emit('verdict', verdict);
    if (!report.execution) return;
    if (report.execution.leavesQuantity === 0) this.#working.delete(report.execution.orderId);
    this.emit('execution', toExecution(report, report.execution));
  }

  #answer(report: Report): Api.Verdict {
    const pending = this.#outbox.takeAnswered(report.requestId);
    const request = pending?.request;
    if (report.forwarded && request?.action === 'newOrder') this.#working.set(report.requestId, request);
    const { symbol, side } = this.#working.get(request?.orderId ?? 0) ?? request ?? {};
    const verdict = toVerdict(report, { ...request, symbol, side }, this.#directory.listings.get(symbol ?? ''));
    pending?.resolve(verdict);
    if (this.#outbox.size > 0) this.#queueFlush();
    return verdict;
  }

  /** Once the missed reports are in, a request that the gateway counts as seen must have had its verdict. */
  #checkCaughtUp(): void {
    if (!this.#welcome || this.#sequence !== this.#welcome.lastSequence) return;
    this.#outbox.abandonSent(this.#welcome.lastRequestId, 'another program has used this login since');
  }

  #setHealth(health: Api.Health): void {
    if (JSON.stringify(health) === JSON.stringify(this.#health)) return;
    this.#health = health;
    this.emit('health', this.health);
  }

  #disconnected(error: TickgateError): void {
    this.#connection = undefined;
    const passing = error.code === 'UNREACHABLE' || error.code === 'REFUSED';
    if (!passing || !this.#welcome || !this.#settings.reconnect)
      return this.#end(passing && this.#closing ? undefined : error);
    // The jitter keeps a firm's routers from all returning in the same instant.
    this.#retryTimer = setTimeout(() => this.#open(), this.#backoff.nextMs() * (0.5 + Math.random() / 2));
    if (this.#state === 'reconnecting') return;
    this.#state = 'reconnecting';
    this.emit('connection', { state: 'reconnecting', error });
  }

  #end(error?: TickgateError): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    this.#closedBecause = error?.message ?? this.#closedBecause;
    clearTimeout(this.#retryTimer);
    clearTimeout(this.#staleTimer);
    this.#outbox.abandonAll(this.#closedBecause);
    this.emit('connection', { state: 'closed', ...(error && { error }) });
  }
}

/** A Welcome and a verdict each settle a promise. A run of verdicts needs no pause within it. */
function pausesBetween(previous: Report | TickgateError, next: Report | TickgateError): boolean {
  return 'welcome' in previous || (isVerdict(previous) && !isVerdict(next));
}

function isVerdict(item: Report | TickgateError): boolean {
  return 'forwarded' in item || 'rejected' in item;
}

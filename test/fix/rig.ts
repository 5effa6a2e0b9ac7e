import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { onTestFinished, vi } from 'vitest';
import { type FakeSocket, fakeSockets } from './fake-network.js';
import { fixVenueSchema } from '../../gateway/config/fix.js';
import { type Instruction, LinkState, VenueEvent } from '../../gateway/engine/instruction.js';
import { productsSchema } from '../../gateway/config/products.js';
import { Facts } from '../../gateway/facts/facts.js';
import { parseSymbol } from '../../gateway/rulebook/symbols.js';
import { FixLink } from '../../gateway/venue/fix/link.js';
import type { VenueHost } from '../../gateway/venue/link.js';
import { Action, Side, TimeInForce } from '../../gateway/wire/codes.js';
import { fromBroker, StrictReader } from './tag-value.js';

export const KEYS = { kind: 'fix', host: '127.0.0.1', port: 1, senderCompId: 'FIRM', targetCompId: 'BROKER' };
const STATES = { [LinkState.Down]: 'down', [LinkState.Congested]: 'congested', [LinkState.Up]: 'up' };
const KINDS = `- Accepted Filled Canceled Replaced Rejected CancelRejected ReplaceRejected Expired Busted Corrected
  StatusWorking StatusGone`.split(/\s+/);

const PRODUCTS = productsSchema.parse({});
/** An outright and a spread, whose ids are also their kinds. */
const SYMBOLS = ['', 'EMDZ6', 'EMDZ6-EMDH7'];
const BLANK = new VenueEvent();

export const ORDER: Instruction = {
  ...{ action: Action.New, loginId: 1, orderId: 7, revision: 0, priorRevision: 0, confirmedRevision: 0 },
  ...{ accountId: 1, instrumentId: 1, side: Side.Buy, timeInForce: TimeInForce.Day },
  ...{ quantity: 5, priceNanos: 3300_100_000_000, stopPriceNanos: NaN },
};

/** The real link between a fake host and a fake socket, under a fake clock. The broker's bytes come one at a time. */
export class Rig {
  readonly dataDir = mkdtempSync(join(tmpdir(), 'tickgate-fix-'));
  readonly states: string[] = [];
  readonly logs: string[] = [];
  readonly sockets = fakeSockets();
  readonly accountNames = ['', 'ACME'];
  readonly disputes: string[] = [];
  private readonly facts = new Facts();
  /** Each as it was last sent. */
  private readonly orders = new Map<number, Instruction>();
  link!: FixLink;
  brokerSequence = 1;
  private readonly events: object[] = [];
  private readonly unjournalled: (() => void)[] = [];
  private readonly settings;

  constructor(
    keys: object = {},
    private readonly fsync = false,
  ) {
    vi.useFakeTimers({ now: new Date('2026-10-14T15:00:00.045Z') });
    onTestFinished(() => {
      vi.useRealTimers();
      rmSync(this.dataDir, { recursive: true });
    });
    this.settings = fixVenueSchema.parse({ ...KEYS, ...keys });
    this.restart();
  }

  get socket(): FakeSocket {
    return this.sockets[this.sockets.length - 1];
  }

  /** As after `kill -9`: the old link gets no chance to tidy up. */
  restart(): void {
    const nowMs = Date.now();
    vi.clearAllTimers().setSystemTime(nowMs);
    this.unjournalled.length = 0;
    this.link = new FixLink(this.settings, { dataDir: this.dataDir, configDir: this.dataDir, fsync: this.fsync });
    this.link.start(this.host());
    this.socket.emit('connect');
  }

  /** Returns how long the link waited. */
  reconnect(): number {
    const [count, startMs] = [this.sockets.length, Date.now()];
    this.socket.destroy();
    while (this.sockets.length === count) vi.advanceTimersToNextTimer();
    this.socket.emit('connect');
    return Date.now() - startMs;
  }

  logOn(): this {
    this.receive('35=A|98=0|108=5');
    this.sent();
    return this;
  }

  wait(ms: number): void {
    vi.advanceTimersByTime(ms);
  }

  journal(): void {
    for (const callback of this.unjournalled.splice(0)) callback();
  }

  send(changes: Partial<Instruction> = {}): void {
    const instruction = { ...ORDER, ...changes };
    this.orders.set(instruction.orderId, { ...instruction, action: Action.Inquiry });
    this.link.send(instruction);
    this.link.flush();
  }

  receive(fields: string, sequence = this.brokerSequence++): void {
    this.receiveBytes(fromBroker(sequence, fields, `FIX.${this.settings.version}`));
  }

  receiveBytes(bytes: Buffer): void {
    for (const byte of bytes) this.socket.emit('data', Buffer.of(byte));
  }

  /** The whole of each message sent since the last call. */
  sentInFull(): string[] {
    return new StrictReader().read(Buffer.concat(this.socket.written.splice(0)));
  }

  /** The same without the framing, the CompIDs and the times. */
  sent(): string[] {
    return this.sentInFull().map((text) => text.replace(/(?<=^|\|)(8|9|10|49|52|56|60|122)=[^|]*\|/g, '').slice(0, -1));
  }

  /** The events since the last call, without their empty fields. */
  told(): object[] {
    return this.events.splice(0);
  }

  private host(): VenueHost {
    return {
      log: pino({}, { write: (line) => this.logs.push(line) }),
      linkChanged: (state) => this.states.push(STATES[state]),
      receive: (event) => this.events.push(describeEvent(event)),
      whenJournalled: (callback) => this.unjournalled.push(callback),
      dispute: (problem) => this.disputes.push(problem),
      remember: (key, value) => this.facts.set(key, value),
      recall: (prefix) => this.facts.under(prefix),
      inquiryAbout: ({ orderId }) => this.orders.get(orderId),
      instrumentOfOrder: ({ orderId }) => this.orders.get(orderId)?.instrumentId ?? 0,
      tradeDayAt: () => 0,
      products: PRODUCTS,
      instrumentOf: (id) => ({
        symbol: SYMBOLS[id],
        kind: id,
        product: PRODUCTS[0],
        parts: parseSymbol(SYMBOLS[id], 2026),
      }),
      instrumentIdOf: (symbol) => Math.max(0, SYMBOLS.indexOf(symbol)),
      accountNameOf: (id) => this.accountNames[id],
      accountIdOf: (name) => Math.max(0, this.accountNames.indexOf(name)),
      loginNameOf: (id) => `router${id}`,
    };
  }
}

function describeEvent({ kind, loginId, orderId, execId, refExecId, text, ...numbers }: VenueEvent): object {
  const texts = { execId: `${execId}`, refExecId: `${refExecId}`, text: `${text}` };
  const given = Object.entries({ ...numbers, ...texts, traits: 0, details: undefined }).filter(
    ([key, value]) => value && value !== BLANK[key],
  );
  return { kind: KINDS[kind], order: `${loginId}-${orderId}`, ...Object.fromEntries(given) };
}

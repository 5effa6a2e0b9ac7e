import { Worker } from 'node:worker_threads';
import type { Config } from '../../config/load.js';
import {
  type Delivery,
  type LiveSettings,
  type LiveStatus,
  VENDOR_HEARTBEAT_MS,
} from '../../market-data/live/messages.js';
import { InputError } from '../../platform/input-error.js';
import { packageUrl } from '../../platform/package-files.js';
import type { Feed } from './feed.js';
import type { SessionHost } from './host.js';

const RESPAWN_MS = 1000;
const MOST_WARNINGS = 100;

/** Nothing, unless the config has such a feed. */
export function liveSettingsOf({ feed: { databento }, products, calendar }: Config): LiveSettings | undefined {
  if (databento === undefined) return undefined;
  const { keyEnv, host, port } = databento;
  const key = process.env[keyEnv]?.trim() ?? '';
  if (key === '') throw new InputError('feed.databento.keyEnv: the environment variable that it names is not set');
  if (!/^[\w-]{8,}$/.test(key)) throw new InputError(`feed.databento.keyEnv: ${keyEnv} does not hold a Databento key`);
  return { host, port, key, products, calendar };
}

/** The gateway's side of the Databento feed, whose socket and decoding have a thread of their own. */
export class VendorFeed {
  status: LiveStatus = { state: 'connecting', records: 0, reconnects: 0 };
  /** How far the market was behind the vendor's clock when it was last brought up to date. */
  lagMs: number | undefined;

  private worker: Worker | undefined;
  private respawn: NodeJS.Timeout | undefined;
  private readonly warned = new Set<string>();

  constructor(
    private readonly settings: LiveSettings,
    private readonly gateway: SessionHost,
    private readonly feed: Feed,
  ) {}

  /** Also starts one again that has stopped. */
  start(): void {
    if (this.worker && this.status.state !== 'stopped') return;
    void this.close();
    const before = (this.status = { ...this.status, state: 'connecting', problem: undefined });
    const worker = new Worker(packageUrl('dist/gateway/market-data/live/worker.js'), { workerData: this.settings });
    this.worker = worker;
    worker.on('message', (delivery: Delivery) => {
      if (worker !== this.worker) return;
      const { state, problem, records, reconnects } = delivery;
      this.follow({ state, problem, records: before.records + records, reconnects: before.reconnects + reconnects });
      this.take(delivery);
      worker.postMessage(undefined);
    });
    worker.on('error', ({ message }) => {
      this.follow({ ...this.status, state: 'connecting', problem: `its thread failed: ${message}` });
      this.worker = undefined;
      this.respawn = setTimeout(() => this.start(), RESPAWN_MS);
    });
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    clearTimeout(this.respawn);
    await worker?.terminate();
  }

  private take({ events, upToMs, warnings }: Delivery): void {
    const { gateway, feed, warned } = this;
    const { market, conditions } = gateway.engine;
    gateway.advance();
    for (const event of events) if (market.takes(event)) feed.feedEvent(event, 'databento');
    for (const text of warnings) {
      if (warned.size < MOST_WARNINGS && !warned.has(text)) gateway.log.warn({ text }, 'Databento warns');
      if (warned.size < MOST_WARNINGS) warned.add(text);
    }
    gateway.pipeline.schedule();
    if (upToMs === undefined) return;
    const wasBehind = this.isBehind;
    this.lagMs = Math.max(0, conditions.nowMs - upToMs);
    if (this.isBehind && !wasBehind) gateway.log.warn({ lagMs: Math.round(this.lagMs) }, 'the feed has fallen behind');
    // The vendor owes no word until its next heartbeat, so silence counts from then.
    feed.liveFor(this.isBehind ? -Infinity : VENDOR_HEARTBEAT_MS);
  }

  private get isBehind(): boolean {
    return (this.lagMs ?? 0) > this.gateway.config.feed.staleAfterMs;
  }

  private follow(status: LiveStatus): void {
    const { log } = this.gateway;
    const [before, { state, problem }] = [this.status, status];
    this.status = status;
    if (state !== 'live') this.feed.liveFor(-Infinity);
    if (state !== 'live') this.lagMs = undefined;
    if (state === 'live' && before.state !== 'live') log.info('Databento feed has caught up');
    if (state === 'connecting' && problem !== before.problem) log.warn({ problem }, 'Databento feed lost; retrying');
    if (state === 'stopped' && before.state !== 'stopped') {
      const variable = this.gateway.config.feed.databento?.keyEnv;
      const remedy = `Put a valid key in ${variable} and restart, or have this one enabled and reload`;
      log.error({ problem }, `Databento refused the key, so the feed has stopped. ${remedy}`);
    }
  }
}

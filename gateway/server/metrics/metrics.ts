import { setImmediate as nextTurn } from 'node:timers/promises';
import { Histogram, Registry } from 'prom-client';
import { CloseCode, ExecutionKind, Reason } from '../../wire/codes.js';
import { enumNames } from '../../wire/schema.js';
import { VERSION } from '../../platform/version.js';
import { FINDINGS } from '../findings.js';
import type { Running } from '../running.js';
import { type Declare, declarer } from './collected.js';
import { declareFeedMetrics } from './feed-metrics.js';
import { declareMarketMetrics } from './market-metrics.js';
import { declareRiskMetrics } from './risk-metrics.js';

const REASONS = enumNames('RejectReason');
const EXECUTION_KINDS = enumNames('ExecutionKind');

const DISCONNECT_CAUSES: Record<CloseCode | 0, string> = {
  0: 'peer',
  [CloseCode.ShuttingDown]: 'shutting_down',
  [CloseCode.TextFrame]: 'text_frame',
  [CloseCode.Unparsable]: 'unparsable',
  [CloseCode.TooLarge]: 'too_large',
  [CloseCode.Superseded]: 'superseded',
  [CloseCode.LoginRemoved]: 'login_removed',
  [CloseCode.TooSlow]: 'too_slow',
  [CloseCode.NoHeartbeat]: 'no_heartbeat',
  [CloseCode.CannotResume]: 'cannot_resume',
};

const LATENCY_BUCKETS = [100, 150, 200, 250, 350, 500, 750, 1e3, 2e3, 5e3, 1e4, 2.5e4, 1e5, 1e6, 1e7].map(
  (ns) => ns / 1e9,
);

/** The order path never calls prom-client: it counts in typed arrays, which are read here at each scrape. */
export class Metrics {
  private readonly registry = new Registry();
  readonly contentType = this.registry.contentType;
  private readonly latency = new Histogram({
    name: 'tickgate_decision_duration_seconds',
    help: "Time from a frame's bytes to its verdicts' records, for each request, in a sample of frames.",
    buckets: LATENCY_BUCKETS,
    registers: [this.registry],
  });
  private absorbed = 0;

  constructor(private readonly server: Running) {
    const declare = declarer(this.registry);
    this.declareTraffic(declare);
    this.declareHealth(declare);
    declareFeedMetrics(declare, server);
    declareMarketMetrics(declare, server.gateway.engine);
    declareRiskMetrics(declare, server.gateway.engine);
  }

  /** Call often enough that the ring of samples does not wrap. */
  absorbLatency(): void {
    const { latencyMs, latencyCount } = this.server.gateway.statistics;
    this.absorbed = Math.max(this.absorbed, latencyCount - latencyMs.length);
    while (this.absorbed < latencyCount) this.latency.observe(latencyMs[this.absorbed++ % latencyMs.length] / 1000);
  }

  /** One metric a turn, so that orders get in between. */
  async scrape(): Promise<string> {
    this.absorbLatency();
    let text = '';
    for (const { name } of this.registry.getMetricsAsArray()) {
      text += `${await this.registry.getSingleMetricAsString(name)}\n`;
      await nextTurn();
    }
    return text;
  }

  private declareTraffic(declare: Declare): void {
    const { gateway, access } = this.server;
    const { statistics, sessions, config } = gateway;
    declare('verdicts_total', 'Requests decided.', ['product', 'verdict', 'reason'], (emit) => {
      [...config.products.map(({ code }) => code), 'none'].forEach((code, product) => {
        statistics.verdictsOf(product).forEach((count, reason) => {
          if (reason === Reason.None) emit(count, code, 'forwarded', 'NONE');
          else if (count > 0) emit(count, code, 'rejected', REASONS[reason]);
        });
      });
    });
    declare('executions_total', 'Executions reported to routers.', ['kind'], (emit) => {
      for (let kind = ExecutionKind.Accepted; kind < EXECUTION_KINDS.length; kind++) {
        emit(statistics.executions[kind], EXECUTION_KINDS[kind]);
      }
    });
    declare(
      'unmatched_trades_total',
      'Trades that could not be booked, and orders that the venue disputes.',
      [],
      (emit) => emit(statistics.unmatchedTrades),
    );
    declare(
      'venue_findings_total',
      "What the venue's reports have shown, beyond plain answers and fills.",
      ['finding'],
      (emit) => {
        FINDINGS.forEach(({ name }, index) => emit(statistics.findings[index], name));
      },
    );
    declare('feed_events_total', 'Feed events, heartbeats aside.', ['outcome'], (emit) => {
      for (const [outcome, count] of Object.entries(statistics.feedEvents)) emit(count, outcome);
    });
    declare('connections', 'Open WebSocket connections.', ['role'], (emit) => {
      emit(sessions.routers.size, 'router');
      emit(sessions.feeds.size, 'feed');
    });
    declare('disconnects_total', 'WebSocket connections that have ended.', ['cause'], (emit) => {
      for (const [code, cause] of Object.entries(DISCONNECT_CAUSES))
        emit(statistics.disconnects.get(Number(code)) ?? 0, cause);
    });
    declare('failed_logins_total', 'Requests with a missing or wrong token.', [], (emit) => emit(access.failedLogins));
  }

  private declareHealth(declare: Declare): void {
    const { server } = this;
    const { gateway, snapshots, build } = server;
    const { conditions } = gateway.engine;
    const single = (name: string, help: string, read: () => number | boolean): void =>
      declare(name, help, [], (emit) => emit(read()));
    declare(
      'build_info',
      'The release, and its WebSocket build: official, bundled or fallback.',
      ['version', 'websocket'],
      (emit) => emit(1, VERSION, build.name),
    );
    single('ready', '1 while /readyz answers 200.', () => server.notReady === undefined);
    single('simulated_clock', '1 on a simulated clock.', () => gateway.clock.simulated);
    single('clock_steps_total', "Times that the machine's clock has jumped.", () => server.clockSteps);
    single('venue_up', '1 while the venue link is connected.', () => conditions.venueConnected);
    single(
      'venue_congested',
      '1 while the venue is too far behind for new orders.',
      () => conditions.venueConnected && !conditions.venueReady,
    );
    declare('drop_copy_up', '1 while the drop copy session is up, if there is one.', [], (emit) => {
      if (gateway.link.isDropCopyUp !== undefined) emit(gateway.link.isDropCopyUp);
    });
    single('feed_stale', '1 while orders are rejected for want of a live feed.', () => conditions.feedStale);
    single('journal_error', '1 while the journal cannot be written.', () => !conditions.journalReady);
    single('journal_written_bytes_total', 'Bytes of records written.', () => gateway.segments.bytesWritten);
    declare('snapshots_total', 'Snapshots attempted.', ['outcome'], (emit) => {
      emit(snapshots.written, 'written');
      emit(snapshots.failed, 'failed');
    });
    single('resident_memory_bytes', "The process's resident memory.", () => process.memoryUsage.rss());
  }
}

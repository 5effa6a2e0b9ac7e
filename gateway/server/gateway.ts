import type { Logger } from 'pino';
import type { RunningConfig } from '../config/load.js';
import type { Loadable } from '../engine/loading.js';
import { RiskEngine } from '../engine/risk-engine.js';
import type { Disk } from '../journal/disk.js';
import { recover } from '../journal/recovery.js';
import { SegmentWriter } from '../journal/segment-writer.js';
import { cutTornTail } from '../journal/torn-tail.js';
import { MOST_UNWRITTEN_BYTES } from '../journal/unwritten.js';
import type { Ledger } from '../risk/ledger.js';
import type { VenueLink } from '../venue/link.js';
import { dateOfDay } from '../units/days.js';
import { InputError } from '../platform/input-error.js';
import { Announcer } from './pipeline/announcer.js';
import type { Clock } from '../platform/clock.js';
import { Dispatcher } from './pipeline/dispatcher.js';
import { Feed } from './sessions/feed.js';
import { Intake } from './pipeline/intake.js';
import { Pipeline } from './pipeline/pipeline.js';
import { checkOrigin } from './practice.js';
import { Sessions } from './sessions/sessions.js';
import { recordAtStart } from './settings/at-start.js';
import { Statistics } from './pipeline/statistics.js';
import { venueHostOf } from './venue-host.js';

/** About a millisecond's work, with their records and reports. */
const EXPIRIES_PER_TICK = 1000;

/** All that the gateway touches outside itself. Tests and benchmarks give it fakes. */
export interface Surroundings {
  disk: Disk;
  clock: Clock;
  log: Logger;
  makeLink: (ledger: Ledger) => VenueLink;
  /** Runs the callback at the end of this turn of the event loop. */
  defer: (callback: () => void) => void;
}

/** The whole gateway but for its sockets and timers. Making one recovers it from its disk. */
export class Gateway {
  readonly disk: Disk;
  readonly clock: Clock;
  readonly log: Logger;
  readonly defer: Surroundings['defer'];
  readonly link: VenueLink;
  readonly engine: RiskEngine;
  readonly segments: SegmentWriter;
  readonly statistics: Statistics;
  readonly dispatcher: Dispatcher;
  readonly announcer: Announcer;
  readonly pipeline: Pipeline;
  readonly intake: Intake;
  readonly feed: Feed = new Feed(this);
  readonly sessions: Sessions = new Sessions(this, this.feed);

  constructor(
    public config: RunningConfig,
    inputs: Loadable,
    { disk, clock, log, makeLink, defer }: Surroundings,
  ) {
    this.disk = disk;
    this.clock = clock;
    this.log = log;
    this.defer = defer;
    const tornTail = cutTornTail(disk);
    if (tornTail) log.warn(tornTail, 'cut a torn tail off the journal');
    const { products, calendar, capacity, journal, durability } = config;
    const workspace = { productCount: products.length, backlogBytes: MOST_UNWRITTEN_BYTES };
    const { ledger, nextSequence } = recover(disk, capacity, workspace);
    ledger.core.log.nextSequence = nextSequence;
    clock.read();
    const { nowMs, steppedMs } = clock;
    this.engine = new RiskEngine({ ledger, products, calendar, nowMs, steppedMs, expiriesPerStep: EXPIRIES_PER_TICK });
    this.refuseTheFuture();
    const doubt = checkOrigin(ledger, config.venue.kind, disk.pathOf(''));
    if (doubt !== undefined) log.warn(doubt);
    this.feed.updateDeadline();
    this.engine.load(inputs, 'keep changes');
    for (const warning of [...recordAtStart(this.engine, config), ...this.engine.warnings]) log.warn(warning);

    const { core, conditions, massCancels } = this.engine;
    this.link = makeLink(ledger);
    this.statistics = new Statistics(core, products.length);
    const dispatcher = (this.dispatcher = new Dispatcher(core, this.link));
    const announcer = (this.announcer = new Announcer(this.engine, this.sessions.routers));
    const segmentBytes = journal.segmentMegabytes * 1024 * 1024;
    const segments = new SegmentWriter(disk, segmentBytes, durability, () => dispatcher.lastReports());
    this.segments = segments;
    this.pipeline = new Pipeline({ core, conditions, massCancels, segments, dispatcher, announcer, log, defer });
    this.intake = new Intake(this.engine, this.pipeline, clock, this.statistics);
  }

  /** Every router was disconnected when the gateway stopped, however it stopped. */
  start(): void {
    const { tables, ledger } = this.engine;
    this.engine.note({ action: 'start', by: 'gateway' });
    this.link.start(venueHostOf(this));
    for (const id of new Set(Array.from(ledger.orders, ({ loginId }) => loginId))) {
      this.sessions.cancelOnDisconnect(tables.loginNames.nameOf(id));
    }
    this.pipeline.run();
  }

  /** Call before doing anything to the engine. */
  advance(): void {
    this.clock.read();
    this.engine.advance(this.clock);
  }

  /** Call often: routers hear of a scheduled change only this soon, though orders never miss it. */
  tick(): void {
    this.advance();
    this.engine.goOnExpiring();
    this.pipeline.run();
    if (this.pipeline.isSwamped) this.sessions.turnAwayRouters();
    this.sessions.catchUp();
  }

  /** Call about once a second. */
  retry(): void {
    if (this.engine.conditions.venueConnected) this.engine.core.retryRefusedCancels();
    this.pipeline.retry();
    this.pipeline.schedule();
  }

  /** Call in the instant that the engine takes the same config's settings. */
  adopt(config: RunningConfig): void {
    const before = this.config.logins;
    this.config = config;
    this.sessions.followLogins(before);
    this.feed.updateDeadline();
  }

  /** Instruments that expired on a simulated clock, and that day's halts, must not be taken for real ones. */
  private refuseTheFuture(): void {
    const { ledgerDay = 0 } = this.engine.clearing;
    if (this.clock.simulated || ledgerDay <= this.engine.market.tradeDay) return;
    throw new InputError(
      `${this.disk.pathOf('')} has been used up to ${dateOfDay(ledgerDay)}, which is later than this machine's clock. ` +
        'Correct the clock, or give simulated and real trading separate data directories.',
    );
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { formatAddress, isLoopback } from '../config/address.js';
import { mappingFaults } from '../config/fix-mappings.js';
import {
  type AllInputs,
  type Config,
  dataDirOf,
  loadConfig,
  readAllInputs,
  type RunningConfig,
  tlsPathsOf,
} from '../config/load.js';
import { directoryDisk } from '../journal/disk.js';
import { type Lock, lockDirectory } from '../journal/lock.js';
import { Snapshots } from '../journal/snapshots.js';
import { Tenure } from '../journal/tenure.js';
import { DifferenceWatch } from '../market/difference-watch.js';
import { CloseCode } from '../wire/codes.js';
import { HEARTBEAT_MS } from '../wire/heartbeat.js';
import { pollBusily } from '../platform/busy-polling.js';
import { InputError, messageOf } from '../platform/input-error.js';
import { Access } from './access/access.js';
import { adminHandler } from './admin/handler.js';
import type { Clock, SystemClock } from '../platform/clock.js';
import { Gateway } from './gateway.js';
import { isVenueLocal, makeLink } from './startup/links.js';
import { type Build, pickBuild, whyFallback } from './listeners/builds.js';
import { Door } from './listeners/door.js';
import { httpServer, type Listen, type Listener, listenOn, orOnAnyPort } from './listeners/listener.js';
import { listenNatively } from './listeners/uws-listener.js';
import { listenInJavaScript } from './listeners/ws-listener.js';
import { Metrics } from './metrics/metrics.js';
import { Reader } from './reload/reader.js';
import { Reloader } from './reload/reloader.js';
import type { Running } from './running.js';
import { liveSettingsOf, VendorFeed } from './sessions/vendor-feed.js';
import { Slicer } from './slicer.js';
import { warmUp } from './startup/warm-up.js';

const TICK_MS = 20;
const RETRY_MS = 1000;
const VERIFY_MS = 200;
/** A service manager should not start it again: it would begin with no positions, or fight the gateway that took over. */
const LOST_DIRECTORY_EXIT_CODE = 4;
/** A link that refuses orders for no longer than this is still ready. */
const BRIEF_CONGESTION_MS = 1000;

export interface ProcessOptions {
  configPath: string;
  /** A simulated clock starts to run when the gateway is ready. */
  clock: SystemClock;
  makeLog: (level: string) => Logger;
  /** Any free port will do in place of one that is in use. */
  mayChangePorts?: boolean;
}

/** Recovers the gateway, warms it up, and listens. It throws an InputError if it cannot; the process should then end. */
export async function startProcess(options: ProcessOptions): Promise<GatewayProcess> {
  const { configPath, clock, makeLog, mayChangePorts = false } = options;
  const config = loadConfig(configPath);
  const inputs = await readAllInputs(config);
  const log = makeLog(config.logLevel);
  const build = pickBuild();
  checkExposure(config, clock, build);
  for (const { path, message } of mappingFaults(config)) log.warn(`${path.join('.')}: ${message}`);
  if (build.name === 'fallback') log.warn(`orders use the slow JavaScript fallback, as ${whyFallback(build)}`);
  else if (build.problem) log.warn(`orders use the bundled build, as ${build.problem}`);
  const dataDir = dataDirOf(config);
  const lock = await lockDirectory(dataDir, (error) => log.debug({ error: messageOf(error) }, 'lock not touched'));
  try {
    const server = new GatewayProcess(configPath, config, inputs, clock, log, build, lock);
    await warmUp();
    await server.listen(mayChangePorts);
    return server;
  } catch (error) {
    lock.release();
    throw error;
  }
}

function checkExposure(config: Config, clock: Clock, build: Build): void {
  const isLocal = isLoopback(config.listen.orders.host) && isLoopback(config.listen.admin.host);
  const live = liveSettingsOf(config);
  if (clock.simulated && live && !isLoopback(live.host))
    throw new InputError('--clock is refused with a live Databento feed');
  if (clock.simulated && !(isLocal && isVenueLocal(config))) {
    throw new InputError('--clock is refused unless both listeners and the venue are on loopback');
  }
  if (build.name === 'fallback' && !config.listen.tls && !isLoopback(config.listen.orders.host)) {
    throw new InputError(
      `listen.orders: without listen.tls, the JavaScript fallback listens only on loopback. It is in use as ${whyFallback(build)}`,
    );
  }
}

/** A gateway with its sockets, timers and snapshot thread. */
export class GatewayProcess implements Running {
  readonly gateway: Gateway;
  readonly access: Access;
  readonly snapshots: Snapshots;
  readonly metrics: Metrics;
  readonly vendorFeed: VendorFeed | undefined;
  readonly slicer = new Slicer({ resume: () => this.resume(), pause: () => this.gateway.pipeline.schedule() });
  readonly reloader: Reloader;
  ordersUrl = '';
  adminUrl = '';

  clockSteps = 0;

  private readonly tenure: Tenure;
  private readonly door: Door;
  private readonly differences: DifferenceWatch;
  private readonly listeners: Listener[] = [];
  private readonly timers: NodeJS.Timeout[] = [];
  private venueReadyAtMs = -Infinity;
  private stopPolling: (() => void) | undefined;

  constructor(
    configPath: string,
    config: Config,
    inputs: AllInputs,
    private readonly clock: SystemClock,
    log: Logger,
    readonly build: Build,
    private readonly lock: Lock,
  ) {
    const dataDir = dataDirOf(config);
    const tenure = (this.tenure = new Tenure(lock, (problem) => {
      log.fatal(
        { problem },
        'the data directory is no longer held, so the gateway stops; check its orders at the broker',
      );
      process.exit(LOST_DIRECTORY_EXIT_CODE);
    }));
    const disk = tenure.guard(directoryDisk(dataDir));
    clock.onStep = (byMs) => {
      this.clockSteps++;
      log.warn({ byMs }, "the machine's clock was stepped");
    };
    const defer = (callback: () => void): void => void setImmediate(callback);
    this.gateway = new Gateway(config, inputs, {
      disk,
      clock,
      log,
      defer,
      makeLink: (ledger) => makeLink(config, ledger, tenure.confirm),
    });
    this.snapshots = new Snapshots(
      dataDir,
      { capacity: config.capacity, retainDays: config.journal.retainDays },
      (problem) => log.error({ problem }, 'a snapshot could not be written'),
    );
    this.gateway.segments.onRoll = () => this.snapshots.request();
    this.access = new Access(config, log);
    this.door = new Door(this.access, this.gateway.sessions);
    const live = liveSettingsOf(config);
    this.vendorFeed = live && new VendorFeed(live, this.gateway, this.gateway.feed);
    this.differences = new DifferenceWatch(this.gateway.engine.market);
    const { gateway, slicer } = this;
    this.reloader = new Reloader({
      gateway,
      slicer,
      reader: new Reader(config, inputs.risk),
      configPath,
      onConfig: (next) => this.follow(next),
    });
    this.metrics = new Metrics(this);
  }

  get isShut(): boolean {
    return this.door.isShut;
  }

  get notReady(): string | undefined {
    const { venueConnected, venueReady, journalReady } = this.gateway.engine.conditions;
    if (this.isShut) return 'starting or shutting down';
    if (!journalReady) return 'the journal cannot be written';
    if (!venueConnected) return 'the venue link is down';
    if (venueReady || performance.now() - this.venueReadyAtMs < BRIEF_CONGESTION_MS) return undefined;
    return this.gateway.link.isDropCopyUp === false
      ? 'the drop copy is down'
      : 'the venue link is behind, so orders are rejected';
  }

  /** Both ports are taken before the venue hears anything, so a gateway that cannot listen has done nothing. */
  async listen(mayChangePorts: boolean): Promise<void> {
    const { gateway, clock, build, door } = this;
    const { config, sessions } = gateway;
    const { orders, admin } = config.listen;
    const tls = tlsPathsOf(config);
    const forAdmin: Listen = (address) => listenOn(httpServer(tls, adminHandler(this, this.metrics)), address);
    const forOrders: Listen = (address) =>
      build.name === 'fallback'
        ? listenInJavaScript(address, tls, door, config.capacity.logins)
        : listenNatively(build.sockets, address, tls, door);
    const adminListener = await (mayChangePorts ? orOnAnyPort(forAdmin, admin) : forAdmin(admin));
    const ordersListener = await (mayChangePorts ? orOnAnyPort(forOrders, orders) : forOrders(orders));
    this.listeners.push(adminListener, ordersListener);
    this.ordersUrl = `${tls ? 'wss' : 'ws'}://${formatAddress(ordersListener.address)}`;
    this.adminUrl = `${tls ? 'https' : 'http'}://${formatAddress(adminListener.address)}`;

    gateway.start();
    door.isShut = false;
    this.snapshots.request();
    clock.run(1);
    this.vendorFeed?.start();
    this.tellDifferences();
    this.timers.push(
      setInterval(() => this.tick(), TICK_MS),
      setInterval(() => gateway.retry(), RETRY_MS),
      setInterval(() => this.tellDifferences(), RETRY_MS),
      setInterval(() => this.tenure.verify(), VERIFY_MS),
      setInterval(() => sessions.all().forEach((session) => session.beat()), HEARTBEAT_MS),
    );
    if (config.polling === 'busy') this.stopPolling = pollBusily();
    const workingOrders = gateway.engine.ledger.orders.size;
    const details = { build: build.name, venue: config.venue.kind, simulatedClock: clock.simulated, workingOrders };
    gateway.log.info({ orders: this.ordersUrl, admin: this.adminUrl, ...details }, 'listening');
  }

  /** Stops intake, lets out what was decided, cancels on disconnect, and closes the journal. */
  async stop(): Promise<void> {
    const { sessions, link, segments, engine, log } = this.gateway;
    this.door.isShut = true;
    this.timers.forEach(clearInterval);
    this.stopPolling?.();
    await this.vendorFeed?.close();
    for (const session of sessions.all()) session.isListening = false;
    await this.drain();
    for (const session of sessions.all()) session.close(CloseCode.ShuttingDown, 'the gateway is shutting down');
    await this.drain();
    await link.close();
    for (const listener of this.listeners) listener.close();
    engine.note({ action: 'stop', by: 'gateway' });
    await this.drain();
    segments.close();
    await this.snapshots.close();
    this.lock.release();
    log.info('stopped');
  }

  private follow(config: RunningConfig): void {
    this.vendorFeed?.start();
    this.access.load(config);
    this.gateway.log.level = config.logLevel;
  }

  /** A reload that is cut short here is finished by the next start, which reads the same files. */
  private resume(): void {
    if (this.isShut) throw new InputError('the gateway is shutting down');
    this.gateway.advance();
  }

  private tick(): void {
    this.clock.findStep();
    this.gateway.tick();
    this.metrics.absorbLatency();
    if (this.gateway.engine.conditions.venueReady) this.venueReadyAtMs = performance.now();
  }

  private tellDifferences(): void {
    for (const text of this.differences.news()) this.gateway.log.error(`mismatch with the exchange: ${text}`);
  }

  private async drain(): Promise<void> {
    const { pipeline } = this.gateway;
    pipeline.retry();
    for (pipeline.run(); !pipeline.isIdle; pipeline.run()) await sleep(1);
  }
}

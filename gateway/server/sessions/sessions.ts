import { isDeepStrictEqual } from 'node:util';
import type { Login } from '../../config/schema.js';
import type { Work } from '../../platform/work.js';
import { CloseCode } from '../../wire/codes.js';
import { encode } from '../../wire/frames.js';
import type { Feed } from './feed.js';
import { FeedSession } from './feed-session.js';
import { welcomeFrame } from '../pipeline/instrument-reports.js';
import type { SessionHost } from './host.js';
import { Resumption } from './resumption.js';
import { RouterSession } from './router-session.js';
import type { Peer, Session } from './session.js';

/** The connected routers and feeds, and what their coming and going means. */
export class Sessions {
  readonly routers = new Set<RouterSession>();
  readonly feeds = new Set<FeedSession>();
  private catchUpDeferred = false;

  constructor(
    private readonly gateway: SessionHost,
    private readonly feed: Feed,
  ) {}

  all(): Session[] {
    return [...this.routers, ...this.feeds];
  }

  get takesRouters(): boolean {
    return !this.gateway.pipeline.isSwamped;
  }

  /** Even a rejection is a record, and a router that kept asking would fill the memory that they wait in. */
  turnAwayRouters(): void {
    for (const router of [...this.routers]) router.close(CloseCode.ShuttingDown, 'the journal is too far behind');
  }

  /** A login's new connection takes over from its old one, whose orders stay working. */
  openRouter(name: string, peer: Peer, after?: number): RouterSession {
    const { engine, dispatcher, pipeline, disk } = this.gateway;
    const loginId = engine.tables.loginNames.idOf(name);
    const router = new RouterSession(name, loginId, peer, this.gateway, (code, reason) =>
      this.endRouter(router, code, reason),
    );
    this.gateway.advance();
    pipeline.run();
    const lastSequence = engine.core.lastReleased(loginId);
    if (after !== undefined && after > lastSequence) {
      router.close(CloseCode.CannotResume, `after=${after} is past this login's last report, ${lastSequence}`);
      return router;
    }
    const earlier = [...this.routers].find((each) => each.loginId === loginId);
    earlier?.close(CloseCode.Superseded, 'this login has connected again elsewhere');
    dispatcher.attach(loginId, router);
    this.routers.add(router);
    this.gateway.log.info({ login: name, after }, 'router connected');
    router.send(this.welcome(router, lastSequence));
    const isBehind = after !== undefined && after < lastSequence;
    router.startReports(isBehind ? new Resumption(disk, engine.core, loginId, after) : undefined);
    if (isBehind) this.catchUp();
    return router;
  }

  openFeed(name: string, peer: Peer): FeedSession {
    const feed = new FeedSession(name, peer, this.feed, (code, reason) => {
      this.feeds.delete(feed);
      this.noteEnd(name, code, reason);
      if (this.feeds.size === 0) this.feed.feedLost();
    });
    this.feeds.add(feed);
    this.gateway.log.info({ login: name }, 'feed connected');
    return feed;
  }

  /** Moves each resuming router on by a step a turn. One that is not reading waits for a later call. */
  catchUp(): void {
    if (this.catchUpDeferred) return;
    for (const router of this.routers) if (router.catchUp()) this.catchUpDeferred = true;
    if (!this.catchUpDeferred) return;
    this.gateway.defer(() => {
      this.catchUpDeferred = false;
      this.catchUp();
    });
  }

  /** A login that has left the config has nobody watching its orders, so it gets the default. */
  cancelOnDisconnect(name: string): void {
    const { engine, config, pipeline } = this.gateway;
    if (config.logins[name]?.cancelOnDisconnect === false) return;
    const orders = engine.cancelOnDisconnect(engine.tables.loginNames.idOf(name));
    if (orders > 0) engine.note({ action: 'cancelOnDisconnect', by: 'gateway', login: name, orders });
    pipeline.schedule();
  }

  /** After a reload: closes the logins that are gone or have a new token. */
  followLogins(before: Record<string, Login>): void {
    const { config } = this.gateway;
    for (const session of this.all()) {
      const [was, is] = [before[session.name], config.logins[session.name]];
      if (is?.tokenSha256 !== was.tokenSha256 || is.role !== was.role)
        session.close(CloseCode.LoginRemoved, 'this login was removed, or its token was changed');
    }
    for (const [name, { role }] of Object.entries(before)) {
      if (role === 'router' && config.logins[name]?.role !== role) this.cancelOnDisconnect(name);
    }
  }

  /** After a reload: tells each router whose accounts have changed. */
  *tellAccounts(before: Record<string, Login>): Work {
    const { config, pipeline } = this.gateway;
    for (const router of [...this.routers]) {
      yield;
      if (isDeepStrictEqual(config.logins[router.name].accounts, before[router.name]?.accounts)) continue;
      const accounts = { accounts: this.accountsOf(router.name) };
      yield;
      const frame = encode('ServerFrame', { reports: [{ accounts }] });
      pipeline.whenReleased(() => router.send(frame));
    }
  }

  private accountsOf(login: string): { id: number; name: string }[] {
    const { settings, tables } = this.gateway.engine;
    const names = settings.routers.get(login)?.accounts ?? [];
    return names.map((name) => ({ id: tables.accountNames.idOf(name), name }));
  }

  private welcome({ name, loginId }: RouterSession, lastSequence: number): Uint8Array {
    const { engine, announcer, config, clock } = this.gateway;
    const { market, core, conditions } = engine;
    return welcomeFrame(market, conditions.nowMs, {
      accounts: this.accountsOf(name),
      lastRequestId: core.sequencesOf(loginId).lastRequestId,
      lastSequence,
      health: announcer.health,
      simulated: clock.simulated || config.venue.kind === 'simulator',
    });
  }

  private endRouter(router: RouterSession, code: CloseCode | undefined, reason: string): void {
    this.noteEnd(router.name, code, reason);
    if (!this.routers.delete(router)) return;
    router.stopResuming();
    this.gateway.dispatcher.detach(router.loginId);
    if (code !== CloseCode.Superseded) this.cancelOnDisconnect(router.name);
  }

  private noteEnd(login: string, code: CloseCode | undefined, reason: string): void {
    const { disconnects } = this.gateway.statistics;
    disconnects.set(code ?? 0, (disconnects.get(code ?? 0) ?? 0) + 1);
    this.gateway.log.info({ login, code, reason }, 'disconnected');
  }
}

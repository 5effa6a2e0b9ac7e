import { timingSafeEqual } from 'node:crypto';
import type { Logger } from 'pino';
import type { RunningConfig } from '../../config/load.js';
import type { Login } from '../../config/schema.js';
import { hashToken } from './tokens.js';

export interface Credentials {
  authorization: string;
  origin: string;
  host: string;
  address: string;
}

export interface Caller extends Login {
  name: string;
}

/** An HTTP request that is turned away. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const FAILURES_ALLOWED = 20;
const WINDOW_MS = 10_000;
const ADDRESSES_TRACKED = 10_000;

/** Decides who is calling. */
export class Access {
  failedLogins = 0;
  private logins: { caller: Caller; hash: Buffer }[] = [];
  private allowedOrigins = new Set<string>();
  private readonly failures = new Map<string, number>();
  private windowEndsMs = 0;

  constructor(
    config: RunningConfig,
    private readonly log: Logger,
  ) {
    this.load(config);
  }

  load({ logins, listen }: RunningConfig): void {
    this.logins = Object.entries(logins).map(([name, login]) => ({
      caller: { ...login, name },
      hash: Buffer.from(login.tokenSha256),
    }));
    this.allowedOrigins = new Set(listen.allowedOrigins.map((origin) => new URL(origin).origin));
  }

  /** A page from elsewhere must not use its visitor's place on the network. */
  checkOrigin({ origin, host }: Credentials): void {
    if (origin === '' || origin === `http://${host}` || origin === `https://${host}`) return;
    if (!this.allowedOrigins.has(origin)) throw new Refusal(403, 'requests from that browser origin are not allowed');
  }

  /** Throws a Refusal unless the token is that of a login with one of the roles. */
  authenticate(credentials: Credentials, roles: readonly Login['role'][]): Caller {
    const token = /^Bearer +(\S+) *$/i.exec(credentials.authorization)?.[1];
    const hash = Buffer.from(hashToken(token ?? ''));
    // Every login is compared, so that the time taken says nothing about which one matched.
    const [match] = this.logins.filter((login) => timingSafeEqual(login.hash, hash));
    if (token !== undefined && match && roles.includes(match.caller.role)) return match.caller;
    if (this.countFailure(credentials.address) > FAILURES_ALLOWED) {
      throw new Refusal(429, 'too many failed logins from this address');
    }
    throw new Refusal(401, `this needs the bearer token of a login whose role is ${roles.join(' or ')}`);
  }

  /** A right token is never locked out: else anyone on the same host could keep an operator from the kill switch. */
  private countFailure(address: string): number {
    this.failedLogins++;
    if (performance.now() > this.windowEndsMs) {
      this.failures.clear();
      this.windowEndsMs = performance.now() + WINDOW_MS;
    }
    if (!this.failures.has(address) && this.failures.size >= ADDRESSES_TRACKED) return Infinity;
    const count = (this.failures.get(address) ?? 0) + 1;
    this.failures.set(address, count);
    if (count === 1) this.log.warn({ address }, 'failed login; more from this address are only counted for a while');
    return count;
  }
}

import { type ChildProcess, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { get as getSecurely } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { generate } from 'selfsigned';
import WebSocket from 'ws';
import { hashToken } from '../../gateway/server/access/tokens.js';
import { encode } from '../../gateway/wire/frames.js';
import { answerOf } from '../answer.js';
import { FUTURES, indexLevel, Scenario, settingsOf, STANDARD, START, TRADE_DATE } from '../core/scenario.js';
import type { ProbeJob } from '../changes/probe.js';
import type { Job, Outcome } from './load.js';

const scriptAt = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const MAIN = scriptAt('../../gateway/cli/main.js');

export interface Running {
  child: ChildProcess;
  /** From its "listening" log line. */
  orders: string;
  admin: string;
  url: string;
}

interface Launch {
  /** The script of another build. */
  main?: string;
  clock?: string;
  env?: Record<string, string>;
}

/** Everything that the socket benchmarks start, all on loopback, and ended by `close`. */
export class Processes {
  private readonly folder = mkdtempSync(join(tmpdir(), 'tickgate-bench-'));
  readonly instruments = new Scenario(STANDARD).instruments;
  private readonly generator = fork(scriptAt('load.js'), { execArgv: [] });
  private readonly children = [this.generator];
  private folders = 0;
  private ca: string | undefined;

  peer(...args: string[]): Promise<Running> {
    return this.start([scriptAt('peer.js'), ...args]);
  }

  venue(): Promise<Running> {
    return this.start([MAIN, 'venue', '--listen', '127.0.0.1:0']);
  }

  vendor(recordsPerSecond: number): Promise<Running> {
    return this.start([scriptAt('../feed/vendor.js'), String(recordsPerSecond)]);
  }

  /** Returns once its orders are working. */
  async probe(job: ProbeJob): Promise<Pick<Running, 'child'>> {
    const child = fork(scriptAt('../changes/probe.js'), { execArgv: [] });
    this.children.push(child);
    child.send(job);
    await answerOf(child);
    return { child };
  }

  /** Writes a self-signed certificate, and returns the setting of `listen.tls` for it. */
  async certificate(): Promise<{ cert: string; key: string }> {
    const extensions = [{ name: 'subjectAltName' as const, altNames: [{ type: 7 as const, ip: '127.0.0.1' }] }];
    const pems = await generate([{ name: 'commonName', value: 'localhost' }], {
      keyType: 'ec',
      algorithm: 'sha256',
      extensions,
    });
    writeFileSync(join(this.folder, 'cert.pem'), (this.ca = pems.cert));
    writeFileSync(join(this.folder, 'key.pem'), pems.private);
    return { cert: 'cert.pem', key: 'key.pem' };
  }

  /** Writes a config with every control on, and returns its path. */
  configure(settings: object = {}, routers?: object): string {
    const config = join(this.folder, `${++this.folders}.yaml`);
    const rows = FUTURES.map((symbol) => [TRADE_DATE, symbol, indexLevel(STANDARD), indexLevel(STANDARD)].join());
    writeFileSync(
      join(this.folder, 'references.csv'),
      ['trade_date,symbol,reference_price,index_close', ...rows].join('\n'),
    );
    const standard = settingsOf(STANDARD);
    const others = ['feed', 'viewer', 'operator'].map(
      (role) => [role, { role, tokenSha256: hashToken(role) }] as const,
    );
    const logins = { ...(routers ?? (standard.logins as object)), ...Object.fromEntries(others) };
    const own = {
      listen: { orders: '127.0.0.1:0', admin: '127.0.0.1:0' },
      dataDir: `data${this.folders}`,
      references: 'references.csv',
    };
    writeFileSync(config, JSON.stringify({ ...standard, ...own, logins, ...settings }));
    return config;
  }

  /** Returns once /readyz answers. */
  async serve(config: string, { main = MAIN, clock = START, env }: Launch = {}): Promise<Running> {
    const gateway = await this.start([main, 'serve', '--config', config, '--clock', clock], env);
    for (let tries = 0; !(await this.isReady(gateway)); tries++) {
      if (tries === 1000) throw new Error('the gateway did not become ready');
      await sleep(10);
    }
    return gateway;
  }

  /** Starts a gateway, and quotes every instrument to it from a feed that stays connected. */
  async gateway(config = this.configure(), launch?: Launch): Promise<Running> {
    const gateway = await this.serve(config, launch);
    const feed = new WebSocket(`${gateway.orders}/v1/feed`, { headers: { authorization: 'Bearer feed' }, ca: this.ca });
    await once(feed, 'open');
    const quotes = this.instruments.map(({ symbol, middleNanos, tickNanos }) => ({
      quote: { symbol, bidNanos: middleNanos - tickNanos, askNanos: middleNanos + tickNanos },
    }));
    // The empty event is refused, and that reply shows that the quotes are in.
    feed.on('error', () => feed.terminate()).send(encode('FeedFrame', { events: [...quotes, {}] }));
    await once(feed, 'message');
    return gateway;
  }

  load(server: Running, job: Omit<Job, 'url' | 'instruments'>): Promise<Outcome> {
    this.generator.send({ ...job, url: server.orders, ca: this.ca, instruments: this.instruments } satisfies Job);
    return answerOf(this.generator);
  }

  async kill(...running: Pick<Running, 'child'>[]): Promise<void> {
    const alive = running.filter(({ child }) => child.exitCode === null && child.signalCode === null);
    await Promise.all(alive.map(({ child }) => (child.kill('SIGKILL'), once(child, 'exit'))));
  }

  async close(): Promise<void> {
    await this.kill(...this.children.map((child) => ({ child })));
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async isReady({ admin }: Running): Promise<boolean> {
    const request = (admin.startsWith('https') ? getSecurely : get)(`${admin}/readyz`, { ca: this.ca });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    return response.resume().statusCode === 200;
  }

  private start(args: string[], env?: Launch['env']): Promise<Running> {
    const child = spawn(process.execPath, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    this.children.push(child);
    return new Promise((resolve, reject) => {
      child.on('exit', (code) => reject(new Error(`${args.join(' ')} exited with ${code}`)));
      createInterface(child.stdout).on('line', (line) => {
        if (line.includes('"msg":"listening"')) resolve({ ...(JSON.parse(line) as Running), child });
      });
    });
  }
}

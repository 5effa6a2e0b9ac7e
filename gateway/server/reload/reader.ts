import { type ChildProcess, fork } from 'node:child_process';
import { constants, getPriority, setPriority } from 'node:os';
import type { Config } from '../../config/load.js';
import type { Login } from '../../config/schema.js';
import { InputError } from '../../platform/input-error.js';
import { packageUrl } from '../../platform/package-files.js';
import { youngCollector } from '../../platform/young-garbage.js';
import type { RiskSettings } from '../../risk/settings.js';
import { type Job, type Order, type Piece, type Reading, textsOf } from './messages.js';
import { RELOADABLE_FILES } from './request.js';

const PIECES_PER_COLLECTION = 16;

interface Sections extends Omit<RiskSettings, 'routers'> {
  logins: Map<string, Login>;
}

/**
 * Has the config and its files read by another process, which sends only the entries that differ. A thread will not do:
 * it shares the collector's helper threads and the address space, and a large file then stalls orders for 20 ms or more.
 */
export class Reader {
  private inForce: Sections;
  private lastRead: Sections;
  private pieceCount = 0;
  private readonly collectYoung = youngCollector();
  private child: ChildProcess | undefined;

  /** Starting a process takes milliseconds, so it is done before any order can be waiting. */
  constructor({ logins }: Config, { accounts, owners }: RiskSettings) {
    this.lastRead = this.inForce = { logins: new Map(Object.entries(logins)), accounts, owners };
    this.child = this.spawn();
  }

  /** An entry that has not changed is the same object as before. Only one reading may be under way. */
  async read(job: Job): Promise<Reading> {
    const sections = { ...this.inForce };
    const rows = { references: [] as object[], positions: [] as object[], definitions: [] as object[] };
    let piece = await this.ask({ read: job });
    for (; !('reading' in piece); piece = await this.ask('more')) {
      if ('error' in piece) throw new InputError(piece.error);
      if ('file' in piece) rows[piece.file].push(...piece.rows);
      else this.change(sections, piece);
      if (++this.pieceCount % PIECES_PER_COLLECTION === 0) this.collectYoung();
    }
    const { config, inputs } = piece.reading;
    for (const file of RELOADABLE_FILES) if (inputs[file]) Object.assign(inputs, { [file]: rows[file] });
    this.lastRead = sections;
    if (config === undefined) return { inputs };
    const { logins, accounts, owners } = sections;
    const routers = new Map([...logins].filter(([, { role }]) => role === 'router'));
    return {
      config: { ...config, logins: Object.fromEntries(logins) },
      inputs: { ...inputs, risk: { routers, accounts, owners } },
    };
  }

  /** Call when the config that was read last takes effect. */
  markApplied(): void {
    this.inForce = this.lastRead;
    this.child?.send('applied' satisfies Order);
  }

  private change(sections: Sections, { section, changed }: Extract<Piece, { section: string }>): void {
    if (sections[section] === this.inForce[section])
      Object.assign(sections, { [section]: new Map<string, object>(sections[section]) });
    const entries: Map<string, object> = sections[section];
    for (const [name, entry] of changed) {
      if (entry) entries.set(name, entry);
      else entries.delete(name);
    }
  }

  private ask(order: Order): Promise<Piece> {
    const child = order === 'more' ? this.child : (this.child ??= this.spawn());
    const lost = { error: 'nothing was reloaded: the process that reads the files has ended, or could not start' };
    if (child === undefined) return Promise.resolve(lost);
    return new Promise((resolve) => {
      const answer = (piece: Piece): void => {
        child.off('message', answer).off('lost', onLost);
        resolve(piece);
      };
      const onLost = (): void => answer(lost);
      child.on('message', answer).on('lost', onLost).send(order);
    });
  }

  private spawn(): ChildProcess {
    const child = fork(packageUrl('dist/gateway/server/reload/reading-process.js'), {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      // It is to keep no more than one core busy.
      execArgv: ['--single-threaded', '--expose-gc'],
    });
    const lose = (): void => {
      if (this.child === child) this.child = undefined;
      child.emit('lost');
    };
    child.on('error', lose).on('exit', lose);
    if (child.pid === undefined) return child;
    // The lowest priority would starve it beside a gateway that polls busily.
    setPriority(child.pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
    child.send({ inForce: textsOf((section) => this.inForce[section]) } satisfies Order);
    return child;
  }
}

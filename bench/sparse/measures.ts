// The hot path's span and workload, with frames arriving from a socket at a steady rate.
import { type ChildProcess, fork } from 'node:child_process';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { answerOf } from '../answer.js';
import { type Percentiles, percentilesOf } from '../percentiles.js';
import { RawSocket } from '../sockets/raw-socket.js';
import type { Spell } from './listener.js';

/** By frames a second, how many new orders make a spell. Each comes with nearly one cancel or replace. */
const ORDERS = { 100: 40, 1000: 400, 10_000: 1500 };
const SPELLS = 12;
const WARM_UP = { orders: 20_000, perSecond: 50_000 };
const ANSWER_TIMEOUT_MS = 120_000;

export type Rate = keyof typeof ORDERS;
export type AtRate = Record<'sleeping' | 'busy' | 'baseline', Pick<Percentiles, 'p50Ns' | 'p99Ns'>>;

/** The three take turns in short spells, as these figures move a great deal with the machine's other tenants. */
export async function sparse(baselineFolder: string): Promise<Record<Rate, AtRate>> {
  const [own, baseline] = [new Listener(), new Listener(baselineFolder)];
  const at = async (perSecond: Rate): Promise<AtRate> => {
    const orders = ORDERS[perSecond];
    const timesMs: number[][] = [[], [], []];
    for (let spell = 0; spell < SPELLS; spell++) {
      timesMs[0].push(...(await own.time({ orders, isBusy: false }, perSecond)));
      timesMs[1].push(...(await own.time({ orders, isBusy: true }, perSecond)));
      timesMs[2].push(...(await baseline.time({ orders, isBusy: false }, perSecond)));
    }
    const figures = timesMs.map(percentilesOf).map(({ p50Ns, p99Ns }) => ({ p50Ns, p99Ns }));
    return { sleeping: figures[0], busy: figures[1], baseline: figures[2] };
  };
  try {
    await Promise.all([own.connect(), baseline.connect()]);
    for (const each of [own, baseline]) await each.time({ orders: WARM_UP.orders, isBusy: false }, WARM_UP.perSecond);
    return { 10_000: await at(10_000), 1000: await at(1000), 100: await at(100) };
  } finally {
    for (const each of [own, baseline]) each.close();
  }
}

class Listener {
  private readonly child: ChildProcess;
  private socket: RawSocket | undefined;

  constructor(...args: string[]) {
    const script = fileURLToPath(new URL('listener.js', import.meta.url));
    this.child = fork(script, args, { execArgv: [], serialization: 'advanced' });
  }

  async connect(): Promise<void> {
    this.socket = new RawSocket(`ws://127.0.0.1:${await this.answer<number>()}`, '');
    await this.socket.opened();
  }

  /** Returns how long each new order took, in milliseconds. */
  async time(spell: Spell, perSecond: number): Promise<Float64Array> {
    this.child.send(spell);
    const frames = await this.answer<Uint8Array[]>();
    return (await Promise.all([this.answer<Float64Array>(), this.sendSteadily(frames, perSecond)]))[0];
  }

  close(): void {
    this.socket?.close();
    this.child.kill();
  }

  private answer<T>(): Promise<T> {
    return answerOf(this.child, ANSWER_TIMEOUT_MS);
  }

  /** It sleeps between frames, so that it takes nothing from the listener's core. A timer could not wait so briefly. */
  private async sendSteadily(frames: Uint8Array[], perSecond: number): Promise<void> {
    const never = new Int32Array(new SharedArrayBuffer(4));
    const messages = frames.map((frame) => Uint8Array.of(0x82, 0x80 | frame.length, 0, 0, 0, 0, ...frame));
    const startMs = performance.now();
    for (const [index, message] of messages.entries()) {
      Atomics.wait(never, 0, 0, startMs + (1000 * index) / perSecond - performance.now());
      this.socket?.write(message);
      await nextTurn();
    }
  }
}

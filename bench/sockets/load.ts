// The load generator, as a process of its own. It does the jobs that it is sent, one at a time.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { decode } from '../../gateway/wire/frames.js';
import { median, type Percentiles, percentilesOf } from '../percentiles.js';
import { Flow, type Quoted } from './flow.js';
import { RawSocket } from './raw-socket.js';

export interface Job {
  url: string;
  /** The certificate to trust, for a `wss` URL. */
  ca?: string;
  instruments: Quoted[];
  /** What counts as a request's answer: its own bytes, its verdict, or the venue's word (or its rejection). */
  answer: 'echo' | 'verdict' | 'execution';
  requests: number;
  /** One at a time; as fast as they are answered, in frames of so many; or at so many a second whatever happens. */
  pace: 'round trip' | { requestsPerFrame: number } | { perSecond: number };
}

export interface Outcome {
  perSecond: number;
  /** The share of a core that the generator used. */
  generatorBusy: number;
  latency?: Percentiles;
  /**
   * The longest wait in each twentieth of the requests, and the median of those. Whatever happens in every one of them
   * shows here in full, while the odd stall of a shared machine does not.
   */
  usualWorstNs?: number;
}

const IN_FLIGHT = 16_384;
const WINDOWS = 20;

const enum Body {
  Forwarded = 0x22,
  Rejected = 0x2a,
  Execution = 0x32,
}

class Load {
  private answered = 0;
  private rejected = 0;
  private readonly socket: RawSocket;
  private flow!: Flow;

  constructor(private readonly job: Job) {
    this.socket = new RawSocket(job.url, 'router1', job.ca);
  }

  async run(): Promise<Outcome> {
    const { job, socket } = this;
    this.flow = new Flow(job.instruments, job.answer === 'echo' ? 0 : await this.lastRequestId());
    await socket.opened();
    socket.onMessage =
      job.answer === 'echo' ? () => this.answered++ : (bytes, start, end) => this.count(bytes, start, end);
    const { pace } = job;
    const cpu = process.cpuUsage();
    const startMs = performance.now();
    const timesMs = await (pace === 'round trip'
      ? this.roundTrips()
      : 'perSecond' in pace
        ? this.openLoop(pace.perSecond)
        : this.flood(pace.requestsPerFrame));
    const elapsedMs = performance.now() - startMs;
    const { user, system } = process.cpuUsage(cpu);
    socket.close();
    if (job.answer !== 'echo' && this.rejected !== this.flow.expectedRejections) {
      throw new Error(`expected ${this.flow.expectedRejections} rejections, got ${this.rejected}`);
    }
    return {
      perSecond: (1000 * job.requests) / elapsedMs,
      generatorBusy: (user + system) / 1000 / elapsedMs,
      latency: timesMs && percentilesOf(timesMs),
      usualWorstNs: timesMs && usualWorstNs(timesMs),
    };
  }

  private lastRequestId(): Promise<number> {
    return new Promise((resolve) => {
      this.socket.onMessage = (bytes, start, end) => {
        const [{ welcome }] = decode<{ reports: { welcome?: { lastRequestId: number } }[] }>(
          'ServerFrame',
          bytes.subarray(start, end),
        ).reports;
        if (welcome) resolve(welcome.lastRequestId);
      };
    });
  }

  /** A report of under 128 bytes: its tag, its length, two varint fields, and then its body's tag. */
  private count(bytes: Buffer, start: number, end: number): void {
    const wanted = this.job.answer === 'verdict' ? Body.Forwarded : Body.Execution;
    for (let report = start; report < end && bytes[report + 2] === 0x08; report += 2 + bytes[report + 1]) {
      let at = report + 3;
      while (bytes[at++] >= 0x80);
      while (bytes[++at] >= 0x80);
      const body = bytes[at + 1];
      if (body === Body.Rejected) this.rejected++;
      if (body === Body.Rejected || body === wanted) this.answered++;
    }
  }

  private roundTrips(): Promise<Float64Array> {
    const timesMs = new Float64Array(this.job.requests);
    const frames = Array.from(timesMs, () => this.flow.frames(1, 1));
    let sent = 0;
    let sentMs = 0;
    return this.until(timesMs, () => {
      if (this.answered < sent) return;
      if (sent > 0) timesMs[sent - 1] = performance.now() - sentMs;
      if (sent === frames.length) return;
      sentMs = performance.now();
      this.socket.write(frames[sent++]);
    });
  }

  private flood(requestsPerFrame: number): Promise<undefined> {
    const framesPerWrite = Math.ceil(2000 / requestsPerFrame);
    let sent = 0;
    return this.until(undefined, () => {
      while (sent < this.job.requests && sent - this.answered < IN_FLIGHT) {
        const frames = Math.min(framesPerWrite, (this.job.requests - sent) / requestsPerFrame);
        this.socket.write(this.flow.frames(frames, requestsPerFrame));
        sent += frames * requestsPerFrame;
      }
    });
  }

  /** Each request is timed from when it was due, so a stall counts against every request that it holds up. */
  private async openLoop(perSecond: number): Promise<Float64Array> {
    const timesMs = new Float64Array(this.job.requests);
    const startMs = performance.now();
    let timed = 0;
    const finished = this.until(timesMs, () => {
      const nowMs = performance.now();
      for (; timed < this.answered; timed++) timesMs[timed] = nowMs - (startMs + (1000 * timed) / perSecond);
    });
    for (let sent = 0; sent < timesMs.length; await nextTurn()) {
      const due = Math.min(timesMs.length, 1 + Math.floor(((performance.now() - startMs) * perSecond) / 1000));
      if (due > sent) this.socket.write(this.flow.frames(due - sent, 1));
      sent = due;
    }
    return finished;
  }

  /** Calls `step` now and after each read, until every request is answered. */
  private until<T>(result: T, step: () => void): Promise<T> {
    return new Promise((resolve) => {
      this.socket.onRead = () => {
        step();
        if (this.answered >= this.job.requests) resolve(result);
      };
      step();
    });
  }
}

function usualWorstNs(timesMs: Float64Array): number {
  const size = timesMs.length / WINDOWS;
  const worstOf = (window: number): number => timesMs.slice(window * size, (window + 1) * size).sort()[size - 1];
  return 1e6 * median(Array.from({ length: WINDOWS }, (_, window) => worstOf(window)));
}

process.on('message', (job: Job) => void new Load(job).run().then((outcome) => process.send?.(outcome)));

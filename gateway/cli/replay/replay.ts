import { statSync } from 'node:fs';
import { type Config, configOf, loadConfig, readAllInputs } from '../../config/load.js';
import { readLines } from '../../config/text-file.js';
import type { Loadable } from '../../engine/loading.js';
import type { Recorded } from '../../market-data/recording.js';
import { DifferenceWatch } from '../../market/difference-watch.js';
import { InputError } from '../../platform/input-error.js';
import { figure, printable } from '../operator/terminal.js';
import { StreamOutput } from '../stream-output.js';
import { parseLine, type ReplayEvent } from './lines.js';
import { MarketCursor } from './market-cursor.js';
import { Replayer } from './replayer.js';
import { jsonVerdict, marketLines, plainVerdict, timeOf } from './verdict-lines.js';

export interface ReplayOptions {
  config?: string;
  market?: string[];
  json?: boolean;
}

/** The exchange says one thing in several records, so a difference is looked for only once they have had this long. */
const SETTLING_MS = 1000;

/** A line or record that cannot be read stops the replay. An event that the engine refuses is reported, and it goes on. */
export async function replay(path: string | undefined, options: ReplayOptions): Promise<void> {
  const config = options.config === undefined ? configOf({}) : loadConfig(options.config);
  const run = new Run(config, await readAllInputs(config), options.json ?? false);
  try {
    if (options.market) {
      const { Recording } = await import('../../market-data/recording.js');
      run.market = new MarketCursor(new Recording(options.market, config.products));
    }
    if (path !== undefined) await run.playLines(path);
    await run.playMarket(Infinity);
    run.finish();
  } finally {
    await run.flush();
  }
}

class Run {
  market: MarketCursor | undefined;

  private readonly output = new StreamOutput('replaying');
  private begun: { replayer: Replayer; watch: DifferenceWatch } | undefined;
  private readonly lines = { bytesRead: 0, size: 0 };
  private readonly errors: string[] = [];
  /** Of the market files' events, by reason. */
  private readonly refusals = new Map<string, number>();
  private readonly applied = { quotes: 0, trades: 0, others: 0 };
  private compareAtMs = Infinity;

  constructor(
    private readonly config: Config,
    private readonly inputs: Loadable,
    private readonly isJson: boolean,
  ) {}

  async playLines(path: string): Promise<void> {
    let lastMs = -Infinity;
    this.lines.size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    for await (const { text, number, bytesRead } of readLines(path)) {
      if (text.trim() === '') continue;
      const place = `${path} line ${number}`;
      const { atMs, event } = parseLine(text, place);
      if (atMs < lastMs) throw new InputError(`${place}: at: the time goes back from the line before`);
      [lastMs, this.lines.bytesRead] = [atMs, bytesRead];
      if (this.market) await this.playMarket(atMs);
      this.playLine(atMs, event, place);
      if (this.isFlushDue) await this.flush(this.share);
    }
  }

  /** Up to and including that instant. */
  async playMarket(untilMs: number): Promise<void> {
    const { market } = this;
    while (market && (market.next ? market.next.atMs <= untilMs : await market.refill())) {
      for (let next = market.next; next && next.atMs <= untilMs; next = market.next) {
        this.playRecord(next);
        market.step();
      }
      if (this.isFlushDue) await this.flush(this.share);
    }
  }

  finish(): void {
    const { quotes, trades, others } = this.applied;
    this.compare();
    if (this.market === undefined) return;
    for (const warning of this.market.recording.warnings) this.errors.push(`warning: ${warning}`);
    for (const [reason, count] of this.refusals)
      if (count > 1) this.errors.push(`${figure(count)} in all refused: ${reason}`);
    if (!this.isJson)
      this.output.write(
        `From the market files: quotes ${figure(quotes)}, trades ${figure(trades)}, other events ${figure(others)}.\n`,
      );
  }

  async flush(share?: number): Promise<void> {
    const errors = this.errors.splice(0);
    await this.output.flush(errors.length > 0 ? undefined : share);
    for (const text of errors) process.stderr.write(`${printable(text)}\n`);
  }

  private get isFlushDue(): boolean {
    return this.output.isDue || this.errors.length > 0;
  }

  private get share(): number {
    const { bytesRead = 0, size = 0 } = this.market?.recording.progress ?? {};
    return (bytesRead + this.lines.bytesRead) / (size + this.lines.size || Infinity);
  }

  private playLine(atMs: number, event: ReplayEvent, place: string): void {
    const replayer = this.at(atMs);
    const { market } = replayer.engine;
    if ('id' in event) {
      const decision = replayer.decide(event);
      this.output.write(
        `${this.isJson ? jsonVerdict(market, event, decision) : plainVerdict(market, atMs, event, decision)}\n`,
      );
    } else {
      const refusal = replayer.apply(event);
      if (refusal !== undefined) this.errors.push(`${place}: refused: ${refusal}`);
    }
    this.showChanges(replayer, atMs);
  }

  private playRecord({ atMs: exactMs, event }: Recorded): void {
    const atMs = Math.floor(exactMs);
    const replayer = this.at(atMs);
    if (!replayer.engine.market.takes(event)) return;
    const refusal = replayer.hear(event);
    const kind = event.type === 'quote' ? 'quotes' : event.type === 'trade' ? 'trades' : 'others';
    if (kind === 'others') this.compareAtMs = Math.min(this.compareAtMs, atMs + SETTLING_MS);
    if (refusal === undefined) this.applied[kind]++;
    else {
      if (!this.refusals.has(refusal))
        this.errors.push(`${timeOf(atMs)} ${event.symbol} ${event.type}: refused: ${refusal}`);
      this.refusals.set(refusal, (this.refusals.get(refusal) ?? 0) + 1);
    }
    this.showChanges(replayer, atMs);
  }

  /** Steps through each transition on the way, so that it is shown at its own instant. */
  private at(atMs: number): Replayer {
    const { replayer } = this.begun ?? this.begin(atMs);
    const { engine } = replayer;
    if (atMs >= this.compareAtMs) this.compare();
    while (!this.isJson && engine.market.deadlineMs <= atMs) {
      const nowMs = Math.max(engine.market.deadlineMs, engine.conditions.nowMs);
      engine.advance({ nowMs });
      this.showChanges(replayer, nowMs);
    }
    engine.advance({ nowMs: atMs });
    return replayer;
  }

  private begin(atMs: number): { replayer: Replayer } {
    const replayer = new Replayer(this.config, this.inputs, atMs);
    this.begun = { replayer, watch: new DifferenceWatch(replayer.engine.market) };
    for (const warning of replayer.engine.warnings) this.errors.push(`warning: ${warning}`);
    this.compare();
    return this.begun;
  }

  private compare(): void {
    this.compareAtMs = Infinity;
    for (const text of this.begun?.watch.news() ?? []) this.errors.push(`MISMATCH: ${text}`);
  }

  private showChanges({ engine: { market } }: Replayer, atMs: number): void {
    if (!this.isJson && market.hasChanges) for (const line of marketLines(market, atMs)) this.output.write(`${line}\n`);
  }
}

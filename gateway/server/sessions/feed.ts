import type { OutsideEvent } from '../../engine/risk-engine.js';
import type { EventSource } from '../../market/events.js';
import type { FeedSink } from './feed-session.js';
import type { SessionHost } from './host.js';

const LOG_REFUSALS_EVERY_MS = 10_000;

/** Brings outside events to the engine, and keeps track of whether the feed is alive. */
export class Feed implements FeedSink {
  private heardMs = -Infinity;
  private quietUntilMs = 0;

  constructor(private readonly gateway: SessionHost) {}

  feedHeard(isAlive = true): void {
    this.gateway.advance();
    this.gateway.pipeline.schedule();
    if (isAlive && !this.hasVendor) this.liveFor(0);
  }

  /** With no feed connected a halt could not be heard, so there is no waiting for the time to run out. */
  feedLost(): void {
    if (!this.hasVendor) this.liveFor(-Infinity);
  }

  /** Silence counts from so long after now. */
  liveFor(durationMs: number): void {
    this.heardMs = this.gateway.engine.conditions.elapsedMs + durationMs;
    this.updateDeadline();
    this.gateway.pipeline.schedule();
  }

  /** Then a login's feed only adds to the vendor's, and cannot vouch for it. */
  private get hasVendor(): boolean {
    return this.gateway.config.feed.databento !== undefined;
  }

  updateDeadline(): void {
    const { config, engine } = this.gateway;
    const { staleAfterMs } = config.feed;
    engine.conditions.change({ feedLiveUntilMs: staleAfterMs === 0 ? Infinity : this.heardMs + staleAfterMs });
  }

  feedEvent(event: OutsideEvent | undefined, by: string): string | undefined {
    const { statistics, log } = this.gateway;
    const refusal = event === undefined ? 'the event is empty, or of an unknown kind' : this.apply(event, 'feed', by);
    statistics.feedEvents[refusal === undefined ? 'accepted' : 'refused']++;
    if (refusal !== undefined && performance.now() >= this.quietUntilMs) {
      this.quietUntilMs = performance.now() + LOG_REFUSALS_EVERY_MS;
      log.warn({ login: by, refusal }, 'feed event refused; more are only counted for a while');
    }
    return refusal;
  }

  /** Returns the reason if it is refused. The feed's quotes and trades are not journalled, only what they change. */
  apply(event: OutsideEvent, source: EventSource, by: string): string | undefined {
    const { engine, link } = this.gateway;
    const refusal = engine.apply(event, source);
    if (refusal !== undefined) return refusal;
    const isTape = event.type === 'quote' || event.type === 'trade';
    if (isTape) link.observe?.(event, engine.market.listedIdOf(event.symbol));
    // A vendor repeats these for thousands of options. What they change is journalled as facts.
    const isBulk = event.type === 'definition' || event.type === 'settlement';
    if (source === 'operator') engine.note({ action: event.type, by, event, via: source });
    else if (!isTape && !isBulk) engine.note({ action: event.type, by, event });
    return undefined;
  }
}

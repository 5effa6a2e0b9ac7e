import type { CompiledCore } from '../../bridge/compiled-core.js';
import type { Decision, Rows } from '../../bridge/generated/core.js';
import { Kept } from '../../core/codes.js';
import { FINDINGS } from '../findings.js';

const LATENCY_SAMPLES = 1024;

/** What the gateway counts, the core's counts included. Metrics and the admin API read it when they are asked. */
export class Statistics {
  /** By kind. */
  readonly executions: Float64Array;
  unmatchedTrades = 0;
  /** In the order of their list. */
  readonly findings = new Float64Array(FINDINGS.length);
  readonly feedEvents = { accepted: 0, refused: 0 };
  /** By close code; 0 is the peer's own doing. */
  readonly disconnects = new Map<number, number>();

  /** A ring of the latest samples, and how many there have ever been. */
  readonly latencyMs = new Float64Array(LATENCY_SAMPLES);
  latencyCount = 0;

  private readonly verdicts: Float64Array;

  /** The place after the last product counts the requests that name none. */
  constructor(
    private readonly core: CompiledCore,
    readonly productCount: number,
  ) {
    const countsOf = ({ start, length }: Rows): Float64Array => new Float64Array(core.uint8.buffer, start, length);
    this.verdicts = countsOf(core.single.verdictCounts);
    this.executions = countsOf(core.single.executionCounts);
  }

  /** By reason; the first is how many were forwarded. */
  verdictsOf(product: number): Float64Array {
    return this.verdicts.subarray(product * Kept.Reasons, (product + 1) * Kept.Reasons);
  }

  /** Newest first. */
  *latestRejections(): Generator<Decision> {
    for (let age = 0, rejection; (rejection = this.core.rejectionOfAge(age)); age++) yield rejection;
  }
}

import { build } from 'hdr-histogram-js';

export interface Percentiles {
  p50Ns: number;
  p99Ns: number;
  p999Ns: number;
  maxNs: number;
  /** For the chart: the latency at each percentile, in steps that close in on 100. */
  curve: [percentile: number, ns: number][];
}

export function percentilesOf(timesMs: Iterable<number>): Percentiles {
  const histogram = build({ numberOfSignificantValueDigits: 3 });
  for (const ms of timesMs) histogram.recordValue(Math.max(1, Math.round(ms * 1e6)));
  const at = (percentile: number): number => histogram.getValueAtPercentile(percentile);
  const steps = Array.from({ length: 41 }, (_, step) => 100 - 100 / 10 ** (step / 10));
  return {
    p50Ns: at(50),
    p99Ns: at(99),
    p999Ns: at(99.9),
    maxNs: at(100),
    curve: steps.map((step) => [step, at(step)]),
  };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

import { Counter, Gauge, type Registry } from 'prom-client';

/** Gives a series its value, and its labels in the order that the metric names them. */
export type Emit = (value: number | boolean, ...labels: string[]) => void;

/** Declares a metric that is read from the gateway at each scrape. A name that ends in `_total` is a counter. */
export type Declare = (name: string, help: string, labelNames: string[], read: (emit: Emit) => void) => void;

export function declarer(registry: Registry): Declare {
  return (name, help, labelNames, read) => {
    const collect = (): void => {
      metric.reset();
      read((value, ...labels) => {
        const series = Object.fromEntries(labelNames.map((label, index) => [label, labels[index]]));
        if (metric instanceof Counter) metric.inc(series, Number(value));
        else metric.set(series, Number(value));
      });
    };
    const options = { name: `tickgate_${name}`, help, labelNames, registers: [registry], collect };
    const metric: Counter | Gauge = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
  };
}

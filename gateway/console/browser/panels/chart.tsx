import type { ProductView } from '../../../wire/admin-api.js';

/** A side without a figure is NaN. */
interface Sample {
  price: number;
  lower: number;
  upper: number;
  isHalted: boolean;
}

const SAMPLES = 300;
const FEWEST_SAMPLES = 60;
const [CHART_WIDTH, CHART_HEIGHT, PLOT_WIDTH] = [420, 120, 320];

const histories = new Map<string, Sample[]>();

export function priceOf({ primary: { bid, ask, last } }: ProductView): number {
  return (Number(bid) + Number(ask)) / 2 || Number(ask ?? bid ?? last);
}

/** The gateway keeps no prices, so the plot starts when the page is opened. */
export function remember(product: ProductView): void {
  const { lower, upper, status } = product.primary;
  const sample = {
    price: priceOf(product),
    lower: Number(lower?.price),
    upper: Number(upper?.price),
    isHalted: status === 'HALTED',
  };
  histories.set(product.code, [...(histories.get(product.code) ?? []), sample].slice(-SAMPLES));
}

/** The price against the band in force and the rungs of the ladder. What is out of bounds is red, and halts are amber. */
export function Chart({ code, ladder }: ProductView) {
  const samples = histories.get(code) ?? [];
  const rungs = ladder.map(({ price }) => Number(price));
  const levels = [...rungs, ...samples.flatMap(({ price, lower, upper }) => [price, lower, upper])].filter(
    Number.isFinite,
  );
  const margin = 0.08 * (Math.max(...levels) - Math.min(...levels)) || 1;
  const [top, bottom] = [Math.max(...levels) + margin, Math.min(...levels) - margin];
  const step = PLOT_WIDTH / Math.max(FEWEST_SAMPLES, samples.length);
  const x = (index: number): string => (PLOT_WIDTH - (samples.length - index) * step).toFixed(1);
  const y = (level: number): string => ((CHART_HEIGHT * (top - level)) / (top - bottom)).toFixed(1);
  const area = (name: string, span: (sample: Sample) => number[]) => {
    const boxes = samples.map((sample, index) => {
      const [from, to] = span(sample);
      const left = index === 0 && name === 'outside' ? 0 : x(index);
      return Number.isNaN(from + to) ? '' : `M${left} ${y(from)}H${x(index + 1)}V${y(to)}H${left}Z`;
    });
    return <path class={name} d={boxes.join('')} />;
  };
  const points = samples.flatMap(({ price }, index) => (Number.isNaN(price) ? [] : `${x(index + 1)},${y(price)}`));
  const [lastX, lastY] = points.at(-1)?.split(',') ?? [];
  return (
    <svg viewBox={`0 0 ${CHART_WIDTH} ${CHART_HEIGHT}`} role="img" aria-label={`${code} against its limits`}>
      {area('halt', ({ isHalted }) => (isHalted ? [top, bottom] : [NaN, NaN]))}
      {area('outside', ({ lower }) => [lower, bottom])}
      {area('outside', ({ upper }) => [upper, top])}
      {ladder.map(({ price, name }) => (
        <g class={Number(price) === samples.at(-1)?.lower ? 'rung now' : 'rung'}>
          <path d={`M0 ${y(Number(price))}H${PLOT_WIDTH}`} />
          <text
            x={CHART_WIDTH}
            y={y(Number(price))}
          >{`${name.replace(' limit', '').replace('estimated ', '≈')} ${price}`}</text>
        </g>
      ))}
      <polyline class="price" points={points.join(' ')} />
      {lastY !== undefined && <circle class="last" cx={lastX} cy={lastY} r={3} />}
    </svg>
  );
}

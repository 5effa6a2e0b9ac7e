import type { Percentiles } from './percentiles.js';

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [860, 420, 70, 640, 50, 370];
const COLOURS = ['#0969da', '#1a7f37', '#9a6700', '#bc4c00', '#8250df', '#cf222e'];
const LATENCIES = ['100 ns', '1 µs', '10 µs', '100 µs', '1 ms', '10 ms'];
const PERCENTILES = ['0', '90%', '99%', '99.9%', '99.99%'];

const xOf = (nines: number): number => LEFT + ((RIGHT - LEFT) * nines) / (PERCENTILES.length - 1);
const yOf = (ns: number): number =>
  Math.max(TOP, Math.min(BOTTOM, BOTTOM - ((BOTTOM - TOP) * (Math.log10(ns) - 2)) / (LATENCIES.length - 1)));

/** Latency by percentile as SVG, both axes logarithmic. */
export function chart(series: Record<string, Percentiles>): string {
  const grid = (x1: number, y1: number, x2: number, y2: number): string =>
    `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="#d8dee4"/>`;
  const text = (x: number, y: number, anchor: string, words: string, fill = '#424a53'): string =>
    `<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${fill}">${words}</text>`;
  const lines = Object.entries(series).flatMap(([name, { curve }], index) => {
    const points = curve.map(
      ([percentile, ns]) => `${xOf(-Math.log10(1 - percentile / 100)).toFixed(1)},${yOf(ns).toFixed(1)}`,
    );
    return [
      `<polyline points="${points.join(' ')}" fill="none" stroke="${COLOURS[index]}" stroke-width="2"/>`,
      text(RIGHT + 16, BOTTOM - 24 * index, 'start', name, COLOURS[index]),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 28, 'start', 'Latency by percentile', '#1f2328'),
    ...LATENCIES.flatMap((label, decade) => [
      grid(LEFT, yOf(100 * 10 ** decade), RIGHT, yOf(100 * 10 ** decade)),
      text(LEFT - 8, yOf(100 * 10 ** decade) + 4, 'end', label),
    ]),
    ...PERCENTILES.flatMap((label, nines) => [
      grid(xOf(nines), TOP, xOf(nines), BOTTOM),
      text(xOf(nines), BOTTOM + 22, 'middle', label),
    ]),
    ...lines,
    '</svg>\n',
  ].join('\n');
}

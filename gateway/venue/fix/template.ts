// A template is a list of fields with placeholders, such as `200={yyyy}{mm}`. It writes an instrument's name for the
// broker, and reads one back.
import { Decimal } from 'decimal.js';
import { formatSymbol, MONTH_CODES, type SymbolParts } from '../../rulebook/symbols.js';
import { fromNanos } from '../../units/price.js';
import type { FixMessage } from './message.js';
import { Tag } from './protocol.js';
import { type FieldList, type InstrumentKindName, tagOf } from './settings.js';

const MONTH_NAMES = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH_NUMBERS = MONTH_NAMES.map((_, index) => String(index + 1).padStart(2, '0'));
const SPELLINGS = {
  month: [...MONTH_CODES],
  mon: MONTH_NAMES,
  MON: MONTH_NAMES.map((name) => name.toUpperCase()),
  mm: MONTH_NUMBERS,
};
const YEARS = ['y', 'yy', 'yyyy'];
const PLACEHOLDER = /\{([^{}]*)\}/g;
const NUMBER = '\\d+(?:\\.\\d+)?';
/** A fixed value of one of these tells one product, or one kind of instrument, from another. */
const TELLING_TAGS: readonly number[] = [Tag.Symbol, Tag.SecurityID, Tag.SecurityDesc, Tag.SecurityType];

export interface Naming {
  /** The gateway's symbol, or what `symbols` maps it to. */
  readonly symbol: string;
  readonly parts: SymbolParts;
  readonly priceScale: number;
}

interface Placeholder {
  readonly pattern: string;
  /** The one kind of instrument that has it. */
  readonly only?: InstrumentKindName;
  write(naming: Naming): string;
}

function datePlaceholders(prefix: string, monthOf: (parts: SymbolParts) => number, only?: InstrumentKindName) {
  const months = Object.entries(SPELLINGS).map(([name, spellings]): [string, Placeholder] => [
    prefix + name,
    { pattern: spellings.join('|'), only, write: ({ parts }) => spellings[monthOf(parts) % 12] },
  ]);
  const years = YEARS.map((name): [string, Placeholder] => [
    prefix + name,
    {
      pattern: `\\d{${name.length}}`,
      only,
      write: ({ parts }) => String(Math.floor(monthOf(parts) / 12)).slice(-name.length),
    },
  ]);
  return [...months, ...years];
}

const strikeOf = ({ parts }: Naming): Decimal => fromNanos(parts.strikeNanos ?? NaN);
const quartersOf = ({ month, deferredMonth = NaN }: SymbolParts): number => (deferredMonth - month) / 3;

const PLACEHOLDERS = new Map<string, Placeholder>([
  ['symbol', { pattern: '.+', write: ({ symbol }) => symbol }],
  ['root', { pattern: '[A-Z0-9]+?', write: ({ parts }) => parts.root }],
  ...datePlaceholders('', ({ month }) => month),
  ...datePlaceholders('far.', ({ deferredMonth = NaN }) => deferredMonth, 'spread'),
  ['quarters', { pattern: '\\d{1,2}', only: 'spread', write: ({ parts }) => String(quartersOf(parts)) }],
  ['right', { pattern: '[CP]', only: 'option', write: ({ parts }) => (parts.isPut ? 'P' : 'C') }],
  ['putOrCall', { pattern: '[01]', only: 'option', write: ({ parts }) => (parts.isPut ? '0' : '1') }],
  ['strike', { pattern: NUMBER, only: 'option', write: (naming) => strikeOf(naming).toFixed() }],
  [
    'scaledStrike',
    { pattern: NUMBER, only: 'option', write: (each) => strikeOf(each).times(each.priceScale).toFixed() },
  ],
]);

function placeholdersIn(text: string): string[] {
  return Array.from(text.matchAll(PLACEHOLDER), ([, name]) => name);
}

/** What is wrong with it, if anything. Two instruments must never get the same name. */
export function templateFault(fields: FieldList, kind: InstrumentKindName): string | undefined {
  const used = fields.flatMap(placeholdersIn);
  const known = [...PLACEHOLDERS].filter(([, { only = kind }]) => only === kind).map(([name]) => name);
  const unknown = used.find((name) => !known.includes(name));
  if (unknown !== undefined) return `{${unknown}} is not one of ${known.map((name) => `{${name}}`).join(', ')}`;
  if (fields.some((field) => /[{}]/.test(field.replaceAll(PLACEHOLDER, '')))) return 'a brace has no partner';
  const has = (...names: string[]): boolean => names.some((name) => used.includes(name));
  const hasDate = (prefix: string): boolean =>
    [Object.keys(SPELLINGS), YEARS].every((names) => has(...names.map((name) => prefix + name)));
  if (has('symbol')) return undefined;
  if (!hasDate('')) return 'expected {symbol}, or a month and a year such as {yyyy}{mm}';
  if (kind === 'spread' && !hasDate('far.') && !has('quarters'))
    return 'expected the far month and year, or {quarters}';
  const isWhole = kind !== 'option' || (has('right', 'putOrCall') && has('strike', 'scaledStrike'));
  return isWhole ? undefined : 'expected {right} or {putOrCall}, and {strike} or {scaledStrike}';
}

export function fillIn(fields: FieldList, naming: Naming): string[] {
  return fields.map((field) =>
    field.replaceAll(PLACEHOLDER, (_, name: string) => PLACEHOLDERS.get(name)?.write(naming) ?? ''),
  );
}

/** By placeholder. */
export type Readings = ReadonlyMap<string, string>;

/** Reads a template's placeholders out of a report. */
export class TemplateReader {
  private readonly fields: { tag: Tag; turn: number; names: string[]; pattern: RegExp }[];

  constructor(template: FieldList) {
    this.fields = template
      .map((field, index) => ({
        tag: tagOf(field),
        turn: template.slice(0, index).filter((earlier) => tagOf(earlier) === tagOf(field)).length,
        names: placeholdersIn(field),
        pattern: patternOf(field),
      }))
      .filter(({ tag, names }) => names.length > 0 || TELLING_TAGS.includes(tag));
  }

  /** Undefined unless the report has every field with a placeholder, and contradicts no other. */
  read(report: FixMessage): Readings | undefined {
    const readings = new Map<string, string>();
    for (const { tag, turn, names, pattern } of this.fields) {
      const value = report.all(tag, 'utf8').at(turn);
      if (value === undefined && names.length === 0) continue;
      const match = pattern.exec(value ?? '');
      if (match === null) return undefined;
      names.forEach((name, index) => readings.set(name, match[index + 1]));
    }
    return readings;
  }
}

function patternOf(field: string): RegExp {
  const pieces = field.slice(field.indexOf('=') + 1).split(PLACEHOLDER);
  const source = pieces.map((piece, index) =>
    index % 2 === 0 ? piece.replaceAll(/[^\w ]/g, '\\$&') : `(${PLACEHOLDERS.get(piece)?.pattern})`,
  );
  // MaturityMonthYear may go on to a day or a week.
  return new RegExp(`^${source.join('')}${tagOf(field) === Tag.MaturityMonthYear ? '(?:\\d\\d|w\\d)?' : ''}$`);
}

/** The gateway's symbol for what a template without {symbol} has read. */
export function symbolFrom(readings: Readings, root: string, kind: InstrumentKindName, priceScale: number): string {
  const month = monthIn(readings, '');
  if (kind === 'spread') {
    const quarters = readings.get('quarters');
    const deferredMonth = quarters === undefined ? monthIn(readings, 'far.') : month + 3 * Number(quarters);
    return formatSymbol({ root, month, deferredMonth });
  }
  if (kind !== 'option') return formatSymbol({ root, month });
  const right = readings.get('right') ?? (readings.get('putOrCall') === '0' ? 'P' : 'C');
  const strike = readings.get('strike') ?? new Decimal(readings.get('scaledStrike') ?? NaN).div(priceScale);
  return `${formatSymbol({ root, month })} ${right}${new Decimal(strike).toFixed()}`;
}

/** Counted from January of a year that ends in 0. */
function monthIn(readings: Readings, prefix: string): number {
  const months = Object.entries(SPELLINGS).map(([name, spellings]) =>
    spellings.indexOf(readings.get(prefix + name) ?? ''),
  );
  const year = YEARS.map((name) => readings.get(prefix + name)).find((text) => text !== undefined);
  return 12 * (Number(year) % 10) + Math.max(...months);
}

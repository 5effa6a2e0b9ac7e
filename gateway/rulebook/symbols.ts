import { fromNanos, toNanos } from '../units/price.js';

export const MONTH_CODES = 'FGHJKMNQUVXZ';

/** A year digit means a year from this many before the present one, to five after it. */
const YEARS_BACK = 4;

/** Delivery months are counted from January of year 0. */
export function isQuarterly(month: number): boolean {
  return month % 3 === 2;
}

/** 362A01.D: the month itself, or the next in the quarterly cycle. */
export function quarterlyOnOrAfter(month: number): number {
  return month + 2 - (month % 3);
}

export function firstNameableMonth(year: number): number {
  return 12 * (year - YEARS_BACK);
}

export interface SymbolParts {
  /** A product's code or its BTIC code. */
  root: string;
  month: number;
  deferredMonth?: number;
  isPut?: boolean;
  strikeNanos?: number;
}

export function formatSymbol({ root, month, deferredMonth, isPut, strikeNanos }: SymbolParts): string {
  const name = (each: number): string => `${root}${MONTH_CODES[each % 12]}${Math.floor(each / 12) % 10}`;
  if (deferredMonth !== undefined) return `${name(month)}-${name(deferredMonth)}`;
  return strikeNanos === undefined
    ? name(month)
    : `${name(month)} ${isPut ? 'P' : 'C'}${fromNanos(strikeNanos).toFixed()}`;
}

/** Of a symbol that is known to be well formed. */
export function isOptionSymbol(symbol: string): boolean {
  return symbol.includes(' ');
}

const SYMBOL = /^([A-Z0-9]{1,8})([FGHJKMNQUVXZ]\d)(?:-\1([FGHJKMNQUVXZ]\d)| ([CP])([1-9]\d{0,5}(?:\.\d{0,3}[1-9])?))?$/;

/** Reads `EMDH7`, `EMDH7-EMDM7` or `EMDH7 C3300`, resolving the year's digit against the present year. */
export function parseSymbol(symbol: string, year: number): SymbolParts | undefined {
  const [, root, near, deferred, right, strike] = (SYMBOL.exec(symbol) ?? []) as (string | undefined)[];
  if (root === undefined || near === undefined) return undefined;
  const firstYear = year - YEARS_BACK;
  const monthOf = (code: string): number =>
    12 * (firstYear + ((Number(code[1]) + 10 - (firstYear % 10)) % 10)) + MONTH_CODES.indexOf(code[0]);
  const parts = { root, month: monthOf(near) };
  if (deferred !== undefined) return { ...parts, deferredMonth: monthOf(deferred) };
  return strike === undefined ? parts : { ...parts, isPut: right === 'P', strikeNanos: toNanos(strike) };
}

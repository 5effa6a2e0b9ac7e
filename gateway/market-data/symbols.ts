import { yearOf } from '../rulebook/dates.js';
import { type Product, productOf } from '../rulebook/products.js';
import { formatSymbol, parseSymbol } from '../rulebook/symbols.js';

const LONG_YEAR = /(?<=[FGHJKMNQUVXZ])\d(\d)(?=$|[- ])/g;

/**
 * CME's symbol on a day as the gateway spells it, or nothing if it is not of these products. With no products, any that
 * could be will do. An option's symbol may cut its strike short, so its definition gives that.
 */
export function ownSymbol(
  raw: string,
  day: number,
  products?: readonly Product[],
  strikeNanos?: number,
): string | undefined {
  const year = yearOf(day);
  const parts = parseSymbol(raw.replace(LONG_YEAR, '$1').replace(/(?<= [CP])0+/, ''), year);
  if (parts === undefined || (products && !productOf(parts, products))) return undefined;
  const years = [parts.month, parts.deferredMonth ?? parts.month].map((month) => Math.floor(month / 12) % 100);
  if (raw.match(LONG_YEAR)?.some((digits) => !years.includes(Number(digits)))) return undefined;
  return formatSymbol(
    parts.strikeNanos === undefined ? parts : { ...parts, strikeNanos: strikeNanos ?? parts.strikeNanos },
  );
}

// CME's secdef.dat: a FIX security definition on each line.
import type { DefinitionEvent } from '../market/events.js';
import { InputError } from '../platform/input-error.js';
import type { Product } from '../rulebook/products.js';
import { DAY_MS } from '../units/days.js';
import { Exact, isDecimalText, NANOS_PER_POINT } from '../units/price.js';
import { ownSymbol } from './symbols.js';
import type { Unpacked } from './unpack.js';

const enum Tag {
  Symbol = 55,
  /** Where files before 2016 have the symbol. */
  Description = 107,
  Strike = 202,
  UpdatedAt = 779,
  Tick = 969,
  Update = 980,
  MaxQuantity = 1140,
  PriceBand = 1143,
  Multiplier = 1147,
  PriceFactor = 9787,
}

const MOST_LINE_BYTES = 1 << 20;
/** The event of the last trade, with its date in a tag of its own in older files. */
const EXPIRY = /\|865=7\|(?:866=(\d*)\|)?1145=([^|]*)/;

export async function readSecdef({ file, chunks }: Unpacked, products: readonly Product[]): Promise<DefinitionEvent[]> {
  const roots = products.flatMap(({ code, btic }) => [code, ...(btic ? [btic.code] : [])]);
  // The whole file has half a million lines, of which few are wanted.
  const isWanted = new RegExp(`(?:^|[\x01|])(?:55|107)=(?:${roots.join('|')})[FGHJKMNQUVXZ]\\d`);
  const definitions: DefinitionEvent[] = [];
  let [partial, number, seen] = ['', 0, 0];
  const take = (line: string): void => {
    const place = `${file.path} line ${++number}`;
    if (!/\w/.test(line) || line.startsWith('#')) return;
    if (!/(^|\W)35=d\W/.test(line)) throw new InputError(`${place} is neither DBN nor a security definition (35=d)`);
    seen++;
    const definition = isWanted.test(line) && definitionOn(`|${line.trim().replaceAll('\x01', '|')}`, place, products);
    if (definition) definitions.push(definition);
  };
  for await (const chunk of chunks) {
    const lines = (partial + Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1')).split(
      /\r\n?|\n/,
    );
    partial = lines.pop() ?? '';
    lines.forEach(take);
    if (partial.length > MOST_LINE_BYTES) throw new InputError(`${file.path} line ${number + 1} is over 1 MiB long`);
  }
  take(partial);
  if (seen === 0) throw new InputError(`${file.path} is empty`);
  return definitions;
}

function definitionOn(line: string, place: string, products: readonly Product[]): DefinitionEvent | undefined {
  const text = (tag: Tag): string | undefined => new RegExp(`\\|${tag}=([^|]+)`).exec(line)?.[1];
  const number = (tag: Tag, factor: string | number = 1, scale = 1): number | undefined => {
    const value = text(tag);
    if (value !== undefined && !isDecimalText(value)) throw new InputError(`${place}: tag ${tag} is not a number`);
    const product = new Exact(value ?? 0).times(factor).times(scale).toNumber();
    return product > 0 ? product : undefined;
  };
  const nanos = (tag: Tag): number | undefined => {
    const factor = number(Tag.PriceFactor);
    if (factor === undefined)
      throw new InputError(`${place}: tag ${Tag.PriceFactor}, which scales its prices, is missing`);
    const scaled = number(tag, factor, NANOS_PER_POINT);
    return scaled && Math.round(scaled);
  };
  const time = (digits: string | undefined): number | undefined => {
    if (digits === undefined) return undefined;
    const parts = /^(\d{4})(\d\d)(\d\d)-?(\d\d):?(\d\d):?(\d\d)/.exec(digits);
    const ms = parts ? Date.parse(`${parts.slice(1, 4).join('-')}T${parts.slice(4).join(':')}Z`) : NaN;
    if (Number.isNaN(ms)) throw new InputError(`${place}: "${digits.slice(0, 30)}" is not a time`);
    return ms;
  };

  const [, date, clock] = (EXPIRY.exec(line) ?? []) as (string | undefined)[];
  const expiresMs = time(date && clock ? date + clock.padStart(9, '0') : clock);
  const atMs = time(text(Tag.UpdatedAt));
  const day = Math.floor((atMs ?? expiresMs ?? Date.now()) / DAY_MS);
  const names = [text(Tag.Symbol) ?? '', text(Tag.Description) ?? ''];
  const symbol = names.map((raw) => ownSymbol(raw, day, products, nanos(Tag.Strike))).find(Boolean);
  if (symbol === undefined || text(Tag.Update) === 'D') return undefined;
  return {
    type: 'definition',
    symbol,
    atMs: atMs ?? 0,
    tickNanos: nanos(Tag.Tick),
    multiplier: number(Tag.Multiplier),
    expiresMs,
    priceBandNanos: nanos(Tag.PriceBand),
    maxOrderQuantity: number(Tag.MaxQuantity),
  };
}

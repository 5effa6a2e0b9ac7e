import { z } from 'zod';
import { BUILT_IN_PRODUCTS, type Product, termsOf } from '../rulebook/products.js';
import { Exact } from '../units/price.js';
import { decimal, points } from './decimal.js';
import { suggest } from './issues.js';

const root = z.string().regex(/^[A-Z0-9]{1,8}$/, { error: 'expected 1 to 8 capital letters or digits' });
// A finer tick could not count every price in 32 bits.
const step = decimal('0.005', '1000');
const percent = decimal('0.01', '100');
const contracts = z.int().min(0).max(1e9);
const dollars = z.number().min(0.01).max(1e7);
const minutes = z.number().positive().max(1440);

/** `false` takes away what the product would otherwise have. */
function removable<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.preprocess((value) => (value === false ? null : value), z.strictObject(shape).nullable());
}

const entry = z
  .strictObject({
    like: z.string(),
    follows: z.string(),
    name: z.string().max(100),
    chapter: z.coerce.string().regex(/^\d{3}[A-Z]?$/, { error: 'expected a chapter such as 358' }),
    index: z.string().min(1).max(32),
    multiplier: z.number().positive().max(1e6),
    tick: step,
    spreadTick: step,
    btic: removable({ code: root, tick: step }),
    monthsListed: z.int().min(1).max(20),
    regime: z.enum(['daily', 'quarterly']),
    limitRounding: step,
    widestQuote: step,
    overnightPercent: percent,
    ladderPercents: z.tuple([percent, percent, percent]),
    dynamicLimits: removable({
      percent: percent.default('3.5'),
      windowMinutes: minutes.default(60),
      haltMinutes: minutes.default(2),
    }),
    spreadBand: points,
    bticBand: points,
    protection: points,
    spreadProtection: points,
    priceBand: decimal('0.005', '100000'),
    maxOrderQuantity: z.int().min(1).max(1e9),
    positionLimit: contracts,
    optionsPositionLimit: contracts,
    reportableLevel: contracts,
    margin: dollars,
    spreadMargin: dollars,
    oddPrice: step,
    strikeStep: decimal('0.25', '1000'),
    fineStrikeStep: decimal('0.25', '1000'),
  })
  .partial();

type Entry = z.output<typeof entry>;

/** The built-in products with the config's changes, and then its additions. */
export const productsSchema: z.ZodType<Product[]> = z
  .record(z.string(), entry)
  .default({})
  .transform((entries, context) => {
    const products = new Map(BUILT_IN_PRODUCTS.map((product) => [product.code, product]));
    const fault = (code: string, key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: key === '' ? [code] : [code, key], message });
    const builtInFirst = Object.entries(entries).sort(([a], [b]) => Number(products.has(b)) - Number(products.has(a)));
    for (const [code, settings] of builtInFirst) {
      const base = products.get(settings.like ?? code);
      const known = [...products.keys()];
      if (base && (settings.like === undefined || !products.has(code))) products.set(code, build(code, base, settings));
      else if (base) fault(code, 'like', `${code} is built in, so it cannot be like another`);
      else if (settings.like === undefined) fault(code, '', `a new product needs "like"${suggest(code, known)}`);
      else
        fault(code, 'like', `there is no product "${settings.like}" before this one${suggest(settings.like, known)}`);
    }
    const all = [...products.values()];
    for (const product of all) for (const [key, message] of faultsOf(product, all)) fault(product.code, key, message);
    return all;
  });

/** A new product on another index stands alone; one on the same index joins the family. */
function build(
  code: string,
  base: Product,
  { like, follows, margin, spreadMargin, btic, dynamicLimits, ...rest }: Entry,
): Product {
  const start = like === undefined ? base : { ...termsOf(base), code, name: code };
  const isOwnFamily = like !== undefined && (rest.index ?? base.index) !== base.index;
  return {
    ...start,
    ...(isOwnFamily && rest.tick !== undefined && { widestQuote: new Exact(rest.tick).times(2).toFixed() }),
    ...rest,
    family: follows ?? (isOwnFamily ? code : base.family),
    btic: btic === undefined ? start.btic : (btic ?? undefined),
    dynamicLimits: dynamicLimits === undefined ? start.dynamicLimits : (dynamicLimits ?? undefined),
    marginDollars: margin,
    spreadMarginDollars: spreadMargin,
  };
}

function* faultsOf(product: Product, all: Product[]): Generator<[key: string, message: string]> {
  const { code, family, isOptions, btic, marginDollars = 0, spreadMarginDollars = 0 } = product;
  const head = all.find((each) => each.code === family);
  const [first, second, third] = product.ladderPercents.map(Number);
  if (!(isOptions ? /^[A-Z0-9_]{1,20}$/ : /^[A-Z0-9]{1,8}$/).test(code))
    yield ['', 'expected a code of up to 8 capital letters or digits'];
  if (head === undefined || head.family !== family || head.isOptions)
    yield ['follows', 'expected a future that follows no other'];
  if (isOptions && all.find((each) => each.isOptions && each.family === family) !== product) {
    yield ['follows', `${family} has options already`];
  }
  if (btic && all.some((each) => each.code === btic.code || (each !== product && each.btic?.code === btic.code))) {
    yield ['btic', `the code ${btic.code} is taken`];
  }
  if (isOptions && product.priceBand !== undefined)
    yield ['priceBand', 'options are banded around a theoretical price, which the gateway does not have'];
  if (!(first < second && second < third)) yield ['ladderPercents', 'expected each to be larger than the one before'];
  if (spreadMarginDollars > marginDollars) yield ['spreadMargin', 'expected a margin, and no more than it'];
  for (const key of ['positionLimit', 'optionsPositionLimit', 'reportableLevel'] as const) {
    if (family !== code && product[key] !== undefined)
      yield [key, `${code} counts toward ${family}, so set this there`];
  }
}

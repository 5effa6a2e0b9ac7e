// Slips in a FIX venue's mappings. `check-config` refuses them, and `serve` only warns, so that no config stops working.
import { productOf } from '../rulebook/products.js';
import { isOnStrikeGrid } from '../rulebook/strikes.js';
import { parseSymbol } from '../rulebook/symbols.js';
import { type FieldList, type FixSettings, INSTRUMENT_KINDS, tagOf } from '../venue/fix/settings.js';
import { suggest } from './issues.js';
import type { Inconsistency } from './risk.js';
import type { Settings } from './schema.js';

type Placed = [path: string[], fields: FieldList];

/** NumInGroup fields that a request or a logon may have. The tags after one may repeat. */
const GROUP_COUNTERS = new Set([78, 232, 384, 386, 453, 454, 555, 627, 711, 864, 957, 1907, 2593, 2668]);
const FIRST_PRIVATE_TAG = 5000;

export function mappingFaults(settings: Settings): Inconsistency[] {
  const { venue } = settings;
  if (venue.kind !== 'fix') return [];
  const faults = [...unknownNames(venue, settings), ...sharedNames(venue), ...messagesOf(venue).flatMap(repeatedTags)];
  const distinct = new Map(faults.map((fault) => [fault.path.join('.'), fault]));
  return Array.from(distinct.values(), ({ path, message }) => ({ path: ['venue', ...path], message }));
}

function* unknownNames(venue: FixSettings, { accounts = {}, logins, products }: Settings): Generator<Inconsistency> {
  const routers = Object.keys(logins).filter((name) => logins[name].role === 'router');
  const maps = [
    [['accounts'], venue.accounts, 'account', Object.keys(accounts)],
    [['tags', 'accounts'], venue.tags.accounts, 'account', Object.keys(accounts)],
    [['tags', 'logins'], venue.tags.logins, 'router', routers],
    [['products'], venue.products, 'product', products.map(({ code }) => code)],
  ] as const;
  for (const [path, map, noun, known] of maps) {
    const names = new Set(known);
    for (const name of Object.keys(map).filter((each) => !names.has(each))) {
      yield { path: [...path, name], message: `there is no ${noun} named "${name}"${suggest(name, known)}` };
    }
  }
  for (const symbol of Object.keys(venue.symbols)) {
    const parts = parseSymbol(symbol, new Date().getUTCFullYear());
    const product = parts && productOf(parts, products);
    if (product && (parts.strikeNanos === undefined || isOnStrikeGrid(product, parts.strikeNanos))) continue;
    const examples = 'EMDH7, EMDH7-EMDM7 or EMDH7 C3300';
    yield { path: ['symbols', symbol], message: `expected the symbol of a known product, such as ${examples}` };
  }
  for (const { code, isOptions, btic } of products.filter((each) => Object.hasOwn(venue.products, each.code))) {
    const has = { future: !isOptions, spread: !isOptions, btic: btic !== undefined, option: isOptions };
    for (const kind of INSTRUMENT_KINDS.filter((each) => venue.products[code][each] && !has[each])) {
      yield { path: ['products', code, kind], message: `${code} has no such instruments` };
    }
  }
}

/** The broker could not tell such instruments apart. */
function* sharedNames({ symbols, products }: FixSettings): Generator<Inconsistency> {
  const templates = templatesOf(products).filter(([, fields]) => fields.length > 0);
  // A template may add the month to a name that several symbols share.
  const addsDate = templates.some(([, fields]) => fields.join().includes('{symbol}') && fields.join().includes('{y'));
  const names: Placed[] = [
    ...templates.filter(([, fields]) => !/\{(symbol|root)\}/.test(fields.join())),
    ...Object.entries(addsDate ? {} : symbols).map(([symbol, name]): Placed => [['symbols', symbol], [name]]),
  ];
  const firstPlaces = new Map<string, string[]>();
  for (const [path, fields] of names) {
    const first = firstPlaces.get(fields.join());
    if (first === undefined) firstPlaces.set(fields.join(), path);
    else yield { path, message: `venue.${first.join('.')} gives the broker the same name` };
  }
}

function templatesOf(products: FixSettings['products']): Placed[] {
  return Object.entries(products).flatMap(([code, product]) =>
    INSTRUMENT_KINDS.map((kind): Placed => [['products', code, kind], product[kind] ?? []]),
  );
}

/** The lists that meet in one message. An account's and a login's fields replace those of the general lists. */
function messagesOf({ tags, products, dropCopy }: FixSettings): Placed[][] {
  const lists = (...names: ('header' | 'logon' | 'request' | 'order' | 'replace')[]): Placed[] =>
    names.map((name) => [['tags', name], tags[name]]);
  const replace = lists('header', 'request', 'order', 'replace');
  const templates = templatesOf(products);
  const own = (['accounts', 'logins'] as const).flatMap((key) =>
    Object.entries(tags[key]).map(([name, fields]): Placed => [['tags', key, name], fields]),
  );
  const copyLogon = (['header', 'logon'] as const).map((name): Placed => [
    ['dropCopy', 'tags', name],
    dropCopy?.tags[name] ?? [],
  ]);
  return [
    ...[lists('header', 'logon'), copyLogon, replace],
    ...templates.map((template) => [...replace, template]),
    ...own.flatMap((list) => [[list], ...templates.map((template) => [template, list])]),
  ];
}

function repeatedTags(lists: Placed[]): Inconsistency[] {
  const firstPlaces = new Map<number, string[]>();
  return lists.flatMap(([path, fields]) =>
    fields.flatMap((field, index) => {
      const first = firstPlaces.get(tagOf(field));
      if (first === undefined) firstPlaces.set(tagOf(field), path);
      if (first === undefined || (first === path && isInGroup(fields, index))) return [];
      const where = first === path ? 'this list' : `venue.${first.join('.')}`;
      return { path: [...path, index], message: `tag ${tagOf(field)} is given twice: it is already in ${where}` };
    }),
  );
}

/** Whether a counter stands before the tag's first use, and the field after that counter comes as often as it says. */
function isInGroup(fields: FieldList, index: number): boolean {
  const tags = fields.map(tagOf);
  return fields.slice(0, tags.indexOf(tags[index])).some((field, at) => {
    const [counter, opener] = [tags[at], tags[at + 1]];
    const count = tags.filter((tag) => tag === opener).length;
    const mayCount = GROUP_COUNTERS.has(counter) || (counter >= FIRST_PRIVATE_TAG && opener === counter + 1);
    return mayCount && count > 1 && field === `${counter}=${count}`;
  });
}

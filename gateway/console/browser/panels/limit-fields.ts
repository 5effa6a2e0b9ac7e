// The limits as a form: which fields there are, and how what is typed becomes a change.
import type { StatusView } from '../../../wire/admin-api.js';

export interface Limits {
  [key: string]: Limits | string | number | boolean | null | undefined;
}

export interface Field {
  /** As in the config, with dots. */
  key: string;
  label: string;
  kind: 'number' | 'text' | 'flag';
}

/** The fields of a group with a `key` apply only while that product is permitted. */
export interface Group {
  title: string;
  key?: string;
  fields: Field[];
}

/** By key: the text of each field, and whether each flag is set or product permitted. */
export type Draft = Record<string, string | boolean>;

const field = (key: string, label: string, kind: Field['kind'] = 'number'): Field => ({ key, label, kind });

const MONEY = [field('creditLimit', 'Credit limit, $'), field('dailyLossLimit', 'Daily loss limit, $')];

const PACE = [
  field('throttle.ordersPerSecond', 'Orders a second'),
  field('throttle.burst', 'Orders in a burst'),
  field('repeatGuard.maxIdentical', 'Identical orders in a row'),
  field('repeatGuard.withinMs', 'Identical within, ms'),
];

const OF_PRODUCT = [
  field('maxPosition', 'Position, contracts'),
  field('maxOrderQuantity', 'Order size, contracts'),
  field('maxOrderNotional', 'Order notional, $'),
  field('maxOpenOrders', 'Working orders'),
  field('priceCollar', 'Price collar, points', 'text'),
];

export function groupsOf(scope: 'account' | 'owner', { products }: StatusView): Group[] {
  if (scope === 'owner') {
    const families = products.filter(({ code, family }) => code === family);
    return [
      { title: 'Over all its accounts', fields: [...MONEY, field('preventSelfMatch', 'Prevent self-match', 'flag')] },
      {
        title: 'Exemptions from position limits',
        fields: families.map(({ code }) => field(`positionLimits.${code}`, `${code}, E-minis`)),
      },
    ];
  }
  return [
    { title: 'Over all products', fields: [...MONEY, ...PACE] },
    ...products.map(({ code }) => ({
      title: code,
      key: `limits.${code}`,
      fields: OF_PRODUCT.map((each) => ({ ...each, key: `limits.${code}.${each.key}` })),
    })),
  ];
}

export function valueAt(limits: Limits, key: string): Limits[string] {
  return key.split('.').reduce<Limits[string]>((inner, name) => (inner as Limits | undefined)?.[name], limits);
}

export function draftOf(limits: Limits, groups: Group[]): Draft {
  const draft: Draft = {};
  for (const { key: product, fields } of groups) {
    if (product) draft[product] = valueAt(limits, product) !== undefined;
    for (const { key, kind } of fields) {
      const value = valueAt(limits, key) as string | number | boolean | undefined;
      draft[key] = kind === 'flag' ? value === true : String(value ?? '');
    }
  }
  return draft;
}

/** Only what was edited, so that it leaves alone whatever somebody else has changed meanwhile. `null` removes a key. */
export function patchOf(before: Draft, after: Draft, groups: Group[]): Limits {
  const patch: Limits = {};
  const isBlank = (key: string): boolean => String(after[key]).trim() === '';
  for (const { key: product, fields } of groups) {
    if (product && after[product] !== before[product]) put(patch, product, after[product] ? {} : null);
    if (product && !after[product]) continue;
    for (const { key, kind } of fields) {
      if (after[key] === before[key] || (before[key] === '' && isBlank(key))) continue;
      put(patch, key, isBlank(key) ? null : typed(after[key], kind));
    }
  }
  // Half a throttle or a guard means nothing, so one whose fields are all blank goes whole.
  for (const name of ['throttle', 'repeatGuard'])
    if (name in patch && PACE.every(({ key }) => !key.startsWith(name) || isBlank(key))) patch[name] = null;
  return patch;
}

/** What is no number goes as it was typed, for the gateway to refuse. */
function typed(value: string | boolean, kind: Field['kind']): string | number | boolean {
  if (typeof value === 'boolean') return value;
  const text = value.trim();
  return kind === 'number' && /^(\d+|\d{1,3}(,\d{3})+)(\.\d+)?$/.test(text) ? Number(text.replaceAll(',', '')) : text;
}

function put(patch: Limits, key: string, value: Limits[string]): void {
  const names = key.split('.');
  const parent = names.slice(0, -1).reduce((inner, name) => (inner[name] ??= {}) as Limits, patch);
  parent[names[names.length - 1]] = value;
}

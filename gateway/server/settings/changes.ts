import { isDeepStrictEqual } from 'node:util';

/** `null` is a setting that is left out. The key is empty where a whole entry comes or goes. */
export interface Change {
  key: string;
  from: unknown;
  to: unknown;
}

/** What differs, key by key, as in `limits.EMD.maxPosition`. A map that only one side has is a single change. */
export function changesBetween(from: unknown = null, to: unknown = null, key = ''): Change[] {
  if (key === 'accounts') return grantChanges(from as string[], to as string[]);
  if (!isMap(from) || !isMap(to)) return isDeepStrictEqual(from, to) ? [] : [{ key, from, to }];
  return Object.keys({ ...from, ...to }).flatMap((name) =>
    changesBetween(from[name], to[name], key === '' ? name : `${key}.${name}`),
  );
}

/** The product that an account may no longer trade, if that is the change. */
export function withdrawnProductOf({ key, to }: Change): string | undefined {
  return to === null ? productOf(key) : undefined;
}

/** As in "limits.EMD.maxPosition 500 -> 5000". */
export function changeText({ key, from, to }: Change): string {
  if (key === '') return to === null ? `removed; it had ${valueText(from)}` : `added with ${valueText(to)}`;
  const absent = productOf(key) !== undefined || key.startsWith('accounts.') ? 'not permitted' : 'off';
  const [before, after] = [from, to].map((value) => (value === null ? absent : valueText(value)));
  return `${key} ${before} -> ${after}`;
}

function productOf(key: string): string | undefined {
  return /^limits\.(\w+)$/.exec(key)?.[1];
}

function grantChanges(from: string[], to: string[]): Change[] {
  const onlyIn = (names: string[], others: Set<string>): string[] => names.filter((name) => !others.has(name));
  return [
    ...onlyIn(from, new Set(to)).map((name) => ({ key: `accounts.${name}`, from: 'permitted', to: null })),
    ...onlyIn(to, new Set(from)).map((name) => ({ key: `accounts.${name}`, from: null, to: 'permitted' })),
  ];
}

const MOST_ITEMS_SHOWN = 10;

function valueText(value: unknown): string {
  if (Array.isArray(value)) {
    const more = value.length > MOST_ITEMS_SHOWN ? [`${value.length - MOST_ITEMS_SHOWN} more`] : [];
    return `[${[...value.slice(0, MOST_ITEMS_SHOWN).map(valueText), ...more].join(', ')}]`;
  }
  if (!isMap(value)) return String(value);
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  if (entries.length === 0) return 'no limits';
  return `{${entries.map(([name, inner]) => `${name}: ${valueText(inner)}`).join(', ')}}`;
}

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

import { invalid, name, nanos, onlyFields, wholeNumber } from './requests.js';

/** What a feed can say. Prices are decimal text, and dates are YYYY-MM-DD. feed.proto describes each. */
export type FeedEvent =
  | { type: 'quote'; symbol: string; bid?: string; ask?: string }
  | { type: 'trade'; symbol: string; price: string; quantity: number }
  | {
      type: 'reference';
      symbol: string;
      tradeDate: string;
      referencePrice?: string;
      indexClose?: string;
      settlement?: string;
      quarterAverage?: string;
    }
  | { type: 'indexClose'; index: string; value: string }
  | { type: 'regulatoryHalt'; level: 1 | 2 | 3 }
  | { type: 'regulatoryResume' | 'unscheduledClose' }
  | { type: 'halt' | 'resume' | 'primaryMonth' | 'bticDisruption'; symbol: string }
  | { type: 'limits'; symbol: string; lower?: string; upper?: string }
  | { type: 'limitState'; symbol: string; limitBid?: boolean; limitOffered?: boolean }
  | { type: 'unscheduledHoliday'; date: string }
  | { type: 'delta'; symbol: string; tradeDate: string; delta: string }
  | { type: 'referencingIndex'; symbol: string; value: string };

type Kind = 'text' | 'price' | 'price?' | 'count' | 'flag';

const FIELDS: Record<FeedEvent['type'], Record<string, Kind>> = {
  quote: { symbol: 'text', bid: 'price?', ask: 'price?' },
  trade: { symbol: 'text', price: 'price', quantity: 'count' },
  reference: {
    symbol: 'text',
    tradeDate: 'text',
    referencePrice: 'price?',
    indexClose: 'price?',
    settlement: 'price?',
    quarterAverage: 'price?',
  },
  indexClose: { index: 'text', value: 'price' },
  regulatoryHalt: { level: 'count' },
  regulatoryResume: {},
  unscheduledClose: {},
  halt: { symbol: 'text' },
  resume: { symbol: 'text' },
  primaryMonth: { symbol: 'text' },
  bticDisruption: { symbol: 'text' },
  limits: { symbol: 'text', lower: 'price?', upper: 'price?' },
  limitState: { symbol: 'text', limitBid: 'flag', limitOffered: 'flag' },
  unscheduledHoliday: { date: 'text' },
  delta: { symbol: 'text', tradeDate: 'text', delta: 'price' },
  referencingIndex: { symbol: 'text', value: 'price' },
};

/** The fields of its message in feed.proto. Every value is checked, whatever its declared type. */
export function wireFieldsOf(event: FeedEvent): object {
  const type = (event as FeedEvent | null)?.type ?? 'none';
  if (type === 'none' || !Object.hasOwn(FIELDS, type))
    throw invalid('type', `one of ${Object.keys(FIELDS).join(', ')}`, type);
  onlyFields(event, ['type', ...Object.keys(FIELDS[type])]);
  const fields = Object.entries(FIELDS[type]).map(([field, kind]): [string, unknown] => {
    const value = (event as Record<string, unknown>)[field];
    if (kind === 'text') return [field, name(field, value)];
    if (kind === 'count') return [field, wholeNumber(field, value as number, 1)];
    if (kind !== 'flag') return [`${field}Nanos`, nanos(field, kind === 'price' ? (value ?? null) : value)];
    if (value === undefined || typeof value === 'boolean') return [field, value];
    throw invalid(field, 'true or false', value);
  });
  return Object.fromEntries(fields);
}

// Events as people write them, with prices as decimal text: in replay files and to the admin API.
import { z } from 'zod';
import type { OutsideEvent } from '../engine/risk-engine.js';
import { EXCHANGE_PHASES } from '../market/events.js';
import { messageOf } from '../platform/input-error.js';
import { toNanos } from '../units/price.js';
import { shown, suggest } from './issues.js';
import { date } from './time.js';

export const PRICE_FORM = 'expected a decimal number in quotes, such as "3300.10"';

export const price = z.string({ error: PRICE_FORM }).transform((text, context) => {
  try {
    return toNanos(text);
  } catch (error) {
    context.addIssue(messageOf(error));
    return z.NEVER;
  }
});

const optionalPrice = price.nullish().transform((nanos) => nanos ?? undefined);
const symbol = z.string();

function event<Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) {
  return z.strictObject({ type: z.literal(type), ...shape });
}

const exercise = { account: z.string(), symbol, quantity: z.int().min(0) };

export const OUTSIDE_EVENTS = [
  event('reference', {
    symbol,
    tradeDate: date,
    referencePrice: optionalPrice,
    indexClose: optionalPrice,
    settlement: optionalPrice,
    quarterAverage: optionalPrice,
  }),
  event('quote', { symbol, bid: optionalPrice, ask: optionalPrice }),
  event('trade', { symbol, price, quantity: z.number() }),
  event('indexClose', { index: z.string(), value: price }),
  event('regulatoryHalt', { level: z.number() }),
  event('regulatoryResume', {}),
  event('halt', { symbol }),
  event('resume', { symbol }),
  event('limits', { symbol, lower: optionalPrice, upper: optionalPrice }),
  event('primaryMonth', { symbol }),
  event('limitState', { symbol, limitBid: z.boolean().default(false), limitOffered: z.boolean().default(false) }),
  event('unscheduledClose', {}),
  event('unscheduledHoliday', { date }),
  event('delta', { symbol, tradeDate: date, delta: price }),
  event('referencingIndex', { symbol, value: price }),
  event('exchangeStatus', { symbol, phase: z.enum(EXCHANGE_PHASES) }),
  event('settlement', { symbol, date, price }),
  event('bticDisruption', { symbol }),
  event('exercise', exercise),
  event('assignment', exercise),
] as const;

export type WrittenEvent = z.output<(typeof OUTSIDE_EVENTS)[number]>;

/** Says which types there are when an event has none of them. */
export function unknownType(events: readonly { shape: { type: z.ZodLiteral<string> } }[]): {
  error: (issue: { input?: unknown }) => string;
} {
  const types = events.map(({ shape }) => shape.type.value);
  return {
    error({ input }) {
      const type = (input as { type?: unknown } | null | undefined)?.type;
      const found = typeof type === 'string' ? `, not ${shown(type)}${suggest(type, types)}` : '';
      return `expected an object whose type is one of ${types.join(', ')}${found}`;
    },
  };
}

export const outsideEventSchema = z.discriminatedUnion('type', OUTSIDE_EVENTS, unknownType(OUTSIDE_EVENTS));

const NOT_PRICES = new Set(['quantity', 'level']);

/** Inside, every price's name ends in its unit. */
export function toOutsideEvent(written: WrittenEvent): OutsideEvent {
  const fields = Object.entries<unknown>(written)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [typeof value === 'number' && !NOT_PRICES.has(key) ? `${key}Nanos` : key, value]);
  return Object.fromEntries(fields) as OutsideEvent;
}

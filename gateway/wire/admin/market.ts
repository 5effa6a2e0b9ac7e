import { z } from 'zod';

export const priceText = z.string().meta({ description: 'Index points as decimal text.', example: '3070.90' });
export const timeMs = z.number().describe("Milliseconds since 1970, on the gateway's clock.");

const limit = z
  .object({
    price: priceText,
    name: z.string().meta({ example: '7% limit' }),
    rule: z.string().describe("Such as 36202.I.2. It is empty for the gateway's own limits."),
  })
  .meta({ id: 'PriceLimit', description: 'One side of a band.' });

const instrument = z
  .object({
    id: z.int(),
    symbol: z.string(),
    product: z.string(),
    status: z.string().meta({ example: 'OPEN' }),
    missingReference: z.boolean(),
    tick: priceText,
    lower: limit.optional(),
    upper: limit.optional(),
    dynamicLower: priceText.optional(),
    dynamicUpper: priceText.optional(),
    bid: priceText.optional(),
    ask: priceText.optional(),
    last: priceText.optional(),
  })
  .meta({ id: 'Instrument' });

export const productView = z
  .object({
    code: z.string(),
    name: z.string(),
    family: z.string().describe('The code of the future whose ladder and position limit it shares.'),
    window: z.string().describe('The part of the day, in plain words: "overnight", "regular hours".'),
    primary: instrument,
    ladder: z.array(limit).describe("The day's lower limits, first to last."),
    halts: z.array(z.string()).describe('Every cause of a halt in force, in plain words.'),
    haltedByOperator: z.boolean().describe('An operator has halted the whole product, and can resume it by its code.'),
    countdown: z
      .object({ phase: z.enum(['observation', 'halt']), endsMs: timeMs })
      .optional()
      .describe('A running observation interval or timed halt.'),
  })
  .describe('A product, shown through its primary month.');

export const limitsView = z
  .object({
    instrument,
    tradeDate: z.iso.date(),
    expiresMs: timeMs,
    finalSettlementDate: z.iso.date(),
    steps: z
      .array(z.object({ name: z.string(), arithmetic: z.string(), value: z.string(), rule: z.string() }))
      .describe('The inputs, and then each offset and limit with its arithmetic.'),
  })
  .meta({ id: 'PriceLimits' });

export type LimitView = z.infer<typeof limit>;
export type InstrumentView = z.infer<typeof instrument>;
export type ProductView = z.infer<typeof productView>;
export type LimitsView = z.infer<typeof limitsView>;

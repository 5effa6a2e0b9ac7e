import { z } from 'zod';
import { isFieldValue } from '../venue/fix/protocol.js';
import { type FixSettings, WEEKDAYS } from '../venue/fix/settings.js';

/** The tags that the link writes itself, or whose presence would change what the session means. */
const RESERVED_TAGS = new Set([
  1, 8, 9, 10, 11, 34, 35, 37, 38, 40, 41, 43, 44, 49, 52, 54, 55, 56, 59, 60, 97, 98, 99, 108, 122, 141, 553, 554, 790,
]);
const PRICE_SCALES = Array.from({ length: 10 }, (_, power) => 10 ** power);

const fieldValue = z.string().refine(isFieldValue, 'expected text without control characters');
const compId = z.string().regex(/^[ -~]{1,64}$/, 'expected 1 to 64 printable ASCII characters');
const variableName = z.string().regex(/^[A-Za-z_]\w*$/, 'expected the name of an environment variable');
const path = z.string().min(1);
const aliases = z.record(z.string(), fieldValue).default({});

const fields = z
  .array(
    fieldValue
      .regex(/^[1-9]\d{0,8}=./, 'expected TAG=VALUE, such as 50=DESK1')
      .refine((field) => !RESERVED_TAGS.has(parseInt(field)), 'expected a tag that the gateway does not write itself'),
  )
  .default([]);

const tlsFiles = z
  .strictObject({ ca: path, cert: path, key: path, serverName: z.string().min(1) })
  .partial()
  .refine(({ cert, key }) => (cert === undefined) === (key === undefined), 'expected cert and key together');

const resetSchedule = z.strictObject({
  time: z.string().regex(/^([01]\d|2[0-3])(:[0-5]\d){1,2}$/, 'expected a time of day, such as "16:30"'),
  timeZone: z.string().refine(isTimeZone, 'expected a time zone, such as America/Chicago').default('America/Chicago'),
  day: z.enum(WEEKDAYS).optional(),
});

export const fixVenueSchema = z.strictObject({
  kind: z.literal('fix'),
  host: z.string().min(1),
  port: z.int().min(1).max(65_535),
  senderCompId: compId,
  targetCompId: compId,
  // YAML reads an unquoted 4.2 as a number.
  version: z.preprocess((version) => String(version).replace(/^FIX\./, ''), z.enum(['4.2', '4.4'])).default('4.4'),
  tls: z.union([z.boolean(), tlsFiles]).default(false),
  usernameEnv: variableName.optional(),
  passwordEnv: variableName.optional(),
  heartbeatSeconds: z.int().min(1).max(300).default(5),
  reset: resetSchedule.optional(),
  resetOnLogon: z.boolean().default(false),
  statusTimeoutMs: z.int().min(100).max(600_000).default(2000),
  clOrdIdPrefix: z
    .string()
    .regex(/^([!-~]{0,15}(?!\d)[!-~])?$/, 'expected up to 16 printable ASCII characters, the last not a digit')
    .default('TG'),
  priceScale: z
    .number()
    .refine((scale) => PRICE_SCALES.includes(scale), 'expected a power of ten from 1 to 1000000000')
    .default(1),
  symbols: aliases,
  accounts: aliases,
  tags: z.strictObject({ header: fields, logon: fields, request: fields, order: fields }).prefault({}),
}) satisfies z.ZodType<FixSettings>;

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return true;
  } catch {
    return false;
  }
}

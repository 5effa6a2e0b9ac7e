import { z } from 'zod';
import { isFieldValue, Tag } from '../venue/fix/protocol.js';
import {
  type FixSettings,
  type InstrumentKindName,
  type SessionSettings,
  tagOf,
  WEEKDAYS,
} from '../venue/fix/settings.js';
import { templateFault } from '../venue/fix/template.js';

/** The tags that the link writes itself, or whose presence would change what the session means. */
const RESERVED_TAGS = [
  1, 8, 9, 10, 11, 34, 35, 37, 38, 40, 41, 43, 44, 49, 52, 54, 56, 59, 60, 97, 98, 99, 108, 122, 141, 553, 554, 790,
];
/** Those of them that a cancel or a status request can be sent without. */
const OPTIONAL_TAGS: readonly number[] = [Tag.OrderQty, Tag.Side, Tag.TransactTime, Tag.OrdStatusReqID];
const PRICE_SCALES = Array.from({ length: 10 }, (_, power) => 10 ** power);

const fieldValue = z.string().refine(isFieldValue, 'expected text without control characters');
const compId = z.string().regex(/^[ -~]{1,64}$/, 'expected 1 to 64 printable ASCII characters');
const variableName = z.string().regex(/^[A-Za-z_]\w*$/, 'expected the name of an environment variable');
const path = z.string().min(1);
const aliases = z.record(z.string(), fieldValue).default({});

function fieldsBut(reserved: readonly number[]) {
  return z.array(
    fieldValue
      .regex(/^[1-9]\d{0,8}=./, 'expected TAG=VALUE, such as 50=DESK1')
      .refine((field) => !reserved.includes(tagOf(field)), 'expected a tag that the gateway does not write itself'),
  );
}

const fields = fieldsBut([...RESERVED_TAGS, Tag.Symbol]).default([]);
const fieldsByName = z.record(z.string(), fields).default({});

const omitted = z
  .array(
    z
      .int()
      .min(1)
      .refine(
        (tag) => !RESERVED_TAGS.includes(tag) || OPTIONAL_TAGS.includes(tag),
        'expected a tag that the message can do without',
      ),
  )
  .default([]);

const priceScale = z
  .number()
  .refine((scale) => PRICE_SCALES.includes(scale), 'expected a power of ten from 1 to 1000000000');

function template(kind: InstrumentKindName) {
  return fieldsBut(RESERVED_TAGS)
    .superRefine((list, context) => {
      const fault = templateFault(list, kind);
      if (fault !== undefined) context.addIssue(fault);
    })
    .optional();
}

const product = z.strictObject({
  future: template('future'),
  spread: template('spread'),
  btic: template('btic'),
  option: template('option'),
  priceScale: priceScale.optional(),
});

const tlsFiles = z
  .strictObject({ ca: path, cert: path, key: path, serverName: z.string().min(1) })
  .partial()
  .refine(({ cert, key }) => (cert === undefined) === (key === undefined), 'expected cert and key together');

const resetSchedule = z.strictObject({
  time: z.string().regex(/^([01]\d|2[0-3])(:[0-5]\d){1,2}$/, 'expected a time of day, such as "16:30"'),
  timeZone: z.string().refine(isTimeZone, 'expected a time zone, such as America/Chicago').default('America/Chicago'),
  day: z.enum(WEEKDAYS).optional(),
});

const session = z.strictObject({
  host: z.string().min(1),
  port: z.int().min(1).max(65_535),
  senderCompId: compId,
  targetCompId: compId,
  // YAML reads an unquoted 4.2 as a number.
  version: z.preprocess((version) => String(version).replace(/^FIX\./, ''), z.enum(['4.2', '4.4'])).default('4.4'),
  tls: z.union([z.boolean(), tlsFiles]).default(false),
  usernameEnv: variableName.optional(),
  passwordEnv: variableName.optional(),
  passwordTag: z.literal([96, 554], 'expected 96 or 554').optional(),
  heartbeatSeconds: z.int().min(1).max(300).default(5),
  reset: resetSchedule.optional(),
  resetOnLogon: z.boolean().default(false),
});

const dropCopy = session.extend({
  heartbeatSeconds: z.int().min(1).max(300).default(30),
  tags: z.strictObject({ header: fields, logon: fields }).prefault({}),
  required: z.boolean().default(true),
});

const tags = z.strictObject({
  ...{ header: fields, logon: fields, request: fields, order: fields, replace: fields },
  accounts: fieldsByName,
  logins: fieldsByName,
  omit: z.strictObject({ cancel: omitted, status: omitted }).prefault({}),
});

export const fixVenueSchema = session
  .extend({
    kind: z.literal('fix'),
    statusTimeoutMs: z.int().min(100).max(600_000).default(2000),
    maxStatusRequests: z.int().min(1).max(100_000).default(50),
    clOrdIdPrefix: z
      .string()
      .regex(/^([!-~]{0,15}(?!\d)[!-~])?$/, 'expected up to 16 printable ASCII characters, the last not a digit')
      .default('TG'),
    priceScale: priceScale.default(1),
    symbols: aliases,
    accounts: aliases,
    products: z.record(z.string(), product).default({}),
    tags: tags.prefault({}),
    bookOtherFills: z.boolean().default(false),
    dropCopy: dropCopy.optional(),
  })
  .refine((orders) => !isSameSession(orders, orders.dropCopy), {
    path: ['dropCopy'],
    error: "expected CompIDs other than the order session's",
  }) satisfies z.ZodType<FixSettings>;

/** They would share their sequence numbers. */
function isSameSession(one: SessionSettings, other: SessionSettings | undefined): boolean {
  return one.senderCompId === other?.senderCompId && one.targetCompId === other.targetCompId;
}

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return true;
  } catch {
    return false;
  }
}

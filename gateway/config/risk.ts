import { z } from 'zod';
import type { Product } from '../rulebook/products.js';
import type { AccountSettings, OwnerSettings, RiskSettings } from '../risk/settings.js';
import { points } from './decimal.js';
import { suggest } from './issues.js';

export const nameSchema = z.string().refine((name) => /^[^\p{Cc}]+$/u.test(name) && Buffer.byteLength(name) <= 64, {
  error: 'expected a name of 1 to 64 bytes without control characters',
});

const count = z.int().min(0);
const dollars = z.number().min(0).max(1e13);
const rate = z.int().min(1).max(1e9);

export const throttleSchema = z.strictObject({ ordersPerSecond: rate, burst: rate.optional() });

const moneyLimits = { creditLimit: dollars.optional(), dailyLossLimit: dollars.optional() };

const productLimits = z.strictObject({
  maxOrderQuantity: count.optional(),
  maxOrderNotional: dollars.optional(),
  maxPosition: count.optional(),
  maxOpenOrders: count.optional(),
  priceCollar: points.optional(),
});

export const accountSchema: z.ZodType<AccountSettings> = z.strictObject({
  owner: nameSchema.optional(),
  limits: z.record(z.string(), productLimits).default({}),
  ...moneyLimits,
  throttle: throttleSchema.optional(),
  repeatGuard: z.strictObject({ maxIdentical: rate, withinMs: rate }).optional(),
});

export const ownerSchema: z.ZodType<OwnerSettings> = z.strictObject({
  ...moneyLimits,
  preventSelfMatch: z.boolean().optional(),
  positionLimits: z.record(z.string(), count.max(1e9)).optional(),
});

export interface Inconsistency {
  path: (string | number)[];
  message: string;
}

/** What no single key can show: names that refer to nothing, and credit limits that could not be measured. */
export function* inconsistencies(settings: RiskSettings, products: readonly Product[]): Generator<Inconsistency> {
  const { routers, accounts, owners } = settings;
  const codes = products.map(({ code }) => code);
  const families = [...new Set(products.map(({ family }) => family))];
  const ownerNames = new Set([...accounts].map(([name, { owner }]) => owner ?? name));
  const unknown = (what: string, name: string, known: Iterable<string>): string =>
    `there is no ${what} "${name}"${suggest(name, [...known])}`;

  for (const [name, router] of routers) {
    for (const [index, account] of router.accounts.entries()) {
      const path = ['logins', name, 'accounts', index];
      if (!accounts.has(account)) yield { path, message: unknown('account', account, accounts.keys()) };
    }
  }
  for (const [name, account] of accounts) {
    const hasCredit = (account.creditLimit ?? owners.get(account.owner ?? name)?.creditLimit) !== undefined;
    for (const code of Object.keys(account.limits)) {
      const path = ['accounts', name, 'limits', code];
      const product = products[codes.indexOf(code)] as Product | undefined;
      if (!product) yield { path, message: unknown('product', code, codes) };
      else if (hasCredit && product.marginDollars === undefined) {
        yield { path, message: `a credit limit applies, so products.${code}.margin must be set` };
      }
    }
  }
  for (const [name, owner] of owners) {
    if (!ownerNames.has(name)) yield { path: ['owners', name], message: unknown('account owned by', name, ownerNames) };
    for (const code of Object.keys(owner.positionLimits ?? {})) {
      const path = ['owners', name, 'positionLimits', code];
      if (!families.includes(code)) yield { path, message: unknown('family', code, families) };
    }
  }
}

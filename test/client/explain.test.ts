import { expect, test } from 'vitest';
import { explainRejection, type RejectionFacts } from '../../gateway/client/explain.js';
import { Cause, Reason, Side } from '../../gateway/wire/codes.js';
import { enumNames } from '../../gateway/wire/schema.js';

const points = (tenths: number) => tenths * 1e8;
const ORDER = { symbol: 'EMDH7', side: Side.Buy, quantity: 4, priceNanos: points(30_708) };
const limitSource = { name: '7% limit', rule: '36202.I.2' };

test.each<[RejectionFacts, string]>([
  [
    { reason: Reason.BelowLowerLimit, bound: points(30_709), limitSource },
    '3070.80 is below the 7% limit of 3070.90 (Rule 36202.I.2)',
  ],
  [
    { reason: Reason.AboveUpperLimit, bound: 0, limitSource: { name: 'sanity band', rule: '' } },
    '3070.80 is above the sanity band of 0.00',
  ],
  [{ reason: Reason.BelowLowerLimit, priceNanos: 0, bound: 25e6 }, '0.00 is not above zero'],
  [
    { reason: Reason.BelowLowerLimit, symbol: 'EMDH7-EMDM7', priceNanos: 0, bound: 1e9 },
    '0.00 is below the lower limit of 1.00',
  ],
  [
    { reason: Reason.OffTick, cause: Cause.StopPrice, stopPriceNanos: 3_300_050_000_000, bound: 1e8 },
    'the stop price 3300.05 is not a multiple of the tick of 0.10',
  ],
  [
    { reason: Reason.DynamicLimit, side: Side.Sell, bound: points(31_000) },
    '3070.80 is below the dynamic limit of 3100.00 (Rule 589.D)',
  ],
  [{ reason: Reason.PriceCollar, bound: points(30_040) }, "3070.80 is above the account's price collar of 3004.00"],
  [{ reason: Reason.InvalidQuantity, bound: 6 }, 'the new total of 4 is not above the 6 already filled'],
  [
    { reason: Reason.InvalidQuantity, quantity: 0, bound: 1e6 },
    'the quantity of 0 is not a whole number from 1 to 1,000,000',
  ],
  [{ reason: Reason.MaxNotional, bound: 1e6 }, "the notional value is over the account's limit of $1,000,000 an order"],
  [
    { reason: Reason.CreditLimit, cause: Cause.Owner, bound: 50_000 },
    'the margin for this order would take the owner past its credit limit of $50,000',
  ],
  [
    { reason: Reason.Throttled, cause: Cause.AccountRate, bound: 50 },
    'the account is over its rate limit of 50 a second',
  ],
  [{ reason: Reason.SelfMatch, bound: points(30_700) }, "the order could trade with the same owner's offer at 3070.00"],
  [{ reason: 99 as Reason }, 'the gateway gave reason 99, which is newer than this client'],
])('%j', (facts, expected) => {
  expect(explainRejection({ ...ORDER, ...facts })).toBe(expected);
});

test('every reason has words of its own, and no missing fact shows through', () => {
  const reasons = [...enumNames('RejectReason').keys()];
  expect(new Set(reasons.map((reason) => explainRejection({ reason }))).size).toBe(reasons.length);
  for (const reason of reasons) {
    for (const cause of enumNames('RejectCause').keys()) {
      for (const absent of [undefined, NaN]) {
        const facts = { reason, cause, bound: absent, quantity: absent, priceNanos: absent, stopPriceNanos: absent };
        expect(explainRejection(facts)).not.toMatch(/undefined|NaN|newer| {2}| of$/);
      }
    }
  }
});

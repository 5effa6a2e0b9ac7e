import type { EngineState } from '../../engine/state.js';
import { each, type Work } from '../../platform/work.js';
import { withdrawnProductOf } from './changes.js';
import type { Difference } from './record.js';

const MOST_WARNINGS = 20;

/** A warning for each account or product that the differences take away while it still holds something. */
export function* strandedHoldings(engine: EngineState, differences: readonly Difference[]): Work<string[]> {
  const warnings: string[] = [];
  yield* each(differences, (difference) => {
    if (difference.scope === 'account') warnings.push(...ofAccount(engine, difference));
    if (difference.scope === 'product' && !difference.value) warnings.push(...ofProduct(engine, difference.name));
  });
  const more = warnings.length - MOST_WARNINGS;
  return more > 0 ? [...warnings.slice(0, MOST_WARNINGS), `${more} more holdings are left in the same way`] : warnings;
}

function* ofAccount({ core, tables }: EngineState, { name, value, changes }: Difference): Generator<string> {
  const withdrawn = changes.map(withdrawnProductOf);
  for (const [index, { code }] of tables.products.entries()) {
    if (value && !withdrawn.includes(code)) continue;
    const { heldLong, heldShort, openOrders } = core.holding(tables.accountNames.idOf(name), index);
    const orders = `${openOrders} working ${openOrders === 1 ? 'order' : 'orders'}`;
    const held = [heldLong && `${heldLong} long`, heldShort && `${heldShort} short`, openOrders && orders];
    if (!held.some(Boolean)) continue;
    yield (
      `account ${name} ${value ? `may no longer trade ${code}` : 'is removed'}, but still has ` +
      `${held.filter(Boolean).join(' and ')} in ${code}. Nothing is canceled, and it cannot send an order to close`
    );
  }
}

/** A product can go only at a restart. */
function* ofProduct({ ledger, market }: EngineState, code: string): Generator<string> {
  const isIts = ({ instrumentId }: { instrumentId: number }): boolean =>
    market.instrument(instrumentId).product.code === code;
  const positions = ledger.positions.count((held) => held.quantity !== 0 && isIts(held));
  const orders = ledger.orders.count(isIts);
  if (positions + orders > 0)
    yield `product ${code} is removed, but has ${positions} positions and ${orders} working orders, which no limit counts`;
}

import type { EngineState } from '../../engine/state.js';
import { hasSwitch } from '../../engine/switches.js';
import { each, type Work } from '../../platform/work.js';
import { withdrawnProductOf } from './changes.js';
import type { Difference } from './record.js';

const MOST_WARNINGS = 20;

/** Of each account or product that goes while it still holds something, and each account that leaves a switch behind. */
export function* changeWarnings(engine: EngineState, differences: readonly Difference[]): Work<string[]> {
  const warnings: string[] = [];
  yield* each(differences, (difference) => {
    if (difference.scope === 'account') warnings.push(...ofAccount(engine, difference), ...ofMove(engine, difference));
    if (difference.scope === 'product' && !difference.value) warnings.push(...ofProduct(engine, difference.name));
  });
  const more = warnings.length - MOST_WARNINGS;
  return more > 0 ? [...warnings.slice(0, MOST_WARNINGS), `${more} more of the same kind`] : warnings;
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

function* ofMove({ ledger }: EngineState, { name, changes }: Difference): Generator<string> {
  const from = changes.find(({ key }) => key === 'owner')?.from as string | undefined;
  if (from !== undefined && hasSwitch(ledger.facts, { scope: 'owner', name: from }))
    yield `account ${name} leaves owner ${from}, so the switch on that owner no longer stops it`;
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

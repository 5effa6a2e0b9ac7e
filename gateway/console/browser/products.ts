import type { ProductView } from '../../wire/admin-api.js';
import { haltButton } from './actions.js';
import { chart, priceOf } from './chart.js';
import { el, words } from './dom.js';

const TONES: Record<string, string | undefined> = { OPEN: 'good', HALTED: 'bad', UNDERLYING_AT_LIMIT: 'warn' };

function statusPill({ primary, countdown }: ProductView, nowMs: number): HTMLElement {
  const seconds = Math.max(0, Math.ceil(((countdown?.endsMs ?? 0) - nowMs) / 1000));
  const left = countdown ? ` ${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}` : '';
  if (primary.status === 'OPEN' && primary.missingReference) return el('span.pill.warn', 'no reference');
  if (primary.status === 'OPEN' && countdown?.phase === 'observation')
    return el('span.pill.warn', `observation${left}`);
  return el(`span.pill.${TONES[primary.status] ?? 'plain'}`, words(primary.status) + left);
}

function bandText({ primary: { lower, upper }, window }: ProductView): string {
  if (lower === undefined) return `${window}; no band`;
  return `${window}; ${upper ? `${lower.price} to ${upper.price}` : `from ${lower.price}, the ${lower.name}`}`;
}

export function productCard(product: ProductView, nowMs: number, mayAct: boolean): HTMLElement {
  const { code, name, primary, halts, haltedByOperator, ladder } = product;
  const price = priceOf(product);
  const card = el(
    'article',
    el(
      'header',
      el('h3', code),
      el('span.name', name),
      statusPill(product, nowMs),
      haltButton(code, haltedByOperator, mayAct),
    ),
    el('p.quote', el('strong', Number.isNaN(price) ? '—' : price.toFixed(2)), primary.symbol),
    ladder.length > 0
      ? chart(product)
      : el('p.empty', 'There is no reference price for this day, so its orders are rejected.'),
    el(halts.length > 0 ? 'footer.bad' : 'footer', halts.length > 0 ? halts.join('; ') : bandText(product)),
  );
  card.dataset.product = code;
  return card;
}

import type { ProductView } from '../../../wire/admin-api.js';
import { useDesk } from '../desk.js';
import { words } from '../format.js';
import { HaltButton } from '../parts/buttons.js';
import { Chart, priceOf } from './chart.js';

const TONES: Record<string, string | undefined> = { OPEN: 'good', HALTED: 'bad', UNDERLYING_AT_LIMIT: 'warn' };

export function Products() {
  const { products } = useDesk().status;
  const [traded, others] = [true, false].map((wanted) => products.filter(({ permitted }) => permitted === wanted));
  const cards = (some: ProductView[]) => (
    <div class="cards">
      {some.map((product) => (
        <Card key={product.code} {...product} />
      ))}
    </div>
  );
  return (
    <div id="products">
      {cards(traded)}
      {others.length > 0 && (
        <details>
          <summary>Products that no account may trade: {others.map(({ code }) => code).join(', ')}</summary>
          {cards(others)}
        </details>
      )}
    </div>
  );
}

function Card(product: ProductView) {
  const { code, name, primary, halts, haltedByOperator, ladder } = product;
  const price = priceOf(product);
  return (
    <article data-product={code}>
      <header>
        <h3 title={name}>{code}</h3>
        <p class="quote">
          <strong>{Number.isNaN(price) ? '—' : price.toFixed(2)}</strong> {primary.symbol}
        </p>
        <StatusPill {...product} />
        <HaltButton symbol={code} isHalted={haltedByOperator} />
      </header>
      {ladder.length > 0 ? (
        <Chart {...product} />
      ) : (
        <p class="empty">There is no reference price for this day, so its orders are rejected.</p>
      )}
      <footer class={halts.length > 0 ? 'bad' : 'dim'}>
        {halts.length > 0 ? halts.join('; ') : bandText(product)}
      </footer>
    </article>
  );
}

function StatusPill({ primary, countdown }: ProductView) {
  const { nowMs } = useDesk().status;
  const seconds = Math.max(0, Math.ceil(((countdown?.endsMs ?? 0) - nowMs) / 1000));
  const left = countdown ? ` ${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}` : '';
  if (primary.status === 'OPEN' && primary.missingReference) return <span class="pill warn">no reference</span>;
  if (primary.status === 'OPEN' && countdown?.phase === 'observation')
    return <span class="pill warn">observation{left}</span>;
  return <span class={`pill ${TONES[primary.status] ?? ''}`}>{words(primary.status) + left}</span>;
}

function bandText({ primary: { lower, upper }, window }: ProductView): string {
  if (lower === undefined) return `${window}; no band`;
  return `${window}; ${upper ? `${lower.price} to ${upper.price}` : `from ${lower.price}, the ${lower.name}`}`;
}

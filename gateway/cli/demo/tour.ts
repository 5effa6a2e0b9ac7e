import { type Client, type Execution, type Order } from '../../client/index.js';
import type { MadeUpMarket } from './market.js';

const WORDS: Record<string, string | undefined> = {
  OFF_TICK: 'off tick',
  BELOW_LOWER_LIMIT: 'below the limit',
  HALTED: 'halted',
};

/** A handful of orders from the real client, each with its verdict in plain words. */
export async function tour(client: Client, market: MadeUpMarket): Promise<void> {
  const send = async (side: Order['side'], quantity: number, price: string): Promise<void> => {
    const verdict = await client.order({ account: 'DEMO', symbol: 'EMDH7', side, quantity, price });
    const outcome =
      verdict.verdict === 'forwarded'
        ? 'forwarded'
        : `rejected, ${WORDS[verdict.reason] ?? verdict.reason}: ${verdict.explanation}`;
    console.log(`  ${`${side} ${quantity} EMDH7 at ${price}`.padEnd(26)}${outcome}`);
  };
  const fill = new Promise<Execution>((resolve) =>
    client.on('execution', (execution) => execution.kind === 'FILLED' && resolve(execution)),
  );

  await send('buy', 1, '3250.00');
  await send('buy', 2, '3300.10');
  const { quantity, price } = await fill;
  console.log(`  ${''.padEnd(26)}filled ${quantity} at ${price}`);
  await send('buy', 1, '3300.15');
  await send('sell', 1, '3070.80');
  await market.declare({ halt: { symbol: 'EMD' } });
  await send('sell', 1, '3300.00');
  await market.declare({ resume: { symbol: 'EMD' } });
  await client.close();
}

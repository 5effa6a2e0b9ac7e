import { type Client, TickgateError } from '../../client/index.js';
import type { MadeUpMarket } from './market.js';
import { MARKETS, TRADERS } from './setup.js';

const pick = <T>(choices: readonly T[]): T => choices[Math.floor(Math.random() * choices.length)];

/** One order from the other accounts, so that the console has something to show. A few are mistakes. */
export function trade(client: Client, market: MadeUpMarket): void {
  const account = pick(Object.keys(TRADERS));
  const { symbol } = pick(MARKETS);
  const side = Math.random() < (account === 'MACRO_FUND' ? 0.6 : 0.5) ? 'buy' : 'sell';
  const slip = Math.random() < 0.01 ? pick([-3000, -150, 0.5, 150]) : side === 'buy' ? 0 : -1;
  const quantity = Math.random() < 0.005 ? 250 : pick([1, 1, 2, 3]);
  const price = (((market.offers.get(symbol) ?? 0) + slip) / 10).toFixed(2);
  client.order({ account, symbol, side, quantity, price, timeInForce: 'ioc' }).catch((error: unknown) => {
    // Orders in flight when the demo stops have no verdict.
    if (!(error instanceof TickgateError)) throw error;
  });
}

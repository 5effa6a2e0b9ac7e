import { setImmediate as nextTurn } from 'node:timers/promises';
import { pino } from 'pino';
import { configOf, readInputs } from '../config/load.js';
import { nullDisk } from '../journal/null-disk.js';
import { SimulatorLink } from '../venue/simulator/link.js';
import { OrderType, Side, TimeInForce } from '../wire/codes.js';
import { encode } from '../wire/frames.js';
import { SimulatedClock } from './clock.js';
import { Gateway } from './gateway.js';

const ROUNDS = 60;
const FRAMES_PER_ROUND = 500;
const PRICE_NANOS = 300e9;
const SYMBOLS = ['EMDH7', 'EMDH7-EMDM7', 'EMDH7 P300', 'EMDH7 C300'];

/**
 * Runs orders of every sort through a scratch gateway, so that V8 has compiled the order path before the first real
 * one arrives. Compiled code belongs to the classes, not to the scratch state, which is thrown away.
 */
export async function warmUp(): Promise<void> {
  // With two of everything, the compiled code assumes nothing about which gateway, router or callback it is given.
  const rounds = [roundFor(scratchGateway()), roundFor(scratchGateway())];
  for (let round = 0; round < ROUNDS; round++) {
    rounds[round % 2]();
    await nextTurn();
  }
}

function roundFor(gateway: Gateway): () => void {
  const { market, ledger } = gateway.engine.core;
  const peer = { send: () => {}, bufferedBytes: () => 0, ping: () => {}, close: () => {} };
  const router = gateway.sessions.openRouter('router', peer);
  const instrumentIds = SYMBOLS.map((symbol) => market.idOf(symbol));
  const frames = Array.from({ length: FRAMES_PER_ROUND }, (_, index) => frameOf(index + 1, instrumentIds));
  return () => {
    frames.forEach((frame, index) => {
      router.message(frame, true);
      if (index % 3 > 0) gateway.pipeline.run();
    });
    gateway.engine.switches.cancelAll({ scope: 'all' });
    gateway.tick();
    ledger.sequences.lastRequestId[router.loginId] = 0;
  };
}

function scratchGateway(): Gateway {
  const limits = { maxOrderQuantity: 5, maxOrderNotional: 1e9, maxPosition: 1e9, maxOpenOrders: 1e6, priceCollar: 50 };
  const guards = { throttle: { ordersPerSecond: 1e9 }, repeatGuard: { maxIdentical: 1e9, withinMs: 1 } };
  const config = configOf({
    feed: { staleAfterMs: 0 },
    logins: { router: { role: 'router', tokenSha256: '0'.repeat(64), accounts: ['A', 'B'] } },
    accounts: {
      A: { limits: { EMD: limits, EMD_OPTIONS: limits }, creditLimit: 1e12, ...guards },
      B: { limits: { EMD: {}, EMD_OPTIONS: {} } },
    },
    owners: { A: { preventSelfMatch: true } },
    products: { EMD: { margin: 20_000 }, EMD_OPTIONS: { margin: 20_000 } },
    capacity: { orders: 1000, positions: 100, history: 1000, instruments: 1000, accounts: 2, logins: 1 },
  });
  config.products = config.products.filter(({ code }) => code.startsWith('EMD'));
  const prices = { referencePriceNanos: PRICE_NANOS, indexCloseNanos: PRICE_NANOS };
  const references = ['EMDH7', 'EMDM7'].map(
    (symbol) => ({ type: 'reference', symbol, tradeDate: '2027-01-12', ...prices, place: 'warm-up' }) as const,
  );
  const gateway = new Gateway(
    config,
    { ...readInputs(config), references },
    {
      disk: nullDisk,
      clock: new SimulatedClock(Date.parse('2027-01-12T10:00:00-06:00')),
      log: pino({ enabled: false }),
      makeLink: (ledger) => new SimulatorLink(ledger.orders, config.capacity),
      defer: () => {},
    },
  );
  gateway.start();
  gateway.feed.apply({ type: 'trade', symbol: 'EMDH7', priceNanos: PRICE_NANOS, quantity: 1 }, 'feed', '');
  return gateway;
}

/** Mostly orders that rest, with trades, replaces, cancels and each common rejection among them. */
function frameOf(id: number, [outrightId, spreadId, putId, callId]: number[]): Uint8Array {
  const buying = id % 2 === 0;
  const priceNanos = PRICE_NANOS + (buying ? -1 : 1) * (id % 13) * 1e8;
  const order = { accountId: 1 + ((id >> 1) % 2), instrumentId: outrightId, side: buying ? Side.Buy : Side.Sell };
  const variants = [
    { instrumentId: spreadId, priceNanos: buying ? -5e7 : 5e7 },
    { instrumentId: putId, priceNanos: buying ? 4e9 : 6e9 },
    { instrumentId: callId, priceNanos: buying ? 4e9 : 6e9 },
    { priceNanos: priceNanos + 1 },
    { priceNanos: 1e9 },
    { priceNanos: 2 * PRICE_NANOS },
    { quantity: 9 },
    { type: OrderType.Market, priceNanos: undefined },
    { type: OrderType.Limit, timeInForce: TimeInForce.ImmediateOrCancel },
  ];
  const newOrder = { ...order, quantity: 1 + (id % 3), priceNanos, ...variants[id % 23] };
  const action = [{ cancel: { orderId: id - 3 } }, { replace: { orderId: id - 2, quantity: 4 } }][(id % 5) - 3];
  return new Uint8Array(encode('ClientFrame', { requests: [{ id, ...(action ?? { newOrder }) }] }));
}

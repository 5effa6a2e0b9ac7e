import { pino } from 'pino';
import { configOf, readInputs } from '../../gateway/config/load.js';
import { LinkState } from '../../gateway/engine/instruction.js';
import { nullDisk } from '../../gateway/journal/null-disk.js';
import type { ReferenceRow } from '../../gateway/market/events.js';
import { InstrumentKind } from '../../gateway/core/codes.js';
import { Gateway } from '../../gateway/server/gateway.js';
import { hashToken } from '../../gateway/server/access/tokens.js';
import type { FrameLink, VenueHost } from '../../gateway/venue/link.js';

export interface Size {
  instruments: number;
  accounts: number;
  workingOrders: number;
}

export const STANDARD: Size = { instruments: 2000, accounts: 1000, workingOrders: 10_000 };

export const LOGINS = 8;
/** Overnight, when there is a limit on both sides and the dynamic limits apply too. */
export const START = '2027-01-12T03:00:00-06:00';
export const TRADE_DATE = '2027-01-12';
export const FUTURES = ['EMDH7', 'EMDM7', 'MMCH7', 'MMCM7'];

export const LIMITS = { maxOrderQuantity: 500_000, maxPosition: 15_000, maxOpenOrders: 1_000_000, collarPoints: 50 };
const MARGINS = { EMD: 20_000, MMC: 2000, EMD_OPTIONS: 20_000 };
/** They are looked at for every order, and are too wide to reject one that the account's limits would not. */
const EXCHANGE_TERMS = { priceBand: '1000', maxOrderQuantity: 900_000 };
/** For a release that has none of those checks, and would refuse their keys. */
export const WITHOUT_GLOBEX_CHECKS = {
  globexChecks: undefined,
  products: Object.fromEntries(Object.entries(MARGINS).map(([code, margin]) => [code, { margin }])),
};
export const CREDIT = 1e11;
export const RATE = 1e8;
export const REPEATS = { maxIdentical: 100, withinMs: 1000 };

/** More strikes are listed at a higher index, which is how a scenario gets its instruments. */
export function indexLevel(size: Size): number {
  return Math.max(3300, 1.65 * size.instruments);
}

export function maxNotional(size: Size): number {
  return indexLevel(size) * 100 * 30_000;
}

/** Every control is on. Four accounts share an owner, and login n has the accounts whose ids leave remainder n. */
export function settingsOf(size: Size): Record<string, unknown> {
  const { collarPoints, ...counts } = LIMITS;
  const each = { ...counts, maxOrderNotional: maxNotional(size), priceCollar: String(collarPoints) };
  const money = { creditLimit: CREDIT, dailyLossLimit: CREDIT };
  const throttle = { ordersPerSecond: RATE };
  const names = Array.from({ length: size.accounts }, (_, index) => `ACCOUNT${index + 1}`);
  const limits = { EMD: each, MMC: { ...each, maxOrderNotional: maxNotional(size) / 10 }, EMD_OPTIONS: each };
  const router = (login: number): object => ({
    role: 'router',
    tokenSha256: hashToken(`router${login + 1}`),
    accounts: names.filter((_, index) => index % LOGINS === login),
    cancelOnDisconnect: false,
    throttle,
  });
  return {
    feed: { staleAfterMs: 3_600_000 },
    logins: Object.fromEntries(Array.from({ length: LOGINS }, (_, login) => [`router${login + 1}`, router(login)])),
    accounts: Object.fromEntries(
      names.map((name, index) => [
        name,
        { owner: `owner${index >> 2}`, limits, ...money, throttle, repeatGuard: REPEATS },
      ]),
    ),
    owners: Object.fromEntries(names.map((_, index) => [`owner${index >> 2}`, { ...money, preventSelfMatch: true }])),
    globexChecks: { stops: true, bticHours: true, noCancel: true },
    products: Object.fromEntries(
      Object.entries(MARGINS).map(([code, margin]) => [
        code,
        { margin, ...(code !== 'EMD_OPTIONS' && EXCHANGE_TERMS) },
      ]),
    ),
  };
}

export interface Traded {
  id: number;
  symbol: string;
  kind: InstrumentKind;
  tickNanos: number;
  middleNanos: number;
}

/** The real gateway, with the kernel taken away: journal bytes go nowhere, and the venue's bytes stay in a buffer. */
export class Scenario {
  readonly clock = { simulated: true, nowMs: Date.parse(START), steppedMs: 0, read(): void {} };
  readonly gateway: Gateway;
  /** Futures, spreads and BTIC first, then options. */
  readonly instruments: Traded[];
  venue!: VenueHost;

  constructor(readonly size: Size) {
    const config = configOf(settingsOf(size));
    const levelNanos = indexLevel(size) * 1e9;
    const prices = { referencePriceNanos: levelNanos, indexCloseNanos: levelNanos };
    const references = FUTURES.map((symbol): ReferenceRow => ({
      type: 'reference',
      symbol,
      tradeDate: TRADE_DATE,
      ...prices,
      place: symbol,
    }));
    const surroundings = { disk: nullDisk, clock: this.clock, log: pino({ enabled: false }), defer: () => {} };
    this.gateway = new Gateway(
      config,
      { ...readInputs(config), references },
      { ...surroundings, makeLink: () => new BufferLink(this) },
    );
    this.gateway.start();
    this.instruments = this.tradable(levelNanos);
    this.gateway.feed.feedHeard();
    for (const { symbol, kind, tickNanos, middleNanos } of this.instruments) {
      const { feed } = this.gateway;
      feed.apply(
        { type: 'quote', symbol, bidNanos: middleNanos - tickNanos, askNanos: middleNanos + tickNanos },
        'feed',
        '',
      );
      if (kind === InstrumentKind.Outright)
        feed.apply({ type: 'trade', symbol, priceNanos: middleNanos, quantity: 1 }, 'feed', '');
    }
    const peer = { send: () => {}, bufferedBytes: () => 0, ping: () => {}, close: () => {} };
    for (let login = 1; login <= LOGINS; login++) this.gateway.sessions.openRouter(`router${login}`, peer);
  }

  private tradable(levelNanos: number): Traded[] {
    const { market } = this.gateway.engine;
    const { table } = market;
    const middles = {
      [InstrumentKind.Outright]: levelNanos,
      [InstrumentKind.Option]: 50e9,
      [InstrumentKind.Spread]: 0,
      [InstrumentKind.Btic]: 0,
    };
    const all = Array.from({ length: table.count }, (_, index) => index + 1)
      .filter((id) => market.instrument(id).row.hasReference)
      .map((id): Traded => {
        const kind: InstrumentKind = market.instrument(id).row.kind;
        return {
          id,
          symbol: market.instrument(id).symbol,
          kind,
          tickNanos: market.instrument(id).row.tickNanos,
          middleNanos: middles[kind],
        };
      });
    if (all.length < this.size.instruments) throw new Error(`only ${all.length} instruments can be traded`);
    return all.sort((a, b) => a.kind - b.kind).slice(0, this.size.instruments);
  }
}

/** Takes the websocket venue's bytes, and forgets them. */
class BufferLink implements FrameLink {
  constructor(private readonly scenario: Scenario) {}

  start(host: VenueHost): void {
    this.scenario.venue = host;
    host.linkChanged(LinkState.Up);
  }

  sendFrame(): void {}

  flush(): void {}

  close(): Promise<void> {
    return Promise.resolve();
  }
}

import type { Decision } from '../../bridge/generated/core.js';
import { toOutsideEvent } from '../../config/events.js';
import type { Config } from '../../config/load.js';
import { riskSettingsOf } from '../../config/schema.js';
import { Receipt } from '../../core/codes.js';
import type { Loadable } from '../../engine/loading.js';
import { type OutsideEvent, RiskEngine } from '../../engine/risk-engine.js';
import { LinkState, VenueEvent } from '../../engine/instruction.js';
import { MOST_UNWRITTEN_BYTES } from '../../journal/unwritten.js';
import { Ledger } from '../../risk/ledger.js';
import { Action, ExecutionKind } from '../../wire/codes.js';
import { InputError } from '../../platform/input-error.js';
import type { ReplayEvent } from './lines.js';

export type RequestEvent = Extract<ReplayEvent, { id: number }>;
type VenueLine = Exclude<Extract<ReplayEvent, { orderId: number }>, RequestEvent>;

const ACTIONS = { order: Action.New, cancel: Action.Cancel, replace: Action.Replace };

const KINDS = {
  fill: ExecutionKind.Filled,
  bust: ExecutionKind.Busted,
  canceled: ExecutionKind.Canceled,
  replaced: ExecutionKind.Replaced,
  rejected: ExecutionKind.Rejected,
};

/** Drives the engine from written events: no network, no stale-feed check, and no venue but what the events say. */
export class Replayer {
  readonly engine: RiskEngine;
  private readonly venueEvent = new VenueEvent();

  constructor(
    private readonly config: Config,
    inputs: Loadable,
    nowMs: number,
  ) {
    const { products, calendar, capacity } = config;
    // As much room as a gateway takes, so that capacities which fit here fit there.
    const ledger = new Ledger(capacity, { productCount: products.length, backlogBytes: MOST_UNWRITTEN_BYTES });
    this.engine = new RiskEngine({ ledger, products, calendar, nowMs });
    this.engine.load({ ...inputs, risk: { ...riskSettingsOf(config), routers: new Map() } }, 'keep changes');
    this.engine.linkChanged(LinkState.Up);
  }

  decide(event: RequestEvent): Decision {
    const { core, market, requests } = this.engine;
    this.forgetRecords();
    const loginId = this.loginId(event.login);
    const request = { action: ACTIONS[event.type], id: Number.isInteger(event.id) ? event.id : 0 };
    if (event.type === 'cancel') return requests.decide(loginId, { ...request, orderId: event.orderId });
    const terms = { ...request, quantity: event.quantity, priceNanos: event.price, stopPriceNanos: event.stopPrice };
    if (event.type === 'replace') return requests.decide(loginId, { ...terms, orderId: event.orderId });
    const { side, orderType, timeInForce } = event;
    const [accountId, instrumentId] = [this.accountId(event.account), market.idOf(event.symbol)];
    core.grant(loginId, accountId);
    return requests.decide(loginId, { ...terms, accountId, instrumentId, side, orderType, timeInForce });
  }

  /** Returns the reason if the event could not be applied. */
  apply(event: Exclude<ReplayEvent, RequestEvent>): string | undefined {
    this.forgetRecords();
    if ('orderId' in event) return this.receive(event);
    if (event.type !== 'kill' && event.type !== 'unkill') return this.engine.apply(toOutsideEvent(event), 'feed');
    if (this.accountId(event.account) === 0) return `there is no account named "${event.account}"`;
    const target = { scope: 'account', name: event.account } as const;
    if (event.type === 'kill') this.engine.switches.set(target, 'kill', 'replay', '');
    else this.engine.switches.lift(target);
    return undefined;
  }

  hear(event: OutsideEvent): string | undefined {
    this.forgetRecords();
    return this.engine.apply(event, 'feed');
  }

  /** There is no journal to take them. */
  private forgetRecords(): void {
    const { core } = this.engine;
    core.discard(core.log.at - core.log.start);
  }

  private receive(line: VenueLine): string | undefined {
    const { core } = this.engine;
    const event = this.venueEvent.begin(KINDS[line.type], this.loginId(line.login), line.orderId);
    if (line.type === 'replaced')
      event.revision = core.findOrder(event.loginId, event.orderId)?.firstReplace?.revision ?? 0;
    if (line.type === 'bust') event.refExecId.set(line.execId);
    if (line.type === 'fill') {
      event.execId.set(line.execId);
      event.quantity = line.quantity;
      event.priceNanos = line.price;
    }
    const receipt = this.engine.receive(event);
    if (receipt === Receipt.Unmatched) return `the ${line.type} matches no order or trade, or its quantity is invalid`;
    if (receipt === Receipt.Applied || 'execId' in line) return undefined;
    return `order ${line.orderId} is not waiting to be ${line.type}`;
  }

  private loginId(name: string): number {
    const { loginNames } = this.engine.tables;
    const { logins } = this.config.capacity;
    if (loginNames.ensure(name) > logins) throw new InputError(`more than capacity.logins (${logins}) logins`);
    return loginNames.idOf(name);
  }

  /** Without `accounts` in the config, any account may trade anything. */
  private accountId(name: string): number {
    const { market, tables } = this.engine;
    const { accountNames } = tables;
    const { accounts } = this.config.capacity;
    if (this.config.accounts === undefined && accountNames.idOf(name) === 0) {
      if (accountNames.count === accounts) throw new InputError(`more than capacity.accounts (${accounts}) accounts`);
      tables.addAccount(name, { limits: Object.fromEntries(market.products.map(({ code }) => [code, {}])) });
    }
    return accountNames.idOf(name);
  }
}

import { OrderCheck } from '../risk/checks/order-check.js';
import { hasValidId, isWellFormed } from '../risk/checks/shape.js';
import { OrderFlag } from '../risk/ledger/orders.js';
import { Decision } from '../risk/outcomes.js';
import { Action, Cause, OrderType, Reason, Side, TimeInForce, TradingStatus } from '../wire/codes.js';
import type { Request } from '../wire/request.js';
import type { Core } from './core.js';
import { describeMarket, describeOrder } from './describe.js';
import type { MassCancels } from './mass-cancels.js';
import type { Switches } from './switches.js';

/** Decides routers' requests. This is the order path: nothing that an accepted or rejected order runs allocates. */
export class Requests {
  private readonly decision = new Decision();
  private readonly orderCheck: OrderCheck;

  constructor(
    private readonly core: Core,
    private readonly massCancels: MassCancels,
    private readonly switches: Switches,
  ) {
    const { exposure, market, tables, ledger, conditions } = core;
    this.orderCheck = new OrderCheck(exposure.standing, market.table, tables, ledger, conditions);
  }

  /** The decision is valid until the next one. */
  decide(loginId: number, request: Request): Decision {
    const { core, decision } = this;
    this.begin(loginId, request);
    const refusal = this.admit(request);
    const changesOrder = request.action === Action.Cancel || request.action === Action.Replace;
    const order = refusal === Reason.None && changesOrder ? core.ledger.orders.find(decision) : 0;
    if (order !== 0) describeOrder(decision, core.ledger, order);
    decision.reason = refusal || this.judge(request, order);
    describeMarket(decision, core.market);
    core.commitDecision(decision, order);
    if (decision.action === Action.MassCancel && decision.reason === Reason.None) this.massCancels.take(decision);
    if (decision.cause === Cause.RepeatedOrder) this.switches.tripRepeatGuard(decision.accountId);
    return decision;
  }

  private begin(loginId: number, request: Request): void {
    const { decision } = this;
    decision.action = request.action;
    decision.loginId = loginId;
    decision.requestId = hasValidId(request) ? request.id : 0;
    decision.reportSequence = this.core.ledger.sequences.lastReport[loginId] + 1;
    decision.orderId = request.action === Action.New ? decision.requestId : request.orderId;
    decision.accountId = request.accountId;
    decision.instrumentId = request.instrumentId;
    decision.side = request.side;
    decision.orderType = request.orderType || OrderType.Limit;
    decision.timeInForce = request.timeInForce || TimeInForce.Day;
    decision.quantity = request.quantity;
    decision.priceNanos = request.priceNanos;
    decision.stopPriceNanos = request.stopPriceNanos;
    decision.cause = Cause.Unspecified;
    decision.bound = NaN;
    decision.sent = false;
    decision.revision = decision.priorRevision = decision.confirmedRevision = 0;
  }

  private admit(request: Request): Reason {
    if (!isWellFormed(request)) return Reason.Malformed;
    const lastRequestId = this.core.ledger.sequences.lastRequestId[this.decision.loginId];
    if (request.id > lastRequestId) return Reason.None;
    this.decision.bound = lastRequestId;
    return Reason.DuplicateId;
  }

  private judge(request: Request, order: number): Reason {
    if (request.action === Action.New) return this.judgeNew();
    if (request.action === Action.MassCancel) return this.judgeMassCancel();
    if (order === 0) return Reason.UnknownOrder;
    return request.action === Action.Cancel ? this.judgeCancel(order) : this.judgeReplace(request, order);
  }

  private judgeNew(): Reason {
    const { decision } = this;
    if (decision.orderType === OrderType.Market) decision.statedPriceNanos = Infinity;
    else if (decision.orderType === OrderType.Stop) decision.statedPriceNanos = decision.stopPriceNanos;
    else decision.statedPriceNanos = decision.priceNanos;
    decision.awaitsTrigger = decision.orderType >= OrderType.Stop;
    const reason = this.checkAndCount(0);
    if (reason === Reason.None) this.core.tables.repeats.note(decision);
    return reason;
  }

  /** A replace is checked in full, whatever it changes. */
  private judgeReplace(request: Request, order: number): Reason {
    const { decision } = this;
    decision.awaitsTrigger = decision.orderType !== OrderType.Limit && !this.mayHaveTriggered(order);
    decision.quantity = request.quantity;
    if (!Number.isNaN(request.stopPriceNanos)) {
      if (decision.orderType === OrderType.Limit) return Reason.Malformed;
      decision.stopPriceNanos = request.stopPriceNanos;
      if (decision.orderType === OrderType.Stop) decision.priceNanos = NaN;
    }
    if (!Number.isNaN(request.priceNanos)) {
      decision.priceNanos = request.priceNanos;
      if (decision.orderType === OrderType.Stop) decision.orderType = OrderType.StopLimit;
    }
    decision.revision++;
    return this.checkAndCount(order);
  }

  /** A venue does not say when a stop is triggered. From then on it is a limit order, whatever stop a replace names. */
  private mayHaveTriggered(order: number): boolean {
    const { orders } = this.core.ledger;
    const { table } = this.core.market;
    const instrument = table.rowOf(orders.instrumentId[order]);
    const stop = orders.stopPriceNanos[order];
    const last = table.lastNanos[instrument];
    if (orders.filled[order] > 0) return true;
    if (orders.side[order] === Side.Buy) return last >= stop || table.bidNanos[instrument] >= stop;
    return last <= stop || table.askNanos[instrument] <= stop;
  }

  private checkAndCount(replaced: number): Reason {
    const { decision } = this;
    const reason = this.orderCheck.check(decision, replaced);
    if (reason !== Reason.None) return reason;
    const { loginThrottles, accountThrottles } = this.core.tables;
    loginThrottles.take();
    accountThrottles.take();
    decision.sent = true;
    return Reason.None;
  }

  /** Only a lost venue stops a cancel. One already on its way is not sent again, so cancels cannot flood the link. */
  private judgeCancel(order: number): Reason {
    const { decision } = this;
    if (!this.core.conditions.venueConnected) return Reason.VenueUnavailable;
    decision.sent = !(this.core.ledger.orders.flags[order] & OrderFlag.CancelSent);
    if (decision.sent) decision.revision++;
    return Reason.None;
  }

  private judgeMassCancel(): Reason {
    const { loginId, accountId, instrumentId } = this.decision;
    const { table } = this.core.market;
    if (accountId !== 0 && !this.core.tables.mayUse(loginId, accountId)) return Reason.UnknownAccount;
    const isListed = table.hasId(instrumentId) && table.status[table.rowOf(instrumentId)] !== TradingStatus.Unspecified;
    return instrumentId === 0 || isListed ? Reason.None : Reason.UnknownInstrument;
  }
}

import { OrderFlag } from '../risk/ledger/orders.js';
import { Decision, Execution } from '../risk/outcomes.js';
import { Action, ExecutionKind, TimeInForce, TradingStatus } from '../wire/codes.js';
import type { Core } from './core.js';
import { describeMarket, describeOrder } from './describe.js';

/** What the gateway does to working orders unasked: cancelling, inquiring and expiring. */
export class Sweeps {
  /** The venue refused a cancel that the gateway wants. */
  hasRefusedCancels = false;

  private readonly decision = new Decision();
  private readonly expiry = new Execution();

  constructor(private readonly core: Core) {
    this.decision.requestId = this.decision.reportSequence = 0;
    this.expiry.kind = ExecutionKind.Expired;
  }

  /** Cancels each order that matches, and keeps asking until the venue confirms. Returns how many match. */
  cancelWhere(matches: (order: number) => boolean): number {
    const { rows, flags } = this.core.ledger.orders;
    let count = 0;
    for (let order = rows.after(0); order !== 0; order = rows.after(order)) {
      if (!matches(order)) continue;
      count++;
      if (!(flags[order] & OrderFlag.CancelWanted)) this.cancel(order, !(flags[order] & OrderFlag.CancelSent));
    }
    return count;
  }

  retryRefusedCancels(): void {
    if (!this.hasRefusedCancels) return;
    this.hasRefusedCancels = false;
    const { rows, flags } = this.core.ledger.orders;
    for (const order of rows) {
      if (flags[order] & OrderFlag.CancelWanted && !(flags[order] & OrderFlag.CancelSent)) this.cancel(order, true);
    }
  }

  /** After a connect nothing is certain. An order is asked about, never sent again; a cancel is safe to repeat. */
  reconcile(): void {
    const { rows, flags } = this.core.ledger.orders;
    for (const order of rows) {
      this.inquire(order);
      if (flags[order] & (OrderFlag.CancelSent | OrderFlag.CancelWanted)) this.cancel(order, true);
    }
  }

  inquire(order: number): void {
    this.instruct(Action.Inquiry, order, true);
  }

  /** An order whose fate is in doubt may have traded, so it waits for the venue's word. */
  expireAll(): void {
    if (!this.core.conditions.venueConnected) return;
    const { rows, flags } = this.core.ledger.orders;
    for (const order of rows) if (!(flags[order] & OrderFlag.Inquired)) this.expireIfOver(order);
  }

  /** Ends the order if its contract has expired, or if it is a day order of an earlier day. */
  expireIfOver(order: number): void {
    const { core, expiry } = this;
    const { orders } = core.ledger;
    const { table, tradeDay } = core.market;
    const dayIsOver = orders.timeInForce[order] !== TimeInForce.GoodTillCancel && orders.tradeDay[order] < tradeDay;
    if (!dayIsOver && table.status[table.rowOf(orders.instrumentId[order])] !== TradingStatus.Expired) return;
    this.instruct(Action.Expire, order, true);
    expiry.loginId = orders.loginId[order];
    expiry.requestId = expiry.orderId = orders.orderId[order];
    expiry.accountId = orders.accountId[order];
    expiry.instrumentId = orders.instrumentId[order];
    expiry.side = orders.side[order];
    core.commitExecution(expiry, order);
  }

  private cancel(order: number, sent: boolean): void {
    this.instruct(Action.Cancel, order, sent);
  }

  private instruct(action: Action, order: number, sent: boolean): void {
    const { core, decision } = this;
    decision.action = action;
    decision.loginId = core.ledger.orders.loginId[order];
    decision.orderId = core.ledger.orders.orderId[order];
    describeOrder(decision, core.ledger, order);
    describeMarket(decision, core.market);
    decision.sent = sent;
    if (sent && action !== Action.Inquiry) decision.revision++;
    core.commitDecision(decision, order);
  }
}

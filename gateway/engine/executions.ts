import { fillKey, KeyHalf } from '../risk/ledger/fills.js';
import { OrderFlag } from '../risk/ledger/orders.js';
import { Execution } from '../risk/outcomes.js';
import { ExecutionKind, MAX_QUANTITY } from '../wire/codes.js';
import type { Core } from './core.js';
import type { VenueEvent } from './instruction.js';
import { Statuses } from './statuses.js';
import type { Sweeps } from './sweeps.js';
import type { Trades } from './trades.js';

export const enum Receipt {
  Applied = 0,
  /** A repeat, or news of an order that has ended. */
  Ignored = 1,
  /** A trade that could not be booked. Positions may now differ from the venue's, so a person must look. */
  Unmatched = 2,
  /** It was applied as far as it could be, but the venue sees the order otherwise. A person must look. */
  Disputed = 3,
}

/** Applies what the venue says. Whatever is said twice counts once. */
export class Executions {
  private readonly execution = new Execution();
  private readonly statuses: Statuses;

  constructor(
    private readonly core: Core,
    private readonly sweeps: Sweeps,
    private readonly trades: Trades,
  ) {
    this.statuses = new Statuses(core, sweeps, (event, statedFilled) => this.apply(event, statedFilled));
  }

  receive(event: VenueEvent): Receipt {
    const { kind } = event;
    if (kind === ExecutionKind.StatusWorking || kind === ExecutionKind.StatusGone) {
      return this.statuses.settle(event) ? Receipt.Applied : Receipt.Disputed;
    }
    const undoes = kind === ExecutionKind.Busted || kind === ExecutionKind.Corrected;
    if (event.filledQuantity > 0 && !undoes) this.statuses.bookMissedFills(event);
    return this.apply(event, 0);
  }

  private apply(event: VenueEvent, statedFilled: number): Receipt {
    const order = this.core.ledger.orders.find(event);
    this.begin(event, order);
    switch (event.kind) {
      case ExecutionKind.Filled:
        this.execution.statedFilled = statedFilled;
        return this.fill(event, order);
      case ExecutionKind.Busted:
      case ExecutionKind.Corrected:
        return this.undo(event, order);
      default:
        return order === 0 ? Receipt.Ignored : this.update(event, order);
    }
  }

  private begin({ kind, loginId, orderId, revision, execId, refExecId, text }: VenueEvent, order: number): void {
    const { execution } = this;
    const { orders } = this.core.ledger;
    execution.kind = kind;
    execution.loginId = loginId;
    execution.requestId = execution.orderId = orderId;
    execution.accountId = orders.accountId[order];
    execution.instrumentId = orders.instrumentId[order];
    execution.side = orders.side[order];
    execution.revision = revision;
    execution.clearDetails();
    if (execId.length + refExecId.length + text.length === 0) return;
    execution.execId.copy(execId.bytes, 0, execId.length);
    execution.refExecId.copy(refExecId.bytes, 0, refExecId.length);
    execution.text.copy(text.bytes, 0, text.length);
  }

  private update(event: VenueEvent, order: number): Receipt {
    const { orders } = this.core.ledger;
    switch (event.kind) {
      case ExecutionKind.Accepted:
        return orders.flags[order] & OrderFlag.Accepted ? Receipt.Ignored : this.commit(order);
      case ExecutionKind.Canceled:
        if (orders.cancelRequestId[order] > 0) this.execution.requestId = orders.cancelRequestId[order];
        return this.commit(order);
      case ExecutionKind.Rejected:
      case ExecutionKind.Expired:
        return this.commit(order);
      case ExecutionKind.Replaced:
      case ExecutionKind.ReplaceRejected:
        return this.answerReplace(order, event.revision);
      case ExecutionKind.CancelRejected:
        return this.refuseCancel(order, event.revision);
      default:
        return Receipt.Ignored;
    }
  }

  private commit(order: number): Receipt {
    this.core.commitExecution(this.execution, order);
    return Receipt.Applied;
  }

  private answerReplace(order: number, revision: number): Receipt {
    const { replaces } = this.core.ledger;
    const replace = replaces.find(order, revision);
    if (replace === 0) return Receipt.Ignored;
    this.execution.requestId = replaces.requestId[replace];
    this.execution.quantity = replaces.quantity[replace];
    this.execution.priceNanos = replaces.priceNanos[replace];
    return this.commit(order);
  }

  /** A venue refuses a cancel when the order is no longer what we think, so it is asked about too. */
  private refuseCancel(order: number, revision: number): Receipt {
    const { orders } = this.core.ledger;
    if (!(orders.flags[order] & OrderFlag.CancelSent) || revision !== orders.revision[order]) return Receipt.Ignored;
    if (orders.cancelRequestId[order] > 0) this.execution.requestId = orders.cancelRequestId[order];
    if (orders.flags[order] & OrderFlag.CancelWanted) this.sweeps.hasRefusedCancels = true;
    this.commit(order);
    this.sweeps.inquire(order);
    return Receipt.Applied;
  }

  private fill(event: VenueEvent, order: number): Receipt {
    const { execution } = this;
    const { orders, ended } = this.core.ledger;
    if (this.isRepeat(event) || this.statuses.wasBooked(event, order)) return Receipt.Ignored;
    if (!this.takeTrade(event)) return Receipt.Unmatched;
    if (order === 0) {
      const late = ended.find(event);
      if (late === 0) return Receipt.Unmatched;
      execution.accountId = ended.accountId[late];
      execution.instrumentId = ended.instrumentId[late];
      execution.side = ended.side[late];
      if (Number.isNaN(execution.priceNanos)) execution.priceNanos = ended.priceNanos[late];
    } else if (Number.isNaN(execution.priceNanos)) execution.priceNanos = orders.priceNanos[order];
    this.trades.fill(execution, order);
    return Receipt.Applied;
  }

  /** The quantity goes back to the order only if the venue says that it is working again. */
  private undo(event: VenueEvent, order: number): Receipt {
    const { execution } = this;
    const { fills, orders } = this.core.ledger;
    if (event.kind === ExecutionKind.Corrected) {
      if (this.isRepeat(event)) return Receipt.Ignored;
      if (!this.takeTrade(event)) return Receipt.Unmatched;
    }
    execution.refKeyLow = fillKey(event, event.refExecId, KeyHalf.Low);
    execution.refKeyHigh = fillKey(event, event.refExecId, KeyHalf.High);
    const fill = fills.undoneBy(execution);
    if (fill === 0) return Receipt.Unmatched;
    if (fills.busted[fill] === 1) return event.kind === ExecutionKind.Busted ? Receipt.Ignored : Receipt.Unmatched;
    const undone = fills.quantity[fill] - execution.quantity;
    if (order !== 0) execution.givenBack = Math.max(0, Math.min(undone, event.leavesQuantity - orders.leaves[order]));
    this.trades.undo(execution, fill);
    return order === 0 && event.leavesQuantity > 0 ? Receipt.Disputed : Receipt.Applied;
  }

  /** A trade without an id cannot be told from a repeat, and is booked. */
  private isRepeat(event: VenueEvent): boolean {
    const { execution } = this;
    execution.keyLow = fillKey(event, event.execId, KeyHalf.Low);
    execution.keyHigh = fillKey(event, event.execId, KeyHalf.High);
    return event.execId.length > 0 && this.core.ledger.fills.has(execution);
  }

  private takeTrade({ quantity, priceNanos }: VenueEvent): boolean {
    this.execution.quantity = quantity | 0;
    this.execution.priceNanos = priceNanos;
    const validPrice = !(Math.abs(priceNanos) > Number.MAX_SAFE_INTEGER);
    return validPrice && quantity >= 1 && quantity <= MAX_QUANTITY && quantity === this.execution.quantity;
  }
}

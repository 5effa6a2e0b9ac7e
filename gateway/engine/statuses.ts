import { OrderFlag } from '../risk/ledger/orders.js';
import { ExecutionKind } from '../wire/codes.js';
import type { Core } from './core.js';
import { VenueEvent } from './instruction.js';
import type { Sweeps } from './sweeps.js';

/** Turns the answer to an inquiry into the events that the gateway must have missed. */
export class Statuses {
  private readonly implied = new VenueEvent();

  constructor(
    private readonly core: Core,
    private readonly sweeps: Sweeps,
    private readonly receive: (event: VenueEvent) => void,
  ) {}

  settle(status: VenueEvent): void {
    const { orders } = this.core.ledger;
    // The answer to an earlier inquiry, sent again after a reconnect, says nothing of the replaces made since.
    if (status.inquiryRevision >= 0 && status.inquiryRevision < orders.inquiredRevision[orders.find(status)]) return;
    const missed = status.filledQuantity - orders.filled[orders.find(status)];
    const working = status.kind === ExecutionKind.StatusWorking;
    if (working) this.receive(this.imply(ExecutionKind.Accepted, status));
    if (missed > 0) {
      const fill = this.imply(ExecutionKind.Filled, status);
      fill.quantity = missed;
      fill.priceNanos = status.averagePriceNanos;
      fill.execId.set(`status-${status.filledQuantity}`);
      this.receive(fill);
    }
    if (working) this.settleReplaces(status);
    const order = orders.find(status);
    if (order === 0) return;
    orders.flags[order] &= ~OrderFlag.Inquired;
    if (working) return this.sweeps.expireIfOver(order);
    const accepted = orders.flags[order] & OrderFlag.Accepted;
    const end = this.imply(accepted ? ExecutionKind.Canceled : ExecutionKind.Rejected, status);
    end.text.set(status.text.toString() || 'The venue does not have this order');
    this.receive(end);
  }

  /** A replace sent before the inquiry either took effect or never will. Later ones get their own answers. */
  private settleReplaces(status: VenueEvent): void {
    const { orders, replaces } = this.core.ledger;
    const order = orders.find(status);
    if (order === 0 || !(orders.flags[order] & OrderFlag.Inquired)) return;
    // Terms that the order had anyway show nothing, and a lost replace taken as done would misname later requests.
    const hasChanged = !hasTerms(status, orders, order);
    const answers: [kind: ExecutionKind, revision: number][] = [];
    for (let replace = orders.firstReplace[order]; replace !== 0; replace = replaces.next[replace]) {
      const revision = replaces.revision[replace];
      if (revision > orders.inquiredRevision[order]) break;
      const tookEffect = status.revision === revision || (hasChanged && hasTerms(status, replaces, replace));
      answers.push([tookEffect ? ExecutionKind.Replaced : ExecutionKind.ReplaceRejected, revision]);
    }
    for (const [kind, revision] of answers) {
      const answer = this.imply(kind, status);
      answer.revision = revision;
      this.receive(answer);
    }
  }

  private imply(kind: ExecutionKind, status: VenueEvent): VenueEvent {
    return this.implied.begin(kind, status.loginId, status.orderId);
  }
}

/** A venue that leaves out the price is judged by the quantity alone. */
function hasTerms(
  status: VenueEvent,
  table: Record<'quantity' | 'priceNanos', ArrayLike<number>>,
  row: number,
): boolean {
  if (status.quantity !== table.quantity[row]) return false;
  return Number.isNaN(status.priceNanos) || status.priceNanos === table.priceNanos[row];
}

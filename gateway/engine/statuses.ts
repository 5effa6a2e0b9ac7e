import { OrderFlag } from '../risk/ledger/orders.js';
import { ExecutionKind } from '../wire/codes.js';
import type { Core } from './core.js';
import { VenueEvent } from './instruction.js';
import type { Sweeps } from './sweeps.js';

/** Turns what a venue says of an order's state into the events that the gateway must have missed. */
export class Statuses {
  private readonly implied = new VenueEvent();

  /** `statedFilled` is above 0 for a fill that is known only from such a total. */
  constructor(
    private readonly core: Core,
    private readonly sweeps: Sweeps,
    private readonly receive: (event: VenueEvent, statedFilled: number) => void,
  ) {}

  /** Takes the answer to an inquiry. Returns false if it contradicts what the gateway holds. */
  settle(status: VenueEvent): boolean {
    const { orders } = this.core.ledger;
    // The answer to an earlier inquiry, sent again after a reconnect, says nothing of the replaces made since.
    if (status.inquiryRevision >= 0 && status.inquiryRevision < orders.inquiredRevision[orders.find(status)])
      return true;
    const agrees = this.agreesWith(status);
    const working = status.kind === ExecutionKind.StatusWorking;
    if (working) this.receive(this.imply(ExecutionKind.Accepted, status), 0);
    this.bookMissedFills(status);
    if (working) this.settleReplaces(status);
    const order = orders.find(status);
    if (order === 0) return agrees;
    orders.flags[order] &= ~OrderFlag.Inquired;
    if (working) this.sweeps.expireIfOver(order);
    else this.end(status, order);
    return agrees;
  }

  /** Books what the event says had traded before it, beyond the fills that are known. */
  bookMissedFills(event: VenueEvent): void {
    const { orders, ended } = this.core.ledger;
    const stated = event.filledQuantity - (event.kind === ExecutionKind.Filled ? event.quantity : 0);
    if (stated <= 0) return;
    const order = orders.find(event);
    const late = order === 0 ? ended.find(event) : 0;
    const missed = stated - (order === 0 ? ended.filled[late] : orders.filled[order]);
    if (missed <= 0 || order + late === 0) return;
    const fill = this.imply(ExecutionKind.Filled, event);
    fill.quantity = missed;
    fill.priceNanos = event.averagePriceNanos;
    fill.execId.set(`status-${stated}`);
    this.receive(fill, stated);
  }

  /** Whether a total that overtook this fill's own report has counted it already. */
  wasBooked(fill: VenueEvent, order: number): boolean {
    const { orders, ended } = this.core.ledger;
    if (fill.filledQuantity <= 0) return false;
    return fill.filledQuantity <= (order === 0 ? ended.statedFilled[ended.find(fill)] : orders.statedFilled[order]);
  }

  /** Not if an order that has ended is working, nor if less has traded than was booked, which means a missed bust. */
  private agreesWith(status: VenueEvent): boolean {
    const { kind, inquiryRevision, filledQuantity } = status;
    const { orders } = this.core.ledger;
    const order = orders.find(status);
    // An answer that names its inquiry may be an old one, sent again.
    if (inquiryRevision >= 0) return true;
    if (order === 0) return kind !== ExecutionKind.StatusWorking;
    return (
      filledQuantity < 0 || filledQuantity >= orders.filled[order] || (orders.flags[order] & OrderFlag.Undone) !== 0
    );
  }

  private end(status: VenueEvent, order: number): void {
    const accepted = this.core.ledger.orders.flags[order] & OrderFlag.Accepted;
    const end = this.imply(accepted ? ExecutionKind.Canceled : ExecutionKind.Rejected, status);
    end.text.set(status.text.toString() || 'The venue does not have this order');
    this.receive(end, 0);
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
      this.receive(answer, 0);
    }
  }

  private imply(kind: ExecutionKind, status: VenueEvent): VenueEvent {
    return this.implied.begin(kind, status.loginId, status.orderId);
  }
}

/** A venue that leaves out a price is judged by the rest. */
function hasTerms(
  status: VenueEvent,
  table: Record<'quantity' | 'priceNanos' | 'stopPriceNanos', ArrayLike<number>>,
  row: number,
): boolean {
  if (status.quantity !== table.quantity[row]) return false;
  const prices = ['priceNanos', 'stopPriceNanos'] as const;
  return prices.every((price) => Number.isNaN(status[price]) || status[price] === table[price][row]);
}

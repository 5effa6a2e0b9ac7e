import { Outline } from '../records/outline';
import { HeapNode } from '../tables/heap';
import { KeyedPool } from '../tables/keyed-pool';
import { nextReplace, Replace, replaces } from './replaces';

/** A working order: forwarded, and not yet ended by the venue. Its `priority` is its place in time there. */
@unmanaged
export class Order extends HeapNode {
  /** It is known for life by these two together. */
  orderId: f64;
  loginId: u16;
  tradeDay: u16;
  side: u8;
  timeInForce: u8;
  /** OrderFlag bits. */
  flags: u8;

  /** The terms that the venue has confirmed. */
  priceNanos: f64;
  stopPriceNanos: f64;
  quantity: i32;
  confirmedRevision: i32;

  accountId: i32;
  instrumentId: i32;
  filled: i32;
  /** The venue's total when fills were last booked from it, or 0. A later report of one of those is not booked again. */
  statedFilled: i32;
  /** The most that could still trade, whichever pending replace takes effect. This is what is reserved. */
  leaves: i32;
  /** The last revision sent, and the last sent before the open inquiry. */
  revision: i32;
  inquiredRevision: i32;
  /** The oldest pending replace. */
  firstReplace: Replace | null;
  cancelRequestId: f64;

  has(flags: i32): bool {
    return (this.flags & flags) !== 0;
  }

  setFlag(flag: i32, isSet: bool): void {
    this.flags = u8(isSet ? this.flags | flag : this.flags & ~flag);
  }

  outlineIn(outline: Outline): Outline {
    outline.orderId = this.orderId;
    outline.priceNanos = this.priceNanos;
    outline.stopPriceNanos = this.stopPriceNanos;
    outline.loginId = this.loginId;
    outline.tradeDay = this.tradeDay;
    outline.side = this.side;
    outline.timeInForce = this.timeInForce;
    outline.flags = this.flags;
    outline.isHearsay = false;
    outline.accountId = this.accountId;
    outline.instrumentId = this.instrumentId;
    outline.quantity = this.quantity;
    outline.filled = this.filled;
    outline.statedFilled = this.statedFilled;
    outline.revision = this.revision;
    outline.confirmedRevision = this.confirmedRevision;
    return outline;
  }

  get lastReplace(): Replace | null {
    let last: Replace | null = null;
    for (let replace = this.firstReplace; replace; replace = nextReplace(replace)) last = replace;
    return last;
  }

  get replaceCount(): i32 {
    let count = 0;
    for (let replace = this.firstReplace; replace; replace = nextReplace(replace)) count++;
    return count;
  }

  findReplace(revision: i32): Replace | null {
    let replace = this.firstReplace;
    while (replace && replace.revision !== revision) replace = replace.next;
    return replace;
  }

  addReplace(revision: i32): Replace {
    const last = this.lastReplace;
    const replace = replaces.claim(this.loginId);
    replace.loginId = this.loginId;
    replace.orderId = this.orderId;
    replace.revision = revision;
    replace.next = null;
    if (last) last.next = replace;
    else this.firstReplace = replace;
    return replace;
  }

  /** Both ends are included. */
  dropReplaces(fromRevision: i32, toRevision: i32): void {
    let kept: Replace | null = null;
    for (let replace = this.firstReplace; replace; replace = nextReplace(replace)) {
      if (replace.revision < fromRevision || replace.revision > toRevision) {
        kept = replace;
        continue;
      }
      if (kept) kept.next = replace.next;
      else this.firstReplace = replace.next;
      replaces.free(replace);
    }
  }
}

@unmanaged
export class Orders extends KeyedPool<Order> {
  lastPriority: f64;
}

export const orders = changetype<Orders>(memory.data(offsetof<Orders>(), 16));

export function findOrder(loginId: i32, orderId: f64): Order | null {
  return orders.find(loginId, i64(orderId));
}

export function addOrder(loginId: i32, orderId: f64): Order {
  const order = orders.add(loginId, i64(orderId));
  order.loginId = u16(loginId);
  order.orderId = orderId;
  order.home = 0;
  order.firstReplace = null;
  order.inquiredRevision = 0;
  return order;
}

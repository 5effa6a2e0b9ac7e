import type { VenueHost } from '../link.js';
import { nameOf, type OrderKey, type RequestKey } from './client-order-id.js';
import { SENT_LOG_CAPACITY } from './sent-log.js';

/** A ClOrdID that the broker gave an order when it changed it, and the revision whose ClOrdID it took the place of. */
interface Alias {
  readonly clOrdId: string;
  readonly revision: number;
}

export interface BrokerOrder extends OrderKey {
  /** Its latest OrderID. */
  brokerId: string | undefined;
  alias: Alias | undefined;
  /** The highest revision that the broker has named, and the highest that it has confirmed or refused. */
  heardRevision: number;
  answeredRevision: number;
  /** The last that the broker said of it was that it knew no such order to cancel. */
  isDenied: boolean;
  /** Every OrderID and alias that it has had, as `byName` holds them. */
  readonly names: string[];
  /** The next with the same hash. */
  next: BrokerOrder | undefined;
}

/** The fact `brokerOrder/LOGIN-ORDER`. */
type Stored = [brokerId: string | null, alias?: Alias];

const FACT = 'brokerOrder/';
/** How many orders that have ended are remembered, as a bust can follow. They outlast the sent log. */
const KEPT = 2 * SENT_LOG_CAPACITY;

export type BrokerOrdersHost = Pick<VenueHost, 'remember' | 'recall' | 'inquiryAbout'>;

/** The orders that the broker has reported on. The names that it gave them are in the journal. */
export class BrokerOrders {
  /** By a hash that V8 keeps unboxed, so that a cancel finds its order without garbage. */
  private readonly byHash = new Map<number, BrokerOrder>();
  /** By tag and value, as in `37=B1`. */
  private readonly byName = new Map<string, BrokerOrder>();
  /** Two stacks that make a queue, with the oldest at the end of the second. */
  private newer: BrokerOrder[] = [];
  private older: BrokerOrder[] = [];

  constructor(private readonly host: BrokerOrdersHost) {
    for (const [name, [brokerId, alias]] of host.recall<Stored>(FACT)) {
      const [loginId, orderId] = name.split('-').map(Number);
      this.name(this.add({ loginId, orderId }), brokerId ?? undefined, alias);
    }
  }

  find(key: OrderKey): BrokerOrder | undefined {
    let order = this.byHash.get(hashOf(key));
    while (order !== undefined && (order.orderId !== key.orderId || order.loginId !== key.loginId)) order = order.next;
    return order;
  }

  /** An OrderID gives no revision. */
  withBrokerId(brokerId: string | undefined): RequestKey | undefined {
    const order = brokerId === undefined ? undefined : this.byName.get(`37=${brokerId}`);
    return order && { loginId: order.loginId, orderId: order.orderId, revision: 0 };
  }

  withAlias(clOrdId: string | undefined): RequestKey | undefined {
    const order = clOrdId === undefined ? undefined : this.byName.get(`11=${clOrdId}`);
    return order && { loginId: order.loginId, orderId: order.orderId, revision: order.alias?.revision ?? 0 };
  }

  /** A late report under an OrderID that the order no longer has does not bring that one back. */
  note(key: OrderKey, brokerId: string | undefined, alias?: Alias): BrokerOrder {
    const known = this.find(key);
    if (known === undefined) this.forgetOldest();
    const order = known ?? this.add(key);
    const newId = brokerId !== undefined && !order.names.includes(`37=${brokerId}`) ? brokerId : undefined;
    if (newId === undefined && alias === undefined) return order;
    this.name(order, newId, alias);
    const stored: Stored = order.alias ? [order.brokerId ?? null, order.alias] : [order.brokerId ?? null];
    this.host.remember(FACT + nameOf(order), stored);
    return order;
  }

  private add({ loginId, orderId }: OrderKey): BrokerOrder {
    const hash = hashOf({ loginId, orderId });
    const unheard = { brokerId: undefined, alias: undefined, heardRevision: 0, answeredRevision: 0, isDenied: false };
    const order: BrokerOrder = { loginId, orderId, ...unheard, names: [], next: this.byHash.get(hash) };
    this.byHash.set(hash, order);
    this.newer.push(order);
    return order;
  }

  private name(order: BrokerOrder, brokerId: string | undefined, alias: Alias | undefined): void {
    order.brokerId = brokerId ?? order.brokerId;
    order.alias = alias ?? order.alias;
    for (const name of [brokerId && `37=${brokerId}`, alias && `11=${alias.clOrdId}`]) {
      if (!name) continue;
      order.names.push(name);
      this.byName.set(name, order);
    }
  }

  /** It looks at two for each that is added, so it keeps up however many of the oldest are still working. */
  private forgetOldest(): void {
    for (let looks = 0; looks < 2 && this.newer.length + this.older.length > KEPT; looks++) {
      if (this.older.length === 0) [this.older, this.newer] = [this.newer.reverse(), []];
      const order = this.older.pop() as BrokerOrder;
      if (this.host.inquiryAbout(order) === undefined) this.forget(order);
      else this.newer.push(order);
    }
  }

  private forget(order: BrokerOrder): void {
    const hash = hashOf(order);
    let before = this.byHash.get(hash);
    while (before !== undefined && before.next !== order) before = before.next;
    if (before !== undefined) before.next = order.next;
    else if (order.next !== undefined) this.byHash.set(hash, order.next);
    else this.byHash.delete(hash);
    for (const name of order.names) if (this.byName.get(name) === order) this.byName.delete(name);
    this.host.remember(FACT + nameOf(order), undefined);
  }
}

function hashOf({ loginId, orderId }: OrderKey): number {
  return (Math.imul(orderId | 0, 0x9e3779b1) ^ Math.imul(((orderId / 2 ** 32) << 8) ^ loginId, 0x85ebca6b)) >>> 3;
}

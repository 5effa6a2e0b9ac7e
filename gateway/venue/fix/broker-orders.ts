import type { OrderKey } from './client-order-id.js';
import { SENT_LOG_CAPACITY } from './sent-log.js';

export interface BrokerOrder extends OrderKey {
  /** Its OrderID. */
  brokerId: string | undefined;
  /** The highest revision that the broker has named, and the highest that it has confirmed or refused. */
  heardRevision: number;
  answeredRevision: number;
}

const UNHEARD = { heardRevision: 0, answeredRevision: 0 };

class Generation {
  /** By a hash that V8 keeps unboxed, so that a cancel finds its order without garbage. A collision takes the next. */
  readonly byHash = new Map<number, BrokerOrder>();
  readonly byBrokerId = new Map<string, BrokerOrder>();

  hashOf({ loginId, orderId }: OrderKey): number {
    const mixed = Math.imul(orderId | 0, 0x9e3779b1) ^ Math.imul(((orderId / 2 ** 32) << 8) ^ loginId, 0x85ebca6b);
    for (let hash = mixed >>> 3; ; hash++) {
      const order = this.byHash.get(hash);
      if (order === undefined || (order.orderId === orderId && order.loginId === loginId)) return hash;
    }
  }

  find(key: OrderKey): BrokerOrder | undefined {
    return this.byHash.get(this.hashOf(key));
  }
}

/**
 * The orders that the broker has lately reported on, ended ones too, as a bust can follow. Memory is bounded by
 * dropping the older of two generations, each of which outlasts the sent log.
 */
export class BrokerOrders {
  private young = new Generation();
  private old = new Generation();

  find(key: OrderKey): BrokerOrder | undefined {
    return this.young.find(key) ?? this.old.find(key);
  }

  withBrokerId(brokerId: string | undefined): BrokerOrder | undefined {
    if (brokerId === undefined) return undefined;
    return this.young.byBrokerId.get(brokerId) ?? this.old.byBrokerId.get(brokerId);
  }

  note(key: OrderKey, brokerId: string | undefined): BrokerOrder {
    const { loginId, orderId } = key;
    const order = this.find(key) ?? { loginId, orderId, brokerId, ...UNHEARD };
    order.brokerId = brokerId ?? order.brokerId;
    if (Math.max(this.young.byHash.size, this.young.byBrokerId.size) >= 2 * SENT_LOG_CAPACITY) {
      this.old = this.young;
      this.young = new Generation();
    }
    this.young.byHash.set(this.young.hashOf(key), order);
    if (brokerId !== undefined) this.young.byBrokerId.set(brokerId, order);
    return order;
  }
}

import type { Capacity } from '../bridge/capacity.js';
import { CompiledCore, type Workspace } from '../bridge/compiled-core.js';
import { Fill, Order, Position, Replace } from '../bridge/generated/core.js';
import { Pool } from '../bridge/pool.js';
import { Facts } from '../facts/facts.js';
import { History } from '../facts/history.js';

/** All that must survive a restart: the facts, the history, and the tables that core/ledger keeps. */
export class Ledger {
  readonly facts = new Facts();
  readonly history = new History();
  readonly core: CompiledCore;
  readonly orders: Pool<Order>;
  readonly replaces: Pool<Replace>;
  readonly positions: Pool<Position>;
  readonly fills: Pool<Fill>;

  /** A ledger that an engine is to run on needs a workspace. */
  constructor(capacity: Capacity, workspace?: Workspace) {
    this.core = new CompiledCore(capacity, workspace);
    const { orders, replaces, positions, fills } = this.core.single;
    this.orders = new Pool(orders, Order);
    this.replaces = new Pool(replaces, Replace);
    this.positions = new Pool(positions, Position);
    this.fills = new Pool(fills, Fill);
  }

  /** Cancels each order that matches, and keeps asking until the venue confirms. Returns how many match. */
  cancelWhere(matches: (order: Order) => boolean): number {
    let count = 0;
    this.orders.forEach((order) => {
      if (!matches(order)) return;
      count++;
      this.core.cancelOrder(order);
    });
    return count;
  }
}

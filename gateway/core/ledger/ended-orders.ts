import { Outline } from '../records/outline';
import { Rows, Table } from '../tables/table';

/**
 * The latest orders to have ended, so that a fill which arrives after the end still finds its account, and an order
 * that turns out to be working can be taken back in. That is rare, so this is a ring that is cheap to write and slow
 * to search.
 */
export const endedOrders = changetype<Table<Outline>>(memory.data(offsetof<Rows>()));

let next = 0;
let count = 0;

export function endedCount(): i32 {
  return count;
}

/** The newest has age 0. */
export function endedOfAge(age: i32): Outline {
  return endedOrders.vetted(age < next ? next - 1 - age : next - 1 - age + count);
}

export function addEnded(): Outline {
  const ended = endedOrders.at(next++);
  count = max(count, next);
  if (!endedOrders.has(next)) next = 0;
  return ended;
}

export function findEnded(loginId: i32, orderId: f64): Outline | null {
  if (loginId === 0) return null;
  for (let age = 0; age < count; age++) {
    const ended = endedOfAge(age);
    if (ended.orderId === orderId && i32(ended.loginId) === loginId) return ended;
  }
  return null;
}

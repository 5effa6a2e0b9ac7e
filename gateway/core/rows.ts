// How TypeScript finds the rows that it reads and writes.
import { AccountPace, accountPaces, loginThrottles, Throttle } from './checks/pace';
import { Frame, frame, Request, requests } from './frames/request';
import { fills } from './ledger/fills';
import { addOrder, Order, orders } from './ledger/orders';
import { positions } from './ledger/positions';
import { Replace, replaces } from './ledger/replaces';
import { Sequences, sequences } from './ledger/sequences';
import { Conditions, conditions } from './market/conditions';
import { InstrumentRow, instruments, productIndexes } from './market/instruments';
import { ProductTerms, products } from './market/products';
import { Instructions, instructions } from './output/instructions';
import { Outbox, outboxes } from './output/outboxes';
import { executionCounts, verdictCounts } from './output/statistics';
import { Booking } from './records/booking';
import { Decision, readBackDecision, readDecision } from './records/decision';
import { Execution, readExecution } from './records/execution';
import { FillMark } from './records/fill-mark';
import { log, RecordLog } from './records/log';
import { Outline, outlineIn } from './records/outline';
import { stored, storedRecord } from './records/stored';
import { Buffer } from './tables/buffer';
import { PoolRows } from './tables/pool';
import { Rows } from './tables/table';
import { Family, familyOf, Holding, holdingOf } from './totals/holdings';
import { Account, accounts, Census, census, Login, logins, Owner, ownerIds, owners } from './totals/parties';
import { Profit, profit } from './totals/profit';
import { EventFields } from './venue/event';
import { venueEvent } from './venue/receive';

/** The structs that there is only one of. */
@unmanaged
class Singles {
  conditions: Conditions;
  census: Census;
  profit: Profit;
  frame: Frame;
  venueEvent: EventFields;
  log: RecordLog;
  stored: Buffer;
  readBack: Decision;
  instructions: Instructions;
  orders: PoolRows;
  replaces: PoolRows;
  positions: PoolRows;
  fills: PoolRows;
  verdictCounts: Rows;
  executionCounts: Rows;
}

export function singles(): Singles {
  const all = changetype<Singles>(memory.data(offsetof<Singles>()));
  all.conditions = conditions;
  all.census = census;
  all.profit = profit;
  all.frame = frame;
  all.venueEvent = venueEvent;
  all.log = log;
  all.stored = stored;
  all.readBack = readBackDecision;
  all.instructions = instructions;
  all.orders = orders;
  all.replaces = replaces;
  all.positions = positions;
  all.fills = fills;
  all.verdictCounts = verdictCounts;
  all.executionCounts = executionCounts;
  return all;
}

/** Gives the next id an empty row. */
export function addInstrument(product: i32): InstrumentRow {
  const instrument = instruments.vetted(++conditions.instrumentCount);
  memory.fill(changetype<usize>(instrument), 0, offsetof<InstrumentRow>());
  instrument.forgetValuation();
  productIndexes.set(conditions.instrumentCount, product);
  return instrument;
}

export function product(index: i32): ProductTerms {
  return products.vetted(index);
}

export function account(id: i32): Account {
  return accounts.vetted(id);
}

export function accountPace(id: i32): AccountPace {
  return accountPaces.vetted(id);
}

export function ownerIdOf(accountId: i32): i32 {
  if (!accounts.has(accountId)) unreachable();
  return ownerIds.of(accountId);
}

export function setOwner(accountId: i32, ownerId: i32): void {
  if (!owners.has(ownerId)) unreachable();
  ownerIds.set(accountId, ownerId);
}

export function owner(id: i32): Owner {
  return owners.vetted(id);
}

export function login(id: i32): Login {
  return logins.vetted(id);
}

export function loginThrottle(id: i32): Throttle {
  return loginThrottles.vetted(id);
}

export function sequencesOf(loginId: i32): Sequences {
  return sequences.vetted(loginId);
}

export function outbox(loginId: i32): Outbox {
  return outboxes.vetted(loginId);
}

export function holding(accountId: i32, product: i32): Holding {
  if (!accounts.has(accountId) || !products.has(product)) unreachable();
  return holdingOf(accountId, product);
}

export function family(ownerId: i32, product: i32): Family {
  if (!owners.has(ownerId) || !products.has(product)) unreachable();
  return familyOf(ownerId, product);
}

export function request(index: i32): Request {
  return requests.vetted(index);
}

export function addReplace(order: Order, revision: i32): Replace {
  return order.addReplace(revision);
}

export function restoreOrder(loginId: i32, orderId: f64, priority: f64): Order {
  orders.lastPriority = max(orders.lastPriority, priority);
  return addOrder(loginId, orderId);
}

export function storedDecision(): Decision {
  return readDecision(storedRecord());
}

export function storedExecution(): Execution {
  return readExecution(storedRecord());
}

export function storedRestatement(): Outline {
  return outlineIn(storedRecord());
}

export function storedFillMark(): FillMark {
  return changetype<FillMark>(storedRecord());
}

export function storedBooking(): Booking {
  return changetype<Booking>(storedRecord());
}

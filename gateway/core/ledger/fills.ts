import { FillFlag } from '../codes';
import { Execution } from '../records/execution';
import { KeyedPool, KeyedRow } from '../tables/keyed-pool';
import { Text } from '../tables/text';

const MOST_CORRECTIONS = 100;
/** CME names a trade in a bust or a correction by this many characters from the end of its id. */
export const TAIL_LENGTH = 9;

/** The two halves of a fill's key are hashes with these multipliers. They are part of the stored format. */
export const enum KeyHalf {
  Low = 0x5bd1e995,
  High = 0x27d4eb2f,
}

/** A report of a trade. One that was entered elsewhere has login 0, and a number that stands for the venue's order. */
@unmanaged
export class Fill extends KeyedRow {
  orderId: f64;
  /** When it was booked. NaN if it comes from a snapshot that has no times. */
  timeMs: f64;
  priceNanos: f64;
  basePriceNanos: f64;
  /** Of an unreported fill: the one trade that the router knows it as, however many reports take parts of it. */
  toldPriceNanos: f64;
  toldQuantity: i32;
  /** Of an unreported fill: the total that showed it. */
  statedFilled: i32;
  keyLow: i32;
  keyHigh: i32;
  /** A hash of the end of its id. */
  tailKey: i32;
  /** The key of the correction that took its place, or 0 and 0. */
  nextKeyLow: i32;
  nextKeyHigh: i32;
  accountId: i32;
  instrumentId: i32;
  quantity: i32;
  pricingDay: i32;
  loginId: u16;
  side: u8;
  /** FillFlag bits. */
  flags: u8;
  busted: bool;
  /** It counts as held overnight: it traded on an earlier trading day, or no price could be found for it. */
  isEarlier: bool;

  has(flags: i32): bool {
    return (this.flags & flags) !== 0;
  }
}

/** The latest fills, so that one delivered twice counts once and a bust knows what to undo. The oldest makes room. */
export const fills = changetype<KeyedPool<Fill>>(memory.data(offsetof<KeyedPool<Fill>>()));

/** Rows are taken in order, and a freed row is the next one reused, so they form a ring. */
let oldest = 0;

/** The oldest is the first. */
export function fillInTurn(turn: i32): Fill {
  return fills.rowAt(fills.start + usize((oldest + turn) % fills.size) * fills.stride);
}

/** Half of the 64-bit key that stands for an order's execution id. */
export function fillKey(orderId: f64, execId: Text, half: KeyHalf): i32 {
  const id = i64(orderId);
  let hash = stir(stir(half, u32(id), half), u32(id >> 32), half);
  for (let at = execId.bytes; at < execId.end; at++) hash = stir(hash, load<u8>(at), half);
  return stir(hash, execId.length, half);
}

/** 0 for an id that has no more than a tail's length, as its own key finds that. */
export function tailKeyOf(execId: Text, leastLength: i32): i32 {
  if (i32(execId.length) < leastLength) return 0;
  const tail = execId.end - TAIL_LENGTH;
  const hash = stir(stir(KeyHalf.Low, load<u32>(tail), KeyHalf.Low), load<u32>(tail, 4), KeyHalf.Low);
  return stir(hash, load<u8>(tail, 8), KeyHalf.Low) | 1;
}

function stir(hash: u32, word: u32, multiplier: u32): u32 {
  const product = (hash ^ word) * multiplier;
  return product ^ (product >> 15);
}

function keyOf(low: i32, high: i32): u64 {
  return (u64(high) << 32) | u64(u32(low));
}

/** A pool keeps scope 0 for its free rows. */
function scopeOf(loginId: i32): i32 {
  return loginId || -1;
}

export function findFill(loginId: i32, keyLow: i32, keyHigh: i32): Fill | null {
  return fills.find(scopeOf(loginId), keyOf(keyLow, keyHigh));
}

/** The fill that a bust or correction undoes. It may name a trade that has been corrected since. */
export function fillUndoneBy(execution: Execution): Fill | null {
  let fill = findFill(execution.loginId, execution.refKeyLow, execution.refKeyHigh);
  for (let step = 0; step < MOST_CORRECTIONS; step++) {
    if (!fill || (fill.nextKeyLow | fill.nextKeyHigh) === 0) break;
    fill = findFill(execution.loginId, fill.nextKeyLow, fill.nextKeyHigh);
  }
  return fill;
}

export function addFill(loginId: i32, keyLow: i32, keyHigh: i32): Fill {
  if (fills.isFull) {
    fills.remove(fillInTurn(0));
    oldest = (oldest + 1) % fills.capacity;
  }
  const fill = fills.add(scopeOf(loginId), keyOf(keyLow, keyHigh));
  fill.loginId = u16(loginId);
  fill.timeMs = NaN;
  fill.keyLow = keyLow;
  fill.keyHigh = keyHigh;
  fill.toldPriceNanos = fill.toldQuantity = fill.statedFilled = fill.tailKey = fill.flags = 0;
  return fill;
}

/** `corrected` is the fill that it takes the place of. */
export function rememberFill(execution: Execution, corrected: Fill | null, isFirst: bool): void {
  const isEarlier = corrected ? corrected.isEarlier : false;
  if (corrected) {
    corrected.nextKeyLow = execution.keyLow;
    corrected.nextKeyHigh = execution.keyHigh;
  }
  const fill = addFill(execution.loginId, execution.keyLow, execution.keyHigh);
  fill.orderId = execution.orderId;
  fill.timeMs = execution.timeMs;
  fill.priceNanos = execution.priceNanos;
  fill.basePriceNanos = execution.basePriceNanos;
  fill.tailKey = tailKeyOf(execution.execId, TAIL_LENGTH + 1);
  fill.nextKeyLow = fill.nextKeyHigh = 0;
  fill.accountId = execution.accountId;
  fill.instrumentId = execution.instrumentId;
  fill.quantity = execution.quantity;
  fill.pricingDay = execution.pricingDay;
  fill.side = execution.side;
  fill.flags = u8(corrected ? FillFlag.Correction : isFirst ? FillFlag.First : 0);
  fill.busted = false;
  fill.isEarlier = isEarlier;
}

export function carryFills(): void {
  for (let fill = fills.first(); fill; fill = fills.after(fill)) {
    fill.isEarlier = true;
    fill.flags &= u8(~FillFlag.Undated);
  }
}

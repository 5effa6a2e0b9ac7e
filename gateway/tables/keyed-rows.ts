import { InputError } from '../wire/input-error.js';
import { Columns } from './columns.js';

const enum Key {
  /** Keys that differ only in their lowest bits share a cache line of buckets, so rising ids stay in cache. */
  NeighbourBits = 4,
  NeighbourMask = 15,
  FirstBuckets = 64,
  BucketsPerRow = 2,
}

/**
 * The rows of a preallocated table, found by a key of three integers whose first is never 0. Row 0 means "none".
 * The table adds its own columns through `columns`; a reused row keeps its old values.
 */
export class KeyedRows {
  size = 0;
  readonly columns: Columns;
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly third: Int32Array;

  /** The next row in the bucket, or in the free list. */
  private readonly next: Int32Array;
  private readonly buckets: Int32Array;
  /** Linear hashing: the buckets in use grow one at a time with the rows, so they stay in cache and never need a rehash. */
  private bucketCount: number = Key.FirstBuckets;
  private mask = 2 * Key.FirstBuckets - 1;
  private lastRow = 0;
  private freeRow = 0;

  constructor(
    /** The config key to raise when stored state does not fit. */
    private readonly setting: string,
    readonly capacity: number,
    readonly stride: number,
  ) {
    this.columns = new Columns(capacity + 1, stride);
    this.first = this.columns.int();
    this.second = this.columns.int();
    this.third = this.columns.int();
    this.next = this.columns.int();
    this.buckets = new Int32Array(Key.BucketsPerRow * capacity + Key.FirstBuckets);
  }

  find(first: number, second: number, third: number): number {
    let row = this.buckets[this.bucketOf(first, second, third)];
    while (row !== 0 && (this.second[row] !== second || this.first[row] !== first || this.third[row] !== third)) {
      row = this.next[row];
    }
    return row;
  }

  add(first: number, second: number, third: number): number {
    if (this.size === this.capacity) throw new InputError(`${this.setting} is too small for what is stored`);
    while (this.bucketCount < Key.BucketsPerRow * this.size) this.split();
    let row = this.freeRow;
    if (row === 0) row = this.lastRow += this.stride;
    else this.freeRow = this.next[row];
    const bucket = this.bucketOf(first, second, third);
    this.first[row] = first;
    this.second[row] = second;
    this.third[row] = third;
    this.next[row] = this.buckets[bucket];
    this.buckets[bucket] = row;
    this.size++;
    return row;
  }

  remove(row: number): void {
    const { next } = this;
    const bucket = this.bucketOf(this.first[row], this.second[row], this.third[row]);
    let before = this.buckets[bucket];
    if (before === row) this.buckets[bucket] = next[row];
    else {
      while (next[before] !== row) before = next[before];
      next[before] = next[row];
    }
    this.first[row] = 0;
    next[row] = this.freeRow;
    this.freeRow = row;
    this.size--;
  }

  /** The first row in use after this one, or 0. Start from 0. Rows may be removed along the way. */
  after(row: number): number {
    do row += this.stride;
    while (row <= this.lastRow && this.first[row] === 0);
    return row <= this.lastRow ? row : 0;
  }

  *[Symbol.iterator](): Generator<number> {
    for (let row = this.after(0); row !== 0; row = this.after(row)) yield row;
  }

  /** Shares one bucket's rows with a new one. */
  private split(): void {
    const { buckets, next } = this;
    const old = this.bucketCount & (this.mask >> 1);
    let row = buckets[old];
    buckets[old] = 0;
    if (++this.bucketCount > this.mask) this.mask = 2 * this.mask + 1;
    while (row !== 0) {
      const following = next[row];
      const bucket = this.bucketOf(this.first[row], this.second[row], this.third[row]);
      next[row] = buckets[bucket];
      buckets[bucket] = row;
      row = following;
    }
  }

  private bucketOf(first: number, second: number, third: number): number {
    let hash = Math.imul(first, 0x9e3779b1) ^ Math.imul(second >> Key.NeighbourBits, 0x85ebca77);
    hash = Math.imul(hash ^ (hash >>> 15) ^ third, 0xc2b2ae3d);
    const bucket = ((hash ^ (hash >>> 14)) + (second & Key.NeighbourMask)) & this.mask;
    return bucket < this.bucketCount ? bucket : bucket & (this.mask >> 1);
  }
}

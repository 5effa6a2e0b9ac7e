import type { Work } from '../platform/work.js';
import type { PoolRow, PoolRows } from './generated/core.js';
import type { View } from './struct.js';

const ROWS_PER_PAUSE = 512;

/** One of the core's pools: the working orders, say. Rows may be freed while it is being walked. */
export class Pool<Row extends PoolRow> implements Iterable<Row> {
  constructor(
    private readonly rows: PoolRows,
    private readonly Kind: View<Row>,
  ) {}

  get size(): number {
    return this.rows.size;
  }

  /** Far quicker than iterating, as it moves one view along. So the row must not be kept. */
  forEach(visit: (row: Row) => void): void {
    const { start, top, stride } = this.rows;
    for (const row = new this.Kind(this.rows, start); row.address < top; row.address += stride) {
      if (row.scope !== 0) visit(row);
    }
  }

  /** As `forEach`, with pauses. Rows never move, so one that lasts throughout is visited exactly once. */
  *walk(visit: (row: Row) => void): Work {
    const { rows } = this;
    const { stride } = rows;
    for (const row = new this.Kind(rows, rows.start); row.address < rows.top; yield) {
      const end = Math.min(rows.top, row.address + ROWS_PER_PAUSE * stride);
      for (; row.address < end; row.address += stride) if (row.scope !== 0) visit(row);
    }
  }

  count(matches: (row: Row) => boolean): number {
    let count = 0;
    this.forEach((row) => (count += matches(row) ? 1 : 0));
    return count;
  }

  *[Symbol.iterator](): Generator<Row> {
    const { rows } = this;
    for (let address = rows.start; address < rows.top; address += rows.stride) {
      const row = new this.Kind(rows, address);
      if (row.scope !== 0) yield row;
    }
  }
}

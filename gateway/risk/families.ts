import { Columns } from '../tables/columns.js';
import { Lean } from './holdings.js';
import type { ProductTerms } from './product-terms.js';

const enum Layout {
  Stride = 8,
}

export const MILLIONTHS = 1e6;

/**
 * Each owner's standing against the exchange's position limit for each family of products (36802.E, 362A01.G), in
 * millionths of an E-mini so that every sum is exact.
 */
export class Families {
  readonly limit: Float64Array;
  /** 362A01.F: the limit for an owner who holds or is working options. */
  readonly optionsLimit: Float64Array;
  readonly net: Float64Array;
  /** Option contracts held or working. */
  readonly optionLots: Float64Array;
  /** Three columns, read at the row plus a Lean. Owner ids start at 1, so no row in use is the first. */
  readonly working: Float64Array;

  constructor(
    ownerCapacity: number,
    private readonly productCount: number,
  ) {
    const columns = new Columns((ownerCapacity + 1) * productCount, Layout.Stride);
    this.limit = columns.float();
    this.optionsLimit = columns.float();
    this.net = columns.float();
    this.optionLots = columns.float();
    columns.float(); // Lean.Short
    this.working = columns.float();
    columns.float(); // Lean.Long
  }

  rowOf(ownerId: number, product: ProductTerms): number {
    return (ownerId * this.productCount + product.familyIndex) * Layout.Stride;
  }

  setLimits(ownerId: number, product: ProductTerms, exemptions: Record<string, number> = {}): void {
    if (product.index !== product.familyIndex) return;
    const { code, positionLimit, optionsPositionLimit } = product.rules;
    const row = this.rowOf(ownerId, product);
    this.limit[row] = (exemptions[code] ?? positionLimit ?? Infinity) * MILLIONTHS;
    this.optionsLimit[row] = (exemptions[code] ?? optionsPositionLimit ?? positionLimit ?? Infinity) * MILLIONTHS;
  }

  clearTotals(row: number): void {
    this.net[row] = this.optionLots[row] = this.working[row + Lean.Long] = this.working[row + Lean.Short] = 0;
  }
}

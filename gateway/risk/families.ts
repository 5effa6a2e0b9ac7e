import type { Product } from '../rulebook/products.js';
import { Columns } from '../tables/columns.js';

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
  readonly workingLong: Float64Array;
  readonly workingShort: Float64Array;
  /** Option contracts held or working. */
  readonly optionLots: Float64Array;

  /** By product: the place of the product that heads its family. */
  private readonly heads: Int32Array;

  constructor(
    ownerCapacity: number,
    private readonly products: readonly Product[],
  ) {
    const columns = new Columns((ownerCapacity + 1) * products.length, Layout.Stride);
    this.limit = columns.float();
    this.optionsLimit = columns.float();
    this.net = columns.float();
    this.workingLong = columns.float();
    this.workingShort = columns.float();
    this.optionLots = columns.float();
    this.heads = Int32Array.from(products, ({ family }) => products.findIndex(({ code }) => code === family));
  }

  rowOf(ownerId: number, product: number): number {
    return (ownerId * this.heads.length + this.heads[product]) * Layout.Stride;
  }

  setLimits(ownerId: number, exemptions: Record<string, number> = {}): void {
    this.products.forEach(({ code, family, positionLimit, optionsPositionLimit }, product) => {
      if (code !== family) return;
      const row = this.rowOf(ownerId, product);
      this.limit[row] = (exemptions[code] ?? positionLimit ?? Infinity) * MILLIONTHS;
      this.optionsLimit[row] = (exemptions[code] ?? optionsPositionLimit ?? positionLimit ?? Infinity) * MILLIONTHS;
    });
  }

  clearTotals(row: number): void {
    this.net[row] = this.workingLong[row] = this.workingShort[row] = this.optionLots[row] = 0;
  }
}

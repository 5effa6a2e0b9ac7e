import type { Product } from '../rulebook/products.js';
import { Columns } from '../tables/columns.js';
import { NANOS_PER_POINT, toNanos } from '../wire/price.js';
import type { ProductLimits } from './settings.js';

const enum Layout {
  Stride = 16,
}

/** Which way an order leans. A bought put is short; a calendar spread is neither. */
export const enum Lean {
  Short = -1,
  Flat = 0,
  Long = 1,
}

/** Each account's limits and exposure in each product, in contracts. A limit that is off is Infinity. */
export class Holdings {
  readonly permitted: Float64Array;
  readonly maxOrderQuantity: Float64Array;
  /** Dollars times 10^9. */
  readonly maxNotionalNanos: Float64Array;
  readonly maxPosition: Float64Array;
  readonly maxOpenOrders: Float64Array;
  readonly collarNanos: Float64Array;

  /** Positions on each side, summed over months and series. */
  readonly long: Float64Array;
  readonly short: Float64Array;
  readonly workingLong: Float64Array;
  readonly workingShort: Float64Array;
  readonly workingSpreads: Float64Array;
  readonly openOrders: Float64Array;
  /** The worst case as last priced: cents, or contracts where the product has no margin. */
  readonly margin: Float64Array;

  /** The result of `priceWorstCase`, kept here because V8 puts a returned double on the heap. */
  pricedMargin = NaN;

  /** By product. */
  readonly hasMargin: Uint8Array;
  private readonly outrightMargin: Float64Array;
  private readonly spreadMargin: Float64Array;
  private readonly productCount: number;

  constructor(accountCapacity: number, products: readonly Product[]) {
    this.productCount = products.length;
    const columns = new Columns((accountCapacity + 1) * products.length, Layout.Stride);
    this.permitted = columns.float();
    this.maxOrderQuantity = columns.float();
    this.maxNotionalNanos = columns.float();
    this.maxPosition = columns.float();
    this.maxOpenOrders = columns.float();
    this.collarNanos = columns.float();
    this.long = columns.float();
    this.short = columns.float();
    this.workingLong = columns.float();
    this.workingShort = columns.float();
    this.workingSpreads = columns.float();
    this.openOrders = columns.float();
    this.margin = columns.float();
    const cents = (dollars: number | undefined): number => (dollars === undefined ? 1 : Math.round(dollars * 100));
    this.hasMargin = Uint8Array.from(products, (product) => Number(product.marginDollars !== undefined));
    this.outrightMargin = Float64Array.from(products, (product) => cents(product.marginDollars));
    this.spreadMargin = Float64Array.from(products, (product) =>
      cents(product.marginDollars && (product.spreadMarginDollars ?? product.marginDollars)),
    );
  }

  rowOf(accountId: number, product: number): number {
    return (accountId * this.productCount + product) * Layout.Stride;
  }

  /** `undefined` withdraws the permission. */
  setLimits(row: number, limits: ProductLimits | undefined): void {
    this.permitted[row] = limits ? 1 : 0;
    this.maxOrderQuantity[row] = limits?.maxOrderQuantity ?? Infinity;
    this.maxNotionalNanos[row] = (limits?.maxOrderNotional ?? Infinity) * NANOS_PER_POINT;
    this.maxPosition[row] = limits?.maxPosition ?? Infinity;
    this.maxOpenOrders[row] = limits?.maxOpenOrders ?? Infinity;
    this.collarNanos[row] = limits?.priceCollar === undefined ? Infinity : toNanos(limits.priceCollar);
  }

  clearTotals(row: number): void {
    this.long[row] = this.short[row] = this.workingLong[row] = this.workingShort[row] = 0;
    this.workingSpreads[row] = this.openOrders[row] = this.margin[row] = 0;
  }

  /** The larger of the two sides' worst cases. */
  worstCase(row: number): number {
    const net = this.long[row] - this.short[row];
    return Math.max(net + this.workingLong[row], this.workingShort[row] - net);
  }

  /**
   * Prices the worst case with some more lots working. Contracts that offset each other take the spread margin and the
   * rest the full one. That cost is convex, so its worst is where each side's orders all fill or none do.
   */
  priceWorstCase(row: number, product: number, lean: Lean, lots: number): void {
    const full = this.outrightMargin[product];
    const spread = this.spreadMargin[product];
    const long = this.long[row];
    const short = this.short[row];
    const mostLong = long + this.workingLong[row] + (lean === Lean.Long ? lots : 0);
    const mostShort = short + this.workingShort[row] + (lean === Lean.Short ? lots : 0);
    const buysFill = mostLong > short ? (mostLong - short) * full + short * spread : 0;
    const sellsFill = mostShort > long ? (mostShort - long) * full + long * spread : 0;
    const bothFill = Math.abs(mostLong - mostShort) * full + (mostLong < mostShort ? mostLong : mostShort) * spread;
    const oneSide = buysFill > sellsFill ? buysFill : sellsFill;
    const spreads = this.workingSpreads[row] + (lean === Lean.Flat ? lots : 0);
    this.pricedMargin = (oneSide > bothFill ? oneSide : bothFill) + spreads * spread;
  }
}

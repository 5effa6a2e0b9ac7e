import { Table } from '../tables/table';

/** What an order needs to know of a product. */
@unmanaged
export class ProductTerms {
  /** Dollars a point. */
  multiplier: f64;
  /** In cents. Where the product has no margin figure they are 1, so that a worst case counts contracts. */
  outrightMargin: f64;
  spreadMargin: f64;
  /** The one valid price that is off the tick grid (an option's 0.025), or NaN. */
  oddPriceNanos: f64;
  /** The place of the product that heads its family. */
  family: i32;
  hasMargin: bool;
}

/** In the order of the market's list. */
export const products = changetype<Table<ProductTerms>>(memory.data(offsetof<Table<ProductTerms>>()));

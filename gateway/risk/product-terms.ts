import type { Product } from '../rulebook/products.js';

/** What the order path needs to know of a product. */
export class ProductTerms {
  /** Its place in the market's list, and that of the product which heads its family. */
  readonly index: number;
  readonly familyIndex: number;
  /** Dollars a point. */
  readonly multiplier: number = NaN;
  readonly hasMargin: boolean;
  /** In cents. Where the product has no margin figure they are 1, so that a worst case counts contracts. */
  readonly outrightMargin: number = NaN;
  readonly spreadMargin: number = NaN;

  constructor(
    readonly rules: Product,
    all: readonly Product[],
  ) {
    const { family, multiplier, marginDollars, spreadMarginDollars } = rules;
    const cents = (dollars: number | undefined): number => (dollars === undefined ? 1 : Math.round(dollars * 100));
    this.index = all.indexOf(rules);
    this.familyIndex = all.findIndex(({ code }) => code === family);
    this.multiplier = multiplier;
    this.hasMargin = marginDollars !== undefined;
    this.outrightMargin = cents(marginDollars);
    this.spreadMargin = cents(marginDollars && (spreadMarginDollars ?? marginDollars));
  }
}

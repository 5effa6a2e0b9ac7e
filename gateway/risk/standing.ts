import { InstrumentKind, type InstrumentTable } from '../market/instrument-table.js';
import { directionOf, type Side } from '../wire/codes.js';
import { Holding, Lean } from './holdings.js';
import type { ProductTerms } from './product-terms.js';
import type { RiskTables } from './risk-tables.js';

/**
 * Where one account stands on one side of one instrument: the rows that an order touches, and the figures that several
 * steps need. It is read once for a new order, and serves both the checks and the reservation that follows them.
 */
export class Standing {
  instrument = 0;
  account = 0;
  owner = 0;
  family = 0;
  /** The owner's own book in the instrument, once the self-match check has looked: 0 if it has none. */
  book = 0;

  ownerId = 0;
  preventsSelfMatch = false;
  product: ProductTerms;
  isOption = false;
  lean = Lean.Flat;
  /** One contract in millionths of an E-mini, whichever way it leans. */
  weightMillionths = NaN;
  readonly holding = new Holding();
  /** The result of `price`, kept here because V8 puts a returned double on the heap. */
  pricedMargin = NaN;

  constructor(
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
  ) {
    this.product = tables.products[0];
  }

  read(accountId: number, instrumentId: number, side: Side): void {
    const { instruments } = this;
    const { accounts, owners, holdings, families, products } = this.tables;
    const instrument = (this.instrument = instruments.rowOf(instrumentId));
    const account = (this.account = accounts.rowOf(accountId));
    const product = (this.product = products[instruments.product[instrument]]);
    const ownerId = (this.ownerId = accounts.ownerId[account]);
    this.owner = owners.rowOf(ownerId);
    this.preventsSelfMatch = owners.preventSelfMatch[this.owner] === 1;
    this.family = families.rowOf(ownerId, product);
    this.book = 0;
    this.isOption = instruments.kind[instrument] === InstrumentKind.Option;
    this.lean = Math.imul(instruments.buyLean[instrument], directionOf(side));
    this.weightMillionths = instruments.weightMillionths[instrument];
    holdings.read(accountId, product.index, this.lean, this.holding);
  }

  /**
   * Prices the worst case with some more lots working. Contracts that offset each other take the spread margin and the
   * rest the full one. That cost is convex, so its worst is where each side's orders all fill or none do.
   */
  price(lots: number): void {
    const { held, heldAgainst, working, workingAgainst, workingSpreads } = this.holding;
    const { outrightMargin, spreadMargin } = this.product;
    const spreadLots = this.lean === Lean.Flat ? lots : 0;
    const most = held + working + (lots - spreadLots);
    const mostAgainst = heldAgainst + workingAgainst;
    // Every contract takes half a spread's margin, and one that is not offset takes the rest of a full margin too.
    const each = spreadMargin / 2;
    const rest = outrightMargin - each;
    const thisFills = (most + heldAgainst) * each + Math.abs(most - heldAgainst) * rest;
    const thatFills = (held + mostAgainst) * each + Math.abs(held - mostAgainst) * rest;
    const bothFill = (most + mostAgainst) * each + Math.abs(most - mostAgainst) * rest;
    // The larger of two is their mean plus half their distance. A comparison would be mispredicted half the time.
    const oneFills = (thisFills + thatFills + Math.abs(thisFills - thatFills)) / 2;
    const worst = (oneFills + bothFill + Math.abs(oneFills - bothFill)) / 2;
    this.pricedMargin = worst + (workingSpreads + spreadLots) * spreadMargin;
  }
}

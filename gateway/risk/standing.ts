import { InstrumentKind, type InstrumentTable } from '../market/instrument-table.js';
import { directionOf, type Side, TradingStatus } from '../wire/codes.js';
import { Holding, Lean } from './holdings.js';
import type { Decision } from './outcomes.js';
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
  /** The owner's own book in the instrument, or 0. Only `prefetch` finds it. */
  book = 0;

  accountId = 0;
  ownerId = 0;
  status = TradingStatus.Unspecified;
  preventsSelfMatch = false;
  product: ProductTerms;
  isOption = false;
  lean = Lean.Flat;
  /** One contract in millionths of an E-mini, whichever way it leans. */
  weightMillionths = NaN;
  readonly holding = new Holding();
  /** The result of `price`, kept here because V8 puts a returned double on the heap. */
  pricedMargin = NaN;
  /** Never read. V8 would drop a load whose value went nowhere. */
  private touched = NaN;

  constructor(
    private readonly instruments: InstrumentTable,
    private readonly tables: RiskTables,
  ) {
    this.product = tables.products[0];
  }

  /** Finds the rows. `read` must follow. */
  locate(accountId: number, instrumentId: number): void {
    const { instruments } = this;
    const { accounts, owners, families, products } = this.tables;
    const instrument = (this.instrument = instruments.rowOf(instrumentId));
    const account = (this.account = accounts.rowOf(accountId));
    const product = (this.product = products[instruments.product[instrument]]);
    const ownerId = (this.ownerId = accounts.ownerId[account]);
    this.accountId = accountId;
    this.status = instruments.status[instrument];
    this.weightMillionths = instruments.weightMillionths[instrument];
    this.owner = owners.rowOf(ownerId);
    this.family = families.rowOf(ownerId, product);
  }

  /**
   * Touches the other rows that the checks will need. Once the tables outgrow the processor's cache, rows that are asked
   * for together arrive together, where the checks would wait for one after another.
   */
  prefetch({ accountId, instrumentId, side }: Decision): void {
    const { accounts, owners, holdings, families, accountThrottles, repeats, books } = this.tables;
    this.touched =
      holdings.touch(accountId, this.product.index) +
      accountThrottles.ordersPerSecond(accountId) +
      repeats.maxIdentical(accountId, side) +
      accounts.marginCents[this.account] +
      owners.modes[this.owner] +
      owners.marginCents[this.owner] +
      families.net[this.family];
    this.book = books.find(this.ownerId, instrumentId);
  }

  read(side: Side): void {
    const { instruments, instrument } = this;
    const { owners, holdings } = this.tables;
    this.lean = Math.imul(instruments.buyLean[instrument], directionOf(side));
    holdings.read(this.accountId, this.product.index, this.lean, this.holding);
    this.preventsSelfMatch = owners.preventSelfMatch[this.owner] === 1;
    this.isOption = instruments.kind[instrument] === InstrumentKind.Option;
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

import { Side, type TimeInForce } from '../../wire/codes.js';

export class SimulatedOrder {
  revision = 0;
  filled = 0;
  quantity = 0;
  priceNanos = NaN;
  /** NaN once it has been triggered. */
  stopPriceNanos = NaN;
  /** Its place in the queue at its price, while it rests. */
  level: Level | undefined = undefined;
  ahead: SimulatedOrder | undefined = undefined;
  behind: SimulatedOrder | undefined = undefined;

  constructor(
    readonly loginId: number,
    readonly orderId: number,
    readonly book: Book,
    readonly side: Side,
    readonly timeInForce: TimeInForce,
  ) {}

  /** Whether it would trade at this price. */
  accepts(priceNanos: number): boolean {
    return this.side === Side.Buy ? priceNanos <= this.priceNanos : priceNanos >= this.priceNanos;
  }
}

interface Level {
  /** The price, negated for offers, so that higher is better on both sides. */
  rank: number;
  first: SimulatedOrder | undefined;
  last: SimulatedOrder | undefined;
}

/** One side of a book, in price and then time priority. */
export class BookSide {
  /** The feed's best price on this side, which trades in any size; or NaN. */
  quoteNanos = NaN;
  /** Best last. */
  private readonly levels: Level[] = [];

  get best(): SimulatedOrder | undefined {
    return this.levels.at(-1)?.first;
  }

  /** How much an order could trade here, counted no further than its quantity. */
  depthFor(order: SimulatedOrder): number {
    let depth = order.accepts(this.quoteNanos) ? Infinity : 0;
    for (let i = this.levels.length - 1; i >= 0; i--) {
      for (let resting = this.levels[i].first; resting; resting = resting.behind) {
        if (depth >= order.quantity || !order.accepts(resting.priceNanos)) return depth;
        depth += resting.quantity - resting.filled;
      }
    }
    return depth;
  }

  add(order: SimulatedOrder): void {
    const rank = order.side === Side.Buy ? order.priceNanos : -order.priceNanos;
    const place = this.placeOf(rank);
    if (this.levels[place]?.rank !== rank) this.levels.splice(place, 0, { rank, first: undefined, last: undefined });
    const level = this.levels[place];
    order.level = level;
    order.ahead = level.last;
    if (level.last) level.last.behind = order;
    else level.first = order;
    level.last = order;
  }

  remove(order: SimulatedOrder): void {
    const { level, ahead, behind } = order;
    if (!level) return;
    if (ahead) ahead.behind = behind;
    else level.first = behind;
    if (behind) behind.ahead = ahead;
    else level.last = ahead;
    order.level = order.ahead = order.behind = undefined;
    if (!level.first) this.levels.splice(this.placeOf(level.rank), 1);
  }

  private placeOf(rank: number): number {
    let low = 0;
    let high = this.levels.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.levels[middle].rank < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export class Book {
  readonly bids = new BookSide();
  readonly offers = new BookSide();
  /** Stop orders that have not been triggered, oldest first. */
  readonly stops = new Set<SimulatedOrder>();
  /** The range traded since stops were last looked at. */
  lowNanos = Infinity;
  highNanos = -Infinity;

  sideOf(side: Side): BookSide {
    return side === Side.Buy ? this.bids : this.offers;
  }

  against(side: Side): BookSide {
    return side === Side.Buy ? this.offers : this.bids;
  }

  noteTrade(priceNanos: number): void {
    this.lowNanos = Math.min(this.lowNanos, priceNanos);
    this.highNanos = Math.max(this.highNanos, priceNanos);
  }

  /** Takes out the stops that the trades since the last call have reached. */
  takeTriggered(): SimulatedOrder[] {
    const triggered = [...this.stops].filter(({ side, stopPriceNanos }) =>
      side === Side.Buy ? this.highNanos >= stopPriceNanos : this.lowNanos <= stopPriceNanos,
    );
    for (const order of triggered) this.stops.delete(order);
    this.lowNanos = Infinity;
    this.highNanos = -Infinity;
    return triggered;
  }
}

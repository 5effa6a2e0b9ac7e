import { type Instruction, VenueEvent } from '../../engine/instruction.js';
import { Action, ExecutionKind, MAX_QUANTITY, Side, TimeInForce } from '../../wire/codes.js';
import { Book, Queue } from './book.js';

/** A small exchange. It trades orders against each other, and against the quotes and trades that it is given. */
export class Simulator {
  private readonly book: Book;
  /** Each instrument's bid and offer from the feed, which trade in any size; or NaN. */
  private readonly quotes: Float64Array;
  /** The range traded since stops were last looked at. */
  private lowNanos = Infinity;
  private highNanos = -Infinity;
  private readonly event = new VenueEvent();

  /** The event is valid only during the call. */
  constructor(
    private readonly capacity: { orders: number; instruments: number },
    private readonly emit: (event: VenueEvent) => void,
  ) {
    this.book = new Book(capacity);
    this.quotes = new Float64Array(2 * (capacity.instruments + 1)).fill(NaN);
  }

  take(instruction: Instruction): void {
    const { action } = instruction;
    const order = this.book.find(instruction);
    if (order === 0 && action === Action.New) this.enter(instruction, 0);
    else if (order === 0) this.deny(instruction, 'The order is not working');
    else if (action === Action.Cancel) this.end(order, ExecutionKind.Canceled);
    else if (action === Action.Expire) this.end(order, ExecutionKind.Expired);
    else if (action === Action.Replace) this.replace(order, instruction);
    else if (action === Action.Inquiry) this.emit(this.describe(order, ExecutionKind.StatusWorking));
  }

  /** Takes a new order, or one that had traded some before a restart. */
  enter(terms: Instruction, filled: number): void {
    const { loginId, side, quantity, instrumentId } = terms;
    const isValid =
      loginId > 0 && (side === Side.Buy || side === Side.Sell) && quantity > filled && quantity <= MAX_QUANTITY;
    const fits = this.book.rows.size < this.capacity.orders && instrumentId <= this.capacity.instruments;
    if (!isValid || !fits) return this.deny(terms, isValid ? 'The simulator is full' : 'The order is not valid');
    const order = this.book.add(terms, filled);
    this.emit(this.describe(order, ExecutionKind.Accepted));
    this.work(order);
    this.triggerStops(instrumentId);
  }

  /** A resting order that the quote crosses fills at its own price. */
  quote(instrumentId: number, bidNanos = NaN, askNanos = NaN): void {
    this.quotes[2 * instrumentId + Queue.Bids] = bidNanos;
    this.quotes[2 * instrumentId + Queue.Offers] = askNanos;
    this.sweep(instrumentId, Queue.Bids, askNanos, Infinity);
    this.sweep(instrumentId, Queue.Offers, bidNanos, Infinity);
    this.triggerStops(instrumentId);
  }

  /** A trade elsewhere fills resting orders at or through its price, up to its size, and triggers stops. */
  trade(instrumentId: number, priceNanos: number, quantity: number): void {
    this.lowNanos = this.highNanos = priceNanos;
    this.sweep(instrumentId, Queue.Bids, priceNanos, quantity);
    this.sweep(instrumentId, Queue.Offers, priceNanos, quantity);
    this.triggerStops(instrumentId);
  }

  private work(order: number): void {
    const { book } = this;
    if (!Number.isNaN(book.stopPriceNanos[order])) return book.enqueue(order);
    const against = book.side[order] === Side.Buy ? Queue.Offers : Queue.Bids;
    const timeInForce = book.timeInForce[order];
    if ((timeInForce !== TimeInForce.FillOrKill || this.canFill(order, against)) && this.match(order, against)) return;
    if (timeInForce >= TimeInForce.ImmediateOrCancel) this.end(order, ExecutionKind.Canceled);
    else book.enqueue(order);
  }

  /** Takes the better of the book and the quote each time. Returns whether the order has filled. */
  private match(order: number, against: Queue.Bids | Queue.Offers): boolean {
    const { book } = this;
    const instrumentId = book.instrumentId[order];
    const direction = against === Queue.Offers ? 1 : -1;
    const limit = direction * book.priceNanos[order];
    const quoted = direction * this.quotes[2 * instrumentId + against];
    for (let wanted = this.leavesOf(order); wanted > 0;) {
      const resting = book.mayReach(order, against) ? book.first(instrumentId, against) : 0;
      const rested = direction * book.priceNanos[resting];
      const takesBook = resting !== 0 && rested <= limit && !(quoted < rested);
      if (!takesBook && !(quoted <= limit)) return false;
      const quantity = takesBook ? Math.min(wanted, this.leavesOf(resting)) : wanted;
      if (takesBook) this.fill(resting, quantity, direction * rested);
      this.fill(order, quantity, direction * (takesBook ? rested : quoted));
      wanted -= quantity;
    }
    return true;
  }

  /** A heap shows only its first, so it looks deeper by taking orders out and putting them back. */
  private canFill(order: number, against: Queue): boolean {
    const { book } = this;
    const instrumentId = book.instrumentId[order];
    const seen: number[] = [];
    let depth = this.accepts(order, this.quotes[2 * instrumentId + against]) ? Infinity : 0;
    while (depth < this.leavesOf(order)) {
      const resting = book.first(instrumentId, against);
      if (resting === 0 || !this.accepts(order, book.priceNanos[resting])) break;
      depth += this.leavesOf(resting);
      seen.push(resting);
      book.dequeue(resting);
    }
    for (const resting of seen) book.enqueue(resting, true);
    return depth >= this.leavesOf(order);
  }

  private sweep(instrumentId: number, queue: Queue, priceNanos: number, size: number): void {
    while (size > 0) {
      const order = this.book.first(instrumentId, queue);
      if (order === 0 || !this.accepts(order, priceNanos)) return;
      const quantity = Math.min(size, this.leavesOf(order));
      size -= quantity;
      this.fill(order, quantity, this.book.priceNanos[order]);
    }
  }

  private triggerStops(instrumentId: number): void {
    const { book } = this;
    while (this.lowNanos !== Infinity) {
      const buy = book.first(instrumentId, Queue.BuyStops);
      const sell = book.first(instrumentId, Queue.SellStops);
      const isBuyReached = buy !== 0 && this.highNanos >= book.stopPriceNanos[buy];
      const order = isBuyReached ? buy : sell !== 0 && this.lowNanos <= book.stopPriceNanos[sell] ? sell : 0;
      if (order === 0) break;
      book.dequeue(order);
      book.stopPriceNanos[order] = NaN;
      this.work(order);
    }
    this.lowNanos = Infinity;
    this.highNanos = -Infinity;
  }

  /** Only a smaller quantity at the same price keeps its place in the queue. */
  private replace(order: number, terms: Instruction): void {
    const { book } = this;
    if (terms.quantity <= book.filled[order]) return this.deny(terms, 'That much has already filled');
    const isStop = !Number.isNaN(book.stopPriceNanos[order]);
    if (!isStop && !Object.is(terms.stopPriceNanos, book.givenStopNanos[order])) {
      return this.deny(terms, 'The stop has been triggered, and cannot be moved');
    }
    const keepsPlace = !isStop && terms.priceNanos === book.priceNanos[order] && terms.quantity <= book.quantity[order];
    book.revision[order] = terms.revision;
    book.quantity[order] = terms.quantity;
    book.priceNanos[order] = terms.priceNanos;
    if (isStop) book.stopPriceNanos[order] = book.givenStopNanos[order] = terms.stopPriceNanos;
    this.emit(this.describe(order, ExecutionKind.Replaced));
    if (keepsPlace) return;
    book.dequeue(order);
    this.work(order);
    this.triggerStops(terms.instrumentId);
  }

  private fill(order: number, quantity: number, priceNanos: number): void {
    const { book } = this;
    const fill = this.describe(order, ExecutionKind.Filled);
    book.filled[order] += quantity;
    this.lowNanos = Math.min(this.lowNanos, priceNanos);
    this.highNanos = Math.max(this.highNanos, priceNanos);
    fill.quantity = quantity;
    fill.priceNanos = priceNanos;
    fill.execId.set(`${fill.loginId}-${fill.orderId}-${book.filled[order]}`);
    if (this.leavesOf(order) === 0) book.remove(order);
    this.emit(fill);
  }

  private end(order: number, kind: ExecutionKind): void {
    const event = this.describe(order, kind);
    this.book.remove(order);
    this.emit(event);
  }

  private deny({ action, loginId, orderId, revision }: Instruction, why: string): void {
    const event = this.event.begin(DENIALS[action] ?? ExecutionKind.CancelRejected, loginId, orderId);
    event.revision = revision;
    event.text.set(why);
    this.emit(event);
  }

  private describe(order: number, kind: ExecutionKind): VenueEvent {
    const { book } = this;
    const event = this.event.begin(kind, book.loginId[order], book.orderId[order]);
    event.revision = book.revision[order] | 0;
    event.quantity = book.quantity[order];
    event.priceNanos = book.priceNanos[order];
    return event;
  }

  private leavesOf(order: number): number {
    return this.book.quantity[order] - this.book.filled[order];
  }

  private accepts(order: number, priceNanos: number): boolean {
    const limit = this.book.priceNanos[order];
    return this.book.side[order] === Side.Buy ? priceNanos <= limit : priceNanos >= limit;
  }
}

const DENIALS: Partial<Record<Action, ExecutionKind>> = {
  [Action.New]: ExecutionKind.Rejected,
  [Action.Replace]: ExecutionKind.ReplaceRejected,
  [Action.Inquiry]: ExecutionKind.StatusGone,
};

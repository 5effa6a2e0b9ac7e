import { type Instruction, VenueEvent } from '../../engine/instruction.js';
import { Action, ExecutionKind, TimeInForce } from '../../wire/codes.js';
import { Book, type BookSide, SimulatedOrder } from './book.js';

/** A small exchange. It trades orders against each other, and against the quotes and trades that it is given. */
export class Simulator {
  private readonly books = new Map<number, Book>();
  private readonly ordersByLogin: Map<number, SimulatedOrder>[] = [];
  private readonly event = new VenueEvent();

  /** The event is valid only during the call. */
  constructor(private readonly emit: (event: VenueEvent) => void) {}

  take(instruction: Instruction): void {
    const { action, loginId, orderId } = instruction;
    const order = this.ordersOf(loginId).get(orderId);
    if (order === undefined) return action === Action.New ? this.enter(instruction, 0) : this.deny(instruction);
    if (action === Action.Cancel) this.end(order, ExecutionKind.Canceled);
    else if (action === Action.Expire) this.end(order, ExecutionKind.Expired);
    else if (action === Action.Replace) this.replace(order, instruction);
    else if (action === Action.Inquiry) this.tell(order, ExecutionKind.StatusWorking);
  }

  /** Takes a new order, or one that had traded some before a restart. */
  enter(terms: Instruction, filled: number): void {
    const { loginId, orderId, instrumentId, side, timeInForce } = terms;
    const order = new SimulatedOrder(loginId, orderId, this.bookOf(instrumentId), side, timeInForce);
    order.revision = terms.revision;
    order.filled = filled;
    order.quantity = terms.quantity;
    order.priceNanos = terms.priceNanos;
    order.stopPriceNanos = filled > 0 ? NaN : terms.stopPriceNanos;
    this.ordersOf(loginId).set(orderId, order);
    this.tell(order, ExecutionKind.Accepted);
    this.work(order);
    this.triggerStops(order.book);
  }

  /** A resting order that the quote crosses fills at its own price. */
  quote(instrumentId: number, bidNanos = NaN, askNanos = NaN): void {
    const book = this.bookOf(instrumentId);
    book.bids.quoteNanos = bidNanos;
    book.offers.quoteNanos = askNanos;
    this.sweep(book.bids, askNanos, Infinity);
    this.sweep(book.offers, bidNanos, Infinity);
    this.triggerStops(book);
  }

  /** A trade elsewhere fills resting orders at or through its price, up to its size, and triggers stops. */
  trade(instrumentId: number, priceNanos: number, quantity: number): void {
    const book = this.bookOf(instrumentId);
    book.noteTrade(priceNanos);
    this.sweep(book.bids, priceNanos, quantity);
    this.sweep(book.offers, priceNanos, quantity);
    this.triggerStops(book);
  }

  private work(order: SimulatedOrder): void {
    const { book, side, timeInForce } = order;
    if (!Number.isNaN(order.stopPriceNanos)) return void book.stops.add(order);
    const against = book.against(side);
    if (timeInForce !== TimeInForce.FillOrKill || against.depthFor(order) >= order.quantity) this.match(order, against);
    if (order.filled === order.quantity) return;
    if (timeInForce >= TimeInForce.ImmediateOrCancel) this.end(order, ExecutionKind.Canceled);
    else book.sideOf(side).add(order);
  }

  private match(order: SimulatedOrder, against: BookSide): void {
    while (order.filled < order.quantity) {
      const resting = against.best;
      const wanted = order.quantity - order.filled;
      const quoted = order.accepts(against.quoteNanos);
      if (resting && order.accepts(resting.priceNanos) && (!quoted || resting.accepts(against.quoteNanos))) {
        const quantity = Math.min(wanted, resting.quantity - resting.filled);
        this.fill(resting, quantity, resting.priceNanos);
        this.fill(order, quantity, resting.priceNanos);
      } else if (quoted) this.fill(order, wanted, against.quoteNanos);
      else return;
    }
  }

  private sweep(side: BookSide, priceNanos: number, size: number): void {
    for (let order = side.best; size > 0 && order?.accepts(priceNanos); order = side.best) {
      const quantity = Math.min(size, order.quantity - order.filled);
      size -= quantity;
      this.fill(order, quantity, order.priceNanos);
    }
  }

  private triggerStops(book: Book): void {
    while (book.lowNanos !== Infinity) {
      for (const order of book.takeTriggered()) {
        order.stopPriceNanos = NaN;
        this.work(order);
      }
    }
  }

  /** Only a smaller quantity at the same price keeps its place in the queue. */
  private replace(order: SimulatedOrder, terms: Instruction): void {
    if (terms.quantity <= order.filled) return this.deny(terms, 'That much has already filled');
    const keepsPlace = terms.priceNanos === order.priceNanos && terms.quantity <= order.quantity;
    if (!keepsPlace) this.lift(order);
    order.revision = terms.revision;
    order.quantity = terms.quantity;
    order.priceNanos = terms.priceNanos;
    if (!Number.isNaN(order.stopPriceNanos)) order.stopPriceNanos = terms.stopPriceNanos;
    this.tell(order, ExecutionKind.Replaced);
    if (!keepsPlace) this.work(order);
    this.triggerStops(order.book);
  }

  private fill(order: SimulatedOrder, quantity: number, priceNanos: number): void {
    order.filled += quantity;
    order.book.noteTrade(priceNanos);
    if (order.filled === order.quantity) this.forget(order);
    const fill = this.event.begin(ExecutionKind.Filled, order.loginId, order.orderId);
    fill.quantity = quantity;
    fill.priceNanos = priceNanos;
    fill.execId.set(`${order.loginId}-${order.orderId}-${order.filled}`);
    this.emit(fill);
  }

  private end(order: SimulatedOrder, kind: ExecutionKind): void {
    this.forget(order);
    this.tell(order, kind);
  }

  private forget(order: SimulatedOrder): void {
    this.lift(order);
    this.ordersOf(order.loginId).delete(order.orderId);
  }

  private lift(order: SimulatedOrder): void {
    if (order.level) order.book.sideOf(order.side).remove(order);
    else order.book.stops.delete(order);
  }

  private tell(order: SimulatedOrder, kind: ExecutionKind): void {
    const event = this.event.begin(kind, order.loginId, order.orderId);
    event.revision = order.revision;
    event.quantity = order.quantity;
    event.priceNanos = order.priceNanos;
    this.emit(event);
  }

  private deny({ action, loginId, orderId, revision }: Instruction, why = 'The order is not working'): void {
    const refused = action === Action.Replace ? ExecutionKind.ReplaceRejected : ExecutionKind.CancelRejected;
    const event = this.event.begin(action === Action.Inquiry ? ExecutionKind.StatusGone : refused, loginId, orderId);
    event.revision = revision;
    event.text.set(why);
    this.emit(event);
  }

  private bookOf(instrumentId: number): Book {
    let book = this.books.get(instrumentId);
    if (book === undefined) this.books.set(instrumentId, (book = new Book()));
    return book;
  }

  private ordersOf(loginId: number): Map<number, SimulatedOrder> {
    return (this.ordersByLogin[loginId] ??= new Map<number, SimulatedOrder>());
  }
}

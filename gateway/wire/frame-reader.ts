import { Action, MAX_REQUESTS_PER_FRAME } from './codes.js';
import { ProtoReader } from './proto-reader.js';
import { Request } from './request.js';

// Tags of order_entry.proto: the field's number times 8, plus its wire type.
const enum FrameTag {
  Request = 0x0a,
}
const enum RequestTag {
  Id = 0x08,
  NewOrder = 0x12,
  Cancel = 0x1a,
  Replace = 0x22,
  MassCancel = 0x2a,
}
const enum OrderTag {
  AccountId = 0x08,
  InstrumentId = 0x10,
  Side = 0x18,
  Quantity = 0x20,
  Price = 0x28,
  Type = 0x30,
  TimeInForce = 0x38,
  StopPrice = 0x40,
}
const enum ChangeTag {
  OrderId = 0x08,
  Quantity = 0x10,
  Price = 0x18,
  StopPrice = 0x20,
}

export const TOO_MANY_REQUESTS = `a frame holds more than ${MAX_REQUESTS_PER_FRAME} requests`;

/** Reads a whole ClientFrame into reused requests, so that nothing in a frame is acted on unless all of it parses. */
export class FrameReader {
  readonly requests = Array.from({ length: MAX_REQUESTS_PER_FRAME }, () => new Request());
  private readonly reader = new ProtoReader();

  /** Why the last frame could not be read. */
  get problem(): string {
    return this.reader.problem;
  }

  /** Returns the number of requests, or -1 with `problem` set. */
  read(bytes: Uint8Array, start: number, end: number): number {
    const { reader, requests } = this;
    let count = 0;
    reader.open(bytes, start, end);
    while (reader.at < end) {
      const tag = reader.tag();
      if (tag !== FrameTag.Request) reader.skip(tag);
      else if (count === requests.length) reader.fail(TOO_MANY_REQUESTS);
      else this.readRequest(requests[count++]);
    }
    return reader.problem === '' ? count : -1;
  }

  private readRequest(request: Request): void {
    const { reader } = this;
    const outerEnd = reader.enter();
    request.id = 0;
    request.action = Action.None;
    while (reader.at < reader.end) {
      const tag = reader.tag();
      if (tag === RequestTag.Id) {
        reader.uint64();
        request.id = reader.value;
      } else if (tag === RequestTag.NewOrder) this.readOrder(request, Action.New);
      else if (tag === RequestTag.Cancel) this.readChange(request, Action.Cancel);
      else if (tag === RequestTag.Replace) this.readChange(request, Action.Replace);
      else if (tag === RequestTag.MassCancel) this.readOrder(request, Action.MassCancel);
      else reader.skip(tag);
    }
    if (request.action === Action.None) request.begin(Action.None);
    reader.leave(outerEnd);
  }

  /** A MassCancel is a NewOrder's first three fields. */
  private readOrder(request: Request, action: Action): void {
    const { reader } = this;
    const outerEnd = this.enterAction(request, action);
    while (reader.at < reader.end) {
      const tag = reader.tag();
      if (tag === OrderTag.AccountId) request.accountId = reader.small();
      else if (tag === OrderTag.InstrumentId) request.instrumentId = reader.small();
      else if (tag === OrderTag.Side) request.side = reader.small();
      else if (action === Action.MassCancel) reader.skip(tag);
      else if (tag === OrderTag.Quantity) this.readQuantity(request);
      else if (tag === OrderTag.Price) this.readPrice(request);
      else if (tag === OrderTag.Type) request.orderType = reader.small();
      else if (tag === OrderTag.TimeInForce) request.timeInForce = reader.small();
      else if (tag === OrderTag.StopPrice) this.readStopPrice(request);
      else reader.skip(tag);
    }
    reader.leave(outerEnd);
  }

  /** A CancelOrder is a ReplaceOrder's first field. */
  private readChange(request: Request, action: Action): void {
    const { reader } = this;
    const outerEnd = this.enterAction(request, action);
    while (reader.at < reader.end) {
      const tag = reader.tag();
      if (tag === ChangeTag.OrderId) {
        reader.uint64();
        request.orderId = reader.value;
      } else if (action === Action.Cancel) reader.skip(tag);
      else if (tag === ChangeTag.Quantity) this.readQuantity(request);
      else if (tag === ChangeTag.Price) this.readPrice(request);
      else if (tag === ChangeTag.StopPrice) this.readStopPrice(request);
      else reader.skip(tag);
    }
    reader.leave(outerEnd);
  }

  /** In a oneof, a member that is repeated merges, and a different one replaces. */
  private enterAction(request: Request, action: Action): number {
    if (request.action !== action) request.begin(action);
    return this.reader.enter();
  }

  private readQuantity(request: Request): void {
    this.reader.uint64();
    request.quantity = this.reader.value;
  }

  private readPrice(request: Request): void {
    this.reader.sint64();
    request.priceNanos = this.reader.value;
  }

  private readStopPrice(request: Request): void {
    this.reader.sint64();
    request.stopPriceNanos = this.reader.value;
  }
}

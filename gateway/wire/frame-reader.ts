import { Action, MAX_REQUESTS_PER_FRAME } from './codes.js';
import { Request } from './request.js';
import { PADDED, Short, UnusualFields, WireType } from './unusual-fields.js';

/** The message being read. An action's scope is its Action shifted past a one-byte tag. */
const enum Scope {
  Shift = 7,
  NewOrder = Action.New << Shift,
  Cancel = Action.Cancel << Shift,
  Replace = Action.Replace << Shift,
  MassCancel = Action.MassCancel << Shift,
  Request = 8 << Shift,
  Frame = 9 << Shift,
}

/** The fields of order_entry.proto: the scope, plus the field's number times 8, plus its wire type. */
const enum Field {
  Request = Scope.Frame | 0x0a,
  Id = Scope.Request | 0x08,
  NewOrder = Scope.Request | 0x12,
  Cancel = Scope.Request | 0x1a,
  Replace = Scope.Request | 0x22,
  MassCancel = Scope.Request | 0x2a,
  AccountId = Scope.NewOrder | 0x08,
  InstrumentId = Scope.NewOrder | 0x10,
  Side = Scope.NewOrder | 0x18,
  Quantity = Scope.NewOrder | 0x20,
  Price = Scope.NewOrder | 0x28,
  Type = Scope.NewOrder | 0x30,
  TimeInForce = Scope.NewOrder | 0x38,
  StopPrice = Scope.NewOrder | 0x40,
  CancelOrderId = Scope.Cancel | 0x08,
  ReplaceOrderId = Scope.Replace | 0x08,
  ReplaceQuantity = Scope.Replace | 0x10,
  ReplacePrice = Scope.Replace | 0x18,
  ReplaceStopPrice = Scope.Replace | 0x20,
  MassAccountId = Scope.MassCancel | 0x08,
  MassInstrumentId = Scope.MassCancel | 0x10,
  MassSide = Scope.MassCancel | 0x18,
}

/** A varint is read as its low 28 bits and the 28 above them. */
const enum Varint {
  LowSpan = 2 ** 28,
  /** Set in the high part when there are bits above even that. */
  Huge = 2 ** 28,
  /** The high part of 2^53. */
  UnsafeHigh = 2 ** 25,
}

export const TOO_MANY_REQUESTS = `a frame holds more than ${MAX_REQUESTS_PER_FRAME} requests`;

/** Reads a whole ClientFrame into reused requests, so that nothing in a frame is acted on unless all of it parses. */
export class FrameReader {
  readonly requests = Array.from({ length: MAX_REQUESTS_PER_FRAME }, () => new Request());
  /** Why the last frame that failed could not be read. */
  problem = '';
  private readonly unusual = new UnusualFields();

  /**
   * Returns the number of requests, or -1 with `problem` set. It never throws or reads past `end`.
   *
   * It is one loop over all three levels of the frame, as a call for each field takes far longer.
   */
  read(bytes: Uint8Array, start: number, frameEnd: number): number {
    // V8 keeps a loop's numbers in registers only if it sees that they start as integers.
    const end = frameEnd | 0;
    let at = start | 0;
    let count = 0;
    let request = this.requests[0];
    let scope: number = Scope.Frame;
    let requestEnd = end;
    let limit = end;
    while (at < end) {
      if (at === limit) {
        scope = at === requestEnd ? Scope.Frame : Scope.Request;
        limit = at === requestEnd ? end : requestEnd;
      }
      let tag = bytes[at++];
      if ((tag & 0x85) !== 0 || tag < 8) {
        tag = this.unusual.read(bytes, at - 1, limit) | 0;
        at = this.unusual.at;
        if (this.unusual.problem !== '') return this.fail(this.unusual.problem);
        if (tag === 0) continue;
      }

      if (at === limit) return this.fail('a varint is cut short');
      const valueAt = at;
      let byte = bytes[at++];
      let low = byte & 0x7f;
      let high = 0;
      for (let shift = 7; byte > 0x7f; shift += 7) {
        if (at === limit) return this.fail('a varint is cut short');
        byte = bytes[at++];
        if (shift < 28) low |= (byte & 0x7f) << shift;
        else if (shift < 56) high |= (byte & 0x7f) << (shift - 28);
        else if (shift === 63 && byte > 1) return this.fail('a varint is longer than 64 bits');
        else if ((byte & 0x7f) !== 0) high |= Varint.Huge;
      }
      const small = high < 8 ? (high << 28) | low : -1;
      const field: Field = scope | tag;

      if ((tag & 7) === WireType.Sized) {
        if (at - valueAt > Short.MaxBytes) return this.fail(PADDED);
        if (small < 0 || small > limit - at) return this.fail('a message is longer than what holds it');
        if (field === Field.Request) {
          if (count === this.requests.length) return this.fail(TOO_MANY_REQUESTS);
          request = this.requests[count++].begin(Action.None);
          request.id = 0;
          scope = Scope.Request;
          limit = requestEnd = at + small;
        } else if (field >= Field.NewOrder && field <= Field.MassCancel) {
          // In a oneof, a member that is repeated merges, and a different one replaces.
          const action = field === Field.MassCancel ? Action.MassCancel : (tag >> 3) - 1;
          if (request.action !== Action.None && request.action !== action) request.begin(action);
          request.action = action;
          scope = action << Scope.Shift;
          limit = at + small;
        } else at += small;
        continue;
      }

      if (field === Field.AccountId || field === Field.MassAccountId) request.accountId = small;
      else if (field === Field.InstrumentId || field === Field.MassInstrumentId) request.instrumentId = small;
      else if (field === Field.Side || field === Field.MassSide) request.side = small;
      else if (field === Field.Type) request.orderType = small;
      else if (field === Field.TimeInForce) request.timeInForce = small;
      else if (field === Field.Id) request.id = small >= 0 ? small : unsigned(low, high);
      else if (field === Field.Quantity || field === Field.ReplaceQuantity)
        request.quantity = small >= 0 ? small : unsigned(low, high);
      else if (field === Field.CancelOrderId || field === Field.ReplaceOrderId)
        request.orderId = small >= 0 ? small : unsigned(low, high);
      else if (field === Field.Price || field === Field.ReplacePrice) setPrice(request, false, low, high);
      else if (field === Field.StopPrice || field === Field.ReplaceStopPrice) setPrice(request, true, low, high);
    }
    return count;
  }

  private fail(problem: string): number {
    this.problem = problem;
    return -1;
  }
}

function unsigned(low: number, high: number): number {
  return high < Varint.UnsafeHigh ? high * Varint.LowSpan + low : Infinity;
}

/** Undoes the zigzag. It sets the price rather than return it, because V8 puts a returned double on the heap. */
function setPrice(request: Request, isStop: boolean, low: number, high: number): void {
  const size = high * (Varint.LowSpan / 2) + ((low + 1) >> 1);
  if (isStop) request.stopPriceNanos = size * (1 - 2 * (low & 1));
  else request.priceNanos = size * (1 - 2 * (low & 1));
  if (size > Number.MAX_SAFE_INTEGER) request[isStop ? 'stopPriceNanos' : 'priceNanos'] = Infinity;
}

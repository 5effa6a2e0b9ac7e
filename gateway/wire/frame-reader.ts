import { Action, MAX_REQUESTS_PER_FRAME } from './codes.js';
import { Request } from './request.js';
import { CUT_SHORT, FIELD_ZERO, UnusualFields, WireType } from './unusual-fields.js';
import { gather, More, usedBits, Varint } from './varint.js';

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

const enum Tag {
  /** Set in the first byte of a long tag, and in any wire type but a varint or a length. */
  Unusual = 0x85,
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
  read(view: DataView, start: number, frameEnd: number): number {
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
      const word = at + 4 <= end ? view.getInt32(at, true) : lastWord(view, at, end) | 0;
      let tag = word & 0xff;
      let low: number;
      let high = 0;
      if ((word & (Tag.Unusual | More.AfterOne)) === 0) {
        low = (word >> 8) & 0x7f;
        at += 2;
      } else if ((word & (Tag.Unusual | More.AfterTwo)) === 0) {
        low = ((word >> 8) & 0x7f) | ((word >> 9) & 0x3f80);
        at += 3;
      } else if ((word & (Tag.Unusual | More.AfterThree)) === 0) {
        low = gather(word) | 0;
        at += 4;
      } else {
        const next = at + 8 <= end ? view.getInt32(at + 4, true) : lastWord(view, at + 4, end);
        const used = usedBits(next);
        if (used !== 0 && (tag & 0x87) === WireType.Varint) {
          low = gather(word) | ((next & 0x7f) << 21);
          high = gather(next & used) | 0;
          at += 8 - (Math.clz32(used) >> 3);
        } else {
          const { unusual } = this;
          tag = unusual.read(view, at, limit) | 0;
          if (unusual.problem !== '') return this.fail(unusual.problem);
          ({ at, low, high } = unusual);
          if (tag === 0) continue;
        }
      }
      if (at > limit) return this.fail(CUT_SHORT);
      const small = high < 8 ? (high << 28) | low : -1;
      const field: Field = scope | tag;

      if ((tag & WireType.Sized) !== 0) {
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
        } else if (tag < 8) return this.fail(FIELD_ZERO);
        else at += small;
        continue;
      }

      if (field === Field.Id) request.id = small >= 0 ? small : unsigned(low, high);
      else if (field === Field.AccountId || field === Field.MassAccountId) request.accountId = small;
      else if (field === Field.InstrumentId || field === Field.MassInstrumentId) request.instrumentId = small;
      else if (field === Field.Side || field === Field.MassSide) request.side = small;
      else if (field === Field.Type) request.orderType = small;
      else if (field === Field.TimeInForce) request.timeInForce = small;
      else if (field === Field.Quantity || field === Field.ReplaceQuantity)
        request.quantity = small >= 0 ? small : unsigned(low, high);
      else if (field === Field.CancelOrderId || field === Field.ReplaceOrderId)
        request.orderId = small >= 0 ? small : unsigned(low, high);
      else if (field === Field.Price || field === Field.ReplacePrice) setPrice(request, false, low, high);
      else if (field === Field.StopPrice || field === Field.ReplaceStopPrice) setPrice(request, true, low, high);
      else if (tag === 0) return this.fail(FIELD_ZERO);
    }
    return count;
  }

  private fail(problem: string): number {
    this.problem = problem;
    return -1;
  }
}

/** The last bytes of a frame, fewer than four, with zeros after them. */
function lastWord(view: DataView, at: number, end: number): number {
  const left = end - at;
  if (left < 2) return left === 1 ? view.getUint8(at) : 0;
  return view.getUint16(at, true) | (left === 3 ? view.getUint8(at + 2) << 16 : 0);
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

import type { Instruction } from '../../engine/instruction.js';
import { Action } from '../../wire/codes.js';
import { ProtoWriter } from '../../wire/proto-writer.js';
import { putFixed64, putHeader, putSmall, putUint64, Word } from '../../wire/put.js';
import type { VenueHost } from '../link.js';

// Tags of venue.proto: the field's number times 8, plus its wire type.
const enum Tag {
  Instruction = 0x0a,
  Kind = 0x08,
  LoginId = 0x10,
  OrderId = 0x18,
  Revision = 0x20,
  Account = 0x2a,
  Symbol = 0x32,
  Side = 0x38,
  Quantity = 0x40,
  Price = 0x49,
  StopPrice = 0x51,
  TimeInForce = 0x58,
}

/** A text field for each id, encoded the first time it is needed and then copied a word at a time. */
class EncodedNames {
  /** The fields end to end, each padded to a whole word. */
  private words = new Int32Array(1024);
  private length = 1;
  /** Where each id's field is, or 0. */
  private places = new Int32Array(0);

  constructor(
    private readonly tag: number,
    private readonly nameOf: (id: number) => string,
  ) {}

  put(view: DataView, at: number, id: number): number {
    let place = (id < this.places.length && this.places[id]) || this.encode(id);
    const { words } = this;
    const end = at + 2 + ((words[place] >> 8) & 0xff);
    for (; at < end; at += 4) view.setInt32(at, words[place++], true);
    return end;
  }

  private encode(id: number): number {
    if (id >= this.places.length) this.places = enlarged(this.places, 2 * id + 1024);
    if (this.length + 33 > this.words.length) this.words = enlarged(this.words, 2 * this.words.length);
    const place = (this.places[id] = this.length);
    const field = Buffer.from(this.words.buffer, 4 * place);
    field[0] = this.tag;
    field[1] = field.write(this.nameOf(id), 2, 127);
    this.length += (2 + field[1] + 3) >> 2;
    return place;
  }
}

function enlarged(values: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(values);
  return larger;
}

/** Builds an InstructionFrame from what was checked. The router's own bytes never reach a venue. */
export class InstructionWriter {
  readonly out = new ProtoWriter();
  private readonly accounts: EncodedNames;
  private readonly symbols: EncodedNames;

  constructor(names: Pick<VenueHost, 'accountNameOf' | 'symbolOf'>) {
    this.accounts = new EncodedNames(Tag.Account, (id) => names.accountNameOf(id));
    this.symbols = new EncodedNames(Tag.Symbol, (id) => names.symbolOf(id));
  }

  write(instruction: Instruction): void {
    const { action, orderId, priceNanos: price, stopPriceNanos: stop } = instruction;
    const start = this.out.open();
    const { bytes, view } = this.out;
    // The venue may not keep the gateway's hours, so an order that the gateway lets go of is cancelled there.
    let at = putSmall(bytes, start, Tag.Kind, action === Action.Expire ? Action.Cancel : action);
    at = putSmall(bytes, at, Tag.LoginId, instruction.loginId);
    at = putUint64(bytes, at, Tag.OrderId, orderId | 0, (orderId / Word.Span) | 0);
    if (instruction.revision !== 0) at = putSmall(bytes, at, Tag.Revision, instruction.revision);
    at = this.accounts.put(view, at, instruction.accountId);
    at = this.symbols.put(view, at, instruction.instrumentId);
    at = putSmall(bytes, at, Tag.Side, instruction.side);
    at = putSmall(bytes, at, Tag.Quantity, instruction.quantity | 0);
    at = putFixed64(view, at, Tag.Price, price | 0, Math.floor(price / Word.Span) | 0);
    if (!Number.isNaN(stop)) at = putFixed64(view, at, Tag.StopPrice, stop | 0, Math.floor(stop / Word.Span) | 0);
    at = putSmall(bytes, at, Tag.TimeInForce, instruction.timeInForce);
    this.out.length = putHeader(bytes, start, Tag.Instruction, at);
  }
}

import type { Instruction } from '../../engine/instruction.js';
import { Action } from '../../wire/codes.js';
import { ProtoWriter } from '../../wire/proto-writer.js';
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

/** Names as UTF-8, packed end to end and found by id. Each is encoded the first time it is needed. */
class EncodedNames {
  private bytes = Buffer.alloc(4096);
  private length = 1;
  /** Where each id's length byte is, or 0. */
  private places = new Int32Array(0);

  constructor(private readonly nameOf: (id: number) => string) {}

  write(out: ProtoWriter, tag: number, id: number): void {
    const place = (id < this.places.length && this.places[id]) || this.encode(id);
    out.text(tag, this.bytes, place + 1, this.bytes[place]);
  }

  private encode(id: number): number {
    if (id >= this.places.length) {
      const larger = new Int32Array(2 * id + 1024);
      larger.set(this.places);
      this.places = larger;
    }
    if (this.length + 256 > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.bytes.length);
    const place = (this.places[id] = this.length);
    this.bytes[place] = this.bytes.write(this.nameOf(id), place + 1, 255);
    this.length += 1 + this.bytes[place];
    return place;
  }
}

/** Builds an InstructionFrame from what was checked. The router's own bytes never reach a venue. */
export class InstructionWriter {
  readonly out = new ProtoWriter();
  private readonly accounts: EncodedNames;
  private readonly symbols: EncodedNames;

  constructor(names: Pick<VenueHost, 'accountNameOf' | 'symbolOf'>) {
    this.accounts = new EncodedNames((id) => names.accountNameOf(id));
    this.symbols = new EncodedNames((id) => names.symbolOf(id));
  }

  write(instruction: Instruction): void {
    const { out } = this;
    const mark = out.beginOuter(Tag.Instruction);
    // The venue may not keep the gateway's hours, so an order that the gateway lets go of is cancelled there.
    out.small(Tag.Kind, instruction.action === Action.Expire ? Action.Cancel : instruction.action);
    out.small(Tag.LoginId, instruction.loginId);
    out.value = instruction.orderId;
    out.uint64(Tag.OrderId);
    if (instruction.revision !== 0) out.small(Tag.Revision, instruction.revision);
    this.accounts.write(out, Tag.Account, instruction.accountId);
    this.symbols.write(out, Tag.Symbol, instruction.instrumentId);
    out.small(Tag.Side, instruction.side);
    out.small(Tag.Quantity, instruction.quantity | 0);
    out.value = instruction.priceNanos;
    out.sfixed64(Tag.Price);
    if (!Number.isNaN(instruction.stopPriceNanos)) {
      out.value = instruction.stopPriceNanos;
      out.sfixed64(Tag.StopPrice);
    }
    out.small(Tag.TimeInForce, instruction.timeInForce);
    out.end(mark);
  }
}

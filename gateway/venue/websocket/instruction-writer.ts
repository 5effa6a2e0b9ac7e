import type { Instruction } from '../../engine/instruction.js';
import { Action } from '../../wire/codes.js';
import { ProtoWriter } from '../../wire/proto-writer.js';
import { putCodes, putFixed64, putHeader, putSmall, putUint64, Word } from '../../wire/put.js';
import type { VenueHost } from '../link.js';
import { EncodedNames } from './encoded-names.js';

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
    const { out } = this;
    const start = out.open();
    const { view } = out;
    // The venue may not keep the gateway's hours, so an order that the gateway lets go of is cancelled there.
    const kind = action === Action.Expire ? Action.Cancel : action;
    let at = putCodes(view, start, Tag.Kind, kind, Tag.Side, instruction.side);
    at = putSmall(view, at, Tag.LoginId, instruction.loginId);
    at = putUint64(view, at, Tag.OrderId, orderId | 0, (orderId / Word.Span) | 0);
    if (instruction.revision !== 0) at = putUint64(view, at, Tag.Revision, instruction.revision, 0);
    at = this.accounts.put(view, at, instruction.accountId);
    at = this.symbols.put(view, at, instruction.instrumentId);
    at = putSmall(view, at, Tag.Quantity, instruction.quantity | 0);
    at = putFixed64(view, at, Tag.Price, price | 0, Math.floor(price / Word.Span) | 0);
    if (!Number.isNaN(stop)) at = putFixed64(view, at, Tag.StopPrice, stop | 0, Math.floor(stop / Word.Span) | 0);
    at = putSmall(view, at, Tag.TimeInForce, instruction.timeInForce);
    out.length = putHeader(out, start, Tag.Instruction, at);
  }
}

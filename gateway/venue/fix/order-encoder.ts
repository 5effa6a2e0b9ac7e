import { type Instruction } from '../../engine/instruction.js';
import { Action, Side } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import { ClientOrderIds } from './client-order-id.js';
import { isFieldValue, MsgType, SOH, Tag } from './protocol.js';
import type { FixSettings } from './settings.js';
import { Snippet } from './snippet.js';
import type { MessageWriter } from './writer.js';

/** FIX's TimeInForce, indexed by ours. */
const TIME_IN_FORCE = ['0', '0', '1', '3', '4'];
const LIMIT = '2';
const STOP_LIMIT = '4';
const AUTOMATED_PRIVATE = `${Tag.HandlInst}=1`;

/** How many of a price's nine decimal places are still after the point once it is scaled. */
export function pricePlaces({ priceScale }: FixSettings): number {
  return 9 - Math.round(Math.log10(priceScale));
}

/** A field for each account or instrument id, encoded the first time that it is needed. */
class NameFields {
  private readonly fields = new Map<number, Snippet>();

  constructor(
    private readonly tag: Tag,
    private readonly nameOf: (id: number) => string,
    private readonly aliases: Readonly<Record<string, string>>,
  ) {}

  get(id: number): Snippet | undefined {
    return this.fields.get(id) ?? this.encode(id);
  }

  private encode(id: number): Snippet | undefined {
    const name = this.nameOf(id);
    const value = Object.hasOwn(this.aliases, name) ? this.aliases[name] : name;
    if (!isFieldValue(value)) return undefined;
    const field = Snippet.ofFields([`${this.tag}=${value}`]);
    this.fields.set(id, field);
    return field;
  }
}

/** Writes instructions as NewOrderSingle, OrderCancelReplaceRequest, OrderCancelRequest and OrderStatusRequest. */
export class OrderEncoder {
  private readonly ids: ClientOrderIds;
  private readonly symbols: NameFields;
  private readonly accounts: NameFields;
  private readonly requestFields: Snippet;
  private readonly orderFields: Snippet;
  private readonly places: number;

  constructor(
    private readonly settings: FixSettings,
    private readonly writer: MessageWriter,
    names: Pick<VenueHost, 'symbolOf' | 'accountNameOf'>,
  ) {
    const { request, order } = settings.tags;
    const hasHandling = [...request, ...order].some((field) => field.startsWith(`${Tag.HandlInst}=`));
    this.ids = new ClientOrderIds(settings.clOrdIdPrefix);
    this.symbols = new NameFields(Tag.Symbol, (id) => names.symbolOf(id), settings.symbols);
    this.accounts = new NameFields(Tag.Account, (id) => names.accountNameOf(id), settings.accounts);
    this.requestFields = Snippet.ofFields(request);
    this.orderFields = Snippet.ofFields(hasHandling ? order : [AUTOMATED_PRIVATE, ...order]);
    this.places = pricePlaces(settings);
  }

  /** Returns false, having written nothing, if the account or symbol cannot go in a field. */
  encode(instruction: Instruction, sequence: number, brokerId: string | undefined): boolean {
    const account = this.accounts.get(instruction.accountId);
    const symbol = this.symbols.get(instruction.instrumentId);
    if (account === undefined || symbol === undefined) return false;

    const { writer } = this;
    const { action } = instruction;
    writer.begin(typeOf(action), sequence);
    this.writeIds(instruction, sequence);
    if (brokerId !== undefined) writer.text(Tag.OrderID, brokerId);
    writer.raw(account).raw(symbol).raw(this.requestFields);
    writer.text(Tag.Side, instruction.side === Side.Buy ? '1' : '2');
    if (action !== Action.Inquiry) writer.time(Tag.TransactTime).integer(Tag.OrderQty, instruction.quantity);
    if (action === Action.New || action === Action.Replace) this.writeTerms(instruction);
    writer.end();
    return true;
  }

  private writeIds(instruction: Instruction, sequence: number): void {
    const { writer, ids } = this;
    if (instruction.action === Action.Inquiry) {
      // A later request may never have arrived, and the broker would then call a working order unknown.
      ids.write(writer, Tag.ClOrdID, instruction, instruction.confirmedRevision);
      if (this.settings.version !== '4.2') writer.integer(Tag.OrdStatusReqID, sequence);
      return;
    }
    ids.write(writer, Tag.ClOrdID, instruction, instruction.revision);
    if (instruction.action !== Action.New) ids.write(writer, Tag.OrigClOrdID, instruction, instruction.priorRevision);
  }

  private writeTerms(instruction: Instruction): void {
    const { writer } = this;
    const isStop = !Number.isNaN(instruction.stopPriceNanos);
    writer.text(Tag.OrdType, isStop ? STOP_LIMIT : LIMIT);
    writer.operand[0] = instruction.priceNanos;
    writer.tag(Tag.Price).decimal(this.places).byte(SOH);
    if (isStop) {
      writer.operand[0] = instruction.stopPriceNanos;
      writer.tag(Tag.StopPx).decimal(this.places).byte(SOH);
    }
    writer.text(Tag.TimeInForce, TIME_IN_FORCE[instruction.timeInForce]).raw(this.orderFields);
  }
}

function typeOf(action: Action): MsgType {
  if (action === Action.New) return MsgType.NewOrderSingle;
  if (action === Action.Cancel) return MsgType.OrderCancelRequest;
  return action === Action.Replace ? MsgType.OrderCancelReplaceRequest : MsgType.OrderStatusRequest;
}

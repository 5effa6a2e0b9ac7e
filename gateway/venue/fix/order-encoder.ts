import { type Instruction } from '../../engine/instruction.js';
import { Action, Side } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import type { BrokerOrder } from './broker-orders.js';
import { ClientOrderIds } from './client-order-id.js';
import { fixedFieldsOf, omittedFrom } from './fixed-fields.js';
import type { InstrumentNames } from './instrument-names.js';
import { isFieldValue, MsgType, SOH, Tag } from './protocol.js';
import { entryOf, type FixSettings, tagOf } from './settings.js';
import { Snippet } from './snippet.js';
import type { MessageWriter } from './writer.js';

/** FIX's TimeInForce, indexed by ours. */
const TIME_IN_FORCE = ['0', '0', '1', '3', '4'];
const LIMIT = '2';
const STOP_LIMIT = '4';
/** Indexed by action. */
const TYPES = [
  undefined,
  MsgType.NewOrderSingle,
  MsgType.OrderCancelRequest,
  MsgType.OrderCancelReplaceRequest,
  MsgType.OrderStatusRequest,
] as const;

/** All that is the same on every request of one type, from one login and for one account. */
interface Form {
  readonly type: MsgType;
  readonly route: Snippet;
  readonly middle: Snippet;
  readonly last: Snippet;
  readonly omitted: readonly number[];
}

interface AccountFields {
  /** Undefined if its name cannot go in a field. */
  readonly name: Snippet | undefined;
  /** By login id, and then by action. */
  readonly forms: Map<number, Form[]>;
}

interface InstrumentFields {
  readonly places: number;
  /** By action. Empty if its name cannot go in a field. */
  readonly names: Snippet[];
}

export type EncoderHost = Pick<VenueHost, 'accountNameOf' | 'loginNameOf'>;

/**
 * Writes instructions as NewOrderSingle, OrderCancelReplaceRequest, OrderCancelRequest and OrderStatusRequest. Whatever
 * repeats is encoded the first time that it is needed.
 */
export class OrderEncoder {
  private readonly ids: ClientOrderIds;
  private readonly accounts = new Map<number, AccountFields>();
  private readonly instruments = new Map<number, InstrumentFields>();
  /** By the account's and the login's own fields, which most share. */
  private readonly forms = new Map<string, Form[]>();

  constructor(
    private readonly settings: FixSettings,
    private readonly writer: MessageWriter,
    private readonly names: InstrumentNames,
    private readonly host: EncoderHost,
  ) {
    this.ids = new ClientOrderIds(settings.clOrdIdPrefix);
  }

  /** Returns false, having written nothing, if the account or symbol cannot go in a field. */
  encode(instruction: Instruction, sequence: number, known: BrokerOrder | undefined): boolean {
    const { action, accountId, loginId, instrumentId } = instruction;
    const account = this.accounts.get(accountId) ?? this.encodeAccount(accountId);
    const instrument = this.instruments.get(instrumentId) ?? this.encodeInstrument(instrumentId);
    if (account.name === undefined || instrument.names.length === 0) return false;

    const { writer } = this;
    const form = (account.forms.get(loginId) ?? this.encodeForms(account, accountId, loginId))[action];
    writer.begin(form.type, sequence, form.route);
    this.writeIds(instruction, known);
    if (action === Action.Inquiry && this.settings.version !== '4.2' && has(form, Tag.OrdStatusReqID))
      writer.integer(Tag.OrdStatusReqID, sequence);
    if (known?.brokerId !== undefined) writer.text(Tag.OrderID, known.brokerId);
    writer.raw(account.name).raw(instrument.names[action]).raw(form.middle);
    if (has(form, Tag.Side)) writer.text(Tag.Side, instruction.side === Side.Buy ? '1' : '2');
    if (action !== Action.Inquiry && has(form, Tag.TransactTime)) writer.time(Tag.TransactTime);
    if (action !== Action.Inquiry && has(form, Tag.OrderQty)) writer.integer(Tag.OrderQty, instruction.quantity);
    if (action === Action.New || action === Action.Replace) this.writeTerms(instruction, instrument.places);
    writer.raw(form.last).end();
    return true;
  }

  private writeIds(instruction: Instruction, known: BrokerOrder | undefined): void {
    if (instruction.action === Action.Inquiry) {
      // A later request may never have arrived, and the broker would then call a working order unknown.
      return this.writeEarlierId(Tag.ClOrdID, instruction, instruction.confirmedRevision, known);
    }
    this.ids.write(this.writer, Tag.ClOrdID, instruction, instruction.revision);
    if (instruction.action !== Action.New)
      this.writeEarlierId(Tag.OrigClOrdID, instruction, instruction.priorRevision, known);
  }

  private writeEarlierId(tag: Tag, instruction: Instruction, revision: number, known: BrokerOrder | undefined): void {
    if (known?.alias?.revision === revision) this.writer.text(tag, known.alias.clOrdId);
    else this.ids.write(this.writer, tag, instruction, revision);
  }

  private writeTerms(instruction: Instruction, places: number): void {
    const { writer } = this;
    const isStop = !Number.isNaN(instruction.stopPriceNanos);
    writer.text(Tag.OrdType, isStop ? STOP_LIMIT : LIMIT);
    writer.operand[0] = instruction.priceNanos;
    writer.tag(Tag.Price).decimal(places).byte(SOH);
    if (isStop) {
      writer.operand[0] = instruction.stopPriceNanos;
      writer.tag(Tag.StopPx).decimal(places).byte(SOH);
    }
    writer.text(Tag.TimeInForce, TIME_IN_FORCE[instruction.timeInForce]);
  }

  private encodeAccount(accountId: number): AccountFields {
    const own = this.host.accountNameOf(accountId);
    const value = entryOf(this.settings.accounts, own) ?? own;
    const name = isFieldValue(value) ? Snippet.ofFields([`${Tag.Account}=${value}`]) : undefined;
    const account = { name, forms: new Map<number, Form[]>() };
    this.accounts.set(accountId, account);
    return account;
  }

  private encodeInstrument(instrumentId: number): InstrumentFields {
    const fields = this.names.fieldsOf(instrumentId);
    const names = TYPES.map((_, action) => {
      const omitted = omittedFrom(this.settings.tags, action);
      return Snippet.ofFields(fields.filter((field) => !omitted.includes(tagOf(field))));
    });
    const instrument = { places: this.names.placesOf(instrumentId), names: fields.every(isFieldValue) ? names : [] };
    this.instruments.set(instrumentId, instrument);
    return instrument;
  }

  private encodeForms(account: AccountFields, accountId: number, loginId: number): Form[] {
    const { tags } = this.settings;
    const ofLogin = entryOf(tags.logins, this.host.loginNameOf(loginId)) ?? [];
    const ofAccount = entryOf(tags.accounts, this.host.accountNameOf(accountId)) ?? [];
    const own = [...ofAccount.filter((field) => !ofLogin.map(tagOf).includes(tagOf(field))), ...ofLogin];
    const key = JSON.stringify(own);
    const forms = this.forms.get(key) ?? TYPES.map((type, action) => this.encodeForm(type, action, own));
    this.forms.set(key, forms);
    account.forms.set(loginId, forms);
    return forms;
  }

  private encodeForm(type = MsgType.NewOrderSingle, action: Action, own: string[]): Form {
    const { header, middle, last } = fixedFieldsOf(this.settings.tags, own, action);
    const omitted = omittedFrom(this.settings.tags, action);
    const route = this.writer.routeWith(header);
    return { type, route, middle: Snippet.ofFields(middle), last: Snippet.ofFields(last), omitted };
  }
}

function has({ omitted }: Form, tag: Tag): boolean {
  return omitted.length === 0 || !omitted.includes(tag);
}

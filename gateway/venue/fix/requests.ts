import { Trait } from '../../core/codes.js';
import { type Instruction, VenueEvent } from '../../engine/instruction.js';
import { Action, ExecutionKind } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import { BrokerOrders, type BrokerOrdersHost } from './broker-orders.js';
import { nameOf, type OrderKey, type RequestKey } from './client-order-id.js';
import { Inquiries } from './inquiries.js';
import { type InstrumentHost, InstrumentNames } from './instrument-names.js';
import { type EncoderHost, OrderEncoder } from './order-encoder.js';
import { SentLog } from './sent-log.js';
import type { SequenceFile } from './sequence-file.js';
import type { FixSettings } from './settings.js';
import type { MessageWriter } from './writer.js';

const NEVER_ARRIVED = 'It did not reach the broker, and was not sent late';
const UNWRITABLE = 'The account or symbol has a character that FIX cannot carry';

export type RequestsHost = Pick<VenueHost, 'receive'> & BrokerOrdersHost & EncoderHost & InstrumentHost;

/** Sends requests to the broker, and keeps track of which of them it has, and which it may not have. */
export class Requests {
  readonly sent = new SentLog();
  readonly brokerOrders: BrokerOrders;
  readonly inquiries: Inquiries;
  readonly names: InstrumentNames;
  private readonly encoder: OrderEncoder;
  private readonly event = new VenueEvent();
  /** Orders and replaces that were dropped or gap-filled, and that the broker has not mentioned since. */
  private readonly missed = new Map<string, RequestKey>();
  private readonly unwritable: Instruction[] = [];

  constructor(
    settings: FixSettings,
    writer: MessageWriter,
    private readonly numbers: Pick<SequenceFile, 'nextOutgoing'>,
    private readonly host: RequestsHost,
  ) {
    this.brokerOrders = new BrokerOrders(host);
    this.names = new InstrumentNames(settings, host);
    this.encoder = new OrderEncoder(settings, writer, this.names, host);
    this.inquiries = new Inquiries(settings, host, (inquiry) => this.send(inquiry));
  }

  get hasMissed(): boolean {
    return this.missed.size > 0;
  }

  /** Returns its sequence number. */
  send(instruction: Instruction): number {
    const { action } = instruction;
    const sequence = this.numbers.nextOutgoing;
    const known = action === Action.New ? undefined : this.brokerOrders.find(instruction);
    if (!this.encoder.encode(instruction, sequence, known)) {
      this.unwritable.push(copyOf(instruction));
      return sequence;
    }
    this.numbers.nextOutgoing++;
    this.sent.record(
      sequence,
      instruction,
      action === Action.Inquiry ? instruction.confirmedRevision : instruction.revision,
    );
    return sequence;
  }

  /** Nothing is sent, as the exchange ends the order at the same moment. */
  expired(order: Instruction): void {
    this.inquiries.confirmExpiry({ ...copyOf(order), action: Action.Inquiry });
  }

  /** The engine repeats cancels and inquiries by itself, so only an order or a replace can be missed. */
  miss(request: RequestKey & { readonly action: Action }): void {
    const { action, loginId, orderId, revision } = request;
    if (action !== Action.New && action !== Action.Replace) return;
    if ((this.brokerOrders.find(request)?.heardRevision ?? -1) >= revision) return;
    this.missed.set(`${nameOf(request)}-${revision}`, { loginId, orderId, revision });
  }

  /** The broker has shown that it has this order, and this revision of it. */
  heard(key: RequestKey, brokerId: string | undefined): void {
    const order = this.brokerOrders.note(key, brokerId);
    order.heardRevision = Math.max(order.heardRevision, key.revision);
    order.isDenied = false;
    if (this.hasMissed) for (const revision of [0, key.revision]) this.missed.delete(`${nameOf(key)}-${revision}`);
  }

  /** The broker has changed the order under a ClOrdID of its own, which the next request must name. */
  renamed(order: OrderKey, clOrdId: string): void {
    const revision = this.host.inquiryAbout(order)?.confirmedRevision;
    if (revision !== undefined) this.brokerOrders.note(order, undefined, { clOrdId, revision });
  }

  /** The broker does not know this ClOrdID. The order is gone only if it knows none that the order may have now. */
  unknown(key: RequestKey, text: string | undefined, isClear: boolean): void {
    if (this.inquiries.tryNextId(key)) return;
    // Two denials that are each unclear, of a cancel and then of a query, make a clear one.
    const isGone = isClear || this.brokerOrders.find(key)?.isDenied === true;
    if (isGone) this.inquiries.close(key);
    else this.inquiries.retry(key);
    const words = this.missed.delete(`${nameOf(key)}-0`) ? NEVER_ARRIVED : text;
    this.tell(ExecutionKind.StatusGone, key, words ?? 'The broker does not know the order', isGone ? 0 : Trait.Unclear);
  }

  /** The oldest cancel or replace that still waits for its answer, for an answer that does not name it. */
  oldestUnanswered(order: OrderKey, actions: readonly Action[], afterRevision: number): RequestKey | undefined {
    const answered = Math.max(afterRevision, this.brokerOrders.find(order)?.answeredRevision ?? 0);
    return this.sent.about(order).find(({ action, revision }) => actions.includes(action) && revision > answered);
  }

  /** Unless `traits` say otherwise, it is the message that was refused, which cannot end an order that was accepted. */
  refuse(action: Action, key: RequestKey, text: string, traits: number = Trait.Unclear): void {
    if (action === Action.New) this.tell(ExecutionKind.Rejected, key, text, traits);
    else if (action === Action.Cancel) this.tell(ExecutionKind.CancelRejected, key, text);
    else if (action === Action.Replace) this.tell(ExecutionKind.ReplaceRejected, key, text);
    this.answered(key);
  }

  answered(key: RequestKey): void {
    const order = this.brokerOrders.find(key);
    if (order !== undefined) order.answeredRevision = Math.max(order.answeredRevision, key.revision);
  }

  /** Only for when the broker has read past the missed requests, and has had time to say that it has one after all. */
  refuseMissed(): void {
    const missed = [...this.missed.values()];
    this.missed.clear();
    for (const key of missed) this.refuse(key.revision === 0 ? Action.New : Action.Replace, key, NEVER_ARRIVED);
  }

  refuseUnwritable(): void {
    if (this.unwritable.length === 0) return;
    for (const instruction of this.unwritable.splice(0)) this.refuse(instruction.action, instruction, UNWRITABLE);
  }

  tell(kind: ExecutionKind, key: RequestKey, text: string, traits = 0): void {
    this.event.begin(kind, key.loginId, key.orderId).revision = key.revision;
    this.event.traits = traits;
    this.event.text.set(text);
    this.host.receive(this.event);
  }
}

/** Field by field, as an instruction may be a view whose fields are getters. */
function copyOf(instruction: Instruction): Instruction {
  const { action, loginId, orderId, revision, priorRevision, confirmedRevision } = instruction;
  const { accountId, instrumentId, side, timeInForce, quantity, priceNanos, stopPriceNanos } = instruction;
  const terms = { accountId, instrumentId, side, timeInForce, quantity, priceNanos, stopPriceNanos };
  return { action, loginId, orderId, revision, priorRevision, confirmedRevision, ...terms };
}

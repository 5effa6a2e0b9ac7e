import { type Instruction, VenueEvent } from '../../engine/instruction.js';
import { Action, ExecutionKind } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import { BrokerOrders } from './broker-orders.js';
import { nameOf, type OrderKey, type RequestKey } from './client-order-id.js';
import { OrderEncoder } from './order-encoder.js';
import { SentLog } from './sent-log.js';
import type { SequenceFile } from './sequence-file.js';
import type { FixSettings } from './settings.js';
import type { MessageWriter } from './writer.js';

const NEVER_ARRIVED = 'It did not reach the broker, and was not sent late';
const UNWRITABLE = 'The account or symbol has a character that FIX cannot carry';

/** Sends requests to the broker, and keeps track of which of them it has, and which it may not have. */
export class Requests {
  readonly sent = new SentLog();
  readonly brokerOrders = new BrokerOrders();
  private readonly encoder: OrderEncoder;
  private readonly event = new VenueEvent();
  /** Orders and replaces that were dropped or gap-filled, and that the broker has not mentioned since. */
  private readonly missed = new Map<string, RequestKey>();
  /** Inquiries about orders with a replace pending, which the broker may know by a newer ClOrdID. */
  private readonly inquiries = new Map<string, Instruction>();
  private readonly unwritable: Instruction[] = [];

  constructor(
    settings: FixSettings,
    writer: MessageWriter,
    private readonly numbers: Pick<SequenceFile, 'nextOutgoing'>,
    private readonly host: Pick<VenueHost, 'receive' | 'symbolOf' | 'accountNameOf'>,
  ) {
    this.encoder = new OrderEncoder(settings, writer, host);
  }

  get hasMissed(): boolean {
    return this.missed.size > 0;
  }

  send(instruction: Instruction): void {
    const { action } = instruction;
    const sequence = this.numbers.nextOutgoing;
    const brokerId = action === Action.New ? undefined : this.brokerOrders.find(instruction)?.brokerId;
    if (!this.encoder.encode(instruction, sequence, brokerId)) {
      this.unwritable.push(copyOf(instruction));
      return;
    }
    this.numbers.nextOutgoing++;
    this.sent.record(
      sequence,
      instruction,
      action === Action.Inquiry ? instruction.confirmedRevision : instruction.revision,
    );
    if (action === Action.Inquiry && instruction.priorRevision > instruction.confirmedRevision) {
      this.inquiries.set(nameOf(instruction), copyOf(instruction));
    }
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
    if (this.hasMissed) for (const revision of [0, key.revision]) this.missed.delete(`${nameOf(key)}-${revision}`);
  }

  /** The broker does not know this ClOrdID. The order is gone only if it knows none that the order may have now. */
  unknown(key: RequestKey, text: string | undefined): void {
    const inquiry = this.inquiries.get(nameOf(key));
    if (inquiry !== undefined && key.revision < inquiry.priorRevision) {
      this.send({ ...inquiry, confirmedRevision: Math.max(key.revision, inquiry.confirmedRevision) + 1 });
      return;
    }
    this.inquiries.delete(nameOf(key));
    const wasMissed = this.missed.delete(`${nameOf(key)}-0`);
    this.tell(
      ExecutionKind.StatusGone,
      key,
      wasMissed ? NEVER_ARRIVED : (text ?? 'The broker does not know the order'),
    );
  }

  /** The oldest cancel or replace that still waits for its answer, for an answer that does not name it. */
  oldestUnanswered(order: OrderKey, actions: readonly Action[], afterRevision: number): RequestKey | undefined {
    const answered = Math.max(afterRevision, this.brokerOrders.find(order)?.answeredRevision ?? 0);
    return this.sent.about(order).find(({ action, revision }) => actions.includes(action) && revision > answered);
  }

  refuse(action: Action, key: RequestKey, text: string): void {
    if (action === Action.New) this.tell(ExecutionKind.Rejected, key, text);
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

  ended(order: OrderKey): void {
    if (this.inquiries.size > 0) this.inquiries.delete(nameOf(order));
  }

  forgetInquiries(): void {
    this.inquiries.clear();
  }

  private tell(kind: ExecutionKind, key: RequestKey, text: string): void {
    this.event.begin(kind, key.loginId, key.orderId).revision = key.revision;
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

import type { Logger } from 'pino';
import { Action, ExecutionKind } from '../../wire/codes.js';
import { ClientOrderIds, type RequestKey } from './client-order-id.js';
import type { FixMessage } from './message.js';
import { MsgType, State, Tag } from './protocol.js';
import { saysToTryLater, statusOf } from './report-kinds.js';
import { brokerIdIn, identify } from './report-subject.js';
import type { Requests } from './requests.js';
import type { FixSettings } from './settings.js';

/** Both as a CxlRejReason and as a BusinessRejectReason. */
const UNKNOWN_ID = '1';
const RESPONSES_TO = new Map([
  ['1', Action.Cancel],
  ['2', Action.Replace],
]);
const ENDINGS = new Map([
  [State.Canceled, ExecutionKind.Canceled],
  [State.Expired, ExecutionKind.Expired],
]);
const ACTIONS = new Map<string | undefined, Action>([
  [MsgType.NewOrderSingle, Action.New],
  [MsgType.OrderCancelRequest, Action.Cancel],
  [MsgType.OrderCancelReplaceRequest, Action.Replace],
  [MsgType.OrderStatusRequest, Action.Inquiry],
]);

/** Reads OrderCancelReject, BusinessMessageReject and the session's Reject. */
export class Rejects {
  private readonly ids: ClientOrderIds;
  private hasWarnedOfStatus = false;

  constructor(
    settings: FixSettings,
    private readonly requests: Requests,
    private readonly log: Logger,
  ) {
    this.ids = new ClientOrderIds(settings.clOrdIdPrefix);
  }

  readCancelReject(reject: FixMessage): void {
    const key = identify(reject, this.ids, this.requests);
    const request = key && this.refusedRequest(reject, key);
    if (request === undefined) return this.warn(reject);
    const neverHadOrder = this.saysItNeverHad(reject, request);
    if (!neverHadOrder) this.requests.heard(request, brokerIdIn(reject));
    this.requests.refuse(request.action, request, reject.text ?? 'The broker refused it');
    if (neverHadOrder) return this.requests.unknown({ ...request, revision: 0 }, reject.text, false);
    // The state in a refusal of an unknown order is only a placeholder.
    const isUnknown = reject.get(Tag.CxlRejReason) === UNKNOWN_ID;
    this.requests.brokerOrders.note(request, undefined).isDenied = isUnknown && request.action === Action.Cancel;
    const ending = isUnknown ? undefined : ENDINGS.get(statusOf(reject) as State);
    if (ending !== undefined) this.requests.tell(ending, request, reject.text ?? '');
  }

  readMessageReject(reject: FixMessage): void {
    const { sent } = this.requests;
    const numbered = sent.at(reject.count(Tag.RefSeqNum));
    const key = this.ids.read(reject.get(Tag.BusinessRejectRefID)) ?? numbered;
    const type = reject.get(Tag.RefMsgType);
    const action = type === undefined ? (numbered?.action ?? (key && this.actionOf(key))) : ACTIONS.get(type);
    if (action === Action.Inquiry) return this.inquiryRefused(reject, key);
    if (key === undefined || action === undefined || reject.type === MsgType.Reject) this.warn(reject);
    if (key === undefined || action === undefined) return;
    this.requests.refuse(action, key, reject.text ?? 'The broker refused the message');
  }

  private refusedRequest(reject: FixMessage, key: RequestKey): (RequestKey & { action: Action }) | undefined {
    const stated = RESPONSES_TO.get(reject.get(Tag.CxlRejResponseTo) ?? '');
    const isNamed = key.revision > 0 && this.ids.read(reject.get(Tag.ClOrdID)) !== undefined;
    const actions = stated === undefined ? [...RESPONSES_TO.values()] : [stated];
    const request = isNamed ? key : this.requests.oldestUnanswered(key, actions, key.revision);
    const action = stated ?? (request && this.actionOf(request));
    return request === undefined || action === undefined ? undefined : { ...request, action };
  }

  /**
   * "Unknown order" is also said of an order that has just filled, and of the ClOrdID of a replace that was refused.
   * It is believed only of an order's first ClOrdID, and only if the broker has never reported on that order.
   */
  private saysItNeverHad(reject: FixMessage, key: RequestKey): boolean {
    return (
      reject.get(Tag.CxlRejReason) === UNKNOWN_ID &&
      reject.get(Tag.OrdStatus) === State.Rejected &&
      brokerIdIn(reject) === undefined &&
      this.ids.read(reject.get(Tag.OrigClOrdID))?.revision === 0 &&
      this.requests.brokerOrders.find(key) === undefined
    );
  }

  private inquiryRefused(reject: FixMessage, key: RequestKey | undefined): void {
    const isUnknown = reject.get(Tag.BusinessRejectReason) === UNKNOWN_ID && !saysToTryLater(reject);
    if (key !== undefined && isUnknown) return this.requests.unknown(key, reject.text, false);
    if (key !== undefined) this.requests.inquiries.refused(key);
    if (this.hasWarnedOfStatus) return;
    this.hasWarnedOfStatus = true;
    this.log.warn({ text: reject.text }, 'The broker refuses status requests, so orders in doubt stay reserved');
  }

  /** An inquiry shares its ClOrdID with the request that it asks about, so the later of the two is taken. */
  private actionOf(key: RequestKey): Action | undefined {
    return this.requests.sent.about(key).findLast(({ revision }) => revision === key.revision)?.action;
  }

  private warn(reject: FixMessage): void {
    const details = { msgType: reject.type, refSeqNum: reject.get(Tag.RefSeqNum), refTag: reject.get(Tag.RefTagID) };
    this.log.warn({ ...details, text: reject.text }, 'The broker rejected a message');
  }
}

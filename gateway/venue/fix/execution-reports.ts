import { VenueEvent } from '../../engine/instruction.js';
import { Action, ExecutionKind, TimeInForce } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import { ClientOrderIds, type RequestKey } from './client-order-id.js';
import type { FixMessage } from './message.js';
import { pricePlaces } from './order-encoder.js';
import { State, Tag } from './protocol.js';
import { brokerIdIn, identify } from './report-subject.js';
import type { Requests } from './requests.js';
import type { FixSettings } from './settings.js';

const LEG_OF_SPREAD = '2';
const UNKNOWN_ORDER = '5';
/** FIX 4.2 says with ExecTransType what later versions say with ExecType. */
const TRANSACTION_TYPES = new Map([
  ['1', State.TradeCancel],
  ['2', State.TradeCorrect],
  ['3', State.OrderStatus],
]);
const TRADES = [State.PartiallyFilled, State.Filled, State.Trade];
const ENDED = [State.Filled, State.Canceled, State.Expired, State.DoneForDay];
/** The pending states are left out: their outcome is still to come, and settles the order better than they could. */
const WORKING = [State.New, State.PartiallyFilled, State.Replaced, State.Stopped, State.Suspended];

/** Turns ExecutionReports into the engine's events. */
export class ExecutionReports {
  /** The sequence number at which the engine last began to inquire. Infinite while it is yet to. */
  inquiriesFrom = Infinity;
  private readonly event = new VenueEvent();
  private readonly ids: ClientOrderIds;
  private readonly places: number;

  constructor(
    settings: FixSettings,
    private readonly requests: Requests,
    private readonly host: VenueHost,
  ) {
    this.ids = new ClientOrderIds(settings.clOrdIdPrefix);
    this.places = pricePlaces(settings);
  }

  read(report: FixMessage): void {
    if (report.get(Tag.MultiLegReportingType) === LEG_OF_SPREAD) return;
    const key = identify(report, this.ids, this.requests);
    if (key === undefined) {
      const ids = {
        clOrdId: report.get(Tag.ClOrdID),
        orderId: report.get(Tag.OrderID),
        execId: report.get(Tag.ExecID),
      };
      this.host.log.warn(ids, "The broker reported on an order that is not this gateway's");
      return;
    }
    const type = typeOf(report);
    if (deniesOrder(report, type)) return this.requests.unknown(key, report.text);
    this.requests.heard(key, brokerIdIn(report));
    this.dispatch(type, report, key);
    if (ENDED.some((state) => state === statusOf(report))) this.requests.ended(key);
  }

  private dispatch(type: State | undefined, report: FixMessage, key: RequestKey): void {
    switch (type) {
      case State.New:
        return this.host.receive(this.begin(ExecutionKind.Accepted, report, key));
      case State.Trade:
        this.trade(ExecutionKind.Filled, report, key);
        // The rest of an immediate-or-cancel order may end in the same report.
        return this.endIfOver(statusOf(report), report, key);
      case State.TradeCorrect:
        return this.trade(ExecutionKind.Corrected, report, key);
      case State.TradeCancel:
        return this.trade(ExecutionKind.Busted, report, key);
      case State.Replaced:
        return this.replaced(report, key);
      case State.Rejected:
        return this.rejected(report, key);
      case State.OrderStatus:
        return this.status(report, key);
      case State.Restated:
        this.host.log.warn({ ...key, text: report.text }, 'The broker restated an order');
        return this.endIfOver(statusOf(report), report, key);
      default:
        return this.endIfOver(type, report, key);
    }
  }

  private trade(kind: ExecutionKind, report: FixMessage, key: RequestKey): void {
    const event = this.begin(kind, report, key);
    const isBust = kind === ExecutionKind.Busted;
    event.quantity = isBust ? report.count(Tag.LastQty) || 0 : report.requiredCount(Tag.LastQty);
    // A fill moves the position even if its own price is left out, so the nearest thing to it will do.
    const priceTag = [Tag.LastPx, Tag.AvgPx].find((tag) => report.get(tag) !== undefined) ?? Tag.Price;
    event.priceNanos = report.scaled(priceTag, this.places);
    event.execId.set(report.get(Tag.ExecID, 'utf8') ?? `seq-${report.sequence}`);
    if (kind !== ExecutionKind.Filled) {
      const refExecId = report.get(Tag.ExecRefID, 'utf8');
      if (refExecId === undefined) throw report.faultIn(Tag.ExecRefID);
      event.refExecId.set(refExecId);
    }
    this.host.receive(event);
  }

  private replaced(report: FixMessage, key: RequestKey): void {
    const isNamed = key.revision > 0 && this.ids.read(report.get(Tag.ClOrdID)) !== undefined;
    const request = isNamed ? key : this.requests.oldestUnanswered(key, [Action.Replace], key.revision);
    if (request === undefined) return this.host.log.warn(key, 'The broker replaced an order unasked');
    this.requests.heard(request, undefined);
    this.requests.answered(request);
    this.host.receive(this.withTerms(this.begin(ExecutionKind.Replaced, report, request), report));
  }

  /** Some brokers refuse a cancel or a replace this way too, and that leaves the order working. */
  private rejected(report: FixMessage, key: RequestKey): void {
    const text = report.text ?? 'The broker rejected it';
    if (key.revision === 0) return this.requests.refuse(Action.New, key, text);
    const sent = this.requests.sent.about(key).find(({ revision }) => revision === key.revision);
    this.requests.refuse(sent?.action ?? Action.Replace, key, text);
  }

  private status(report: FixMessage, key: RequestKey): void {
    const status = statusOf(report);
    const isGone = status === State.Filled || this.endOf(status, report, key) !== undefined;
    if (!isGone && !(WORKING.some((state) => state === status) && this.isCurrent(report))) {
      // It settles nothing, but what has traded has traded.
      if (report.count(Tag.CumQty) > 0) this.host.receive(this.begin(ExecutionKind.Accepted, report, key));
      return;
    }
    const event = this.begin(isGone ? ExecutionKind.StatusGone : ExecutionKind.StatusWorking, report, key);
    this.withTerms(event, report);
    if (status === State.Filled && event.filledQuantity <= 0) event.filledQuantity = report.requiredCount(Tag.OrderQty);
    this.host.receive(event);
  }

  /** The answer to an earlier inquiry knows nothing of the replaces sent since, and must not settle them. */
  private isCurrent(report: FixMessage): boolean {
    return this.inquiriesFrom !== Infinity && !(report.count(Tag.OrdStatusReqID) < this.inquiriesFrom);
  }

  private endIfOver(state: State | undefined, report: FixMessage, key: RequestKey): void {
    const kind = this.endOf(state, report, key);
    if (kind !== undefined) this.host.receive(this.begin(kind, report, key));
  }

  private endOf(state: State | undefined, report: FixMessage, key: RequestKey): ExecutionKind | undefined {
    if (state === State.Canceled) return ExecutionKind.Canceled;
    const isOver = state === State.Expired || (state === State.DoneForDay && !this.mayOutliveDay(report, key));
    return isOver ? ExecutionKind.Expired : undefined;
  }

  private mayOutliveDay(report: FixMessage, key: RequestKey): boolean {
    const echoed = report.get(Tag.TimeInForce);
    if (echoed !== undefined) return echoed !== '0';
    return this.requests.sent.about(key).every(({ timeInForce }) => timeInForce === TimeInForce.GoodTillCancel);
  }

  private begin(kind: ExecutionKind, report: FixMessage, key: RequestKey): VenueEvent {
    const event = this.event.begin(kind, key.loginId, key.orderId);
    event.revision = key.revision;
    event.filledQuantity = statedIn(report, Tag.CumQty);
    event.leavesQuantity = statedIn(report, Tag.LeavesQty);
    if (event.filledQuantity > 0) event.averagePriceNanos = report.scaled(Tag.AvgPx, this.places);
    event.text.set(report.text ?? '');
    return event;
  }

  private withTerms(event: VenueEvent, report: FixMessage): VenueEvent {
    event.quantity = report.count(Tag.OrderQty) || 0;
    event.priceNanos = report.scaled(Tag.Price, this.places);
    event.stopPriceNanos = report.scaled(Tag.StopPx, this.places) || NaN;
    return event;
  }
}

function statusOf(report: FixMessage): State | undefined {
  return report.get(Tag.OrdStatus) as State | undefined;
}

function statedIn(report: FixMessage, tag: Tag): number {
  const quantity = report.count(tag);
  return Number.isNaN(quantity) ? -1 : quantity;
}

/** What a report is, in the terms of FIX 4.4. */
function typeOf(report: FixMessage): State | undefined {
  const execType = (report.get(Tag.ExecType) as State | undefined) ?? statusOf(report);
  const type = TRANSACTION_TYPES.get(report.get(Tag.ExecTransType) ?? '') ?? execType;
  if (!TRADES.some((state) => state === type)) return type;
  const hasTraded = report.get(Tag.LastQty) !== undefined && report.count(Tag.LastQty) !== 0;
  return hasTraded ? State.Trade : State.OrderStatus;
}

/** Whether it answers a status request by saying that there is no such order. */
function deniesOrder(report: FixMessage, type: State | undefined): boolean {
  if (type === State.OrderStatus) return statusOf(report) === State.Rejected;
  return (
    type === State.Rejected &&
    report.get(Tag.OrdRejReason) === UNKNOWN_ORDER &&
    report.get(Tag.OrigClOrdID) === undefined
  );
}

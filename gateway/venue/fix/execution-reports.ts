import { Trait } from '../../core/codes.js';
import type { VenueEvent } from '../../engine/instruction.js';
import { Action, ExecutionKind, TimeInForce } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import { ClientOrderIds, type RequestKey } from './client-order-id.js';
import { HeldLegs } from './held-legs.js';
import type { FixMessage } from './message.js';
import { idsIn, OtherFills } from './other-fills.js';
import { State, Tag } from './protocol.js';
import {
  Denial,
  denialIn,
  deniesQuery,
  isMarkedAsLeg,
  isTrade,
  OVER,
  saysToTryLater,
  statusOf,
  typeOf,
  WORKING,
} from './report-kinds.js';
import { elsewhereIdOf, ReportReader, type TradeType } from './report-reader.js';
import { brokerIdIn, identify } from './report-subject.js';
import type { Requests } from './requests.js';
import type { FixSettings } from './settings.js';

const DUPLICATE_ORDER = '6';

/** Turns ExecutionReports into the engine's events. */
export class ExecutionReports {
  /** The sequence number at which the engine last began to inquire. Infinite while it is yet to. */
  inquiriesFrom = Infinity;
  readonly legs = new HeldLegs();
  private readonly ids: ClientOrderIds;
  private readonly reader: ReportReader;
  private readonly otherFills: OtherFills | undefined;

  constructor(
    settings: FixSettings,
    private readonly requests: Requests,
    private readonly host: VenueHost,
  ) {
    this.ids = new ClientOrderIds(settings.clOrdIdPrefix);
    this.reader = new ReportReader(settings, requests.names, host);
    this.otherFills = settings.bookOtherFills || settings.dropCopy ? new OtherFills(this.reader, host) : undefined;
  }

  identify(report: FixMessage): RequestKey | undefined {
    return identify(report, this.ids, this.requests);
  }

  read(report: FixMessage): void {
    const key = this.identify(report);
    const type = typeOf(report);
    if (key === undefined) {
      if (this.otherFills) return this.otherFills.read(report);
      return this.host.log.warn(idsIn(report), "The broker reported on an order that is not this gateway's");
    }
    if (isMarkedAsLeg(report)) return isTrade(type) ? this.leg(type, report, key) : undefined;
    if (type !== State.Trade) this.legs.releaseOf(key);
    if (deniesQuery(report, type)) return this.denied(report, key);
    if (type === State.Rejected) return this.rejected(report, key);
    this.requests.heard(key, brokerIdIn(report));
    this.dispatch(type, report, key);
    this.legs.releaseOf(key);
  }

  /** The order session has the last word on the gateway's own orders. But a broker's desk may bust a trade behind it. */
  readCopy(report: FixMessage): void {
    const [key, type] = [this.identify(report), typeOf(report)];
    if (key === undefined) return this.otherFills?.read(report);
    if (type !== State.TradeCancel && type !== State.TradeCorrect) return;
    const event = this.reader.readTrade(type, report, key);
    // The order may have moved on since.
    event.leavesQuantity = -1;
    event.traits &= Trait.Leg | Trait.Whole;
    this.host.receive(event);
  }

  private dispatch(type: State | undefined, report: FixMessage, key: RequestKey): void {
    if (isTrade(type)) this.host.receive(this.readTrade(type, report, key));
    else if (type === State.New) this.host.receive(this.reader.read(ExecutionKind.Accepted, report, key));
    else if (type === State.Replaced) this.replaced(report, key);
    else if (type === State.OrderStatus) return this.status(report, key);
    if (type === State.TradeCancel || type === State.TradeCorrect) return;

    // The rest of an immediate-or-cancel order may end in the report of its fill, and a cancel may be of only a part.
    const isPartial = WORKING.has(statusOf(report)) && report.count(Tag.LeavesQty) > 0;
    const end = this.endOf(statusOf(report), report, key) ?? (isPartial ? undefined : this.endOf(type, report, key));
    if (end !== undefined) this.end(end, report, key);
    else if (type !== State.Trade && type !== State.New && type !== State.Replaced) this.mention(report, key);
  }

  private leg(type: TradeType, report: FixMessage, key: RequestKey): void {
    // It is read at once too, so that a fault in it is answered in its turn.
    this.readTrade(type, report, key);
    this.requests.heard(key, undefined);
    this.legs.hold(key, report.sequence, () => {
      this.host.receive(this.readTrade(type, report, key));
      if (type === State.Trade && OVER.has(statusOf(report))) this.requests.inquiries.askAbout(key);
    });
  }

  private readTrade(type: TradeType, report: FixMessage, key: RequestKey): VenueEvent {
    const event = this.reader.readTrade(type, report, key);
    if (this.otherFills && event.details) event.details.elsewhereId = elsewhereIdOf(report);
    return event;
  }

  private replaced(report: FixMessage, key: RequestKey): void {
    const clOrdId = report.get(Tag.ClOrdID);
    const isOurs = this.ids.read(clOrdId) !== undefined;
    const isNamed = isOurs && key.revision > 0;
    const request = isNamed ? key : (this.requests.oldestUnanswered(key, [Action.Replace], key.revision) ?? key);
    this.requests.heard(request, undefined);
    this.requests.answered(request);
    const event = this.withTerms(this.reader.read(ExecutionKind.Replaced, report, request));
    if (!isNamed) event.traits |= Trait.Unnamed;
    this.host.receive(event);
    if (clOrdId !== undefined && !isOurs && report.get(Tag.OrigClOrdID) !== undefined)
      this.requests.renamed(key, clOrdId);
  }

  /** Some brokers refuse a cancel, a replace or a status request this way too, and that leaves the order working. */
  private rejected(report: FixMessage, key: RequestKey): void {
    const { requests } = this;
    const text = report.text ?? 'The broker rejected it';
    const mayAnswerQuery = requests.inquiries.isOutstanding(key);
    if (mayAnswerQuery && key.revision === 0 && saysToTryLater(report)) return requests.inquiries.refused(key);
    if (mayAnswerQuery) requests.inquiries.retry(key);
    if (report.count(Tag.CumQty) > 0) this.mention(report, key);
    if (key.revision > 0) {
      requests.heard(key, brokerIdIn(report));
      const sent = requests.sent.about(key).find(({ revision }) => revision === key.revision);
      return requests.refuse(sent?.action ?? Action.Replace, key, text);
    }
    const isAboutRequest =
      report.get(Tag.OrigClOrdID) !== undefined || report.get(Tag.OrdRejReason) === DUPLICATE_ORDER;
    if (WORKING.has(statusOf(report))) return requests.inquiries.askAbout(key);
    requests.heard(key, undefined);
    const isUnclear = mayAnswerQuery || isAboutRequest || saysToTryLater(report);
    requests.refuse(Action.New, key, text, isUnclear ? Trait.Unclear : 0);
  }

  private denied(report: FixMessage, key: RequestKey): void {
    const denial = denialIn(report);
    if (denial === Denial.OfQuery) this.requests.inquiries.refused(key);
    else this.requests.unknown(key, report.text, denial === Denial.OfOrder);
  }

  private status(report: FixMessage, key: RequestKey): void {
    const { inquiries } = this.requests;
    const status = statusOf(report);
    const hasLeaves = report.count(Tag.LeavesQty) > 0;
    const isGone = (status === State.Filled && !hasLeaves) || this.endOf(status, report, key) !== undefined;
    const isWorking = WORKING.has(status) || status === State.Filled;
    if (!isGone && !(isWorking && this.isCurrent(report, key))) {
      if (!isWorking) inquiries.retry(key);
      // It settles nothing, but what has traded has traded, and what is working is working.
      return this.mention(report, key);
    }
    inquiries.close(key);
    const event = this.reader.read(isGone ? ExecutionKind.StatusGone : ExecutionKind.StatusWorking, report, key);
    if (isGone && status === State.Filled && event.filledQuantity <= 0) throw report.faultIn(Tag.OrderQty);
    this.host.receive(this.withTerms(event));
  }

  /** The answer to an earlier inquiry knows nothing of the replaces sent since, and must not settle them. */
  private isCurrent(report: FixMessage, key: RequestKey): boolean {
    const asked = report.count(Tag.OrdStatusReqID);
    return (
      this.inquiriesFrom !== Infinity &&
      !(asked < this.inquiriesFrom) &&
      !this.requests.inquiries.isSuperseded(key, asked)
    );
  }

  /** For a report that answers nothing, but may say how the order stands. */
  private mention(report: FixMessage, key: RequestKey): void {
    const kind = report.count(Tag.CumQty) > 0 ? ExecutionKind.Accepted : ExecutionKind.Unspecified;
    const event = this.reader.read(kind, report, key);
    const hasTerms = [Tag.OrderQty, Tag.Price, Tag.StopPx].some((tag) => report.get(tag) !== undefined);
    if (typeOf(report) === State.Restated && statusOf(report) === undefined) event.traits |= Trait.Working;
    const isNews = event.filledQuantity > 0 || event.leavesQuantity > 0 || event.traits & Trait.Done;
    if (isNews || (hasTerms && event.traits & Trait.Working)) this.host.receive(event);
  }

  private end(kind: ExecutionKind, report: FixMessage, key: RequestKey): void {
    this.requests.inquiries.close(key);
    this.host.receive(this.reader.read(kind, report, key));
  }

  private endOf(state: State | undefined, report: FixMessage, key: RequestKey): ExecutionKind | undefined {
    const isWithdrawn = state === State.Rejected && typeOf(report) === State.Restated;
    if (state === State.Canceled || isWithdrawn) return ExecutionKind.Canceled;
    const isOver = state === State.Expired || (state === State.DoneForDay && !this.mayOutliveDay(report, key));
    return isOver ? ExecutionKind.Expired : undefined;
  }

  private mayOutliveDay(report: FixMessage, key: RequestKey): boolean {
    const echoed = report.get(Tag.TimeInForce);
    if (echoed !== undefined) return echoed !== '0';
    return this.host.inquiryAbout(key)?.timeInForce === TimeInForce.GoodTillCancel;
  }

  /** A replace's and a status's own figures are the order's. */
  private withTerms(event: VenueEvent): VenueEvent {
    event.quantity = event.details?.orderQuantity ?? 0;
    event.priceNanos = event.details?.orderPriceNanos ?? NaN;
    return event;
  }
}

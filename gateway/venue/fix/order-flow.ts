import { type Instruction, LinkState } from '../../engine/instruction.js';
import { Action } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import { ExecutionReports } from './execution-reports.js';
import type { FixMessage } from './message.js';
import { idsIn } from './other-fills.js';
import { MsgType, Tag } from './protocol.js';
import { Rejects } from './rejects.js';
import { Requests } from './requests.js';
import type { SequenceFile } from './sequence-file.js';
import type { Application, Session } from './session.js';
import type { FixSettings } from './settings.js';
import type { MessageWriter } from './writer.js';

/** Messages that cannot be read may be the very answers, so asking about every order again must wait this long. */
const ASK_ALL_EVERY_MS = 10_000;
const SESSION_TYPES = [
  MsgType.Heartbeat,
  MsgType.TestRequest,
  MsgType.ResendRequest,
  MsgType.SequenceReset,
  MsgType.Logon,
];

/** The business above the session: it routes the broker's messages, and settles what a broken session left in doubt. */
export class OrderFlow implements Application {
  state = LinkState.Down;
  readonly requests: Requests;
  readonly reports: ExecutionReports;
  private readonly rejects: Rejects;
  private mustInquire = false;
  private hasUnread = false;
  private askedAllAtMs = -Infinity;
  private silence: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: FixSettings,
    writer: MessageWriter,
    private readonly numbers: SequenceFile,
    private readonly host: VenueHost,
  ) {
    this.requests = new Requests(settings, writer, numbers, host);
    this.reports = new ExecutionReports(settings, this.requests, host);
    this.rejects = new Rejects(settings, this.requests, host.log);
  }

  get firstUnsettled(): number {
    return this.reports.legs.firstSequence;
  }

  send(instruction: Instruction): void {
    const { requests } = this;
    if (instruction.action === Action.Expire) requests.expired(instruction);
    else if (this.state === LinkState.Down) requests.miss(instruction);
    else if (instruction.action === Action.Inquiry) requests.inquiries.ask(instruction);
    else requests.send(instruction);
  }

  receive(message: FixMessage): boolean {
    const { type } = message;
    if (type === MsgType.ExecutionReport) this.reports.read(message);
    else if (type === MsgType.OrderCancelReject) this.rejects.readCancelReject(message);
    else if (type === MsgType.BusinessMessageReject || type === MsgType.Reject) this.rejects.readMessageReject(message);
    else if (type === MsgType.News || type === MsgType.TradingSessionStatus) this.logNotice(message);
    else return false;
    return true;
  }

  rejected(message: FixMessage, wasRead: boolean): void {
    if (SESSION_TYPES.includes(message.type) || (wasRead && message.type !== MsgType.ExecutionReport)) return;
    const key = this.reports.identify(message);
    if (key !== undefined) this.requests.inquiries.askAbout(key);
    if (wasRead) return;
    // The ids may be what is wrong with it. And no status shows a bust, or the fill of an order that has ended.
    this.hasUnread = true;
    if (message.type === MsgType.ExecutionReport) this.host.dispute('a report could not be read', idsIn(message));
  }

  gapGivenUp(first: number, last: number): void {
    this.host.dispute('the broker did not resend messages that were missed', { first, last });
    this.reportsLost();
  }

  skipped(first: number, last: number): void {
    for (const request of this.requests.sent.between(first, last)) this.requests.miss(request);
    this.reportsLost();
  }

  reportsLost(): void {
    this.mustInquire = true;
  }

  renumbered(): void {
    this.reports.legs.releaseDue(Infinity);
    this.requests.sent.clear();
    this.reportsLost();
  }

  /** Tells the host the link's state. A moment spent `Down` is how the engine is made to inquire again. */
  publish(state: LinkState, session: Session): void {
    this.reports.legs.releaseDue(state === LinkState.Down ? Infinity : undefined);
    if (this.hasUnread && performance.now() - this.askedAllAtMs >= ASK_ALL_EVERY_MS) {
      this.hasUnread = false;
      this.askedAllAtMs = performance.now();
      this.reportsLost();
    }
    if (state === LinkState.Down || this.mustInquire) {
      this.mustInquire = false;
      this.reports.inquiriesFrom = Infinity;
      clearTimeout(this.silence);
      this.change(LinkState.Down);
    }
    const isReturning = this.state === LinkState.Down && state !== LinkState.Down;
    if (isReturning) {
      this.reports.inquiriesFrom = this.numbers.nextOutgoing;
      this.requests.inquiries.forgetWorking();
    }
    this.change(state);
    if (isReturning) this.awaitSilence(session);
    if (state !== LinkState.Down) this.requests.inquiries.sendDue();
  }

  private change(state: LinkState): void {
    if (state === this.state) return;
    this.state = state;
    this.host.linkChanged(state);
  }

  /**
   * Not every broker answers status requests. One that said it lacked a request may yet have queued it behind the gap,
   * so the request is given up only after the broker has read past it, and then gone on saying nothing of it.
   */
  private awaitSilence(session: Session): void {
    if (!this.requests.hasMissed) return;
    session.whenBrokerHasRead(() => {
      clearTimeout(this.silence);
      this.silence = setTimeout(() => {
        if (session.hasGap) this.awaitSilence(session);
        else this.requests.refuseMissed();
      }, this.settings.statusTimeoutMs);
    });
  }

  private logNotice(notice: FixMessage): void {
    const details = { msgType: notice.type, headline: notice.get(Tag.Headline, 'utf8'), text: notice.text };
    this.host.log.info(details, 'A notice from the broker');
  }
}

import { LinkState } from '../../engine/instruction.js';
import type { VenueHost } from '../link.js';
import { ExecutionReports } from './execution-reports.js';
import type { FixMessage } from './message.js';
import { MsgType, Tag } from './protocol.js';
import { Rejects } from './rejects.js';
import { Requests } from './requests.js';
import type { SequenceFile } from './sequence-file.js';
import type { Application, Session } from './session.js';
import type { FixSettings } from './settings.js';
import type { MessageWriter } from './writer.js';

/** The business above the session: it routes the broker's messages, and settles what a broken session left in doubt. */
export class OrderFlow implements Application {
  state = LinkState.Down;
  readonly requests: Requests;
  private readonly reports: ExecutionReports;
  private readonly rejects: Rejects;
  private mustInquire = false;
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

  receive(message: FixMessage): boolean {
    const { type } = message;
    if (type === MsgType.ExecutionReport) this.reports.read(message);
    else if (type === MsgType.OrderCancelReject) this.rejects.readCancelReject(message);
    else if (type === MsgType.BusinessMessageReject || type === MsgType.Reject) this.rejects.readMessageReject(message);
    else if (type === MsgType.News || type === MsgType.TradingSessionStatus) this.logNotice(message);
    else return false;
    return true;
  }

  skipped(first: number, last: number): void {
    for (const request of this.requests.sent.between(first, last)) this.requests.miss(request);
    this.reportsLost();
  }

  reportsLost(): void {
    this.mustInquire = true;
  }

  renumbered(): void {
    this.requests.sent.clear();
    this.reportsLost();
  }

  /** Tells the host the link's state. A moment spent `Down` is how the engine is made to inquire again. */
  publish(state: LinkState, session: Session): void {
    if (state === LinkState.Down || this.mustInquire) {
      this.mustInquire = false;
      this.reports.inquiriesFrom = Infinity;
      clearTimeout(this.silence);
      this.change(LinkState.Down);
    }
    const isReturning = this.state === LinkState.Down && state !== LinkState.Down;
    if (isReturning) {
      this.reports.inquiriesFrom = this.numbers.nextOutgoing;
      this.requests.forgetInquiries();
    }
    this.change(state);
    if (isReturning) this.awaitSilence(session);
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

import type { Logger } from 'pino';
import { Gap } from './gap.js';
import type { FixMessage } from './message.js';
import type { Outbox } from './outbox.js';
import { FieldError, MsgType, SessionRejectReason, Tag } from './protocol.js';
import type { SequenceFile } from './sequence-file.js';
import type { FixSettings } from './settings.js';
import type { Snippet } from './snippet.js';

const UNSUPPORTED_MESSAGE_TYPE = 3;
/** FIX suggests a fifth of the heartbeat interval for a message's time on the way. */
const TRANSIT_ALLOWANCE = 1.2;

/** What lies above the session. */
export interface Application {
  /** Takes business messages and Rejects, in order. Returns false for a type that it does not support. */
  receive(message: FixMessage): boolean;
  /** Our messages with these numbers were gap-filled. */
  skipped(first: number, last: number): void;
  /** The broker's messages may have been lost for good. */
  reportsLost(): void;
  /** Both sides count from 1 again. */
  renumbered(): void;
}

export interface SessionParts {
  readonly settings: FixSettings;
  readonly logonFields: Snippet;
  readonly numbers: SequenceFile;
  readonly application: Application;
  readonly log: Logger;
}

export const enum Phase {
  LoggingOn,
  /** Logged on, but what the broker sent while we were away is still to come. */
  Recovering,
  Active,
  LoggingOut,
  Ended,
}

/** The FIX session protocol, as the initiator, for the life of one connection. */
export class Session {
  phase = Phase.LoggingOn;
  /** Why it ended, or is ending. */
  reason: string | undefined;
  private readonly numbers: SequenceFile;
  private gap = new Gap();
  private lastHeardMs = performance.now();
  private isTesting = false;
  private probe: { readonly id: number; readonly echoed: () => void } | undefined;

  constructor(
    private readonly parts: SessionParts,
    private readonly outbox: Outbox,
  ) {
    this.numbers = parts.numbers;
  }

  get hasGap(): boolean {
    return this.gap.isOpenAt(this.numbers.nextIncoming);
  }

  logOn(withReset: boolean): void {
    if (withReset) {
      this.numbers.reset();
      this.gap = new Gap();
      this.parts.application.renumbered();
    }
    this.numbers.isResetPending = withReset;
    const logon = this.outbox.begin(MsgType.Logon).integer(Tag.EncryptMethod, 0);
    logon.integer(Tag.HeartBtInt, this.parts.settings.heartbeatSeconds);
    if (withReset) logon.text(Tag.ResetSeqNumFlag, 'Y');
    logon.raw(this.parts.logonFields).end();
  }

  /** The session goes on reading until the broker answers. */
  logOut(reason: string): void {
    if (this.phase >= Phase.LoggingOut) return;
    this.outbox.begin(MsgType.Logout).text(Tag.Text, reason).end();
    this.reason = reason;
    this.phase = Phase.LoggingOut;
  }

  /** Calls back once the broker has read all that was sent before. It takes the place of any earlier call. */
  whenBrokerHasRead(echoed: () => void): void {
    this.probe = { id: this.sendTestRequest(), echoed };
  }

  tick(): void {
    if (this.phase !== Phase.Recovering && this.phase !== Phase.Active) return;
    const nowMs = performance.now();
    const intervalMs = this.parts.settings.heartbeatSeconds * 1000;
    const silences = (nowMs - this.lastHeardMs) / (intervalMs * TRANSIT_ALLOWANCE);
    if (silences >= 2 && this.isTesting) return this.abort('No answer to a test request');
    if (silences >= 1 && !this.isTesting) {
      this.isTesting = true;
      this.sendTestRequest();
    } else if (nowMs - this.outbox.lastSentMs >= intervalMs) {
      this.outbox.begin(MsgType.Heartbeat).end();
    }
    this.askForMissing();
  }

  receive(message: FixMessage): void {
    if (this.phase === Phase.Ended || !this.admit(message)) return;
    this.lastHeardMs = performance.now();
    this.isTesting = false;
    if (message.type === MsgType.Logout) return this.onLogout(message);
    if (message.type === MsgType.Logon) this.onLogon(message);
    if (message.type === MsgType.SequenceReset && !message.flag(Tag.GapFillFlag)) this.process(message);
    else this.sequence(message);
    for (let held; (held = this.gap.take(this.numbers.nextIncoming));) this.processInTurn(held);
    this.askForMissing();
    if (this.phase === Phase.Recovering && !this.hasGap) this.phase = Phase.Active;
  }

  /** Ends the session if a message cannot belong to it. */
  private admit(message: FixMessage): boolean {
    const { version, senderCompId, targetCompId } = this.parts.settings;
    if (message.type === MsgType.Logout && this.phase === Phase.LoggingOn) {
      this.end(`The broker refused the logon: ${message.text ?? 'it gave no reason'}`);
    } else if (message.get(Tag.BeginString) !== `FIX.${version}`) {
      this.abort(`BeginString is not FIX.${version}`);
    } else if (Number.isNaN(message.sequence)) {
      this.abort('MsgSeqNum is missing');
    } else if (message.get(Tag.SenderCompID) !== targetCompId || message.get(Tag.TargetCompID) !== senderCompId) {
      const tag = message.get(Tag.SenderCompID) === targetCompId ? Tag.TargetCompID : Tag.SenderCompID;
      this.reject(message, new FieldError(tag, SessionRejectReason.CompIdProblem));
      this.abort(`Expected messages from ${targetCompId} to ${senderCompId}`);
    } else if (this.phase === Phase.LoggingOn && message.type !== MsgType.Logon) {
      this.abort('The first message was not a Logon');
    }
    return this.phase !== Phase.Ended;
  }

  private sequence(message: FixMessage): void {
    const expected = this.numbers.nextIncoming;
    if (message.sequence < expected) {
      if (message.flag(Tag.PossDupFlag) && message.type !== MsgType.Logon) return;
      return this.abort(`MsgSeqNum too low, expecting ${expected} but received ${message.sequence}`);
    }
    // It is answered on arrival: if each side waited for its own gap to be filled first, neither would be.
    if (message.type === MsgType.ResendRequest) this.rejectingFaults(message, () => this.onResendRequest(message));
    if (message.sequence > expected) this.gap.hold(message);
    else this.processInTurn(message);
  }

  private processInTurn(message: FixMessage): void {
    this.gap.take(this.numbers.nextIncoming++);
    this.process(message);
  }

  private process(message: FixMessage): void {
    this.rejectingFaults(message, () => {
      switch (message.type) {
        case MsgType.Logon:
        case MsgType.ResendRequest:
          return;
        case MsgType.Heartbeat:
          return this.onHeartbeat(message);
        case MsgType.TestRequest:
          return this.onTestRequest(message);
        case MsgType.SequenceReset:
          return this.onSequenceReset(message);
        default:
          if (!this.parts.application.receive(message)) this.rejectType(message);
      }
    });
  }

  private onLogon(logon: FixMessage): void {
    if (logon.flag(Tag.ResetSeqNumFlag) && !this.numbers.isResetPending) this.logOn(true);
    this.numbers.isResetPending = false;
    if (this.phase === Phase.LoggingOn) this.phase = Phase.Recovering;
  }

  private onLogout(logout: FixMessage): void {
    if (logout.sequence === this.numbers.nextIncoming) this.numbers.nextIncoming++;
    if (this.phase !== Phase.LoggingOut) this.outbox.begin(MsgType.Logout).end();
    this.end(this.reason ?? `The broker logged out: ${logout.text ?? 'it gave no reason'}`);
  }

  private onHeartbeat(heartbeat: FixMessage): void {
    const { probe } = this;
    if (probe?.id !== heartbeat.count(Tag.TestReqID)) return;
    this.probe = undefined;
    probe.echoed();
  }

  private onTestRequest(request: FixMessage): void {
    const id = request.get(Tag.TestReqID);
    if (id === undefined) throw request.faultIn(Tag.TestReqID);
    this.outbox.begin(MsgType.Heartbeat).text(Tag.TestReqID, id).end();
  }

  /** Nothing is sent again: by now an order is stale, and the engine repeats its cancels and inquiries afresh. */
  private onResendRequest(request: FixMessage): void {
    const first = Math.max(1, request.requiredCount(Tag.BeginSeqNo));
    const last = Math.min(request.requiredCount(Tag.EndSeqNo) || Infinity, this.numbers.nextOutgoing - 1);
    if (first > last) throw request.faultIn(Tag.BeginSeqNo);
    this.parts.log.warn({ first, last }, 'The broker missed messages, which are gap-filled');
    const gapFill = this.outbox.writer.begin(MsgType.SequenceReset, first);
    gapFill.text(Tag.PossDupFlag, 'Y').time(Tag.OrigSendingTime);
    gapFill.text(Tag.GapFillFlag, 'Y').integer(Tag.NewSeqNo, last + 1);
    gapFill.end();
    this.parts.application.skipped(first, last);
  }

  private onSequenceReset(reset: FixMessage): void {
    const next = reset.requiredCount(Tag.NewSeqNo);
    if (next < this.numbers.nextIncoming) throw reset.faultIn(Tag.NewSeqNo);
    if (next > this.numbers.nextIncoming && !reset.flag(Tag.GapFillFlag)) this.parts.application.reportsLost();
    this.numbers.nextIncoming = next;
    // A fill that we already hold has happened, even if the broker now skips its number.
    for (const held of this.gap.takeBelow(next)) if (held.type !== MsgType.SequenceReset) this.process(held);
    if (this.probe !== undefined) this.whenBrokerHasRead(this.probe.echoed);
  }

  private askForMissing(): void {
    const { nextIncoming } = this.numbers;
    if (this.phase === Phase.Ended || !this.gap.shouldAsk(nextIncoming, this.hasGap ? performance.now() : 0)) return;
    this.parts.log.warn({ from: nextIncoming }, 'Asking the broker to resend');
    this.outbox.begin(MsgType.ResendRequest).integer(Tag.BeginSeqNo, nextIncoming).integer(Tag.EndSeqNo, 0).end();
  }

  private sendTestRequest(): number {
    const id = this.numbers.nextOutgoing;
    this.outbox.begin(MsgType.TestRequest).integer(Tag.TestReqID, id).end();
    return id;
  }

  private rejectingFaults(message: FixMessage, handle: () => void): void {
    try {
      handle();
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      this.reject(message, error);
    }
  }

  private reject({ sequence, type }: FixMessage, fault: FieldError): void {
    this.parts.log.error({ sequence, msgType: type }, `Rejected a message from the broker: ${fault.message}`);
    const reject = this.outbox.begin(MsgType.Reject).integer(Tag.RefSeqNum, sequence).integer(Tag.RefTagID, fault.tag);
    reject
      .text(Tag.RefMsgType, type)
      .integer(Tag.SessionRejectReason, fault.reason)
      .text(Tag.Text, fault.message)
      .end();
  }

  private rejectType({ sequence, type }: FixMessage): void {
    const reject = this.outbox.begin(MsgType.BusinessMessageReject).integer(Tag.RefSeqNum, sequence);
    reject.text(Tag.RefMsgType, type).integer(Tag.BusinessRejectReason, UNSUPPORTED_MESSAGE_TYPE).end();
  }

  private abort(reason: string): void {
    this.logOut(reason);
    this.end(reason);
  }

  private end(reason: string): void {
    this.reason = reason;
    this.phase = Phase.Ended;
    this.outbox.end();
  }
}

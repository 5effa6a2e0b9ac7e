import type { Logger } from 'pino';
import { LASTING_MS } from '../../platform/backoff.js';
import { faultIn, resendFaultIn } from './faults.js';
import { Gap } from './gap.js';
import type { FixMessage } from './message.js';
import type { Outbox } from './outbox.js';
import { FieldError, MsgType, SessionRejectReason, Tag } from './protocol.js';
import type { SequenceFile } from './sequence-file.js';
import { SessionMessages } from './session-messages.js';
import type { SessionSettings } from './settings.js';
import type { Snippet } from './snippet.js';

/** FIX suggests a fifth of the heartbeat interval for a message's time on the way. */
const TRANSIT_ALLOWANCE = 1.2;

/** What lies above the session. */
export interface Application {
  /** The number of the first message that it has taken and not yet acted on, or Infinity. */
  readonly firstUnsettled: number;
  /** Takes business messages and Rejects, in order. Returns false for a type that it does not support. */
  receive(message: FixMessage): boolean;
  /** A message had a fault. It `wasRead` if the rest of it could be trusted, and has been received. */
  rejected(message: FixMessage, wasRead: boolean): void;
  /** Our messages with these numbers were gap-filled. */
  skipped(first: number, last: number): void;
  /** The broker's messages may have been lost for good. */
  reportsLost(): void;
  /** The broker's messages with these numbers have been asked for in vain. */
  gapGivenUp(first: number, last: number): void;
  /** Both sides count from 1 again. */
  renumbered(): void;
}

export interface SessionParts {
  readonly settings: SessionSettings;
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
  hasSentLogon = false;
  /** The message with which the broker refused the logon, or logged out. */
  farewell: FixMessage | undefined;
  private acceptedAtMs = NaN;
  private readonly numbers: SequenceFile;
  private readonly send: SessionMessages;
  private gap = new Gap();
  private lastHeardMs = performance.now();
  private isTesting = false;
  private hasFollowedReset = false;
  private probe: { readonly id: number; readonly echoed: () => void } | undefined;

  constructor(
    private readonly parts: SessionParts,
    private readonly outbox: Outbox,
  ) {
    this.numbers = parts.numbers;
    this.send = new SessionMessages(outbox, parts.settings);
  }

  get hasGap(): boolean {
    return this.gap.isOpenAt(this.numbers.nextIncoming);
  }

  /** Since the broker answered the logon. NaN until it has. */
  get ageMs(): number {
    return performance.now() - this.acceptedAtMs;
  }

  get wasAccepted(): boolean {
    return this.ageMs >= 0;
  }

  get hasLasted(): boolean {
    return this.ageMs >= LASTING_MS;
  }

  logOn(withReset: boolean): void {
    this.hasSentLogon = true;
    if (withReset) {
      this.numbers.reset();
      this.gap = new Gap();
      this.parts.application.renumbered();
    }
    this.numbers.isResetPending = withReset;
    this.send.logon(this.parts.settings.heartbeatSeconds, withReset, this.parts.logonFields);
  }

  /** The session goes on reading until the broker answers. */
  logOut(reason: string): void {
    if (this.phase >= Phase.LoggingOut) return;
    this.send.logout(reason);
    this.reason = reason;
    this.phase = Phase.LoggingOut;
  }

  /** Calls back once the broker has read all that was sent before. It takes the place of any earlier call. */
  whenBrokerHasRead(echoed: () => void): void {
    this.probe = { id: this.numbers.nextOutgoing, echoed };
    this.send.testRequest(this.probe.id);
  }

  tick(): void {
    if (this.phase !== Phase.Recovering && this.phase !== Phase.Active) return;
    const nowMs = performance.now();
    const intervalMs = this.parts.settings.heartbeatSeconds * 1000;
    const silences = (nowMs - this.lastHeardMs) / (intervalMs * TRANSIT_ALLOWANCE);
    if (silences >= 2 && this.isTesting) return this.abort('No answer to a test request');
    if (silences >= 1 && !this.isTesting) {
      this.isTesting = true;
      this.send.testRequest(this.numbers.nextOutgoing);
    } else if (nowMs - this.outbox.lastSentMs >= intervalMs) {
      this.send.heartbeat();
    }
    this.giveUpGap();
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
    this.goOn();
  }

  private goOn(): void {
    for (let held; (held = this.gap.take(this.numbers.nextIncoming));) this.processInTurn(held);
    this.askForMissing();
    if (this.phase === Phase.Recovering && !this.hasGap) this.phase = Phase.Active;
  }

  /** Ends the session if a message cannot belong to it. */
  private admit(message: FixMessage): boolean {
    const { version, senderCompId, targetCompId } = this.parts.settings;
    const isRefusal = message.type === MsgType.Logout || message.type === MsgType.Reject;
    const [sender = targetCompId, target = senderCompId] = [Tag.SenderCompID, Tag.TargetCompID].map((tag) =>
      this.phase === Phase.LoggingOn ? (message.get(tag) ?? '') : message.get(tag),
    );
    if (isRefusal && this.phase === Phase.LoggingOn) {
      this.farewell = message;
      this.end(`The broker refused the logon: ${message.text ?? 'it gave no reason'}`);
    } else if (message.get(Tag.BeginString) !== `FIX.${version}`) {
      this.abort(`BeginString is not FIX.${version}`);
    } else if (Number.isNaN(message.sequence)) {
      this.abort('MsgSeqNum is missing');
    } else if (sender !== targetCompId || target !== senderCompId) {
      const tag = sender === targetCompId ? Tag.TargetCompID : Tag.SenderCompID;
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
      if (message.flag(Tag.PossDupFlag) && message.type !== MsgType.Logon) return this.onRepeat(message);
      return this.abort(`MsgSeqNum too low, expecting ${expected} but received ${message.sequence}`);
    }
    // It is answered on arrival: if each side waited for its own gap to be filled first, neither would be.
    if (message.type === MsgType.ResendRequest) this.rejectingFaults(message, () => this.onResendRequest(message));
    if (message.sequence > expected) this.gap.hold(message);
    else this.processInTurn(message);
  }

  /** One that had been given up is news after all. */
  private onRepeat(message: FixMessage): void {
    if (message.type === MsgType.ExecutionReport && this.gap.wasGivenUp(message.sequence)) return this.process(message);
    const fault = resendFaultIn(message);
    if (fault !== undefined) this.reject(message, fault);
  }

  private giveUpGap(): void {
    const first = this.numbers.nextIncoming;
    const next = this.gap.giveUp(first);
    if (next === undefined) return;
    this.numbers.nextIncoming = next;
    this.parts.application.gapGivenUp(first, next - 1);
    this.goOn();
  }

  private processInTurn(message: FixMessage): void {
    this.gap.take(this.numbers.nextIncoming++);
    this.process(message);
  }

  private process(message: FixMessage): void {
    if (message.type === MsgType.ResendRequest) return;
    this.rejectingFaults(message, () => {
      switch (message.type) {
        case MsgType.Logon:
          return;
        case MsgType.Heartbeat:
          return this.onHeartbeat(message);
        case MsgType.TestRequest:
          return this.onTestRequest(message);
        case MsgType.SequenceReset:
          return this.onSequenceReset(message);
        default:
          if (!this.parts.application.receive(message)) this.send.unsupportedType(message);
      }
    });
  }

  private onLogon(logon: FixMessage): void {
    if (logon.flag(Tag.ResetSeqNumFlag) && !this.numbers.isResetPending) this.followReset(logon);
    this.numbers.isResetPending = false;
    if (this.phase !== Phase.LoggingOn) return;
    this.phase = Phase.Recovering;
    this.acceptedAtMs = performance.now();
  }

  /** A reset is confirmed with a Logon numbered 1, unless this Logon is itself the answer to one. */
  private followReset(logon: FixMessage): void {
    const { numbers } = this;
    if (this.phase === Phase.LoggingOn && numbers.nextOutgoing === 2 && numbers.nextIncoming === 1) return;
    if (this.hasFollowedReset && numbers.nextIncoming === 2) numbers.nextIncoming = Math.min(logon.sequence, 2);
    else this.logOn(true);
    this.hasFollowedReset = true;
  }

  private onLogout(logout: FixMessage): void {
    this.farewell = logout;
    if (logout.sequence === this.numbers.nextIncoming) this.numbers.nextIncoming++;
    if (this.phase !== Phase.LoggingOut) this.send.logout();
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
    this.send.heartbeat(id);
  }

  /** Nothing is sent again: by now an order is stale, and the engine repeats its cancels and inquiries afresh. */
  private onResendRequest(request: FixMessage): void {
    const first = Math.max(1, request.requiredCount(Tag.BeginSeqNo));
    const last = Math.min(request.requiredCount(Tag.EndSeqNo) || Infinity, this.numbers.nextOutgoing - 1);
    if (first > last) throw request.faultIn(Tag.BeginSeqNo);
    this.parts.log.warn({ first, last }, 'The broker missed messages, which are gap-filled');
    this.send.gapFill(first, last + 1);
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
    if (this.phase === Phase.Ended || !this.gap.shouldAsk(nextIncoming)) return;
    this.parts.log.warn({ from: nextIncoming }, 'Asking the broker to resend');
    this.send.resendRequest(nextIncoming);
  }

  private rejectingFaults(message: FixMessage, handle: () => void): void {
    const { error: found, isReadable = true } = faultIn(message) ?? {};
    let fault = found;
    let wasRead = isReadable;
    try {
      if (isReadable) handle();
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      if (fault?.tag !== error.tag) fault = error;
      wasRead = false;
    }
    if (fault === undefined) return;
    this.reject(message, fault);
    this.parts.application.rejected(message, wasRead);
  }

  private reject(message: FixMessage, fault: FieldError): void {
    const details = { sequence: message.sequence, msgType: message.type };
    this.parts.log.error(details, `Rejected a message from the broker: ${fault.message}`);
    // Two sides that rejected each other's Rejects would never stop.
    if (message.type !== MsgType.Reject) this.send.reject(message, fault);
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

import type { FixMessage } from './message.js';
import type { Outbox } from './outbox.js';
import { type FieldError, MsgType, ROUTING_PAIRS, SessionRejectReason, Tag } from './protocol.js';
import { type SessionSettings, tagOf } from './settings.js';
import type { Snippet } from './snippet.js';
import type { MessageWriter } from './writer.js';

const NO_ENCRYPTION = 0;
const THROUGH_THE_LATEST = 0;
const UNSUPPORTED_MESSAGE_TYPE = 3;

/** Writes the messages that the session sends on its own account. */
export class SessionMessages {
  constructor(
    private readonly outbox: Outbox,
    private readonly settings: SessionSettings,
  ) {}

  logon(heartbeatSeconds: number, withReset: boolean, fields: Snippet): void {
    const logon = this.outbox.begin(MsgType.Logon);
    logon.integer(Tag.EncryptMethod, NO_ENCRYPTION).integer(Tag.HeartBtInt, heartbeatSeconds);
    if (withReset) logon.text(Tag.ResetSeqNumFlag, 'Y');
    logon.raw(fields).end();
  }

  logout(reason?: string): void {
    const logout = this.outbox.begin(MsgType.Logout);
    if (reason !== undefined) logout.text(Tag.Text, reason);
    logout.end();
  }

  heartbeat(testRequestId?: string): void {
    const heartbeat = this.outbox.begin(MsgType.Heartbeat);
    if (testRequestId !== undefined) heartbeat.text(Tag.TestReqID, testRequestId);
    heartbeat.end();
  }

  testRequest(id: number): void {
    this.outbox.begin(MsgType.TestRequest).integer(Tag.TestReqID, id).end();
  }

  resendRequest(first: number): void {
    const request = this.outbox.begin(MsgType.ResendRequest);
    request.integer(Tag.BeginSeqNo, first).integer(Tag.EndSeqNo, THROUGH_THE_LATEST).end();
  }

  /** It goes under the first of the numbers that it stands for, and takes no new one. */
  gapFill(first: number, next: number): void {
    const gapFill = this.outbox.writer.begin(MsgType.SequenceReset, first);
    gapFill.text(Tag.PossDupFlag, 'Y').time(Tag.OrigSendingTime);
    gapFill.text(Tag.GapFillFlag, 'Y').integer(Tag.NewSeqNo, next).end();
  }

  reject(faulty: FixMessage, { tag, reason, message }: FieldError): void {
    const reject = this.beginAnswer(MsgType.Reject, faulty);
    if (tag !== undefined) reject.integer(Tag.RefTagID, tag);
    reject.text(Tag.RefMsgType, faulty.type);
    if (reason <= SessionRejectReason.InvalidMsgType || this.settings.version !== '4.2')
      reject.integer(Tag.SessionRejectReason, reason);
    reject.text(Tag.Text, message).end();
  }

  unsupportedType(message: FixMessage): void {
    const reject = this.beginAnswer(MsgType.BusinessMessageReject, message);
    reject.text(Tag.RefMsgType, message.type).integer(Tag.BusinessRejectReason, UNSUPPORTED_MESSAGE_TYPE).end();
  }

  /** It goes back the way that the message came, but for the routing that the config fixes. */
  private beginAnswer(type: MsgType, message: FixMessage): MessageWriter {
    const answer = this.outbox.begin(type);
    const fixed = this.settings.tags.header.map(tagOf);
    for (const [from, to] of ROUTING_PAIRS.flatMap((pair) => [pair, pair.toReversed()])) {
      const value = message.get(from);
      if (value !== undefined && !fixed.includes(to)) answer.text(to, value);
    }
    return answer.integer(Tag.RefSeqNum, message.sequence);
  }
}

// What the session test cases of FIX have a receiver reject. There is no dictionary, so a tag that the link does not
// read is let be, and so is the order of the fields.
import type { FixMessage } from './message.js';
import { FieldError, MsgType, SessionRejectReason, State, Tag } from './protocol.js';

/** Those of FIX 4.4, and private ones. */
const TYPES = /^([0-9A-HJ-NP-TV-Za-z]|A[A-Z]|B[A-H]|U.+)$/;
const WHOLE = /^-?\d+$/;
const DECIMAL = /^-?(\d+\.?\d*|\.\d+)$/;
const FLAG = /^[YN]$/;
const TIME = /^\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])-([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?$/;

const each = (pattern: RegExp, ...tags: Tag[]): [Tag, RegExp][] => tags.map((tag) => [tag, pattern]);

const FORMATS = new Map<number, RegExp>([
  ...each(WHOLE, Tag.BeginSeqNo, Tag.EndSeqNo, Tag.NewSeqNo, Tag.RefSeqNum, Tag.HeartBtInt),
  ...each(DECIMAL, Tag.AvgPx, Tag.CumQty, Tag.LastPx, Tag.LastQty, Tag.OrderQty, Tag.Price, Tag.StopPx, Tag.LeavesQty),
  ...each(FLAG, Tag.PossDupFlag, Tag.PossResend, Tag.GapFillFlag, Tag.ResetSeqNumFlag),
  ...each(TIME, Tag.SendingTime, Tag.OrigSendingTime, Tag.TransactTime),
  ...each(/^\d{8}$/, Tag.TradeDate),
]);

/** With the values that exchanges and brokers have added. */
const VALUES = new Map<number, RegExp>([
  [Tag.OrdStatus, /^[0-9A-EGHUZ]$/],
  [Tag.ExecType, /^[0-9A-L]$/],
  [Tag.ExecTransType, /^[0-3]$/],
  [Tag.Side, /^[1-9A-G]$/],
]);

/** A report cannot be read if one of these has two values. None is in a repeating group. */
const SINGLE: readonly Tag[] = [
  ...[Tag.MsgSeqNum, Tag.MsgType, Tag.ClOrdID, Tag.OrigClOrdID, Tag.OrderID, Tag.ExecID, Tag.ExecRefID, Tag.ExecType],
  ...[Tag.OrdStatus, Tag.LastQty, Tag.LastPx, Tag.CumQty, Tag.LeavesQty, Tag.OrderQty, Tag.Price, Tag.Side],
];

const WITHOUT_GROUPS = [MsgType.Heartbeat, MsgType.TestRequest, MsgType.ResendRequest, MsgType.SequenceReset];

export interface Fault {
  readonly error: FieldError;
  /** The rest of the message can be trusted. A fill has happened whatever is wrong with its report. */
  readonly isReadable: boolean;
}

/** The one that matters most, if there are several. */
export function faultIn(message: FixMessage): Fault | undefined {
  const fatal = unreadableIn(message);
  if (fatal !== undefined) return { error: fatal, isReadable: false };
  const error =
    strayTextIn(message) ?? badValueIn(message) ?? repeatIn(message) ?? missingIn(message) ?? resendFaultIn(message);
  return error && { error, isReadable: true };
}

/** A message that is sent again must say when it was first sent. */
export function resendFaultIn(message: FixMessage): FieldError | undefined {
  if (!message.flag(Tag.PossDupFlag) || message.type === MsgType.SequenceReset) return undefined;
  if (message.get(Tag.OrigSendingTime) === undefined)
    return new FieldError(Tag.OrigSendingTime, SessionRejectReason.RequiredTagMissing);
  const isLater = message.timeMs(Tag.OrigSendingTime) > message.timeMs(Tag.SendingTime);
  return isLater ? new FieldError(Tag.OrigSendingTime, SessionRejectReason.SendingTimeProblem) : undefined;
}

function unreadableIn(message: FixMessage): FieldError | undefined {
  if (!TYPES.test(message.type)) return new FieldError(undefined, SessionRejectReason.InvalidMsgType);
  const stray = message.tagsBeforeStrays().find((tag) => tag !== Tag.Text);
  if (stray !== undefined)
    return new FieldError(
      undefined,
      SessionRejectReason.InvalidTagNumber,
      `A field after tag ${stray} has no valid tag`,
    );
  const isReport = message.type === MsgType.ExecutionReport || message.type === MsgType.OrderCancelReject;
  const repeated = isReport ? SINGLE.find((tag) => new Set(message.all(tag)).size > 1) : undefined;
  if (repeated !== undefined) return new FieldError(repeated, SessionRejectReason.TagAppearsTwice);
  const isNothing =
    message.type === MsgType.ExecutionReport && !message.get(Tag.ExecType) && !message.get(Tag.OrdStatus);
  return isNothing ? message.faultIn(Tag.ExecType) : undefined;
}

function strayTextIn(message: FixMessage): FieldError | undefined {
  if (message.tagsBeforeStrays().length === 0) return undefined;
  return new FieldError(undefined, SessionRejectReason.InvalidTagNumber, `Tag ${Tag.Text} has a delimiter in it`);
}

function badValueIn(message: FixMessage): FieldError | undefined {
  for (const [tag, value] of message.entries()) {
    if (value === '') return new FieldError(tag, SessionRejectReason.TagWithoutValue);
    if (FORMATS.get(tag)?.test(value) === false) return new FieldError(tag, SessionRejectReason.IncorrectDataFormat);
    if (VALUES.get(tag)?.test(value) === false) return new FieldError(tag, SessionRejectReason.ValueIsIncorrect);
  }
  return undefined;
}

function repeatIn(message: FixMessage): FieldError | undefined {
  if (!WITHOUT_GROUPS.includes(message.type) || message.get(Tag.NoHops) !== undefined) return undefined;
  const repeated = Array.from(message.entries(), ([tag]) => tag).find((tag) => message.all(tag).length > 1);
  return repeated === undefined ? undefined : new FieldError(repeated, SessionRejectReason.TagAppearsTwice);
}

/** Brokers differ in how much of an order they echo, so only what a message is of no use without is required. */
function missingIn(message: FixMessage): FieldError | undefined {
  const required = [Tag.SenderCompID, Tag.TargetCompID, Tag.SendingTime];
  const isReport = message.type === MsgType.ExecutionReport;
  if (isReport && message.get(Tag.ExecType) === State.Trade) required.push(Tag.ExecID, Tag.LastQty);
  const isNameless = [Tag.OrderID, Tag.OrigClOrdID, Tag.OrdStatusReqID].every((tag) => message.get(tag) === undefined);
  if ((isReport || message.type === MsgType.OrderCancelReject) && isNameless) required.push(Tag.ClOrdID);
  const tag = required.find((each) => message.get(each) === undefined);
  return tag === undefined ? undefined : new FieldError(tag, SessionRejectReason.RequiredTagMissing);
}

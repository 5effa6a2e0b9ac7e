// The part of the FIX 4.2 and 4.4 dictionaries that the link uses, under the specification's own names.

export const SOH = 0x01;
export const ZERO = 0x30;

/** A control character could end a field and start another. */
export function isFieldValue(text: string): boolean {
  return /^\P{Cc}+$/u.test(text);
}

export const enum Tag {
  Account = 1,
  AvgPx = 6,
  BeginSeqNo = 7,
  BeginString = 8,
  BodyLength = 9,
  CheckSum = 10,
  ClOrdID = 11,
  CumQty = 14,
  EndSeqNo = 16,
  ExecID = 17,
  ExecRefID = 19,
  ExecTransType = 20,
  HandlInst = 21,
  LastPx = 31,
  LastQty = 32,
  MsgSeqNum = 34,
  MsgType = 35,
  NewSeqNo = 36,
  OrderID = 37,
  OrderQty = 38,
  OrdStatus = 39,
  OrdType = 40,
  OrigClOrdID = 41,
  PossDupFlag = 43,
  Price = 44,
  RefSeqNum = 45,
  SecurityID = 48,
  SenderCompID = 49,
  SendingTime = 52,
  Side = 54,
  Symbol = 55,
  TargetCompID = 56,
  Text = 58,
  TimeInForce = 59,
  TransactTime = 60,
  TradeDate = 75,
  RawDataLength = 95,
  RawData = 96,
  PossResend = 97,
  EncryptMethod = 98,
  StopPx = 99,
  CxlRejReason = 102,
  OrdRejReason = 103,
  SecurityDesc = 107,
  HeartBtInt = 108,
  TestReqID = 112,
  OrigSendingTime = 122,
  GapFillFlag = 123,
  ResetSeqNumFlag = 141,
  Headline = 148,
  ExecType = 150,
  LeavesQty = 151,
  SecurityType = 167,
  MaturityMonthYear = 200,
  StrikePrice = 202,
  RefTagID = 371,
  RefMsgType = 372,
  SessionRejectReason = 373,
  BusinessRejectRefID = 379,
  BusinessRejectReason = 380,
  CxlRejResponseTo = 434,
  MultiLegReportingType = 442,
  Username = 553,
  Password = 554,
  NoHops = 627,
  OrdStatusReqID = 790,
  SessionStatus = 1409,
}

/** Each says where a message comes from, beside the tag that says where one goes: the sub-ids, locations and third parties. */
export const ROUTING_PAIRS: readonly (readonly [Tag, Tag])[] = [
  [50, 57],
  [142, 143],
  [115, 128],
  [116, 129],
  [144, 145],
].map(([from, to]) => [from, to]);

/** Those that a config may set, and that belong before the body. */
export const HEADER_TAGS: ReadonlySet<number> = new Set(ROUTING_PAIRS.flat());

export const enum MsgType {
  Heartbeat = '0',
  TestRequest = '1',
  ResendRequest = '2',
  Reject = '3',
  SequenceReset = '4',
  Logout = '5',
  ExecutionReport = '8',
  OrderCancelReject = '9',
  Logon = 'A',
  News = 'B',
  NewOrderSingle = 'D',
  OrderCancelRequest = 'F',
  OrderCancelReplaceRequest = 'G',
  OrderStatusRequest = 'H',
  TradingSessionStatus = 'h',
  BusinessMessageReject = 'j',
}

/** ExecType and OrdStatus share their values. Those from Trade on are ExecType only, and new since FIX 4.2. */
export const enum State {
  New = '0',
  PartiallyFilled = '1',
  Filled = '2',
  DoneForDay = '3',
  Canceled = '4',
  Replaced = '5',
  PendingCancel = '6',
  Stopped = '7',
  Rejected = '8',
  Suspended = '9',
  PendingNew = 'A',
  Expired = 'C',
  Restated = 'D',
  PendingReplace = 'E',
  Trade = 'F',
  TradeCorrect = 'G',
  TradeCancel = 'H',
  OrderStatus = 'I',
  /** CME's own OrdStatus, for an order that it does not know. */
  Unknown = 'U',
}

export const enum SessionRejectReason {
  InvalidTagNumber = 0,
  RequiredTagMissing = 1,
  TagWithoutValue = 4,
  ValueIsIncorrect = 5,
  IncorrectDataFormat = 6,
  CompIdProblem = 9,
  SendingTimeProblem = 10,
  /** The last that FIX 4.2 has. */
  InvalidMsgType = 11,
  TagAppearsTwice = 13,
}

const FAULTS: Partial<Record<SessionRejectReason, string>> = {
  [SessionRejectReason.RequiredTagMissing]: 'is missing',
  [SessionRejectReason.TagWithoutValue]: 'has no value',
  [SessionRejectReason.IncorrectDataFormat]: 'has an incorrect format',
  [SessionRejectReason.SendingTimeProblem]: 'is later than SendingTime',
  [SessionRejectReason.TagAppearsTwice]: 'has two values',
};

/** A fault in a message, which the session answers with a Reject. */
export class FieldError extends Error {
  constructor(
    readonly tag: Tag | undefined,
    readonly reason: SessionRejectReason,
    text = tag === undefined ? 'Invalid MsgType' : `Tag ${tag} ${FAULTS[reason] ?? 'has an incorrect value'}`,
  ) {
    super(text);
  }
}

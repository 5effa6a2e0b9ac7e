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
  SenderCompID = 49,
  SendingTime = 52,
  Side = 54,
  Symbol = 55,
  TargetCompID = 56,
  Text = 58,
  TimeInForce = 59,
  TransactTime = 60,
  RawDataLength = 95,
  RawData = 96,
  EncryptMethod = 98,
  StopPx = 99,
  CxlRejReason = 102,
  OrdRejReason = 103,
  HeartBtInt = 108,
  TestReqID = 112,
  OrigSendingTime = 122,
  GapFillFlag = 123,
  ResetSeqNumFlag = 141,
  Headline = 148,
  ExecType = 150,
  LeavesQty = 151,
  RefTagID = 371,
  RefMsgType = 372,
  SessionRejectReason = 373,
  BusinessRejectRefID = 379,
  BusinessRejectReason = 380,
  CxlRejResponseTo = 434,
  MultiLegReportingType = 442,
  Username = 553,
  Password = 554,
  OrdStatusReqID = 790,
}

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
  Stopped = '7',
  Rejected = '8',
  Suspended = '9',
  Expired = 'C',
  Restated = 'D',
  Trade = 'F',
  TradeCorrect = 'G',
  TradeCancel = 'H',
  OrderStatus = 'I',
}

export const enum SessionRejectReason {
  RequiredTagMissing = 1,
  ValueIsIncorrect = 5,
  CompIdProblem = 9,
}

/** A field that makes a message unusable. The session answers it with a Reject. */
export class FieldError extends Error {
  constructor(
    readonly tag: Tag,
    readonly reason: SessionRejectReason,
  ) {
    super(`Tag ${tag} ${reason === SessionRejectReason.RequiredTagMissing ? 'is missing' : 'has an incorrect value'}`);
  }
}

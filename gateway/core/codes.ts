// The core's own enums. TypeScript imports this file too, so it holds nothing but constants.

export const enum InstrumentKind {
  Outright = 1,
  Spread = 2,
  Btic = 3,
  Option = 4,
}

export const enum Unlimited {
  LowTicks = -0x7fffffff,
  HighTicks = 0x7fffffff,
}

/** The switches that can be set on a login, an account, an owner or everything, as bits. */
export const enum Mode {
  Killed = 1,
  ReduceOnly = 2,
  RepeatGuard = 4,
  /** An operator turned a kill into reduce-only, so the loss that caused it must not kill again. */
  LossAccepted = 8,
}

export const enum OrderFlag {
  /** The venue has it. */
  Accepted = 1,
  /** A cancel is on its way and unanswered. */
  CancelSent = 2,
  /** The gateway itself wants it gone, and keeps asking until it is. */
  CancelWanted = 4,
  /** Its price is a protection price that follows its stop price. */
  ProtectedStop = 8,
  /** The venue was asked about it and has not answered. */
  Inquired = 16,
  /** One of its trades was busted or corrected. */
  Undone = 32,
  /** Its history holds more than plain fills: a leg, an estimate or a trade of an earlier day. */
  Irregular = 64,
  /** The venue was working it after its day or its contract was over, so only the venue can end it. */
  Overdue = 128,
}

export const enum FillFlag {
  /** Its order has no earlier one. */
  First = 1,
  Correction = 2,
  /** Its price is not one that the venue gave for it. */
  Estimate = 4,
  /** Nor one that the venue's average implies. */
  Guess = 8,
  /** It has had no report of its own. */
  Unreported = 16,
  /** It is a spread's, and is known from the reports of its legs. */
  FromLegs = 32,
  /** It is an estimate for one of those legs. */
  Leg = 64,
  /** Its day is in doubt, or no price could be found. It is held on top of any positions file, and counts from the close. */
  Undated = 128,
}

export const enum BookingKind {
  /** Adds the quantity at the price. */
  Trade = 1,
  /** Sets what the position was when the day began, keeping today's trades on top. */
  StartOfDay = 2,
  /** Makes every position the start of a new day. */
  NewDay = 3,
  /** As a trade, but its price says nothing of the market: the future from an exercise, or a trade taken back. */
  Transfer = 4,
  /** Adds the quantity to what was held overnight, as when an earlier day's trade is taken back. */
  EarlierTrade = 5,
  /** Adds the quantity to what the position was when the day began, for news of an earlier day that came late. */
  LateTrade = 6,
}

export const enum RecordKind {
  Decision = 1,
  Execution = 2,
  Booking = 3,
  /** These three are JSON, padded with spaces. */
  Fact = 4,
  Note = 5,
  SegmentStart = 6,
  Restatement = 7,
  FillMark = 8,
}

/** The parts of a record's `shape`. */
export const enum Shape {
  KindMask = 0x7f,
  /** Marks the last record of a write. */
  EndsWrite = 0x80,
  SizeShift = 8,
}

export const MAX_RECORD_BYTES = 0xfffff8;
/** A venue is sent no more of an account's name or a symbol. */
export const MAX_NAME_BYTES = 127;
/** A login's id is stored in 16 bits. */
export const MAX_LOGINS = 0xffff;
/** Positions are held against the exchange's limits in millionths of an E-mini, so that every sum is exact. */
export const MILLIONTHS = 1_000_000;

/** Why the core came back from a frame. After the last two, the rest of the frame is still to be decided. */
export const enum FrameOutcome {
  Decided = 0,
  Unreadable = 1,
  MassCancel = 2,
  RepeatGuard = 3,
}

export const enum FrameProblem {
  None = 0,
  VarintCutShort = 1,
  VarintTooLong = 2,
  Padded = 3,
  MessageTooLong = 4,
  FieldCutShort = 5,
  FieldZero = 6,
  TagTooLong = 7,
  InvalidWireType = 8,
  GroupsTooDeep = 9,
  GroupWithoutEnd = 10,
  TooManyRequests = 11,
}

/** What became of a venue's event. */
export const enum Receipt {
  Applied = 0,
  /** A repeat, or news of an order that has ended. */
  Ignored = 1,
  /** A trade that could not be booked. Positions may now differ from the venue's, so a person must look. */
  Unmatched = 2,
  /** It was applied as far as it could be, but the venue sees the order otherwise. A person must look. */
  Disputed = 3,
}

/** What a link can tell of an event beyond its figures, as bits. */
export const enum Trait {
  /** The order is working after it. */
  Working = 1,
  /** Nothing is left of the order, as all that the venue had of it has traded. */
  Done = 2,
  /** Its figures may be an echo, as those of a pending state or a bust are. They can only add to what is reserved. */
  Interim = 4,
  /** The venue may have sent it before. It too can only add to what is reserved. */
  MayBeRepeat = 8,
  /** It refuses a message or a query, so it cannot end an order that the venue has accepted. */
  Unclear = 16,
  /** It is marked as the report of one leg, or of a whole spread. */
  Leg = 32,
  Whole = 64,
  /** It names no replace, and its revision is the link's guess. */
  Unnamed = 128,
  /** The order was entered elsewhere. The login is 0, and the order's id stands for the venue's own. */
  Elsewhere = 256,
}

/** What an event has shown that a person should hear of, as bits. */
export const enum Finding {
  Estimate = 1,
  EarlierDay = 2,
  InPositionsFile = 4,
  UnknownDay = 8,
  Restated = 16,
  TakenBack = 32,
  NotTakenBack = 64,
  OtherInstrument = 128,
  FillsDiffer = 256,
  /** Those from UnknownDay on. */
  Disputes = 0x1f8,
}

/** What there is no room for. */
export const enum Shortage {
  Orders = 0,
  Positions = 1,
  Instruments = 2,
  Records = 3,
}

/** How many of each the statistics have room for. */
export const enum Kept {
  Reasons = 32,
  ExecutionKinds = 16,
  Rejections = 512,
}

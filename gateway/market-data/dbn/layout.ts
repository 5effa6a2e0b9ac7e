// The records of Databento's DBN format, versions 1 to 3, as far as they are read. Integers are little-endian.

export const NEWEST_VERSION = 3;

export const enum RecordType {
  Trade = 0x00,
  TopOfBook = 0x01,
  TenLevels = 0x0a,
  Status = 0x12,
  Definition = 0x13,
  Error = 0x15,
  Mapping = 0x16,
  System = 0x17,
  Statistic = 0x18,
}

/** A record's length in each version that changed it, which is how its layout is told. */
export const LENGTHS: Record<number, readonly number[] | undefined> = {
  [RecordType.Trade]: [48],
  [RecordType.TopOfBook]: [80],
  [RecordType.TenLevels]: [368],
  [RecordType.Status]: [40],
  [RecordType.Definition]: [360, 400, 520],
  [RecordType.Error]: [80, 320],
  [RecordType.Mapping]: [80, 176],
  [RecordType.System]: [80, 320],
  [RecordType.Statistic]: [64, 80],
};

/** A stream may add the time of sending to the end of every record. */
export const SEND_TIME_BYTES = 8;

export const enum Header {
  Words = 0,
  Type = 1,
  InstrumentId = 4,
  EventTime = 8,
  Bytes = 16,
  /** Of a status, a definition and a statistic. */
  ReceivedTime = 16,
}

/** A trade, and after it a book's first level. */
export const enum Book {
  Price = 16,
  Size = 24,
  Action = 28,
  Flags = 30,
  ReceivedTime = 32,
  Bid = 48,
  Ask = 56,
}

export const enum BookFlag {
  MayBeBad = 4,
  Snapshot = 32,
  EndsEvent = 128,
}

export const enum Status {
  Action = 24,
  Reason = 26,
  IsTrading = 30,
  IsQuoting = 31,
}

export const enum Statistic {
  ReferenceTime = 24,
  Price = 32,
}

export const STATISTIC = [
  { type: 52, update: 56, flags: 57 },
  { type: 56, update: 60, flags: 61 },
];

export const enum Definition {
  Tick = 24,
  Expiry = 40,
  PriceBand = 72,
}

export const DEFINITION = [
  { multiplier: 88, maxQuantity: 136, strike: 328, symbol: 200, symbolBytes: 22, kind: 325, update: 349 },
  { multiplier: 88, maxQuantity: 144, strike: 112, symbol: 200, symbolBytes: 71, kind: 374, update: 382 },
  { multiplier: 80, maxQuantity: 156, strike: 104, symbol: 238, symbolBytes: 71, kind: 487, update: 493 },
];

export const MAPPING = [
  { symbol: 38, symbolBytes: 22 },
  { symbol: 89, symbolBytes: 71 },
];

/** A system message or an error: its text follows the header, and version 1 has no code. */
export const NOTICE = {
  [RecordType.System]: [{ textBytes: 64 }, { textBytes: 303, code: 319 }],
  [RecordType.Error]: [{ textBytes: 64 }, { textBytes: 302, code: 318 }],
};

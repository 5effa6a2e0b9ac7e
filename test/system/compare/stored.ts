// Reads the stored format by itself, into values that hold every byte but the payload bits of a NaN. A checksum that may cover
// such bits is left out too: the other build checks it when it opens the file.

const PREAMBLE_BYTES = 16;
const HEADER_BYTES = 24;
const ENDS_WRITE = 0x80;

const TYPES = {
  f64: { size: 8, read: (bytes, at) => bytes.readDoubleLE(at) },
  i32: { size: 4, read: (bytes, at) => bytes.readInt32LE(at) },
  u16: { size: 2, read: (bytes, at) => bytes.readUInt16LE(at) },
  u8: { size: 1, read: (bytes, at) => bytes[at] },
};

/** Reads fields until they or the record end. Whatever is left over is kept as text. */
function fieldsReader(...runs) {
  const fields = runs.flatMap((run) => {
    const [type, ...names] = run.split(' ');
    return names.map((name) => ({ name, ...TYPES[type] }));
  });
  return (body) => {
    const values = {};
    let at = 0;
    for (const { name, size, read } of fields) {
      if (at === body.length) break;
      values[name] = read(body, at);
      at += size;
    }
    values.rest = body.toString('latin1', at);
    return values;
  };
}

const readJson = (body) => ({ json: body.toString() });

/** In the order of their codes, from 1. */
const READERS = {
  decision: fieldsReader(
    'f64 reportSequence requestId priceNanos lowerNanos upperNanos',
    'u16 loginId tradeDay',
    'i32 accountId instrumentId quantity',
    'u8 action side orderType timeInForce reason cause status sent',
    'f64 orderId',
    'i32 revision priorRevision confirmedRevision padding',
    'f64 stopPriceNanos bound wholeQuantity',
  ),
  execution: fieldsReader(
    'f64 reportSequence requestId orderId',
    'u16 loginId',
    'u8 kind side',
    'i32 accountId instrumentId revision filledQuantity leavesQuantity',
    'f64 priceNanos basePriceNanos',
    'i32 quantity pricingDay keyLow keyHigh refKeyLow refKeyHigh statedFilled givenBack',
  ),
  booking: fieldsReader('f64 quantity priceNanos', 'i32 accountId instrumentId kind padding'),
  fact: readJson,
  note: readJson,
  segmentStart: readJson,
  restatement: fieldsReader(
    'f64 orderId priceNanos stopPriceNanos',
    'u16 loginId tradeDay',
    'u8 side timeInForce flags isHearsay',
    'i32 accountId instrumentId quantity filled statedFilled revision confirmedRevision',
  ),
  fillMark: fieldsReader(
    'f64 orderId priceNanos toldPriceNanos',
    'i32 keyLow keyHigh accountId instrumentId quantity toldQuantity statedFilled',
    'u16 loginId',
    'u8 flags isEarlier',
  ),
};

export const RECORD_KINDS = Object.keys(READERS);

/** A segment's whole writes from an offset, and the offset after them. */
export function readWrites(bytes, offset = PREAMBLE_BYTES) {
  const records = [];
  let wholeCount = 0;
  for (let at = offset; at + HEADER_BYTES <= bytes.length;) {
    const end = at + bytes.readUIntLE(at + 5, 3);
    if (end > bytes.length) break;
    const record = RECORD_KINDS[(bytes[at + 4] & ~ENDS_WRITE) - 1];
    const endsWrite = (bytes[at + 4] & ENDS_WRITE) !== 0;
    const header = { record, endsWrite, sequence: bytes.readDoubleLE(at + 8), timeMs: bytes.readDoubleLE(at + 16) };
    const body = READERS[record](bytes.subarray(at + HEADER_BYTES, end));
    const checksum = Object.values(body).includes(NaN) ? undefined : bytes.readUInt32LE(at);
    records.push(Object.assign(header, body, { checksum }));
    if (endsWrite) [wholeCount, offset] = [records.length, end];
    at = end;
  }
  return { records: records.slice(0, wholeCount), offset };
}

/** Columns are found by name, so their order is not kept. That of the rows is: it decides what recovery does first. */
export function readSnapshot(bytes) {
  const indexEnd = 24 + bytes.readUInt32LE(20);
  const { facts, tables } = JSON.parse(bytes.toString('utf8', 24, indexEnd));
  let at = indexEnd - 8;
  const readRow = (columns) => Object.fromEntries(columns.map((column) => [column, bytes.readDoubleLE((at += 8))]));
  const contents = tables.map(({ name, columns, rows }) => [
    name,
    Array.from({ length: rows }, () => readRow(columns)),
  ]);
  return { facts, tables: Object.fromEntries(contents) };
}

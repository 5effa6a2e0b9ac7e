// Thousands of instruments can change at once, and orders wait meanwhile, so these are not built with protobufjs.
import { describeMarket } from '../../engine/describe.js';
import type { Market } from '../../market/market.js';
import { Decision } from '../../risk/outcomes.js';
import { TradingStatus } from '../../wire/codes.js';
import { encode } from '../../wire/frames.js';
import { ProtoWriter } from '../../wire/proto-writer.js';
import { ReportTag } from './reports.js';

const enum Tag {
  WelcomeInstrument = 0x0a,
  Id = 0x08,
  Symbol = 0x12,
  Status = 0x18,
  Tick = 0x20,
  Lower = 0x28,
  Upper = 0x30,
  MissingReference = 0x38,
  LowerSource = 0x42,
  UpperSource = 0x4a,
  SourceName = 0x0a,
  SourceRule = 0x12,
}

/** A router may still be holding an order on an instrument that has just expired. */
const SHOW_EXPIRED_MS = 7 * 86_400_000;

const band = new Decision();

/** A ServerFrame with a report for each instrument. */
export function instrumentsFrame(market: Market, ids: readonly number[]): Uint8Array {
  const out = new ProtoWriter(ids.length * 64);
  for (const id of ids) {
    const report = out.beginOuter(ReportTag.Report);
    writeInstrument(out, ReportTag.Instrument, market, id);
    out.end(report);
  }
  return out.take();
}

/** A ServerFrame with the Welcome, which gets the listed instruments beside the fields given. */
export function welcomeFrame(market: Market, nowMs: number, fields: object): Uint8Array {
  const { table } = market;
  const rest = encode('Welcome', fields);
  const out = new ProtoWriter(table.count * 64 + rest.length + 4096);
  const report = out.begin(ReportTag.Report);
  const welcome = out.begin(ReportTag.Welcome);
  out.bytes.set(rest, out.length);
  out.length += rest.length;
  for (let id = 1; id <= table.count; id++) {
    const status = table.status[table.rowOf(id)];
    if (status === TradingStatus.Unspecified) continue;
    if (status === TradingStatus.Expired && nowMs - market.instrument(id).expiresMs > SHOW_EXPIRED_MS) continue;
    writeInstrument(out, Tag.WelcomeInstrument, market, id);
  }
  out.end(welcome);
  out.end(report);
  return out.take();
}

function writeInstrument(out: ProtoWriter, tag: number, market: Market, id: number): void {
  const row = market.table.rowOf(id);
  band.instrumentId = id;
  describeMarket(band, market);
  const mark = out.beginOuter(tag);
  out.small(Tag.Id, id);
  out.ascii(Tag.Symbol, market.instrument(id).symbol);
  out.small(Tag.Status, band.status);
  out.value = market.table.tickNanos[row];
  out.sint64(Tag.Tick);
  if (market.table.hasReference[row] === 0) out.small(Tag.MissingReference, 1);
  out.value = band.lowerNanos;
  if (!Number.isNaN(out.value)) writeLimit(out, Tag.Lower, Tag.LowerSource, market.lowerSource(id));
  out.value = band.upperNanos;
  if (!Number.isNaN(out.value)) writeLimit(out, Tag.Upper, Tag.UpperSource, market.upperSource(id));
  out.end(mark);
}

function writeLimit(out: ProtoWriter, tag: number, sourceTag: number, source?: { name: string; rule: string }): void {
  out.sint64(tag);
  if (source === undefined) return;
  const mark = out.begin(sourceTag);
  out.ascii(Tag.SourceName, source.name);
  out.ascii(Tag.SourceRule, source.rule);
  out.end(mark);
}

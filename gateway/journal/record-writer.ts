import type { Note, Recorder } from '../engine/core.js';
import type { Booking, Decision, Execution } from '../risk/outcomes.js';
import { BookingRecord, writeBooking } from './booking-record.js';
import { decisionBytes, writeDecision } from './decision-record.js';
import { executionBytes, writeExecution } from './execution-record.js';
import { Header, RecordKind, Records } from './records.js';

/** A removed fact has no value. */
export type FactRecord = [key: string, json?: string];

/** Numbers the engine's output and lays it out as records, ready to be sealed and written. */
export class RecordWriter implements Recorder {
  readonly records: Records;
  timeMs = NaN;
  nextSequence = NaN;

  constructor(nextSequence: number, capacity = 8 * 1024 * 1024) {
    this.nextSequence = nextSequence;
    this.records = new Records(capacity);
  }

  decision(decision: Decision): void {
    const size = decisionBytes(decision);
    writeDecision(this.records, this.begin(RecordKind.Decision, size), size, decision);
  }

  execution(execution: Execution): void {
    const size = executionBytes(execution);
    writeExecution(this.records, this.begin(RecordKind.Execution, size), size, execution);
  }

  booking(booking: Booking): void {
    writeBooking(this.records, this.begin(RecordKind.Booking, BookingRecord.Bytes), booking);
  }

  fact(key: string, json: string | undefined): void {
    this.json(RecordKind.Fact, (json === undefined ? [key] : [key, json]) satisfies FactRecord);
  }

  note(note: Note): void {
    this.json(RecordKind.Note, note);
  }

  json(kind: RecordKind, value: unknown): void {
    const text = Buffer.from(JSON.stringify(value));
    const size = (Header.Bytes + text.length + 7) & ~7;
    if (size > Header.MaxRecordBytes) throw new RangeError(`a record of ${size} bytes is too long for the journal`);
    const at = this.begin(kind, size);
    this.records.bytes.fill(0x20, at + size - 8, at + size).set(text, at + Header.Bytes);
  }

  private begin(kind: RecordKind, size: number): number {
    const { records } = this;
    const at = records.length;
    if (at + size > records.bytes.length) records.grow(2 * (at + size));
    records.words[(at >>> 2) + Header.KindWord] = kind | (size << 8);
    records.floats[(at >>> 3) + Header.SequenceFloat] = this.nextSequence++;
    records.floats[(at >>> 3) + Header.TimeFloat] = this.timeMs;
    records.length = at + size;
    return at;
  }
}

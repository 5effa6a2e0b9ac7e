import type { CompiledCore } from '../bridge/compiled-core.js';
import { RecordHeader } from '../bridge/generated/core.js';
import { arraysOver } from '../bridge/struct.js';
import { type RecordKind, Shape } from '../core/codes.js';

export const FORMAT_VERSION = 2;

/** A removed fact has no value. */
export type FactRecord = [key: string, json?: string];

/** Records in memory, each known by its offset in bytes. core/records has their layouts. */
export class Records {
  private readonly header: RecordHeader;

  constructor(readonly bytes: Uint8Array) {
    this.header = new RecordHeader(arraysOver(bytes), 0);
  }

  kindAt(at: number): RecordKind {
    return this.headerAt(at).shape & Shape.KindMask;
  }

  sizeAt(at: number): number {
    return this.headerAt(at).shape >>> Shape.SizeShift;
  }

  sequenceAt(at: number): number {
    return this.headerAt(at).sequence;
  }

  timeAt(at: number): number {
    return this.headerAt(at).timeMs;
  }

  endsWriteAt(at: number): boolean {
    return (this.headerAt(at).shape & Shape.EndsWrite) !== 0;
  }

  jsonAt<T>(at: number): T {
    const { buffer, byteOffset } = this.bytes;
    const text = Buffer.from(buffer, byteOffset + at + RecordHeader.BYTES, this.sizeAt(at) - RecordHeader.BYTES);
    return JSON.parse(text.toString()) as T;
  }

  /** Makes this one the core's stored record. */
  storeIn(core: CompiledCore, at: number): CompiledCore {
    core.putStored(this.header.int32, at, at + this.sizeAt(at));
    return core;
  }

  private headerAt(at: number): RecordHeader {
    this.header.address = at;
    return this.header;
  }
}

import { RecordKind } from '../core/codes.js';
import { codec, loneRecord } from './codec.js';
import type { Disk, DiskFile } from './disk.js';
import { fileName, listFiles, preamble, PREAMBLE_BYTES } from './files.js';
import type { Records } from './records.js';
import type { SegmentStart } from './segment-cursor.js';

/** `write` survives a killed process; `fsync` survives a loss of power too. */
export type Durability = 'write' | 'fsync';

const TEMPORARY = 'journal.tmp';

/** Appends sealed records to the newest segment, and starts another when it is full. */
export class SegmentWriter {
  bytesWritten = NaN;
  /** Hears the first sequence of each new segment, once the ones before it are finished. */
  onRoll: (sequence: number) => void = () => {};

  private file: DiskFile | undefined;
  private size = NaN;
  /** The segment is of an earlier format, so it takes no more records. */
  private isOutdated: boolean;

  /** Any torn tail must have been cut. `lastReports` is each login's last report among the records written so far. */
  constructor(
    private readonly disk: Disk,
    private readonly segmentBytes: number,
    readonly durability: Durability,
    private readonly lastReports: () => SegmentStart,
  ) {
    // A roll needs it, and must not be the first to find that there is no room for it.
    codec();
    const newest = listFiles(disk, 'journal').at(-1);
    this.file = newest && disk.open(newest.name, 'update');
    this.size = this.file?.size() ?? 0;
    this.isOutdated = this.file !== undefined && !hasThisFormat(this.file);
    this.bytesWritten = 0;
    // A killed process leaves records that were never synced, and they are about to be acted on.
    this.file?.syncNow();
  }

  /** Throws if it cannot, leaving the journal as it was. It may roll only if `lastReports` holds for these records. */
  append(records: Records, length: number, mayRoll: boolean): void {
    const hasRoom = !this.isOutdated && (this.size < this.segmentBytes || !mayRoll);
    const file = this.file && hasRoom ? this.file : this.roll(records.sequenceAt(0));
    try {
      file.write(records.bytes, 0, length, this.size);
    } catch (error) {
      file.truncate(this.size);
      throw error;
    }
    this.size += length;
    this.bytesWritten += length;
  }

  sync(done: (error: Error | null) => void): void {
    this.file?.sync(done);
  }

  close(): void {
    this.file?.syncNow();
    this.file?.close();
    this.file = undefined;
  }

  /** The segment gets its name only when its opening is whole. */
  private roll(sequence: number): DiskFile {
    const start = loneRecord(RecordKind.SegmentStart, this.file ? this.lastReports() : []);
    const opening = Buffer.concat([preamble(), start]);
    const file = this.disk.open(TEMPORARY, 'create');
    try {
      file.write(opening, 0, opening.length, 0);
      if (this.durability === 'fsync') for (const each of [this.file, file]) each?.syncNow();
      this.disk.rename(TEMPORARY, fileName('journal', sequence));
    } catch (error) {
      file.close();
      throw error;
    }
    const finished = this.file;
    this.file = file;
    this.size = opening.length;
    this.isOutdated = false;
    finished?.close();
    if (this.durability === 'fsync') this.disk.syncDirectory();
    if (finished) this.onRoll(sequence);
    return file;
  }
}

function hasThisFormat(file: DiskFile): boolean {
  const bytes = Buffer.alloc(PREAMBLE_BYTES);
  file.read(bytes, 0, PREAMBLE_BYTES, 0);
  return bytes.equals(preamble());
}

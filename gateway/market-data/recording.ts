import type { VendorEvent } from '../market/events.js';
import type { Product } from '../rulebook/products.js';
import { RecordType } from './dbn/layout.js';
import { DbnReader } from './dbn/reader.js';
import { Translator } from './dbn/translator.js';
import { unpack, type Unpacked } from './unpack.js';

const MOST_RECORDS_A_BATCH = 4096;

export interface Recorded {
  /** When the vendor received it, with a fraction. */
  atMs: number;
  event: VendorEvent;
}

interface Source extends Unpacked {
  readonly reader: DbnReader;
  hasRecord: boolean;
  records: number;
  used: number;
}

/** DBN files, merged in order of the time received. Of records of one instant, the earlier file's come first. */
export class Recording {
  private readonly translator: Translator;
  private readonly sources: Source[] = [];
  private batch: Recorded[] = [];
  private atMs = NaN;

  /** A file may be given already open. */
  constructor(
    private readonly files: readonly (string | Unpacked)[],
    products: readonly Product[] | undefined,
  ) {
    this.translator = new Translator(products, (event) => this.batch.push({ atMs: this.atMs, event }));
  }

  /** How many bytes of the files have been read, and how many there are. */
  get progress(): { bytesRead: number; size: number } {
    const sum = (of: (source: Source) => number): number => this.sources.reduce((total, each) => total + of(each), 0);
    return { bytesRead: sum(({ file }) => file.offset), size: sum(({ file }) => file.size) };
  }

  /** Once it has all been read: what a person would be surprised to learn had no effect. */
  get warnings(): string[] {
    const { unnamed } = this.translator.symbology;
    const idle = this.sources.filter(({ used }) => used === 0);
    return [
      ...idle.map(({ file, records }) => `${file.path}: none of its ${records} records is of a configured product`),
      ...(unnamed.size > 0
        ? [`${unnamed.size} instrument ids had no symbol and were skipped: add a file of definitions`]
        : []),
    ];
  }

  /** A batch may be empty. What comes before a fault in a file is given before the error. */
  async *batches(): AsyncGenerator<Recorded[], undefined> {
    try {
      for (const file of this.files) await this.open(typeof file === 'string' ? await unpack(file) : file);
      for (let count = 1, source = this.earliest(); source; count++, source = this.earliest()) {
        this.take(source);
        if (!source.reader.next()) await this.fill(source);
        if (count % MOST_RECORDS_A_BATCH === 0) yield this.batch.splice(0);
      }
      yield this.batch.splice(0);
    } catch (error) {
      yield this.batch.splice(0);
      throw error;
    } finally {
      for (const { file } of this.sources) await file.close();
    }
  }

  private async open(unpacked: Unpacked): Promise<void> {
    const reader = new DbnReader(unpacked.placeOf, /\.frag(\.\w+)?$/.test(unpacked.file.path));
    const source = { ...unpacked, reader, hasRecord: true, records: 0, used: 0 };
    this.sources.push(source);
    await this.fill(source);
    if (isOfCme(reader)) this.translator.symbology.addMappings(reader.metadata?.mappings ?? []);
  }

  private async fill(source: Source): Promise<void> {
    const { reader, chunks } = source;
    do {
      const { value } = await chunks.next();
      source.hasRecord = value !== undefined;
      if (value === undefined) return reader.finish();
      reader.append(value);
    } while (!reader.next());
  }

  /** A record with no time, such as a mapping, comes at once. */
  private earliest(): Source | undefined {
    let earliest: Source | undefined;
    for (const source of this.sources) {
      if (!source.hasRecord) continue;
      if (Number.isNaN(source.reader.receivedMs)) return source;
      if (earliest === undefined || source.reader.receivedMs < earliest.reader.receivedMs) earliest = source;
    }
    return earliest;
  }

  private take(source: Source): void {
    const { reader } = source;
    this.atMs = reader.receivedMs;
    if (reader.type !== RecordType.Mapping) source.records++;
    if (isOfCme(reader) && this.translator.take(reader)) source.used++;
  }
}

/** Another market's instrument ids mean other things. */
function isOfCme({ metadata }: DbnReader): boolean {
  return metadata?.dataset === '' || metadata?.dataset.startsWith('GLBX') === true;
}

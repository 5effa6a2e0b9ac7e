import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '../platform/input-error.js';
import { FileBytes } from './file-bytes.js';
import { isZstd, unzstd } from './zstd.js';

export interface Unpacked {
  readonly file: FileBytes;
  readonly chunks: AsyncGenerator<Uint8Array, undefined>;
  /** Words an offset in what has been unpacked, for an error. */
  readonly placeOf: (offset: number) => string;
}

/** A file's contents, whether it is plain, gzipped or in zstd. Close its `file` afterwards. */
export async function unpack(path: string): Promise<Unpacked> {
  const file = new FileBytes(path);
  const start = await file.peek(4);
  const packed = isZstd(start) ? unzstd(file) : start.toString('hex', 0, 2) === '1f8b' ? gunzip(file) : undefined;
  const placeOf = (offset: number): string => `${path} at offset ${offset}${packed ? ' once unpacked' : ''}`;
  return { file, chunks: packed ?? file.rest(), placeOf };
}

async function* gunzip(file: FileBytes): AsyncGenerator<Uint8Array, undefined> {
  const inflate = createGunzip({ chunkSize: 64 << 10 });
  try {
    // The pipeline hands any failure to the stream that is being read.
    yield* pipeline(file.rest(), inflate, () => {});
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${file.path} at offset ${inflate.bytesWritten}: it is cut short or corrupt: ${messageOf(error)}`,
    );
  }
}

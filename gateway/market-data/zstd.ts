// The frames of RFC 8878 are walked here, and their blocks left to fzstd, which neither checks a frame's checksum nor
// says where it has failed.
import { Decompress } from 'fzstd';
import xxhash, { type XXHashAPI } from 'xxhash-wasm';
import { InputError, messageOf } from '../platform/input-error.js';
import type { FileBytes } from './file-bytes.js';

const MAGIC = 0xfd2fb528;
const SKIPPABLE = 0x184d2a5;
/** As for the zstd command. */
const MOST_WINDOW_BYTES = 128 << 20;
const MOST_BLOCK_BYTES = 128 << 10;
const RUN_BLOCK = 1;

let hashing: Promise<XXHashAPI> | undefined;

export function isZstd(start: Buffer): boolean {
  return start.length >= 4 && (start.readUInt32LE() === MAGIC || start.readUInt32LE() >>> 4 === SKIPPABLE);
}

export async function* unzstd(file: FileBytes): AsyncGenerator<Uint8Array, undefined> {
  while ((await file.peek(1)).length > 0) {
    const magic = await whole(file, 4);
    if (!isZstd(magic)) fail(file, file.offset - 4, 'it is corrupt: no zstd frame starts there');
    if (magic.readUInt32LE() === MAGIC) yield* frame(file, magic);
    else await skip(file, (await whole(file, 4)).readUInt32LE());
  }
}

async function* frame(file: FileBytes, magic: Buffer): AsyncGenerator<Uint8Array> {
  const startOffset = file.offset - magic.length;
  const descriptor = await whole(file, 1);
  const [sizeCode, isOnePiece, hasChecksum] = [descriptor[0] >> 6, (descriptor[0] >> 5) & 1, (descriptor[0] >> 2) & 1];
  const window = await whole(file, 1 - isOnePiece);
  const dictionary = await whole(file, [0, 1, 2, 4][descriptor[0] & 3]);
  const size = await whole(file, sizeCode === 0 ? isOnePiece : 1 << sizeCode);
  const windowBytes = isOnePiece ? size.reduceRight((sum, byte) => 256 * sum + byte, 0) : 2 ** (10 + (window[0] >> 3));
  if (windowBytes > MOST_WINDOW_BYTES) fail(file, startOffset, 'it is corrupt, or needs a zstd window of over 128 MiB');

  const hash = (await (hashing ??= xxhash())).create64();
  const unpacked: Uint8Array[] = [];
  const decompress = new Decompress((bytes) => unpacked.push(bytes));
  let pending = [magic, descriptor, window, dictionary, size];
  let checksum: Buffer = Buffer.alloc(0);
  for (let isLast = false; !isLast; pending = []) {
    const { offset } = file;
    const header = await whole(file, 3);
    const bits = header.readUIntLE(0, 3);
    if (bits >> 3 > MOST_BLOCK_BYTES) fail(file, offset, 'it is corrupt: a zstd block cannot be so long');
    const block = await whole(file, ((bits >> 1) & 3) === RUN_BLOCK ? 1 : bits >> 3);
    isLast = (bits & 1) === 1;
    if (isLast) checksum = await whole(file, 4 * hasChecksum);
    try {
      decompress.push(Buffer.concat([...pending, header, block, checksum]), isLast);
    } catch (error) {
      fail(file, offset, `it is corrupt: ${messageOf(error)}`);
    }
    for (const bytes of unpacked) hash.update(bytes);
    if (checksum.length > 0 && BigInt.asUintN(32, hash.digest()) !== BigInt(checksum.readUInt32LE()))
      fail(file, startOffset, 'it is corrupt: the zstd frame that starts there fails its checksum');
    yield* unpacked.splice(0);
  }
}

async function skip(file: FileBytes, count: number): Promise<void> {
  for (let left = count; left > 0; left -= MOST_BLOCK_BYTES) await whole(file, Math.min(left, MOST_BLOCK_BYTES));
}

async function whole(file: FileBytes, count: number): Promise<Buffer> {
  const bytes = await file.take(count);
  return bytes.length === count ? bytes : fail(file, file.offset, 'it is cut short');
}

function fail({ path }: FileBytes, offset: number, problem: string): never {
  throw new InputError(`${path} at offset ${offset}: ${problem}`);
}

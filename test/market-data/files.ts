import { join } from 'node:path';
import xxhash from 'xxhash-wasm';
import { Recording } from '../../gateway/market-data/recording.js';
import { BUILT_IN_PRODUCTS } from '../../gateway/rulebook/products.js';
import { scratchFolder } from '../support/process.js';
import { MORNING } from '../support/settings.js';

export const NOW_MS = Date.parse(MORNING);
const { h64Raw } = await xxhash();

export function fileOf(content, name = 'day.dbn') {
  return join(scratchFolder({ [name]: Array.isArray(content) ? Buffer.concat(content) : content }), name);
}

/** One zstd frame of stored blocks, with its checksum (RFC 8878). */
export function zstdFrame(bytes, blockBytes = 100) {
  const pieces = [Buffer.from('28b52ffd0450', 'hex')];
  for (let at = 0; at < bytes.length; at += blockBytes) {
    const [header, block] = [Buffer.alloc(3), bytes.subarray(at, at + blockBytes)];
    header.writeUIntLE(8 * block.length + Number(at + blockBytes >= bytes.length), 0, 3);
    pieces.push(header, block);
  }
  const checksum = Buffer.alloc(8);
  checksum.writeBigUInt64LE(h64Raw(bytes));
  return Buffer.concat([...pieces, checksum.subarray(0, 4)]);
}

/** What the zstd command made of a file with 500 trades of 4 EMDH7 at 3300.10. */
export const PACKED_BY_ZSTD = Buffer.from(
  'KLUv/QRYDQMARAREQk4DEgEAAEdMQlguTURQMwBHAAEAAABFTURINwABAAAAZS0xAZVIQAEMAAEABwCMZeoQ+hgAyUldAAMAAAQAAABUAAoAjd1UG4CDnQ6AZWALVgBSQJOBhASgGBKEAer0d0Q=',
  'base64',
);

export async function eventsIn(...paths) {
  const recording = new Recording(paths, BUILT_IN_PRODUCTS);
  const events = [];
  for await (const batch of recording.batches()) events.push(...batch.map(({ event }) => event));
  return Object.defineProperty(events, 'warnings', { value: recording.warnings });
}

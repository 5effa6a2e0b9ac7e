import type { DefinitionEvent } from '../market/events.js';
import type { Product } from '../rulebook/products.js';
import { Recording } from './recording.js';
import { readSecdef } from './secdef.js';
import { unpack } from './unpack.js';

/** These products' definitions in a DBN file or CME's secdef.dat, packed or not. Of two for one symbol, the later counts. */
export async function readDefinitions(path: string, products: readonly Product[]): Promise<DefinitionEvent[]> {
  const unpacked = await unpack(path);
  try {
    const { value: first = new Uint8Array() } = await unpacked.chunks.next();
    const whole = { ...unpacked, chunks: withFirst(first, unpacked.chunks) };
    const isDbn = Buffer.from(first.subarray(0, 3)).toString() === 'DBN' || /\.dbn\b[.\w]*$/.test(path);
    if (!isDbn) return await readSecdef(whole, products);
    const definitions: DefinitionEvent[] = [];
    for await (const batch of new Recording([whole], products).batches()) {
      for (const { event } of batch) if (event.type === 'definition') definitions.push(event);
    }
    return definitions;
  } finally {
    await unpacked.file.close();
  }
}

async function* withFirst(first: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, undefined> {
  yield first;
  yield* rest;
}

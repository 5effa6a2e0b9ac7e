import { createReadStream, statSync } from 'node:fs';
import { unreadable } from '../platform/input-error.js';

/** A file or pipe, read once from its start in whatever lengths are asked for. */
export class FileBytes {
  /** How many bytes have been taken. */
  offset = 0;
  /** 0 for a pipe. */
  readonly size: number;

  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private held: Buffer = Buffer.alloc(0);

  constructor(readonly path: string) {
    this.size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    this.chunks = createReadStream(path)[Symbol.asyncIterator]();
  }

  /** Fewer only at the end. */
  async peek(count: number): Promise<Buffer> {
    try {
      while (this.held.length < count) {
        const { value } = await this.chunks.next();
        if (value === undefined) break;
        this.held = this.held.length === 0 ? value : Buffer.concat([this.held, value]);
      }
    } catch (error) {
      throw unreadable(this.path, error);
    }
    return this.held.subarray(0, count);
  }

  async take(count: number): Promise<Buffer> {
    const bytes = await this.peek(count);
    this.held = this.held.subarray(bytes.length);
    this.offset += bytes.length;
    return bytes;
  }

  async *rest(): AsyncGenerator<Buffer, undefined> {
    while ((await this.peek(1)).length > 0) yield await this.take(this.held.length);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

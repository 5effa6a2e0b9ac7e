import type { Socket } from 'node:net';
import type { MsgType } from './protocol.js';
import type { SequenceFile } from './sequence-file.js';
import type { MessageWriter } from './writer.js';

const CONGESTED_BYTES = 1024 * 1024;

/** One connection's way out. No message leaves before its sequence number is stored, so none is ever used twice. */
export class Outbox {
  lastSentMs = performance.now();
  private unsynced: Buffer[] = [];
  private heldBytes = 0;
  private isSyncing = false;
  private isEnding = false;
  private wasCongested = false;

  constructor(
    readonly writer: MessageWriter,
    private readonly numbers: SequenceFile,
    private readonly socket: Socket,
    private readonly fsync: boolean,
  ) {
    writer.clear();
  }

  /** It clears only at half the mark, so that the state does not flap. */
  get isCongested(): boolean {
    const limit = this.wasCongested ? CONGESTED_BYTES / 2 : CONGESTED_BYTES;
    return (this.wasCongested = this.socket.writableLength + this.heldBytes > limit);
  }

  begin(type: MsgType): MessageWriter {
    return this.writer.begin(type, this.numbers.nextOutgoing++);
  }

  flush(): void {
    if (this.writer.length === 0) return;
    const bytes = this.writer.take();
    if (this.isEnding || this.socket.destroyed) return;
    this.lastSentMs = performance.now();
    try {
      this.numbers.save();
    } catch (error) {
      this.socket.destroy(error as Error);
      return;
    }
    if (this.fsync) this.hold(bytes);
    else this.socket.write(bytes);
  }

  /** Sends what is written, and then closes. */
  end(): void {
    this.flush();
    this.isEnding = true;
    if (!this.isSyncing) this.socket.destroySoon();
  }

  private hold(bytes: Buffer): void {
    this.unsynced.push(bytes);
    this.heldBytes += bytes.length;
    if (!this.isSyncing) this.syncGroup();
  }

  private syncGroup(): void {
    const group = Buffer.concat(this.unsynced);
    this.unsynced = [];
    this.isSyncing = true;
    this.numbers.sync((error) => {
      this.isSyncing = false;
      this.heldBytes -= group.length;
      if (error !== null) this.socket.destroy(error);
      if (this.socket.destroyed) return;
      this.socket.write(group);
      if (this.unsynced.length > 0) this.syncGroup();
      else if (this.isEnding) this.socket.destroySoon();
    });
  }
}

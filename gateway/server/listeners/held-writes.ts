import type { Peer } from '../sessions/session.js';

/**
 * Under TLS, uWebSockets.js hands over a large read in parts, and a write to any socket between two parts discards the
 * rest of the read, which breaks the stream. So what is written while a message is being handled waits for the end of
 * the turn. Reports usually leave then anyway; only a flood makes any fall due sooner.
 */
export class HeldWrites {
  isReading = false;
  private readonly held: (() => void)[] = [];

  /** `isGone` says that the socket has closed, after which it must not be touched. */
  guard(peer: Peer, isGone: () => boolean): Peer {
    const hold = (write: () => void): void => {
      if (this.held.push(() => isGone() || write()) === 1) setImmediate(() => this.release());
    };
    const holdCopy = (copy: Uint8Array): void => hold(() => peer.send(copy));
    const holdClose = (code: number, reason: string): void => hold(() => peer.close(code, reason));
    return {
      ...peer,
      send: (bytes) => (this.mustWait ? holdCopy(new Uint8Array(bytes)) : peer.send(bytes)),
      close: (code, reason) => (this.mustWait ? holdClose(code, reason) : peer.close(code, reason)),
    };
  }

  private get mustWait(): boolean {
    return this.isReading || this.held.length > 0;
  }

  /** One that closes a socket may cause more writes, which join the end of the list. */
  private release(): void {
    for (const write of this.held) write();
    this.held.length = 0;
  }
}

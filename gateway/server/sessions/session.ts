import { CloseCode, MAX_FRAME_BYTES } from '../../wire/codes.js';
import { Heartbeat } from '../../wire/heartbeat.js';

/** The far end of a WebSocket. */
export interface Peer {
  /** The bytes are the caller's again when it returns. */
  send(bytes: Uint8Array): void;
  bufferedBytes(): number;
  ping(): void;
  close(code: number, reason: string): void;
}

/** How much may wait for a peer that is not reading. */
export const MAX_BUFFERED_BYTES = 8 * 1024 * 1024;

const MAX_CLOSE_REASON = 120;

/** A logged-in connection: what routers and feeds have in common. */
export abstract class Session {
  isOpen = true;
  /** Off during shutdown, when reports still go out but nothing more is taken. */
  isListening = true;
  private readonly heartbeat = new Heartbeat();

  constructor(
    readonly name: string,
    protected readonly peer: Peer,
    /** Called once, whoever ends it. There is no code if the peer did. */
    private readonly onEnd: (code: CloseCode | undefined, reason: string) => void,
  ) {}

  protected abstract receive(frame: Uint8Array): void;

  message(frame: Uint8Array, isBinary: boolean): void {
    if (!this.isOpen || !this.isListening) return;
    this.heartbeat.heard();
    if (!isBinary) this.close(CloseCode.TextFrame, 'frames must be binary protobuf, not text');
    else if (frame.length > MAX_FRAME_BYTES) this.close(CloseCode.TooLarge, `a frame is over ${MAX_FRAME_BYTES} bytes`);
    else this.receive(frame);
  }

  pong(): void {
    this.heartbeat.heard();
  }

  beat(): void {
    if (this.heartbeat.isDead()) this.close(CloseCode.NoHeartbeat, 'no heartbeat: pings went unanswered');
    else this.peer.ping();
  }

  /** A frame is sent whole or the connection ends: it is never dropped from a connection that goes on. */
  send(frame: Uint8Array): void {
    if (!this.isOpen) return;
    if (this.peer.bufferedBytes() <= MAX_BUFFERED_BYTES) this.peer.send(frame);
    else this.close(CloseCode.TooSlow, 'too slow: reports were not being read; reconnect with ?after=N');
  }

  close(code: CloseCode, reason: string): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.peer.close(code, reason.replace(/[^ -~]/g, '?').slice(0, MAX_CLOSE_REASON));
    this.onEnd(code, reason);
  }

  closedByPeer(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.onEnd(undefined, 'closed by the peer');
  }
}

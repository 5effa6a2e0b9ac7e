import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';

/** A WebSocket client that does as little as it can: frames are built in bulk, masked with zeros and read in place. */
export class RawSocket {
  onMessage: (bytes: Buffer, start: number, end: number) => void = () => {};
  /** After all the messages of one read. */
  onRead: () => void = () => {};

  private readonly socket: Socket;
  private readonly inbox = Buffer.alloc(8 << 20);
  private length = 0;
  private isUpgraded = false;

  constructor(url: string, token: string, ca?: string) {
    const { protocol, hostname, port } = new URL(url);
    const buffer = (): Buffer => this.inbox.subarray(this.length);
    const options = {
      host: hostname,
      port: Number(port),
      onread: { buffer, callback: (count: number) => this.read(count) },
    };
    this.socket = (protocol === 'wss:' ? connectSecurely({ ...options, ca }) : connect(options)).setNoDelay();
    const headers = [`Host: ${hostname}`, 'Upgrade: websocket', 'Connection: Upgrade', 'Sec-WebSocket-Version: 13'];
    headers.push(`Sec-WebSocket-Key: ${Buffer.alloc(16).toString('base64')}`, `Authorization: Bearer ${token}`);
    this.socket.write(`GET /v1/orders HTTP/1.1\r\n${headers.join('\r\n')}\r\n\r\n`);
  }

  async opened(): Promise<void> {
    if (!this.isUpgraded) await once(this.socket, 'upgraded');
  }

  write(frames: Uint8Array): void {
    this.socket.write(frames);
  }

  close(): void {
    this.socket.destroy();
  }

  private read(count: number): boolean {
    const { inbox } = this;
    this.length += count;
    let at = this.isUpgraded ? 0 : this.upgrade();
    while (this.isUpgraded && at + 2 <= this.length) {
      const short = inbox[at + 1];
      const start = at + (short < 126 ? 2 : short === 126 ? 4 : 10);
      const end =
        start + (short < 126 ? short : short === 126 ? inbox.readUInt16BE(at + 2) : inbox.readUInt32BE(at + 6));
      if (end > this.length) break;
      if (inbox[at] === 0x82) this.onMessage(inbox, start, end);
      else if (inbox[at] === 0x89) this.write(Uint8Array.of(0x8a, 0x80, 0, 0, 0, 0));
      else throw new Error(`the server closed the connection: ${inbox.toString('utf8', start + 2, end)}`);
      at = end;
    }
    inbox.copyWithin(0, at, this.length);
    this.length -= at;
    this.onRead();
    return true;
  }

  private upgrade(): number {
    const end = this.inbox.subarray(0, this.length).indexOf('\r\n\r\n');
    if (end < 0) return 0;
    if (!this.inbox.toString('latin1', 0, 12).endsWith('101')) throw new Error(this.inbox.toString('latin1', 0, end));
    this.isUpgraded = true;
    this.socket.emit('upgraded');
    return end + 4;
  }
}

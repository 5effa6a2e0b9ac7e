import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';

/** The vendor's own example of a key. */
export const MOCK_KEY = 'db-unittestapikey1234567890FFFFF';

/** Databento's live gateway, on loopback. Once a client has started its session, `onSession` has the socket. */
export class MockVendor {
  /** Every line that a client has sent. */
  readonly lines: string[] = [];
  readonly sockets: Socket[] = [];
  private readonly server = createServer({ noDelay: true }, (socket) => this.greet(socket));

  constructor(private readonly onSession: (socket: Socket) => void) {}

  async listen(): Promise<number> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return (this.server.address() as AddressInfo).port;
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private greet(socket: Socket): void {
    const challenge = `challenge${this.sockets.push(socket)}`;
    const answer = `auth=${createHash('sha256').update(`${challenge}|${MOCK_KEY}`).digest('hex')}-FFFFF|`;
    socket.write(`lsg_version=0.4.2\ncram=${challenge}\n`);
    const lines = createInterface(socket).on('error', () => socket.destroy());
    lines.on('line', (line) => {
      this.lines.push(line);
      if (line.startsWith(answer)) socket.write('success=1|session_id=5|\n');
      else if (line.startsWith('auth=')) socket.end('success=0|error=Authentication failed.\n');
      else if (line === 'start_session') this.onSession(socket);
    });
  }
}

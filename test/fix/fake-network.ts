// Import this before the link, whose connections then go nowhere but to the test.
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

const network = vi.hoisted(() => ({ connect: (address): unknown => address }));
vi.mock('node:net', async (original) => ({ ...(await original<object>()), connect: (to) => network.connect(to) }));

/** Every socket that is opened from now on. */
export function fakeSockets(): FakeSocket[] {
  const sockets = [];
  network.connect = ({ port }) => sockets[sockets.push(Object.assign(new FakeSocket(), { port })) - 1];
  return sockets;
}

export class FakeSocket extends EventEmitter {
  readonly written: Uint8Array[] = [];
  writableLength = 0;
  destroyed = false;

  get writable() {
    return !this.destroyed;
  }

  setNoDelay() {}

  write(bytes: Uint8Array) {
    this.written.push(bytes);
    this.emit('written');
  }

  destroySoon() {
    this.destroy();
  }

  destroy(error?: Error) {
    if (this.destroyed) return;
    this.destroyed = true;
    setTimeout(() => {
      if (error) this.emit('error', error);
      this.emit('close');
    });
  }
}

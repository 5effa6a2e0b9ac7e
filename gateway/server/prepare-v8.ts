import { setFlagsFromString } from 'node:v8';

/** Call before the order path first runs. */
export function prepareV8(): void {
  // The order path is many small functions, and V8's own budget stops inlining them a fraction of the way down.
  setFlagsFromString('--max-inlined-bytecode-size=1000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=8000');
  setFlagsFromString('--max-inlined-bytecode-size-absolute=10000');
  // uWebSockets.js detaches each message's buffer, and the first detach in a process discards all typed-array code.
  const buffer = new ArrayBuffer(8);
  structuredClone(buffer, { transfer: [buffer] });
}

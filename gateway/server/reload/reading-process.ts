// Reads the config and its files for a running gateway. It ends with its gateway, as nothing else keeps it alive.
import { InputError, messageOf } from '../../platform/input-error.js';
import { type Job, type Order, type Piece, textsOf } from './messages.js';

const IDLE_MS = 2000;

let inForce = textsOf(() => []);
let lastRead = { texts: inForce, pieces: [] as Piece[] };

async function read(job: Job): Promise<void> {
  try {
    lastRead = await (await import('./pieces.js')).readPieces(job, inForce);
  } catch (error) {
    const text = error instanceof InputError ? error.message : `nothing was reloaded: ${messageOf(error)}`;
    lastRead = { texts: inForce, pieces: [{ error: text }] };
  }
  sendPiece();
}

function sendPiece(): void {
  process.send?.(lastRead.pieces.shift());
  // Parsing a large file takes hundreds of megabytes, which an idle process would keep.
  if (lastRead.pieces.length === 0) setTimeout(() => globalThis.gc?.(), IDLE_MS);
}

process.on('message', (order: Order) => {
  if (order === 'more') sendPiece();
  else if (order === 'applied') inForce = lastRead.texts;
  else if ('inForce' in order) inForce = order.inForce;
  else void read(order.read);
});

// One that is sent to the whole process group is the gateway's to act on.
for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.on('disconnect', () => process.exit());

// A vendor in a process of its own. SIGUSR2 turns its flow of records on and off, at the rate a second that it is given.
import { MockVendor } from './mock-vendor.js';
import { opening, tape } from './stream.js';

const RECORDS_A_WRITE = 100;

const records = tape(RECORDS_A_WRITE);
const writesPerMs = Number(process.argv[2]) / 1000 / RECORDS_A_WRITE;
let flow: { sinceMs: number; writes: number } | undefined;

const vendor = new MockVendor((socket) => {
  socket.write(opening());
  setInterval(() => {
    for (; flow && flow.writes < (performance.now() - flow.sinceMs) * writesPerMs; flow.writes++) socket.write(records);
  }, 1);
});
process.on('SIGUSR2', () => (flow = flow ? undefined : { sinceMs: performance.now(), writes: 0 }));
console.log(JSON.stringify({ msg: 'listening', url: `tcp://127.0.0.1:${await vendor.listen()}` }));

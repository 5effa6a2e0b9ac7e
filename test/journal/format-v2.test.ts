// test/fixtures/data-v2 was written by a release of format version 2, and must open in every later one.
// Never regenerate it. What is expected here follows from the history in its README.
import { Line } from '../fix/line.js';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MemoryDisk } from '../support/memory-disk.js';
import { tickgate } from '../support/process.js';

const FIXTURE = 'test/fixtures/data-v2';

test.each(['its snapshot', 'the journal alone'])('a data directory of version 2 opens whole from %s', (source) => {
  const line = new Line({ bookOtherFills: true });
  line.disk = new MemoryDisk();
  for (const name of readdirSync(FIXTURE).filter(
    (each) => source === 'its snapshot' || !each.startsWith('snapshot-'),
  )) {
    const bytes = readFileSync(join(FIXTURE, name));
    line.disk.files.set(name, { bytes, synced: bytes.length, modifiedMs: 0 });
  }
  line.restart();
  line.logOn();
  const state = () => [line.positions, line.reserved, line.profit];
  expect(state()).toEqual([{ EMDH7: 42, EMDM7: 4 }, 45, 600]);
  expect(line.sent('H')).toMatchObject([{ 37: 'B1' }]);

  // Each of these is understood only by what was stored.
  line.say('37=X1|11=SCREEN1|17=E9|150=F|39=2|1=ACME|55=EMDH7|54=1|32=40|31=3300');
  line.say('37=B2|17=W|150=F|39=2|55=EMDH7-EMDM7|54=1|32=4|31=24|14=4');
  line.say('37=B1|17=E2|150=F|32=3|31=3298|14=5');
  line.say('37=B1|17=X|19=TN0000012|150=H');
  line.say('37=B3|150=I|39=0');
  line.say('37=X2|17=E8|150=F|1=ACME|55=EMDH7|54=1|32=9|31=3300|75=20270111');
  expect(state()).toEqual([{ EMDH7: 40, EMDM7: 4 }, 52, 1000]);
});

test('its audit can be read', async () => {
  const { lines } = await tickgate(['audit', '--data-dir', FIXTURE, '--account', 'ACME']);
  const entries = lines.map(JSON.parse);
  const ofKind = (kind) => entries.filter(({ record }) => record === kind);
  expect(ofKind('restatement')).toMatchObject([{ orderId: 1, quantity: 50, price: '3300.00' }]);
  expect(ofKind('fill')[0]).toMatchObject({ orderId: 1, quantity: 3, details: { estimate: true } });
  expect(ofKind('brokerReport').map(({ execId }) => execId)).toEqual(['N', 'F', 'E9']);
});

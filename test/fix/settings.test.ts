import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { fixVenueSchema } from '../../gateway/config/fix.js';
import { KEYS, Rig } from './rig.js';

describe('settings', () => {
  it.each([
    [{ senderCompId: 'A\x0156=B' }, 'senderCompId'],
    [{ symbols: { EMDZ6: 'A\x0138=9' } }, 'symbols.EMDZ6'],
    [{ tags: { order: ['58=A\x0138=9'] } }, 'tags.order.0'],
    [{ tags: { order: ['38=9'] } }, 'tags.order.0'],
    [{ tags: { header: ['50='] } }, 'tags.header.0'],
    [{ clOrdIdPrefix: 'A1' }, 'clOrdIdPrefix'],
    [{ priceScale: 50 }, 'priceScale'],
    [{ version: '5.0' }, 'version'],
    [{ reset: { time: '24:00' } }, 'reset.time'],
    [{ reset: { time: '16:30', timeZone: 'Chicago' } }, 'reset.timeZone'],
    [{ tls: { cert: 'firm.pem' } }, 'tls'],
  ])('%j is refused at %s', (keys, path) => {
    expect(fixVenueSchema.safeParse({ ...KEYS, ...keys }).error?.issues[0].path.join('.')).toBe(path);
  });

  it.each([
    [{ passwordEnv: 'FIX_UNSET' }, 'venue.passwordEnv: the environment variable FIX_UNSET is not set'],
    [{ passwordEnv: 'FIX_PASSWORD' }, 'venue.passwordEnv: FIX_PASSWORD has a control character in it'],
    [{ tls: { ca: 'none.pem' } }, /^venue.tls.ca: .*none.pem/],
  ])('%j stops the start', (keys, message) => {
    vi.stubEnv('FIX_PASSWORD', 'a\x01141=Y');
    expect(() => new Rig(keys)).toThrow(message);
  });
});

describe('the sequence file', () => {
  const pathIn = (rig: Rig) => join(rig.dataDir, 'fix-4.4-FIRM@BROKER.seq');

  it('of format 1 opens: 41 out, 17 in', () => {
    const rig = new Rig();
    writeFileSync(
      pathIn(rig),
      Buffer.from('54474658010000000000000000001840000098d6ae137a422900000011000000532ae9eb', 'hex'),
    );
    rig.restart();
    rig.receive('35=A|98=0|108=5', 20);
    expect(rig.sent()).toEqual(['35=A|34=41|98=0|108=5', '35=2|34=42|7=17|16=0']);
  });

  it('keeps the numbers from before a write that is torn at any byte', () => {
    const rig = new Rig().logOn();
    const before = readFileSync(pathIn(rig));
    rig.send();
    const after = readFileSync(pathIn(rig));
    for (let written = 0; written < 36; written++) {
      const torn = Buffer.concat([after.subarray(0, written), before.subarray(written)]);
      writeFileSync(pathIn(rig), torn);
      rig.restart();
      expect(rig.sent()[0]).toContain(torn.equals(after) ? '|34=3|' : '|34=2|');
    }
  });

  it('is never guessed at when it is damaged', () => {
    const rig = new Rig();
    writeFileSync(pathIn(rig), 'TGFX');
    expect(() => rig.restart()).toThrow(`${pathIn(rig)} is damaged`);
  });
});

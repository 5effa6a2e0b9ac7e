import { once } from 'node:events';
import { describe, expect, it, vi } from 'vitest';
import { nextResetMs } from '../../gateway/venue/fix/reset-schedule.js';
import { Rig } from './rig.js';
import { fieldsOf, frame, fromBroker } from './tag-value.js';

const fill = (id: string) => `35=8|11=TG1-7-0|17=${id}|150=F|39=1|32=1|31=3300.1`;
const filled = (...ids: string[]) => ids.map((execId) => expect.objectContaining({ kind: 'Filled', execId }));
const resent = (fields: string) => `${fields}|43=Y|122=20261014-14:59:00`;

describe('logon', () => {
  it('is up only once the broker has answered', () => {
    const rig = new Rig();
    expect(rig.sentInFull()).toEqual([
      expect.stringContaining('8=FIX.4.4|9=64|35=A|49=FIRM|56=BROKER|34=1|52=20261014-15:00:00.045|98=0|108=5|10='),
    ]);
    expect(rig.states).toEqual([]);
    expect(rig.logOn().states).toEqual(['up']);
  });

  it.each([
    [{ usernameEnv: 'FIX_USER', passwordEnv: 'FIX_PASSWORD' }, '553=ann|554=sécret'],
    [{ version: 4.2, passwordEnv: 'FIX_PASSWORD' }, '95=7|96=sécret'],
    [{ resetOnLogon: true, tags: { logon: ['1603=tickgate'] } }, '141=Y|1603=tickgate'],
  ])('with %j carries %s', (keys, fields) => {
    vi.stubEnv('FIX_USER', 'ann').stubEnv('FIX_PASSWORD', 'sécret');
    expect(new Rig(keys).sent()).toEqual([`35=A|34=1|98=0|108=5|${fields}`]);
  });

  const waitsAfter = (rig: Rig, answer: string, count: number) =>
    Array.from({ length: count }, () => {
      rig.receive(answer);
      return rig.reconnect();
    });

  it('logs why it was refused, once, and backs off to 30 s', () => {
    const rig = new Rig();
    const waits = [100, 200, 400, 800, 1600, 3200, 6400, 12_800, 25_600, 30_000];
    expect(waitsAfter(rig, '35=5|58=Outside session hours', 10)).toEqual(waits);
    expect(rig.logs).toEqual([expect.stringContaining('The broker refused the logon: Outside session hours')]);
    expect(rig.states).toEqual([]);
  });

  it.each([
    '58=Bad password',
    '1409=5',
    '58=Invalid user',
    '58=Account is locked',
    '58=No',
    '58=Login failed. Try again',
  ])('waits a minute and up to an hour after a refusal with %s', (reason) => {
    vi.stubEnv('FIX_PASSWORD', 'old');
    const rig = new Rig({ passwordEnv: 'FIX_PASSWORD' });
    expect(waitsAfter(rig, `35=5|${reason}`, 5).map((ms) => ms / 60_000)).toEqual([1, 4, 16, 60, 60]);
    expect(rig.logs[0]).toContain('correct the password');
  });

  it('waits longer when a password that has never worked is met with silence', () => {
    vi.stubEnv('FIX_PASSWORD', 'old');
    const rig = new Rig({ passwordEnv: 'FIX_PASSWORD' });
    expect([1, 2, 3, 4].map(() => rig.reconnect() / 1000)).toEqual([2, 8, 32, 60]);
  });

  it('backs off from a broker that accepts it and hangs up, until a session has lasted', () => {
    const rig = new Rig({ heartbeatSeconds: 30 });
    expect(waitsAfter(rig, '35=A|98=0|108=30', 6)).toEqual([100, 200, 400, 800, 1600, 3200]);
    rig.logOn().wait(10_000);
    expect(rig.reconnect()).toBe(100);
  });

  it('gives up on a broker that does not answer', () => {
    const rig = new Rig();
    rig.wait(9900);
    expect(rig.socket.destroyed).toBe(false);
    rig.wait(100);
    expect(rig.socket.destroyed).toBe(true);
  });

  it('ends if the first message is something else', () => {
    const rig = new Rig();
    rig.receive(fill('A'));
    expect(rig.sent().at(-1)).toBe('35=5|34=2|58=The first message was not a Logon');
    expect([rig.told(), rig.socket.destroyed]).toEqual([[], true]);
  });
});

describe('staying alive', () => {
  it('sends a heartbeat, then a test request, and then hangs up', () => {
    const rig = new Rig().logOn();
    const timeline = [4900, 100, 1000, 5000, 1000].map((ms) => (rig.wait(ms), rig.sent().join()));
    expect(timeline).toEqual([
      '',
      '35=0|34=2',
      '35=1|34=3|112=3',
      '35=0|34=4',
      '35=5|34=5|58=No answer to a test request',
    ]);
    expect(rig.states).toEqual(['up', 'down']);
  });

  it('stays up while the broker talks, and echoes its test request', () => {
    const rig = new Rig().logOn();
    rig.receive('35=1|112=Are you there?');
    expect(rig.sent()).toEqual(['35=0|34=2|112=Are you there?']);
    for (let i = 0; i < 10; i++) {
      rig.wait(7000);
      rig.receive('35=0');
    }
    expect(rig.states).toEqual(['up']);
  });

  it('is congested while the socket is backed up', () => {
    const rig = new Rig().logOn();
    rig.socket.writableLength = 2_000_000;
    rig.send();
    expect(rig.states).toEqual(['up', 'congested']);
    rig.socket.writableLength = 0;
    rig.socket.emit('drain');
    expect(rig.states).toEqual(['up', 'congested', 'up']);
  });

  it('answers a logout, and logs on again with the next numbers', () => {
    const rig = new Rig().logOn();
    rig.receive('35=5');
    expect(rig.sent()).toEqual(['35=5|34=2']);
    rig.reconnect();
    rig.receive('35=A|98=0|108=5');
    expect(rig.sent()).toEqual(['35=A|34=3|98=0|108=5']);
    expect(rig.states).toEqual(['up', 'down', 'up']);
  });

  it.each([true, false])(
    'logs out on close, reads what still comes, and stays closed (answered: %s)',
    async (answered) => {
      const rig = new Rig().logOn();
      const closed = rig.link.close();
      expect(rig.sent()).toEqual(['35=5|34=2|58=The gateway is shutting down']);
      rig.receive(fill('A'));
      if (answered) rig.receive('35=5');
      rig.wait(answered ? 1 : 2200);
      await closed;
      rig.wait(10_000);
      expect([rig.told(), rig.sent(), rig.sockets.length]).toEqual([filled('A'), [], 1]);
    },
  );
});

describe("the broker's sequence numbers", () => {
  it('asks once for a gap, and passes everything on in order', () => {
    const rig = new Rig().logOn();
    rig.receive(fill('C'), 4);
    rig.receive(fill('D'), 5);
    expect([rig.sent(), rig.told()]).toEqual([['35=2|34=2|7=2|16=0'], []]);
    ['A', 'B', 'C', 'D'].forEach((id, i) => rig.receive(resent(fill(id)), 2 + i));
    expect([rig.sent(), rig.told()]).toEqual([[], filled('A', 'B', 'C', 'D')]);
    expect(rig.states).toEqual(['up', 'congested', 'up']);
  });

  it('stays down until a gap at logon is filled, and asks again if it is not', () => {
    const rig = new Rig();
    rig.receive('35=A|98=0|108=5', 3);
    rig.wait(2000);
    expect(rig.sent().slice(1)).toEqual(['35=2|34=2|7=1|16=0', '35=2|34=3|7=1|16=0']);
    rig.receive(resent(fill('A')), 1);
    expect(rig.states).toEqual([]);
    rig.receive(resent('35=4|123=Y|36=4'), 2);
    rig.receive(fill('B'), 4);
    expect([rig.states, rig.told(), rig.sent()]).toEqual([['up'], filled('A', 'B'), []]);
  });

  it('keeps a fill that came early even if a gap fill then skips it', () => {
    const rig = new Rig().logOn();
    rig.receive(fill('A'), 3);
    rig.receive(resent('35=4|123=Y|36=4'), 2);
    expect(rig.told()).toEqual(filled('A'));
  });

  it('follows a sequence reset whatever its own number, and inquires after what it may have lost', () => {
    const rig = new Rig().logOn();
    rig.receive('35=4|36=20', 1);
    rig.receive(fill('A'), 20);
    expect([rig.told(), rig.sent(), rig.states]).toEqual([filled('A'), [], ['up', 'down', 'up']]);
  });

  it.each([
    ['a reset that goes back', '35=4|36=1', '35=3|34=2|45=2|371=36|372=4|373=5|58=Tag 36 has an incorrect value'],
    [
      'a gap fill that stands still',
      '35=4|123=Y|36=2',
      '35=3|34=2|45=2|371=36|372=4|373=5|58=Tag 36 has an incorrect value',
    ],
    ['a test request with no id', '35=1', '35=3|34=2|45=2|371=112|372=1|373=1|58=Tag 112 is missing'],
    ['a request for the future', '35=2|7=9|16=0', '35=3|34=2|45=2|371=7|372=2|373=5|58=Tag 7 has an incorrect value'],
    ['an unsupported type', '35=R|131=Q', '35=j|34=2|45=2|372=R|380=3'],
  ])('rejects %s and carries on', (_, fields, answer) => {
    const rig = new Rig().logOn();
    rig.receive(fields);
    expect([rig.sent(), rig.states]).toEqual([[answer], ['up']]);
  });

  it.each([
    ['a number too low', fromBroker(1, fill('A')), ['35=5|34=2|58=MsgSeqNum too low, expecting 2 but received 1']],
    ['no number', frame('35=0|49=BROKER|56=FIRM|'), ['35=5|34=2|58=MsgSeqNum is missing']],
    ['another version', fromBroker(2, fill('A'), 'FIX.4.2'), ['35=5|34=2|58=BeginString is not FIX.4.4']],
    [
      "another firm's message",
      frame('35=0|49=BROKER|56=OTHER|34=2|'),
      [
        '35=3|34=2|45=2|371=56|372=0|373=9|58=Tag 56 has an incorrect value',
        '35=5|34=3|58=Expected messages from BROKER to FIRM',
      ],
    ],
  ])('logs out on %s', (_, bytes, answers) => {
    const rig = new Rig().logOn();
    rig.receiveBytes(bytes);
    expect([rig.sent(), rig.told(), rig.states]).toEqual([answers, [], ['up', 'down']]);
  });

  it('drops a garbled message in silence, and gets it back through the gap', () => {
    const rig = new Rig().logOn();
    rig.receiveBytes(Buffer.from(fromBroker(2, fill('A')).toString().replace('32=1', '32=9')));
    expect([rig.sent(), rig.told()]).toEqual([[], []]);
    rig.receive('35=0', 3);
    rig.receive(resent(fill('A')), 2);
    expect([rig.sent(), rig.told()]).toEqual([['35=2|34=2|7=2|16=0'], filled('A')]);
  });
});

describe('a faulty message', () => {
  const report = (more: string) => `35=8|11=TG1-7-0|17=A|150=F|39=1|${more}`;
  /** RefTagID and SessionRejectReason. */
  const rejectIn = (rig: Rig) => {
    const rejects = rig.sent().filter((message) => message.startsWith('35=3|'));
    return rejects.map((message) => fieldsOf(`${message}|`)).map((fields) => [fields[371], fields[373]].join());
  };

  it.each([
    ['a tag that is no number', '35=0|x=1', ',0', []],
    ['tag 0', '35=0|0=1', ',0', []],
    ['a negative tag', '35=0|-1=1', ',0', []],
    ['a delimiter in its text', report('32=1|31=3300.1|58=one|two'), ',0', ['A']],
    ['a delimiter in a price', report('32=1|31=33|00.1'), ',0', []],
    ['no ExecType or OrdStatus', '35=8|11=TG1-7-0', '150,1', []],
    ['a fill with no quantity', report('31=3300.1'), '32,1', []],
    ['a fill with no id', '35=8|11=TG1-7-0|150=F|32=1|31=3300.1', '17,1', ['seq-2']],
    ['a refusal of nothing', '35=9|58=No', '11,1', []],
    ['a month 13', report('32=1|31=3300.1|60=20271301-00:00:00'), '60,6', ['A']],
    ['two TestReqIDs', '35=1|112=a|112=b', '112,13', []],
    ['a bust of nothing', '35=8|11=TG1-7-0|17=A|150=H', '19,1', []],
    ['a repeat with no first time', report('32=1|31=3300.1|43=Y'), '122,1', ['A']],
    ['an empty tag', report('32=1|31=3300.1|58='), '58,4', ['A']],
    ['an empty TestReqID', '35=1|112=', '112,4', []],
    ['a value out of range', report('32=1|31=3300.1|54=w'), '54,5', ['A']],
    ['a signed quantity', report('32=+1|31=3300.1'), '32,6', []],
    ['a price in words', report('32=1|31=par'), '31,6', ['A']],
    ['a bad time', report('32=1|31=3300.1|60=noon'), '60,6', ['A']],
    ['a first time after its own', report('32=1|31=3300.1|43=Y|122=20261014-16:00:00'), '122,10', ['A']],
    ['an invalid MsgType', '35=*', ',11', []],
    ['two quantities', report('32=1|31=3300.1|32=2'), '32,13', []],
  ])('with %s is rejected, read if it can be, and passed', (_, fields, reject, fills) => {
    const rig = new Rig().logOn();
    rig.receive(fields);
    expect(rejectIn(rig)).toEqual([reject]);
    rig.receive(fill('B'));
    const trades = rig.told().filter(({ kind }) => kind === 'Filled');
    expect([trades, rig.sent(), rig.states.at(-1)]).toEqual([filled(...fills, 'B'), [], 'up']);
  });

  it.each([
    ['49=BROKER|34=2|52=20261014-15:00:00', '56,1'],
    ['49=BROKER|56=FIRM|34=2', '52,1'],
  ])('with only %s in its header is rejected', (header, reject) => {
    const rig = new Rig().logOn();
    rig.receiveBytes(frame(`35=0|${header}|`));
    expect([rejectIn(rig), rig.states]).toEqual([[reject], ['up']]);
  });

  it('gets no reason that FIX 4.2 does not have', () => {
    const rig = new Rig({ version: '4.2' }).logOn();
    rig.receive(report('32=1|31=3300.1|32=2'));
    expect(rejectIn(rig)).toEqual(['32,']);
  });

  it.each([
    ['115=A|116=B|144=C', '128=A|129=B|145=C'],
    ['128=A|129=B|145=C', '115=A|116=B|144=C'],
    ['50=A|57=B|142=C|143=D', '57=A|50=B|143=C|142=D'],
    ['115=|116=B', '129=B'],
  ])('routed by %s is answered by %s', (there, back) => {
    const rig = new Rig().logOn();
    rig.receive(`35=1|${there}`);
    expect(rig.sent()).toEqual([expect.stringContaining(`35=3|34=2|${back}|45=2|`)]);
  });
});

describe('a resend request', () => {
  it.each([
    ['7=2|16=0', '35=4|34=2|43=Y|123=Y|36=5'],
    ['7=2|16=3', '35=4|34=2|43=Y|123=Y|36=4'],
    ['7=1|16=999999', '35=4|34=1|43=Y|123=Y|36=5'],
  ])('for %s is answered with %s, and the engine inquires again', (range, gapFill) => {
    const rig = new Rig().logOn();
    for (const orderId of [1, 2, 3]) rig.send({ orderId });
    rig.sent();
    rig.receive(`35=2|${range}`);
    expect([rig.sent(), rig.states]).toEqual([
      [gapFill, '35=1|34=5|112=5'],
      ['up', 'down', 'up'],
    ]);
  });

  it('is answered at once when both sides have a gap, and only once', () => {
    const rig = new Rig();
    rig.receive('35=A|98=0|108=5', 2);
    rig.receive('35=2|7=1|16=0', 3);
    rig.receive(resent('35=4|123=Y|36=2'), 1);
    rig.receive('35=0', 4);
    expect([rig.sent().slice(1), rig.states]).toEqual([['35=2|34=2|7=1|16=0', '35=4|34=1|43=Y|123=Y|36=3'], ['up']]);
  });
});

describe('after a kill', () => {
  it('never reuses a number, and asks again for what the journal did not get', () => {
    const rig = new Rig().logOn();
    rig.send();
    rig.receive(fill('A'));
    rig.journal();
    rig.receive(fill('B'));
    rig.send({ orderId: 8 });
    rig.restart();
    rig.receive('35=A|98=0|108=5');
    expect(rig.sent()).toEqual(['35=A|34=4|98=0|108=5', '35=2|34=5|7=3|16=0']);
  });

  it('with fsync, lets nothing out before the sync', async () => {
    const rig = new Rig({}, true);
    expect(rig.sent()).toEqual([]);
    await once(rig.socket, 'written');
    expect(rig.sent()).toEqual(['35=A|34=1|98=0|108=5']);
  });
});

describe('a reset of both numbers', () => {
  const reset = { time: '10:00:03' };
  const LOGON = '35=A|34=1|98=0|108=5|141=Y';

  it('comes on schedule, and is asked for until the broker agrees', () => {
    const rig = new Rig({ reset }).logOn();
    rig.wait(3000);
    expect(rig.sent()).toEqual(['35=5|34=2|58=Scheduled reset of sequence numbers']);
    rig.receive('35=5');
    rig.reconnect();
    expect(rig.sent()).toEqual([LOGON]);
    rig.journal();
    rig.restart();
    rig.receive('35=A|98=0|108=5|141=Y', 1);
    rig.journal();
    expect([rig.sent(), rig.states.at(-1)]).toEqual([[LOGON], 'up']);
    rig.restart();
    rig.receive('35=A|98=0|108=5', 2);
    expect(rig.sent()).toEqual(['35=A|34=2|98=0|108=5']);
  });

  it('is made up for if the gateway was stopped at the time', () => {
    const rig = new Rig({ reset }).logOn();
    vi.setSystemTime(Date.now() + 3_600_000);
    rig.restart();
    expect(rig.sent()).toEqual([LOGON]);
  });

  it('is confirmed once, even to a broker that answers every logon with one', () => {
    const rig = new Rig();
    rig.receive('35=A|98=0|108=5|141=Y', 1);
    expect(rig.sent()).toEqual(['35=A|34=1|98=0|108=5']);
    rig.reconnect();
    for (let i = 0; i < 2; i++) rig.receive('35=A|98=0|108=5|141=Y', 1);
    rig.receive(fill('A'), 2);
    expect([rig.sent(), rig.told()]).toEqual([['35=A|34=2|98=0|108=5', LOGON], filled('A')]);
  });

  it('may come from the broker', () => {
    const rig = new Rig().logOn();
    rig.receive('35=0');
    rig.receive('35=A|98=0|108=5|141=Y', 1);
    rig.receive(fill('A'), 2);
    expect([rig.sent(), rig.told(), rig.states]).toEqual([[LOGON], filled('A'), ['up', 'down', 'up']]);
  });

  it.each([
    ['2026-10-14T15:00:00Z', { time: '16:30' }, '2026-10-14T21:30:00Z'],
    ['2026-10-31T21:30:00Z', { time: '16:30' }, '2026-11-01T22:30:00Z'],
    ['2026-10-14T15:00:00Z', { time: '12:00', day: 'sunday' }, '2026-10-18T17:00:00Z'],
    ['2026-10-14T15:00:00Z', { time: '00:00', day: 'wednesday', timeZone: 'UTC' }, '2026-10-21T00:00:00Z'],
  ] as const)('after %s, %j is next due at %s', (after, schedule, due) => {
    expect(nextResetMs({ timeZone: 'America/Chicago', ...schedule }, Date.parse(after))).toBe(Date.parse(due));
  });
});

import { describe, expect, it } from 'vitest';
import { Action, Side, TimeInForce } from '../../gateway/wire/codes.js';
import { ORDER, Rig } from './rig.js';

const ACK = '35=8|37=B1|11=TG1-7-0|17=E0|150=0|39=0|14=0';
const REPLACE = { action: Action.Replace, revision: 1, quantity: 8 };
const CANCEL = { action: Action.Cancel, revision: 2, priorRevision: 1 };
const PRICE = 3300_100_000_000;
const NEVER_ARRIVED = 'It did not reach the broker, and was not sent late';

describe('requests', () => {
  it.each([
    [{}, '35=D|34=2|11=TG1-7-0|1=ACME|55=EMDZ6|54=1|38=5|40=2|44=3300.1|59=0|21=1'],
    [
      { side: Side.Sell, timeInForce: TimeInForce.GoodTillCancel, stopPriceNanos: 3302e9, quantity: 1_000_000 },
      '35=D|34=2|11=TG1-7-0|1=ACME|55=EMDZ6|54=2|38=1000000|40=4|44=3300.1|99=3302|59=1|21=1',
    ],
    [
      { instrumentId: 2, priceNanos: -50_000_000, timeInForce: TimeInForce.ImmediateOrCancel },
      '35=D|34=2|11=TG1-7-0|1=ACME|55=EMDZ6-EMDH7|54=1|38=5|40=2|44=-0.05|59=3|21=1',
    ],
    [
      { ...REPLACE, priceNanos: 0, timeInForce: TimeInForce.FillOrKill },
      '35=G|34=2|11=TG1-7-1|41=TG1-7-0|1=ACME|55=EMDZ6|54=1|38=8|40=2|44=0|59=4|21=1',
    ],
    [
      { ...CANCEL, loginId: 65_535, orderId: 2 ** 53 - 1, revision: 2 ** 31 - 1 },
      '35=F|34=2|11=TG65535-9007199254740991-2147483647|41=TG65535-9007199254740991-1|1=ACME|55=EMDZ6|54=1|38=5',
    ],
    [{ action: Action.Inquiry, revision: 3, confirmedRevision: 1 }, '35=H|34=2|11=TG1-7-1|790=2|1=ACME|55=EMDZ6|54=1'],
    [{ action: Action.Expire }, ''],
  ])('%j goes out as %s', (instruction, message) => {
    const rig = new Rig().logOn();
    rig.send(instruction);
    expect(rig.sent().join()).toBe(message);
  });

  it("follow the broker's habits, both ways", () => {
    const tags = { header: ['50=DESK'], request: ['167=FUT'], order: ['21=2', '453=1', '448=X'] };
    const names = { symbols: { EMDZ6: 'EMD Dec26' }, accounts: { ACME: '0042' }, clOrdIdPrefix: '' };
    const rig = new Rig({ priceScale: 100, tags, ...names }).logOn();
    rig.send({ priceNanos: 2518_400_000_000 });
    rig.receive('35=8|37=B1|11=1-7-0|17=E|150=F|39=1|32=1|31=251830');
    rig.send({ action: Action.Cancel, revision: 1 });
    expect(rig.sent()).toEqual([
      '35=D|50=DESK|34=2|11=1-7-0|1=0042|55=EMD Dec26|167=FUT|54=1|38=5|40=2|44=251840|59=0|21=2|453=1|448=X',
      '35=F|50=DESK|34=3|11=1-7-1|41=1-7-0|37=B1|1=0042|55=EMD Dec26|167=FUT|54=1|38=5',
    ]);
    expect(rig.told()).toMatchObject([{ priceNanos: 2518_300_000_000 }]);
  });

  it('cannot have a field injected through a name', () => {
    const rig = new Rig().logOn();
    rig.accountNames[1] = 'ACME\x0138=999';
    rig.send();
    expect(rig.sent()).toEqual([]);
    expect(rig.told()).toMatchObject([{ kind: 'Rejected', order: '1-7' }]);
  });

  it('are all sent when one batch outgrows the buffer', () => {
    const rig = new Rig().logOn();
    for (let orderId = 1; orderId <= 5000; orderId++) rig.link.send({ ...ORDER, orderId });
    rig.link.flush();
    expect(rig.sent().map((message) => Number(/11=TG1-(\d+)-0/.exec(message)?.[1]))).toEqual(
      Array.from({ length: 5000 }, (_, i) => i + 1),
    );
  });
});

/** Order 1-7 is acknowledged as B1. Messages 2 to 5 are the order, a replace, a cancel and an inquiry. */
function withWorkingOrder(keys = {}): Rig {
  const rig = new Rig(keys).logOn();
  rig.send();
  rig.receive(ACK);
  for (const instruction of [REPLACE, CANCEL, { action: Action.Inquiry }]) rig.send(instruction);
  expect(rig.told()).toEqual([{ kind: 'Accepted', order: '1-7' }]);
  rig.sent();
  return rig;
}

describe('what the broker says', () => {
  const trade = { quantity: 2, priceNanos: PRICE, execId: 'E1' };
  const fill = { kind: 'Filled', ...trade };
  const replaced = { kind: 'Replaced', revision: 1 };
  const no = { text: 'No' };

  it.each<[string, string, ...object[]]>([
    ['a fill', '35=8|11=TG1-7-0|17=E1|150=F|39=1|32=2|31=3300.10', fill],
    ['a 4.2 fill', '35=8|11=TG1-7-0|17=E1|20=0|150=1|39=1|32=2.00|31=3300.1', fill],
    ['a fill priced by a double', '35=8|11=TG1-7-0|17=E1|150=F|32=2|31=3300.0999999999999', fill],
    ['a fill with OrderID only', '35=8|37=B1|17=E1|150=F|32=2|31=3300.1', fill],
    ['a fill with no ExecType', '35=8|11=TG1-7-0|17=E1|39=2|32=2|31=3300.1', fill],
    ["a spread's fill", '35=8|11=TG1-7-0|17=E1|150=F|32=2|31=-0.05|442=3', { ...fill, priceNanos: -50_000_000 }],
    ["a leg's fill", '35=8|11=TG1-7-0|17=E2|150=F|32=2|31=3300.1|442=2'],
    ['a fill that ends an IOC', '35=8|11=TG1-7-0|17=E1|150=F|39=4|32=2|31=3300.1', fill, { kind: 'Canceled' }],
    ['a bust', '35=8|11=TG1-7-0|17=E1|19=E|150=H|39=4|32=2|31=3300.1', { kind: 'Busted', ...trade, refExecId: 'E' }],
    ['a 4.2 bust', '35=8|11=TG1-7-0|17=E1|19=E|20=1|150=2', { kind: 'Busted', execId: 'E1', refExecId: 'E' }],
    ['a correction', '35=8|37=B1|17=E1|19=E|150=G|32=2|31=3300.1', { kind: 'Corrected', ...trade, refExecId: 'E' }],
    ['a 4.2 one', '35=8|37=B1|17=E1|19=E|20=2|150=1|32=2|31=3300.1', { kind: 'Corrected', ...trade, refExecId: 'E' }],
    ['a replace', '35=8|11=TG1-7-1|41=TG1-7-0|150=5|38=8|44=3300.1', { ...replaced, quantity: 8, priceNanos: PRICE }],
    ['a replace with OrigClOrdID only', '35=8|41=TG1-7-0|150=5', replaced],
    ['a replace with OrderID only', '35=8|37=B1|150=5', replaced],
    ['a cancel', '35=8|11=TG1-7-2|41=TG1-7-1|150=4|39=4', { kind: 'Canceled', revision: 2 }],
    ['an unsolicited cancel', '35=8|11=DESK9|41=TG1-7-0|150=4|58=Révoqué', { kind: 'Canceled', text: 'Révoqué' }],
    ['a pending cancel', '35=8|11=TG1-7-2|150=6|39=6'],
    ['an expiry', '35=8|11=TG1-7-0|150=C|39=C', { kind: 'Expired' }],
    ['the end of a day order', '35=8|11=TG1-7-0|150=3|39=3', { kind: 'Expired' }],
    ['the end of a day for a GTC order', '35=8|11=TG1-7-0|150=3|39=3|59=1'],
    ['a reject', '35=8|11=TG1-7-0|150=8|39=8|58=No', { kind: 'Rejected', ...no }],
    ['a reject of a replace', '35=8|11=TG1-7-1|150=8|39=8|58=No', { kind: 'ReplaceRejected', revision: 1, ...no }],
    ['a reject of a cancel', '35=8|11=TG1-7-2|150=8|39=8|58=No', { kind: 'CancelRejected', revision: 2, ...no }],
    ['a refused replace', '35=9|11=TG1-7-1|41=TG1-7-0|434=2|58=No', { kind: 'ReplaceRejected', revision: 1, ...no }],
    ['a refused cancel, unnamed', '35=9|37=B1|434=1|58=No', { kind: 'CancelRejected', revision: 2, ...no }],
    ['a refusal of no stated kind', '35=9|11=TG1-7-2|58=No', { kind: 'CancelRejected', revision: 2, ...no }],
    [
      'an "unknown order" that it has acknowledged',
      '35=9|37=NONE|11=TG1-7-2|41=TG1-7-0|39=8|434=1|102=1|58=No',
      { kind: 'CancelRejected', revision: 2, ...no },
    ],
    ['a business reject by id', '35=j|372=D|379=TG1-7-0|380=0|58=No', { kind: 'Rejected', ...no }],
    ['a business reject by number', '35=j|45=3|372=G|380=0|58=No', { kind: 'ReplaceRejected', revision: 1, ...no }],
    ['a session reject', '35=3|45=4|58=No', { kind: 'CancelRejected', revision: 2, ...no }],
    ['that it takes no status requests', '35=j|45=5|372=H|379=TG1-7-0|380=3'],
    ['the same by a session reject', '35=3|45=5|373=11'],
    ['the same with an id alone', '35=j|379=TG1-7-0|380=3'],
    [
      'a status',
      '35=8|11=TG1-7-0|17=0|150=I|39=1|38=5|44=3300.1|14=2|6=3300.05',
      { kind: 'StatusWorking', quantity: 5, priceNanos: PRICE, filledQuantity: 2, averagePriceNanos: 3300_050_000_000 },
    ],
    ['a 4.2 status', '35=8|11=TG1-7-0|20=3|150=2|39=2|32=5|14=5', { kind: 'StatusGone', filledQuantity: 5 }],
    ['a status with our request id only', '35=8|790=5|150=I|39=4', { kind: 'StatusGone' }],
    ['a status while a replace is pending', '35=8|11=TG1-7-0|150=I|39=E'],
    ['that it has no such order', '35=8|37=NONE|11=TG1-7-0|150=I|39=8|103=5|58=No', { kind: 'StatusGone', ...no }],
    ["someone else's fill", '35=8|37=B2|11=DESK9|17=E1|150=F|32=2|31=1'],
    ['a fill for an id that we cannot have made', '35=8|11=TG1-9007199254740993-0|17=E1|150=F|32=2|31=1'],
    ['news', '35=B|148=Hello'],
  ])('%s', (_, message, ...events) => {
    const rig = withWorkingOrder();
    rig.receive(message);
    expect(rig.told()).toEqual(events.map((event) => ({ order: '1-7', ...event })));
    expect(rig.sent()).toEqual([]);
  });

  it('a fill of half a contract is rejected, not rounded', () => {
    const rig = withWorkingOrder();
    rig.receive('35=8|11=TG1-7-0|17=E1|150=F|32=1.5|31=3300.1');
    expect([rig.told(), rig.sent()]).toEqual([[], [expect.stringContaining('35=3|34=6|45=3|371=32')]]);
  });

  it('the end of a day leaves a GTC order working, even if TimeInForce is not echoed', () => {
    const rig = new Rig().logOn();
    rig.send({ timeInForce: TimeInForce.GoodTillCancel });
    rig.receive('35=8|11=TG1-7-0|150=3|39=3|151=0');
    expect(rig.told()).toEqual([]);
  });

  it('CumQty and LeavesQty are passed on, also from a status that settles nothing', () => {
    const rig = withWorkingOrder();
    rig.receive('35=8|11=TG1-7-0|150=I|39=6|14=2');
    rig.receive('35=8|11=TG1-7-0|17=B1|19=E1|150=H|14=0|151=5');
    rig.receive('35=8|11=TG1-7-0|150=4|14=1');
    expect(rig.told()).toMatchObject([
      { kind: 'Accepted', filledQuantity: 2 },
      { kind: 'Busted', leavesQuantity: 5 },
      { kind: 'Canceled', filledQuantity: 1 },
    ]);
  });
});

describe('orders in doubt', () => {
  /** Orders 1 to 3 are messages 2 to 4. The broker has acknowledged the first, and asks for everything again. */
  function afterGapFill(): Rig {
    const rig = new Rig().logOn();
    for (const orderId of [1, 2, 3]) rig.send({ orderId });
    rig.receive('35=8|11=TG1-1-0|150=0');
    rig.receive('35=2|7=1|16=0');
    rig.told();
    return rig;
  }

  it('are reported as soon as the broker says that it lacks them', () => {
    const rig = afterGapFill();
    rig.receive('35=8|11=TG1-2-0|150=I|39=8');
    expect(rig.told()).toEqual([{ kind: 'StatusGone', order: '1-2', text: NEVER_ARRIVED }]);
  });

  it('are given up on silence only after the broker has read past them, and not if it had queued them', () => {
    const rig = afterGapFill();
    rig.wait(4000);
    rig.receive('35=0|112=5');
    rig.wait(1999);
    rig.receive('35=8|11=TG1-3-0|150=A|39=A');
    expect(rig.told()).toEqual([]);
    rig.wait(1);
    expect(rig.told()).toEqual([{ kind: 'Rejected', order: '1-2', text: NEVER_ARRIVED }]);
  });

  it('are kept while the link is down, or while reports are missing', () => {
    const rig = afterGapFill();
    rig.receive('35=0|112=5');
    rig.receive('35=0', 9);
    rig.wait(2500);
    rig.reconnect();
    rig.wait(5000);
    expect(rig.told()).toEqual([]);
  });

  it('include a replace, and an order that came as the link went down', () => {
    const rig = withWorkingOrder();
    rig.reconnect();
    rig.send({ orderId: 8 });
    rig.receive('35=A|98=0|108=5');
    rig.receive('35=2|7=3|16=0');
    expect(rig.sent().slice(1)).toEqual(['35=1|34=7|112=7', '35=4|34=3|43=Y|123=Y|36=8', '35=1|34=8|112=8']);
    rig.receive('35=0|112=8');
    rig.wait(2000);
    expect(rig.told()).toEqual([
      { kind: 'Rejected', order: '1-8', text: NEVER_ARRIVED },
      { kind: 'ReplaceRejected', order: '1-7', revision: 1, text: NEVER_ARRIVED },
    ]);
  });

  it('are gone only when the broker knows none of the ClOrdIDs that they may have', () => {
    const rig = new Rig().logOn();
    rig.send({ action: Action.Inquiry, revision: 1, priorRevision: 1 });
    rig.receive('35=8|11=TG1-7-0|150=I|39=8');
    expect([rig.told(), rig.sent()[1]]).toEqual([[], '35=H|34=3|11=TG1-7-1|790=3|1=ACME|55=EMDZ6|54=1']);
    rig.receive('35=j|45=3|372=H|380=1');
    expect(rig.told()).toMatchObject([{ kind: 'StatusGone' }]);
  });

  it('can be ended by a cancel, at a broker that takes no status requests', () => {
    const rig = new Rig().logOn();
    rig.send({ action: Action.Cancel, revision: 1 });
    rig.receive('35=9|37=NONE|11=TG1-7-1|41=TG1-7-0|39=8|434=1|102=1');
    expect(rig.told()).toMatchObject([{ kind: 'CancelRejected' }, { kind: 'StatusGone' }]);
  });

  it('are not settled by the answer to an earlier inquiry', () => {
    const rig = withWorkingOrder();
    rig.receive('35=2|7=1|16=1');
    rig.receive('35=8|11=TG1-7-0|790=5|150=I|39=0|38=5');
    expect(rig.told().map(({ kind }) => kind)).not.toContain('StatusWorking');
  });
});

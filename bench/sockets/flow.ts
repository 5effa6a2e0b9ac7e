import { Side } from '../../gateway/wire/codes.js';
import { ProtoWriter } from '../../gateway/wire/proto-writer.js';
import { LOGINS, STANDARD } from '../core/scenario.js';
import { randomFrom, type Terms, writeChange, writeNewOrder } from '../requests.js';

export interface Quoted {
  id: number;
  tickNanos: number;
  middleNanos: number;
}

/**
 * One router's requests as WebSocket frames. Odd ids are new orders, one in ten of them off tick, and each even id
 * cancels the order from 10,000 orders before, so that the book stays that deep.
 */
export class Flow {
  /** How many of the requests so far must be rejected. */
  expectedRejections = 0;
  private readonly out = new ProtoWriter(1 << 20);
  private readonly random = randomFrom(389);
  private readonly terms: Terms = { accountId: 0, instrumentId: 0, side: Side.Buy, quantity: 1, priceNanos: NaN };
  private readonly firstId: number;

  constructor(
    private readonly instruments: readonly Quoted[],
    private lastId: number,
  ) {
    this.firstId = this.lastId += lastId % 2;
  }

  /** The bytes are the caller's. */
  frames(count: number, requestsEach: number): Buffer {
    const { out } = this;
    for (let frame = 0; frame < count; frame++) {
      const header = out.begin();
      out.bytes[header - 2] = 0x82;
      const start = (out.length = header + (requestsEach === 1 ? 4 : 6));
      for (let i = 0; i < requestsEach; i++) this.writeRequest();
      const size = out.length - start;
      for (let at = header; at < start; at++) out.bytes[at] = 0;
      out.bytes[header - 1] = 0x80 | (requestsEach === 1 ? size : 126);
      if (requestsEach > 1) out.bytes.set([size >> 8, size], header);
    }
    return Buffer.from(out.take());
  }

  private writeRequest(): void {
    const { terms, random } = this;
    const id = ++this.lastId;
    const cancelled = id - 1 - 2 * STANDARD.workingOrders;
    if (id % 2 === 0 && cancelled > this.firstId && !isOffTick(cancelled)) return writeChange(this.out, id, cancelled);
    // There is nothing to cancel yet, or that order was rejected, so this one is made to be rejected as well.
    const isRejected = id % 2 === 0 || isOffTick(id);
    const { id: instrumentId, tickNanos, middleNanos } = this.instruments[random(this.instruments.length)];
    terms.accountId = 1 + LOGINS * random(STANDARD.accounts / LOGINS);
    terms.instrumentId = instrumentId;
    terms.side = random(2) === 0 ? Side.Buy : Side.Sell;
    terms.priceNanos =
      middleNanos + (terms.side === Side.Buy ? -1 : 1) * (1 + random(100)) * tickNanos + (isRejected ? 1 : 0);
    if (isRejected) this.expectedRejections++;
    writeNewOrder(this.out, id, terms);
  }
}

function isOffTick(id: number): boolean {
  return id % 20 === 1;
}

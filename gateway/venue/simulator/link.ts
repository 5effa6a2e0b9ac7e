import { type Instruction, LinkState } from '../../engine/instruction.js';
import type { MarketEvent } from '../../market/events.js';
import type { Capacity } from '../../risk/capacity.js';
import type { Orders } from '../../risk/ledger/orders.js';
import { Decision } from '../../risk/outcomes.js';
import type { VenueHost, VenueLink } from '../link.js';
import { Simulator } from './simulator.js';

/** The simulator inside the gateway. It stores nothing: at start its book is rebuilt from the working orders. */
export class SimulatorLink implements VenueLink {
  private simulator: Simulator | undefined;

  constructor(
    private readonly orders: Orders,
    private readonly capacity: Capacity,
  ) {}

  start(host: VenueHost): void {
    const { orders } = this;
    const simulator = (this.simulator = new Simulator(this.capacity, (event) => host.receive(event)));
    const terms = new Decision();
    for (const order of [...orders.rows].sort((a, b) => orders.priority[a] - orders.priority[b])) {
      terms.loginId = orders.loginId[order];
      terms.orderId = orders.orderId[order];
      terms.instrumentId = orders.instrumentId[order];
      terms.side = orders.side[order];
      terms.timeInForce = orders.timeInForce[order];
      terms.revision = orders.confirmedRevision[order];
      terms.quantity = orders.quantity[order];
      terms.priceNanos = orders.priceNanos[order];
      terms.stopPriceNanos = orders.stopPriceNanos[order];
      if (orders.filled[order] < terms.quantity) simulator.enter(terms, orders.filled[order]);
    }
    host.linkChanged(LinkState.Up);
  }

  send(instruction: Instruction): void {
    this.simulator?.take(instruction);
  }

  observe(event: MarketEvent, instrumentId: number): void {
    if (event.type === 'quote') this.simulator?.quote(instrumentId, event.bidNanos, event.askNanos);
    else if (event.type === 'trade') this.simulator?.trade(instrumentId, event.priceNanos, event.quantity);
  }

  flush(): void {}

  close(): Promise<void> {
    return Promise.resolve();
  }
}

import { type Instruction, LinkState } from '../../engine/instruction.js';
import type { InstructionLink, VenueHost } from '../link.js';
import { DropCopy } from './drop-copy.js';
import { type FixContext, Initiator } from './initiator.js';
import { OrderFlow } from './order-flow.js';
import type { FixSettings } from './settings.js';

/** The way to a broker: a session for orders, and perhaps a second for a drop copy. */
export class FixLink implements InstructionLink {
  isDropCopyUp: boolean | undefined;
  private readonly orders: Initiator;
  private readonly copies: Initiator | undefined;
  private flow: OrderFlow | undefined;

  constructor(
    private readonly settings: FixSettings,
    context: FixContext,
  ) {
    this.orders = new Initiator(settings, 'venue', context);
    this.copies = settings.dropCopy && new Initiator(settings.dropCopy, 'venue.dropCopy', context);
    this.isDropCopyUp = settings.dropCopy && false;
  }

  start(host: VenueHost): void {
    const { settings, orders, copies } = this;
    const flow = (this.flow = new OrderFlow(settings, orders.writer, orders.numbers, host));
    const whenJournalled = (callback: () => void): void => host.whenJournalled(callback);
    orders.start({
      ...{ application: flow, log: host.log, whenJournalled },
      advanced: (state, session) => {
        // Without the copy the limits see only part of each account.
        const isBlind = this.isDropCopyUp === false && settings.dropCopy?.required === true;
        flow.publish(isBlind ? Math.min(state, LinkState.Congested) : state, session);
      },
    });
    copies?.start({
      ...{
        application: new DropCopy(flow.reports, host),
        log: host.log.child({ session: 'dropCopy' }),
        whenJournalled,
      },
      advanced: (state) => {
        if (this.isDropCopyUp === (state === LinkState.Up)) return;
        this.isDropCopyUp = state === LinkState.Up;
        orders.flush();
      },
    });
  }

  send(instruction: Instruction): void {
    this.flow?.send(instruction);
  }

  flush(): void {
    this.flow?.requests.refuseUnwritable();
    this.orders.flush();
  }

  async close(): Promise<void> {
    await Promise.all([this.orders.close(), this.copies?.close()]);
  }
}

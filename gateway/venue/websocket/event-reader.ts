import { Trait } from '../../core/codes.js';
import { VenueEvent } from '../../engine/instruction.js';
import { ExecutionKind, Side } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import type { EventMessage } from './messages.js';

const ENDINGS = [ExecutionKind.Canceled, ExecutionKind.Rejected, ExecutionKind.Expired, ExecutionKind.StatusGone];

/** Turns one connection's messages into the engine's events. */
export class EventReader {
  /** A connection starts with the events that the venue has kept, which the gateway may have had before. */
  isCatchingUp = true;
  private highestSequence = 0;
  private readonly event = new VenueEvent();

  constructor(private readonly host: Pick<VenueHost, 'instrumentIdOf'>) {}

  /** The event is valid until the next one. An order id too large to hold names no order. */
  read(message: EventMessage): VenueEvent {
    const { orderId, sequence, symbol, side = Side.Unspecified, tradeDay = 0 } = message;
    const event = this.event.begin(message.kind, message.loginId | 0, Number.isSafeInteger(orderId) ? orderId : 0);
    event.revision = message.revision | 0;
    event.inquiryRevision = message.inquiryRevision | 0;
    event.quantity = message.quantity;
    event.priceNanos = message.priceNanos ?? NaN;
    event.filledQuantity = message.filledQuantity ?? -1;
    event.averagePriceNanos = message.averagePriceNanos ?? NaN;
    event.leavesQuantity = ENDINGS.includes(event.kind) ? -1 : (message.leavesQuantity ?? -1);
    event.execId.set(message.execId);
    event.refExecId.set(message.refExecId);
    event.text.set(message.text);
    if (event.kind === ExecutionKind.Accepted) event.traits |= Trait.Working;
    if (event.kind === ExecutionKind.Filled && event.leavesQuantity === 0) event.traits |= Trait.Done;
    if (this.isCatchingUp || (sequence > 0 && sequence <= this.highestSequence)) event.traits |= Trait.MayBeRepeat;
    this.highestSequence = Math.max(this.highestSequence, sequence);
    if (symbol || side || tradeDay) {
      const instrumentId = symbol ? this.host.instrumentIdOf(symbol) : 0;
      event.details = {
        orderQuantity: 0,
        orderPriceNanos: NaN,
        accountId: 0,
        instrumentId,
        side,
        tradeDay,
        elsewhereId: 0,
      };
    }
    return event;
  }
}

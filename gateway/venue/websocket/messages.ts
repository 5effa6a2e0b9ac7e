// The messages of venue.proto, as protobufjs gives and takes them.
import type { VenueEvent } from '../../engine/instruction.js';

export interface InstructionMessage {
  kind: number;
  loginId: number;
  orderId: number;
  revision: number;
  account: string;
  symbol: string;
  side: number;
  quantity: number;
  priceNanos: number;
  stopPriceNanos?: number;
  timeInForce: number;
}

export interface InstructionFrame {
  instructions: InstructionMessage[];
  acknowledgedSequence: number;
}

export interface EventMessage {
  sequence: number;
  kind: number;
  loginId: number;
  orderId: number;
  revision: number;
  inquiryRevision: number;
  quantity: number;
  priceNanos?: number;
  execId: string;
  refExecId: string;
  text: string;
}

export interface VenueFrame {
  events: EventMessage[];
}

/** Fills in a reused event. An order id too large to hold names no order. */
export function readEvent(message: EventMessage, event: VenueEvent): VenueEvent {
  event.begin(message.kind, message.loginId | 0, Number.isSafeInteger(message.orderId) ? message.orderId : 0);
  event.revision = message.revision | 0;
  event.inquiryRevision = message.inquiryRevision | 0;
  event.quantity = message.quantity;
  event.priceNanos = message.priceNanos ?? NaN;
  event.execId.set(message.execId);
  event.refExecId.set(message.refExecId);
  event.text.set(message.text);
  return event;
}

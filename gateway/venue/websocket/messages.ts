// The messages of venue.proto, as protobufjs gives and takes them.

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
  filledQuantity?: number;
  leavesQuantity?: number;
  averagePriceNanos?: number;
  symbol?: string;
  side?: number;
  tradeDay?: number;
}

export interface VenueFrame {
  events: EventMessage[];
}

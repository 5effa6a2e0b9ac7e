import type { Logger } from 'pino';
import type { Instruction, LinkState, VenueEvent } from '../engine/instruction.js';
import type { MarketEvent } from '../market/events.js';

/** The gateway, as a venue link sees it. */
export interface VenueHost {
  readonly log: Logger;
  /** Leaving `Down` makes the gateway inquire after every open order, and send unconfirmed cancels again. */
  linkChanged(state: LinkState): void;
  receive(event: VenueEvent): void;
  /** Calls back once all events received so far are in the journal. Only then may the venue be let forget them. */
  whenJournalled(callback: () => void): void;
  symbolOf(instrumentId: number): string;
  accountNameOf(accountId: number): string;
}

/** The way to a venue. It starts `Down`. */
export interface VenueLink {
  start(host: VenueHost): void;
  /**
   * Takes an instruction that is already in the journal. While the link is down it drops it: nothing is queued, and
   * the inquiry after the next connect settles the order.
   */
  send(instruction: Instruction): void;
  /** Puts everything sent since the last call on the wire. */
  flush(): void;
  /** Hears each market event that the gateway accepted. Only the simulator cares. */
  observe?(event: MarketEvent, instrumentId: number): void;
  close(): Promise<void>;
}

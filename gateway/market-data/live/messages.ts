// What the gateway and the feed's thread say to each other.
import type { VendorEvent } from '../../market/events.js';
import type { CalendarOverrides } from '../../rulebook/calendar.js';
import type { Product } from '../../rulebook/products.js';

export const DEFAULT_HOST = 'glbx-mdp3.lsg.databento.com';
export const DEFAULT_PORT = 13_000;
/** The vendor sends a heartbeat after so long with nothing to say. It allows no shorter time. */
export const VENDOR_HEARTBEAT_MS = 5000;

export interface LiveSettings {
  host: string;
  port: number;
  key: string;
  products: readonly Product[];
  calendar: CalendarOverrides;
}

/** `stopped` is for a refused key, which no new connection would mend. */
export type LiveState = 'connecting' | 'catchingUp' | 'live' | 'stopped';

export interface LiveStatus {
  state: LiveState;
  /** Why the last connection ended. */
  problem?: string;
  records: number;
  reconnects: number;
}

/** The thread sends the next only when the gateway has answered this one, with anything. */
export interface Delivery extends LiveStatus {
  events: VendorEvent[];
  /** How far the market has been brought, by the vendor's clock. Absent if nothing was heard; Infinity means to now. */
  upToMs?: number;
  warnings: string[];
}

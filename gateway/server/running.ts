import type { Snapshots } from '../journal/snapshots.js';
import type { Access } from './access/access.js';
import type { Gateway } from './gateway.js';
import type { Build } from './listeners/builds.js';
import type { Reloader } from './reload/reloader.js';
import type { VendorFeed } from './sessions/vendor-feed.js';
import type { Slicer } from './slicer.js';

/** The process, as the admin API and the metrics see it. */
export interface Running {
  readonly gateway: Gateway;
  readonly access: Access;
  readonly snapshots: Snapshots;
  readonly slicer: Slicer;
  readonly reloader: Reloader;
  readonly build: Build;
  readonly vendorFeed: VendorFeed | undefined;
  readonly clockSteps: number;
  /** It is starting or shutting down. */
  readonly isShut: boolean;
  /** Why the gateway should not be sent orders, or nothing. */
  readonly notReady: string | undefined;
}

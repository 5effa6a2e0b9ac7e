import type { Logger } from 'pino';
import type { RunningConfig } from '../../config/load.js';
import type { RiskEngine } from '../../engine/risk-engine.js';
import type { Disk } from '../../journal/disk.js';
import type { Clock } from '../../platform/clock.js';
import type { VenueLink } from '../../venue/link.js';
import type { Announcer } from '../pipeline/announcer.js';
import type { Dispatcher } from '../pipeline/dispatcher.js';
import type { Intake } from '../pipeline/intake.js';
import type { Pipeline } from '../pipeline/pipeline.js';
import type { Statistics } from '../pipeline/statistics.js';

/** The gateway, as its sessions and its feed see it. */
export interface SessionHost {
  readonly config: RunningConfig;
  readonly disk: Disk;
  readonly clock: Clock;
  readonly log: Logger;
  readonly link: VenueLink;
  readonly engine: RiskEngine;
  readonly intake: Intake;
  readonly pipeline: Pipeline;
  readonly dispatcher: Dispatcher;
  readonly announcer: Announcer;
  readonly statistics: Statistics;
  advance(): void;
  defer(callback: () => void): void;
}

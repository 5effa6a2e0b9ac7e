import type { VenueHost } from '../link.js';
import type { ExecutionReports } from './execution-reports.js';
import type { FixMessage } from './message.js';
import { idsIn } from './other-fills.js';
import { MsgType } from './protocol.js';
import type { Application } from './session.js';

/** The business of a session that only listens, to the trades of the gateway's accounts wherever they were entered. */
export class DropCopy implements Application {
  readonly firstUnsettled = Infinity;

  constructor(
    private readonly reports: ExecutionReports,
    private readonly host: VenueHost,
  ) {}

  /** A copy may be of any kind of message, and none needs an answer. */
  receive(message: FixMessage): boolean {
    if (message.type === MsgType.ExecutionReport) this.reports.readCopy(message);
    return true;
  }

  rejected(message: FixMessage, wasRead: boolean): void {
    if (message.type === MsgType.ExecutionReport && !wasRead)
      this.host.dispute('a report on the drop copy could not be read', idsIn(message));
  }

  reportsLost(): void {
    this.host.dispute('reports on the drop copy may have been lost', {});
  }

  gapGivenUp(): void {
    this.reportsLost();
  }

  skipped(): void {}

  renumbered(): void {}
}

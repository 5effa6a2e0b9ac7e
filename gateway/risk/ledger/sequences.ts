import type { SavedTable } from '../../tables/saved-table.js';
import { MAX_LOGINS } from '../capacity.js';

/** Where each login's two numberings stand. The row is the login's id. */
export class Sequences implements SavedTable {
  readonly lastRequestId = new Float64Array(MAX_LOGINS + 1);
  readonly lastReport = new Float64Array(MAX_LOGINS + 1);

  get savedColumns(): SavedTable['savedColumns'] {
    const loginId = Int32Array.from(this.lastReport.keys());
    return { loginId, lastRequestId: this.lastRequestId, lastReport: this.lastReport };
  }

  *savedRows(): Iterable<number> {
    for (let loginId = 1; loginId <= MAX_LOGINS; loginId++) if (this.lastReport[loginId] > 0) yield loginId;
  }

  restoreRow(valueOf: (column: string) => number): number {
    return valueOf('loginId');
  }
}

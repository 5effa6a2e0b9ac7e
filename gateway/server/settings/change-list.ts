import type { Work } from '../../platform/work.js';
import { type Difference, lineOf } from './record.js';

const MOST_LINES = 1000;
const MOST_LINES_NOTED = 5;

/** Counts every change, and keeps a line for each of the first. */
export class ChangeList {
  readonly changes: string[] = [];
  changeCount = 0;

  /** For the note that sums up a reload. */
  get summary(): { changes: string[]; changeCount: number } {
    return { changes: this.changes.slice(0, MOST_LINES_NOTED), changeCount: this.changeCount };
  }

  add(line: () => string): void {
    if (this.changeCount++ < MOST_LINES) this.changes.push(line());
  }

  *addDifferences(differences: readonly Difference[]): Work {
    for (const difference of differences)
      for (const change of difference.changes) yield this.add(() => lineOf(difference, change));
  }
}

/** Something said for the audit trail. It changes no state. */
export interface Note {
  action: string;
  by: string;
  [detail: string]: unknown;
}

export interface DatedNote {
  /** Of its record in the journal. */
  sequence: number;
  atMs: number;
  note: Note;
}

/** Each kind has its own bound, so that a reload of every account or a flood of disputes pushes out no one's action. */
const MOST_NOTES = { actions: 2000, disputes: 1000, fileChanges: 20_000, positions: 10_000 };

type Kind = keyof typeof MOST_NOTES;

const DISPUTES = ['unmatchedTrade', 'disputedOrder', 'disputedReport'];
const ACTIONS = [
  ...['kill', 'reduceOnly', 'repeatGuard', 'unkill', 'cancel', 'massCancel', 'cancelOnDisconnect', 'setLimits'],
  ...['reload', 'configChanged', 'acknowledge', 'assumedExercise', 'start', 'stop'],
];

/** Market events are kept only if an operator entered them. */
function kindOf({ action, via }: Note): Kind | undefined {
  if (via === 'file') return 'fileChanges';
  if (action === 'setPositions') return 'positions';
  if (DISPUTES.includes(action)) return 'disputes';
  return via === 'operator' || ACTIONS.includes(action) ? 'actions' : undefined;
}

/** The latest notes that a person would ask about, oldest first. Like the ledger, it is a fold of the journal. */
export class History implements Record<Kind, DatedNote[]> {
  readonly actions: DatedNote[] = [];
  readonly disputes: DatedNote[] = [];
  /** One for each account, owner, login or product that a reload or a restart changed. */
  readonly fileChanges: DatedNote[] = [];
  /** One for each account whose positions a reload changed. */
  readonly positions: DatedNote[] = [];

  add(dated: DatedNote): void {
    const kind = kindOf(dated.note);
    if (kind !== undefined && this[kind].push(dated) > MOST_NOTES[kind]) this[kind].shift();
  }

  saved(): DatedNote[] {
    return [...this.actions, ...this.disputes, ...this.fileChanges, ...this.positions];
  }
}

/** Whom a note is about. */
export function subjectsOf(note: Note): { account?: string; owner?: string; login?: string; orderId?: number } {
  const { account, owner, login, orderId } = {
    ...note,
    ...(note.event as object | undefined),
    [String(note.scope)]: note.name,
  } as ReturnType<typeof subjectsOf>;
  return { account, owner, login, orderId };
}

/** Whether it is about the account, its owner or everything, or says that a login has gained or lost the account. */
export function bearsOnAccount(note: Note, account: string, owner: string): boolean {
  const subjects = subjectsOf(note);
  if (subjects.account === account || subjects.owner === owner || note.scope === 'all') return true;
  const changes =
    note.action === 'setLimits' && subjects.login !== undefined ? (note.changes as { key: string }[]) : [];
  return changes.some(({ key }) => key === `accounts.${account}`);
}

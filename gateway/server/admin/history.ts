import { z } from 'zod';
import type { EngineState } from '../../engine/state.js';
import { bearsOnAccount, type DatedNote, type Note, subjectsOf } from '../../facts/history.js';
import { filtered, mapped, type Work } from '../../platform/work.js';
import type { HistoryEntry } from '../../wire/admin-api.js';
import { historyEntry } from '../../wire/admin/listings.js';
import { noteText } from './note-text.js';
import { idOf, limit, only } from './query.js';
import { route } from './route.js';

const query = z.object({
  account: z.string().optional().describe('Only what bears on this account, its owner or everything.'),
  owner: only('owner'),
  login: z.string().optional().describe('Only what bears on this login, or was done by it.'),
  limit: limit(100),
});

export const HISTORY_ROUTE = route({
  method: 'GET',
  path: '/v1/history',
  name: 'listHistory',
  summary: 'Who did what lately, the newest first. It outlasts a restart; the journal has all of it.',
  query,
  answer: z.array(historyEntry),
  run: ({ server, gateway, query }) => server.slicer.run(listHistory(gateway.engine, query)),
});

function* listHistory(
  engine: EngineState,
  { account, owner, login, limit }: z.output<typeof query>,
): Work<HistoryEntry[]> {
  const { actions, disputes, fileChanges, positions } = engine.ledger.history;
  const accountsOwner = engine.tables.ownerNameOf(idOf(engine, 'account', account));
  const matches = (note: Note): boolean =>
    (account === undefined || bearsOnAccount(note, account, accountsOwner)) &&
    (owner === undefined || subjectsOf(note).owner === owner) &&
    (login === undefined || subjectsOf(note).login === login || note.by === login);
  // Unfiltered, a reload's own note stands for its changes, of which there may be thousands.
  const lists =
    (account ?? owner ?? login) === undefined ? [actions, disputes] : [actions, disputes, fileChanges, positions];
  const found: DatedNote[][] = [];
  for (const list of lists) found.push((yield* filtered(list.slice(), ({ note }) => matches(note))).slice(-limit));
  const latest = found.flat().sort((a, b) => b.sequence - a.sequence);
  return yield* mapped(latest.slice(0, limit), ({ sequence, atMs, note }) => {
    return { sequence, atMs, by: note.by, action: note.action, text: noteText(note) };
  });
}

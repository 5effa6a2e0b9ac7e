// Finding and sorting thousands of accounts or owners without holding up orders.
import { z } from 'zod';
import { each, type Work } from '../../platform/work.js';
import { highest } from '../../risk/utilization.js';
import { limit, offset } from './query.js';

export const paging = {
  search: z.string().optional().describe('Only those with this text in their name, in any case.'),
  order: z.enum(['ascending', 'descending']).optional().describe('By default names ascend, and figures descend.'),
  offset,
  limit: limit(100),
};

interface Directory {
  idOf(name: string): number;
  entries(): Iterable<[name: string, id: number]>;
}

interface Ranking extends z.output<z.ZodObject<typeof paging>> {
  /** Without it, by name. */
  scoreOf?: (id: number) => number;
  matches: (name: string, id: number) => boolean;
}

const collator = new Intl.Collator('en', { numeric: true });
/** Every name that a directory has had, in order. Sorting 10,000 afresh would take some 20 ms. */
const alphabets = new WeakMap<Directory, { sorted: string[]; known: Set<string> }>();

export function contains(name: string, search = ''): boolean {
  return search === '' || name.toLowerCase().includes(search.toLowerCase());
}

/** The ids on the page, and how many match in all. Equal scores go by name. */
export function* rank(directory: Directory, ranking: Ranking): Work<{ total: number; ids: number[] }> {
  const { scoreOf, matches, offset, limit, order = scoreOf ? 'descending' : 'ascending' } = ranking;
  const [ids, scores] = [[] as number[], [] as number[]];
  const sign = order === 'descending' ? 1 : -1;
  yield* each(yield* inOrder(directory), (name) => {
    const id = directory.idOf(name);
    if (id === 0 || !matches(name, id)) return;
    scores.push(sign * (scoreOf?.(id) ?? ids.length));
    ids.push(id);
  });
  yield;
  const best = highest(ids.length, offset + limit, (place) => scores[place - 1]);
  return { total: ids.length, ids: best.slice(offset).map(({ id: place }) => ids[place - 1]) };
}

function* inOrder(directory: Directory): Work<string[]> {
  const alphabet = alphabets.get(directory) ?? { sorted: [], known: new Set<string>() };
  const { sorted, known } = alphabet;
  alphabets.set(directory, alphabet);
  yield* each(directory.entries(), ([name]) => {
    if (known.has(name)) return;
    known.add(name);
    sorted.splice(placeOf(name, sorted), 0, name);
  });
  return sorted.slice();
}

function placeOf(name: string, sorted: readonly string[]): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (collator.compare(sorted[middle], name) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

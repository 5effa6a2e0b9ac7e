/** Something long, which may be paused at each `yield` to let orders through. Its state may have moved on afterwards. */
export type Work<Result = void> = Generator<void, Result>;

const ITEMS_PER_PAUSE = 16;

/** Does all of it at once. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export function* each<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Work {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_PER_PAUSE === 0) yield;
  }
}

export function* filtered<Item>(items: Iterable<Item>, matches: (item: Item) => unknown): Work<Item[]> {
  const found: Item[] = [];
  yield* each(items, (item) => matches(item) && found.push(item));
  return found;
}

export function* mapped<Item, Result>(items: Iterable<Item>, convert: (item: Item) => Result): Work<Result[]> {
  const results: Result[] = [];
  yield* each(items, (item) => results.push(convert(item)));
  return results;
}

export function* grouped<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Work<Map<Key, Item[]>> {
  const groups = new Map<Key, Item[]>();
  yield* each(items, (item) => groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]));
  return groups;
}

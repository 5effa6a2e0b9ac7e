import { isDeepStrictEqual } from 'node:util';

/**
 * Joins two sets of changes to one entry: those made at run time, and those made in the file. Where both changed a key,
 * the run-time value wins and the key is returned as overruled. But a product that either withdrew stays withdrawn.
 */
export function mergeLimits<Entry extends object>(
  before: Entry,
  atRunTime: Entry,
  inFile: Entry,
): { limits: Entry; overruled: string[] } {
  const overruled: string[] = [];
  const merge = (base: unknown, ours: unknown, theirs: unknown, path: string[]): unknown => {
    if (isMap(ours) && isMap(theirs)) {
      const keys = Object.keys({ ...theirs, ...ours });
      const merged = keys.map((key) => [
        key,
        merge(isMap(base) ? base[key] : undefined, ours[key], theirs[key], [...path, key]),
      ]);
      return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
    }
    if (isDeepStrictEqual(ours, base) || ours === theirs) return theirs;
    if (isDeepStrictEqual(theirs, base)) return ours;
    if (path.length === 2 && path[0] === 'limits' && theirs === undefined) return undefined;
    overruled.push(path.join('.'));
    return ours;
  };
  return { limits: merge(before, atRunTime, inFile, []) as Entry, overruled };
}

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

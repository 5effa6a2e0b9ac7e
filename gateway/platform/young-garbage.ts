import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/**
 * Returns a function that collects the young generation. V8 waits until 16 MB of it are full, and then stops the thread
 * for as long as it takes to copy what is still in use. Work that keeps most of what it makes does better to ask often.
 */
export function youngCollector(): () => void {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as (options: { type: 'minor' }) => void;
  return () => collect({ type: 'minor' });
}

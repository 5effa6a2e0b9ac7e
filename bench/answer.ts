import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** A forked process's next message. It throws if the process dies first, or takes too long. */
export async function answerOf<T>(child: ChildProcess, timeoutMs = 180_000): Promise<T> {
  const abort = new AbortController();
  const giveUp = (why: string): void => abort.abort(new Error(`${child.spawnargs.join(' ')} ${why}`));
  const onExit = (): void => giveUp('has died');
  const timer = setTimeout(() => giveUp('did not answer in time'), timeoutMs);
  child.once('exit', onExit);
  try {
    return (await once(child, 'message', { signal: abort.signal }))[0] as T;
  } finally {
    clearTimeout(timer);
    child.off('exit', onExit);
  }
}

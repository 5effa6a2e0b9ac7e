import { useEffect, useState } from 'preact/hooks';
import { call, Refused } from './api.js';

export interface Polled<T> {
  /** The last answer, which stays while a later request is on its way or has failed. */
  data?: T;
  error?: Error;
}

const refreshes = new Set<() => void>();

/** Call after an action, so that its effect shows at once. */
export function refreshAll(): void {
  for (const refresh of refreshes) refresh();
}

export function usePolled<T>(path: string, everyMs = 1000): Polled<T> {
  const [polled, setPolled] = useState<Polled<T>>({});
  useEffect(() => {
    let [latest, timer] = [0, 0];
    const poll = async (): Promise<void> => {
      const turn = ++latest;
      clearTimeout(timer);
      const outcome = await call<T>('GET', path).then(
        (data) => ({ data, error: undefined }),
        (error: Error) => ({ error }),
      );
      if (turn !== latest) return;
      setPolled((before) => ({ ...before, ...outcome }));
      timer = setTimeout(refresh, everyMs);
    };
    const refresh = (): void => void poll();
    refreshes.add(refresh);
    refresh();
    return () => {
      latest = NaN;
      clearTimeout(timer);
      refreshes.delete(refresh);
    };
  }, [path, everyMs]);
  return polled;
}

export function isSignedOut(error: Error | undefined): error is Refused {
  return error instanceof Refused && [401, 403, 429].includes(error.status);
}

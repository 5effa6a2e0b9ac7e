// Where the reader is: the page, the search, the sort and the paging are all in the address.
import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type Parameters, queryOf } from './api.js';

export type Place = Record<string, string | undefined>;

export function here(): Place {
  return Object.fromEntries(new URLSearchParams(location.search));
}

export function go(place: Parameters, method: 'pushState' | 'replaceState' = 'pushState'): void {
  history[method](null, '', location.pathname + queryOf(place));
  dispatchEvent(new Event('popstate'));
}

export function usePlace(): Place {
  const [place, setPlace] = useState(here);
  useEffect(() => {
    const follow = (): void => setPlace(here());
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);
  return place;
}

export function Link({
  to,
  isCurrent,
  children,
}: {
  to: Parameters;
  isCurrent?: boolean;
  children: ComponentChildren;
}) {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(to);
  };
  return (
    <a href={location.pathname + queryOf(to)} aria-current={isCurrent || undefined} onClick={follow}>
      {children}
    </a>
  );
}

/** To the page of an account, an owner or a login. */
export function NameLink({ scope, name }: { scope: string; name: string }) {
  return <Link to={{ [scope]: name }}>{name}</Link>;
}

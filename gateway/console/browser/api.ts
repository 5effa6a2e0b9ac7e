const TIMEOUT_MS = { reading: 3000, acting: 10_000 };

/** The gateway answered, and said no. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A token in the address is taken out of it at once. It is kept only as long as the tab. */
export function currentToken(): string | null {
  if (location.hash.length > 1) {
    keepToken(location.hash.slice(1));
    history.replaceState(null, '', location.pathname + location.search);
  }
  return sessionStorage.getItem('token');
}

export function keepToken(token: string | null): void {
  if (token === null) sessionStorage.removeItem('token');
  else sessionStorage.setItem('token', encodeURI(token.trim()) === token.trim() ? token.trim() : 'invalid');
}

export async function call<T>(method: 'GET' | 'POST' | 'PATCH', path: string, body?: object): Promise<T> {
  const response = await fetch(path, {
    method,
    headers: { authorization: `Bearer ${currentToken()}` },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(method === 'GET' ? TIMEOUT_MS.reading : TIMEOUT_MS.acting),
  });
  const answer = (await response.json()) as T & { error: string };
  if (!response.ok) throw new Refused(response.status, answer.error);
  return answer;
}

export type Parameters = Record<string, string | number | undefined>;

/** Of the parameters that are set. */
export function queryOf(parameters: Parameters): string {
  const given = Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return given.length > 0 ? `?${new URLSearchParams(given).toString()}` : '';
}

export function pathOf(scope: string, name: string): string {
  return `/v1/${scope}s/${encodeURIComponent(name)}`;
}

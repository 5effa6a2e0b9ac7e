const TIMEOUT_MS = 3000;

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
    history.replaceState(null, '', location.pathname);
  }
  return sessionStorage.getItem('token');
}

export function keepToken(token: string | null): void {
  if (token === null) sessionStorage.removeItem('token');
  else sessionStorage.setItem('token', encodeURI(token.trim()) === token.trim() ? token.trim() : 'invalid');
}

/** A GET, or with a body a POST. */
export async function call<T>(path: string, body?: object): Promise<T> {
  const response = await fetch(path, {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Bearer ${currentToken()}` },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const answer = (await response.json()) as T & { error: string };
  if (!response.ok) throw new Refused(response.status, answer.error);
  return answer;
}

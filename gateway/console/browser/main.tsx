import { render } from 'preact';
import { useCallback, useEffect, useState } from 'preact/hooks';
import { currentToken, keepToken } from './api.js';
import { Console } from './console.js';

function App() {
  const [token, setToken] = useState(currentToken);
  const [refusal, setRefusal] = useState('');
  const change = (next: string | null): void => {
    keepToken(next);
    setToken(currentToken());
  };
  // A token that is refused is forgotten, so that an open tab does not pile up failed logins.
  const signOut = useCallback((why: string) => (change(null), setRefusal(why)), []);
  useEffect(() => addEventListener('hashchange', () => setToken(currentToken())), []);
  if (token !== null) return <Console key={token} onRefused={signOut} />;

  const signIn = (event: Event): void => {
    event.preventDefault();
    change(new FormData(event.currentTarget as HTMLFormElement).get('token') as string);
  };
  return (
    <form id="sign-in" onSubmit={signIn}>
      <h1>tickgate</h1>
      <label for="token">The token of an operator or viewer</label>
      <input id="token" name="token" type="password" autocomplete="off" required />
      <button>Sign in</button>
      <p id="refusal" class="bad" role="alert">
        {refusal}
      </p>
    </form>
  );
}

render(<App />, document.getElementById('app') as HTMLElement);

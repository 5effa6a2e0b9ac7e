import { useEffect, useMemo, useState } from 'preact/hooks';
import type { StatusView } from '../../wire/admin-api.js';
import { type Action, DeskContext } from './desk.js';
import { chicagoTime } from './format.js';
import { Overview } from './pages/overview.js';
import { AccountPage, LoginPage, OwnerPage } from './pages/party.js';
import { Attention } from './panels/attention.js';
import { remember } from './panels/chart.js';
import { Health } from './panels/health.js';
import { KillButton } from './parts/buttons.js';
import { Confirm, type Outcome } from './parts/confirm.js';
import { Link, type Place, usePlace } from './place.js';
import { isSignedOut, usePolled } from './polling.js';

/** Good news goes by itself, so that it does not cover a button. */
const OUTCOME_MS = 8000;

export function Console({ onRefused }: { onRefused: (why: string) => void }) {
  const { data: status, error } = usePolled<StatusView>('/v1/status');
  const place = usePlace();
  const [action, ask] = useState<Action | undefined>(undefined);
  const [outcome, setOutcome] = useState<Outcome | undefined>(undefined);
  useMemo(() => status?.products.forEach(remember), [status]);
  useEffect(() => {
    if (isSignedOut(error)) onRefused(`Refused: ${error.message}.`);
    document.title = error && !isSignedOut(error) ? 'CONNECTION LOST: tickgate' : 'tickgate';
  }, [error, onRefused]);
  useEffect(() => {
    const timer = outcome?.isBad === false ? setTimeout(() => setOutcome(undefined), OUTCOME_MS) : undefined;
    return () => clearTimeout(timer);
  }, [outcome]);

  if (isSignedOut(error)) return null;
  if (status === undefined)
    return error ? (
      <p id="lost" role="alert">
        There is no connection to the gateway.
      </p>
    ) : null;
  const { nowMs, tradeDate, you } = status;
  return (
    <DeskContext.Provider value={{ status, mayAct: you.role === 'operator', ask }}>
      {error && (
        <p id="lost" role="alert">
          Connection lost. What is shown is from {chicagoTime(nowMs)} Chicago, and is not live.
        </p>
      )}
      <Banners {...status} />
      <main class={error && 'stale'}>
        <nav>
          <h1>
            <Link to={{}}>tickgate</Link>
          </h1>
          <span>
            {chicagoTime(nowMs)} Chicago, trade date {tradeDate}
          </span>
          <span id="you" class="dim">
            {you.name} ({you.role})
          </span>
          <KillButton label="Kill everything" scope="all" />
        </nav>
        <Attention />
        <Health />
        {pageAt(place)}
      </main>
      {action && <Confirm action={action} onClose={() => ask(undefined)} onOutcome={setOutcome} />}
      {outcome && (
        <p
          id="outcome"
          class={outcome.isBad ? 'bad' : undefined}
          role="status"
          title="Click to dismiss"
          onClick={() => setOutcome(undefined)}
        >
          {outcome.text}
        </p>
      )}
    </DeskContext.Provider>
  );
}

/** Each has its name as its key, so that nothing of one party is ever shown under another's name. */
function pageAt({ account, owner, login }: Place) {
  if (account) return <AccountPage key={account} name={account} />;
  if (owner) return <OwnerPage key={owner} name={owner} />;
  return login ? <LoginPage key={login} name={login} /> : <Overview />;
}

function Banners({ simulatedClock, venue, switches }: StatusView) {
  const simulated = [
    simulatedClock && 'the clock is not real time',
    venue.kind === 'simulator' && 'orders go to the simulator',
  ].filter(Boolean);
  const onAll = switches.flatMap(({ scope, mode }) => (scope === 'all' ? mode : []));
  return (
    <>
      {simulated.length > 0 && <p id="simulated">Simulated market: {simulated.join(', and ')}</p>}
      {onAll.length > 0 && (
        <p id="stopped" role="alert">
          Everything is {onAll.includes('kill') ? 'killed' : 'reduce-only'}
        </p>
      )}
    </>
  );
}

import type { Concern, SwitchView } from '../../../wire/admin-api.js';
import { useDesk } from '../desk.js';
import { figure, MODES, timeSeenFrom } from '../format.js';
import { CheckedButton, HaltButton, LiftButton } from '../parts/buttons.js';
import { NameLink } from '../place.js';

/** More would push the accounts out of sight, as when a crash trips hundreds of loss limits. */
const SWITCHES_UNFOLDED = 6;

const KINDS: Record<Concern['kind'], [label: string, tone: string]> = {
  journal: ['journal', 'bad'],
  venue: ['venue', 'bad'],
  feed: ['feed', 'bad'],
  cancels: ['cancels', 'bad'],
  dispute: ['dispute', 'bad'],
  mismatch: ['mismatch', 'bad'],
  reference: ['reference', 'warn'],
  halt: ['halt', 'warn'],
  changedLimits: ['limits', 'warn'],
};

export function Attention() {
  const { attention, switches } = useDesk().status;
  if (attention.length + switches.length === 0)
    return (
      <p id="attention" class="good">
        Nothing needs attention.
      </p>
    );
  const [urgent, others] = ['bad', 'warn'].map((tone) => attention.filter(({ kind }) => KINDS[kind][1] === tone));
  const lastDispute = attention.findLast(({ sequence }) => sequence);
  const concern = (each: Concern) => <ConcernItem {...each} hasButton={each === lastDispute} />;
  const items = switches
    .toSorted((a, b) => Number(b.scope === 'all') - Number(a.scope === 'all') || b.sinceMs - a.sinceMs)
    .map((set) => <SwitchItem key={`${set.mode} ${set.scope} ${set.name}`} {...set} />);
  return (
    <section id="attention" class={urgent.length + switches.length > 0 ? 'urgent' : undefined}>
      <h2>Needs attention</h2>
      <ul>
        {urgent.map(concern)}
        {items.slice(0, SWITCHES_UNFOLDED)}
        {others.map(concern)}
      </ul>
      {items.length > SWITCHES_UNFOLDED && (
        <details>
          <summary>Earlier switches: {figure(items.length - SWITCHES_UNFOLDED)}</summary>
          <ul>{items.slice(SWITCHES_UNFOLDED)}</ul>
        </details>
      )}
    </section>
  );
}

function ConcernItem({ kind, text, symbol, sequence = 0, hasButton }: Concern & { hasButton: boolean }) {
  const [label, tone] = KINDS[kind];
  return (
    <li>
      <span class={`pill ${tone}`}>{label}</span>
      <p>{text}</p>
      {symbol && <HaltButton symbol={symbol} isHalted />}
      {hasButton && <CheckedButton upTo={sequence} />}
    </li>
  );
}

function SwitchItem({ scope, name, mode, by, reason, sinceMs, unconfirmedCancels }: SwitchView) {
  const { nowMs } = useDesk().status;
  return (
    <li>
      <span class="pill bad">{MODES[mode]}</span>
      <p>
        <strong>
          {name === undefined ? (
            'Everything'
          ) : (
            <>
              {scope} <NameLink scope={scope} name={name} />
            </>
          )}
        </strong>{' '}
        {unconfirmedCancels > 0 && <strong class="bad">Unconfirmed cancels: {figure(unconfirmedCancels)}. </strong>}
        <span class="dim">
          by {by} at {timeSeenFrom(nowMs, sinceMs)}
          {reason && `: ${reason}`}
        </span>
      </p>
      <LiftButton scope={scope} name={name} />
    </li>
  );
}

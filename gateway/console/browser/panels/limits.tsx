import { useState } from 'preact/hooks';
import type { LimitsResult } from '../../../wire/admin-api.js';
import { call, pathOf, Refused } from '../api.js';
import { useDesk } from '../desk.js';
import { Panel } from '../parts/table.js';
import { usePolled } from '../polling.js';
import {
  type Draft,
  draftOf,
  type Field,
  type Group,
  groupsOf,
  type Limits,
  patchOf,
  valueAt,
} from './limit-fields.js';

interface Party {
  scope: 'account' | 'owner';
  name: string;
}

export function LimitsPanel(party: Party) {
  const { status, mayAct } = useDesk();
  const [isEditing, setEditing] = useState(false);
  const polled = usePolled<Limits>(`${pathOf(party.scope, party.name)}/limits`, 3000);
  const groups = groupsOf(party.scope, status);
  const edit = mayAct && polled.data && !isEditing && <button onClick={() => setEditing(true)}>Edit limits</button>;
  return (
    <Panel
      id="limits"
      head={
        <>
          <h2>Limits</h2>
          {edit}
        </>
      }
      polled={polled}
    >
      {(limits) =>
        isEditing ? (
          <Editor {...party} limits={limits} groups={groups} onClose={() => setEditing(false)} />
        ) : (
          <InForce limits={limits} groups={groups} />
        )
      }
    </Panel>
  );
}

function InForce({ limits, groups }: { limits: Limits; groups: Group[] }) {
  const shown = ({ key }: Field) => {
    const value = valueAt(limits, key) as string | number | boolean | undefined;
    if (value === undefined || value === false) return <dd class="dim">off</dd>;
    return <dd>{value === true ? 'on' : value.toLocaleString('en-US')}</dd>;
  };
  return groups
    .filter(({ key }) => key === undefined || valueAt(limits, key))
    .map(({ title, fields }) => (
      <>
        <h3>{title}</h3>
        <dl class="fields">
          {fields.map((field) => (
            <div>
              <dt>{field.label}</dt>
              {shown(field)}
            </div>
          ))}
        </dl>
      </>
    ));
}

function Editor({
  scope,
  name,
  limits,
  groups,
  onClose,
}: Party & { limits: Limits; groups: Group[]; onClose: () => void }) {
  const { ask } = useDesk();
  const [before] = useState(() => draftOf(limits, groups));
  const [draft, setDraft] = useState<Draft>(before);
  const [problem, setProblem] = useState('');

  const review = async (): Promise<void> => {
    const [path, body] = [`${pathOf(scope, name)}/limits`, patchOf(before, draft, groups)];
    try {
      const { changes, warnings, version } = await call<LimitsResult>('PATCH', `${path}?dryRun=true`, body);
      setProblem(changes.length === 0 ? 'Nothing differs from the limits in force.' : '');
      if (changes.length === 0) return;
      const consequence = "They apply at once and outlast a restart. A full reload puts the config's limits back.";
      const lines = changes.map((line) => line.replace(' -> ', ' → '));
      ask({
        question: `Change the limits of ${scope} ${name}?`,
        consequence,
        lines,
        warnings,
        method: 'PATCH',
        path: `${path}?ifVersion=${version}`,
        body,
        onDone: onClose,
      });
    } catch (error) {
      setProblem(error instanceof Refused ? error.message : 'There was no answer.');
    }
  };
  const input = (key: string) =>
    typeof draft[key] === 'boolean' ? (
      <input
        type="checkbox"
        name={key}
        checked={draft[key]}
        onChange={({ currentTarget }) => setDraft({ ...draft, [key]: currentTarget.checked })}
      />
    ) : (
      <input
        name={key}
        inputMode="decimal"
        placeholder="off"
        autocomplete="off"
        value={draft[key]}
        onInput={({ currentTarget }) => setDraft({ ...draft, [key]: currentTarget.value })}
      />
    );

  return (
    <form onSubmit={(event) => (event.preventDefault(), void review())}>
      {groups.map(({ title, key, fields }) => (
        <fieldset>
          <legend>
            {key ? (
              <label>
                {input(key)} May trade {title}
              </label>
            ) : (
              title
            )}
          </legend>
          {(!key || draft[key]) && (
            <div class="fields">
              {fields.map((field) => (
                <label>
                  {field.label}
                  {input(field.key)}
                </label>
              ))}
            </div>
          )}
        </fieldset>
      ))}
      {problem && (
        <p class="bad" role="alert">
          {problem}
        </p>
      )}
      <div class="buttons">
        <button type="button" onClick={onClose}>
          Discard
        </button>
        <button>Review the change</button>
      </div>
    </form>
  );
}

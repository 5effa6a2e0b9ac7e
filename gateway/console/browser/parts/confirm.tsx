import { useLayoutEffect, useRef } from 'preact/hooks';
import type { UnkillResult } from '../../../wire/admin-api.js';
import { call, Refused } from '../api.js';
import type { Action } from '../desk.js';
import { refreshAll } from '../polling.js';

export interface Outcome {
  text: string;
  isBad?: boolean;
}

interface Props {
  action: Action;
  onClose: () => void;
  onOutcome: (outcome: Outcome) => void;
}

export function Confirm({ action, onClose, onOutcome }: Props) {
  const [dialog, reason] = [useRef<HTMLDialogElement>(null), useRef<HTMLInputElement>(null)];
  useLayoutEffect(() => dialog.current?.showModal(), [dialog]);
  const confirm = (event: Event): void => {
    event.preventDefault();
    onOutcome({ text: 'Sending…' });
    void perform(action, reason.current?.value).then(onOutcome);
    onClose();
  };
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby="question">
      <form onSubmit={confirm}>
        <h2 id="question">{action.question}</h2>
        {action.lines && (
          <ul>
            {action.lines.map((line) => (
              <li>{line}</li>
            ))}
          </ul>
        )}
        {action.warnings?.map((warning) => (
          <p class="warn">Warning: {warning}.</p>
        ))}
        <p class="dim">{action.consequence}</p>
        {action.takesReason && (
          <label>
            Reason, for the history
            <input ref={reason} maxLength={500} autocomplete="off" autofocus />
          </label>
        )}
        <div class="buttons">
          <button type="button" onClick={onClose} autofocus={!action.takesReason}>
            Go back
          </button>
          <button class="danger">Confirm</button>
        </div>
      </form>
    </dialog>
  );
}

async function perform({ method = 'POST', path, body, onDone }: Action, reason: string | undefined): Promise<Outcome> {
  try {
    const { result, stillBlocked } = await call<Pick<UnkillResult, 'result'> & Partial<UnkillResult>>(method, path, {
      ...body,
      reason,
    });
    onDone?.();
    return { text: result, isBad: stillBlocked ?? false };
  } catch (error) {
    const text =
      error instanceof Refused ? `Refused: ${error.message}` : 'No answer. It may or may not have been done.';
    return { text, isBad: true };
  } finally {
    refreshAll();
  }
}

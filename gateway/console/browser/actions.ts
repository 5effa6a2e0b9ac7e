import type { ActionResult, Target } from '../../wire/admin-api.js';
import { call, Refused } from './api.js';
import { byId, el } from './dom.js';

interface Action {
  question: string;
  consequence: string;
  path: string;
  body: object;
}

/** A button holds its own action, so it cannot come to act on another row when the rows move. */
function button(label: string, action: Action, mayAct: boolean, kind = ''): HTMLElement {
  const element = el(`button${kind}`, label) as HTMLButtonElement;
  element.dataset.action = JSON.stringify(action);
  element.ariaLabel = action.question.slice(0, -1);
  element.disabled = !mayAct;
  return element;
}

export function targetName({ scope, name }: Target): string {
  return scope === 'all' ? 'everything' : `${scope} ${name}`;
}

export function haltButton(symbol: string, isHalted: boolean, mayAct: boolean): HTMLElement {
  const consequence = isHalted
    ? "This lifts the operator's halt. Any other halt stays."
    : 'New orders for it, and for what follows it, are rejected. Working orders stay.';
  const verb = isHalted ? 'Resume' : 'Halt';
  const body = { type: verb.toLowerCase(), symbol };
  return button(verb, { question: `${verb} ${symbol}?`, consequence, path: '/v1/events', body }, mayAct);
}

export function killButton(label: string, body: Target, mayAct: boolean): HTMLElement {
  const consequence = 'New orders are blocked and every working order is canceled, until the switch is lifted.';
  return button(
    label,
    { question: `Kill ${targetName(body)}?`, consequence, path: '/v1/kill', body },
    mayAct,
    '.danger',
  );
}

export function liftButton({ scope, name }: Target, mayAct: boolean): HTMLElement {
  const question = `Lift the switches on ${targetName({ scope, name })}?`;
  const consequence = 'It can send orders again, unless another switch covers it.';
  return button('Lift', { question, consequence, path: '/v1/unkill', body: { scope, name } }, mayAct);
}

/** Nothing is sent until the question is answered. */
export function listenForActions(): void {
  const dialog = byId<HTMLDialogElement>('confirm');
  document.addEventListener('click', ({ target }) => {
    const json = target instanceof HTMLElement ? target.dataset.action : undefined;
    if (json === undefined) return;
    const action = JSON.parse(json) as Action;
    byId('question').textContent = action.question;
    byId('consequence').textContent = action.consequence;
    dialog.returnValue = '';
    dialog.onclose = () => (dialog.returnValue === 'yes' ? perform(action) : undefined);
    dialog.showModal();
  });
  for (const answer of ['yes', 'no']) byId(answer).onclick = () => dialog.close(answer);
  byId('outcome').onclick = () => (byId('outcome').hidden = true);
}

async function perform({ path, body }: Action): Promise<void> {
  const outcome = byId('outcome');
  Object.assign(outcome, { textContent: 'Sending…', className: '', hidden: false });
  try {
    outcome.textContent = (await call<ActionResult>(path, body)).result;
  } catch (error) {
    outcome.textContent =
      error instanceof Refused ? `Refused: ${error.message}` : 'No answer. It may or may not have been done.';
    outcome.className = 'bad';
  }
  outcome.hidden = false;
}

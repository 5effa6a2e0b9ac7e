import type { OrderView, Target } from '../../../wire/admin-api.js';
import { type Action, useDesk } from '../desk.js';
import { targetName, words } from '../format.js';

/** A viewer gets none. */
function Button({ label, isDanger, ...action }: Action & { label: string; isDanger?: boolean }) {
  const { mayAct, ask } = useDesk();
  if (!mayAct) return null;
  return (
    <button
      class={isDanger ? 'danger' : undefined}
      aria-label={action.question.slice(0, -1)}
      onClick={() => ask(action)}
    >
      {label}
    </button>
  );
}

export function KillButton({ label = 'Kill', ...target }: Target & { label?: string }) {
  const consequence = 'New orders are blocked and every working order is canceled, until the switch is lifted.';
  const action = { question: `Kill ${targetName(target)}?`, consequence, path: '/v1/kill', body: target };
  return <Button label={label} isDanger takesReason {...action} />;
}

export function ReduceOnlyButton(target: Target) {
  const consequence =
    'Only orders that reduce a position pass. Working orders stay. This replaces a kill on the same target.';
  const action = { question: `Set ${targetName(target)} to reduce only?`, consequence, path: '/v1/kill' };
  return <Button label="Reduce only" takesReason body={{ ...target, mode: 'reduceOnly' }} {...action} />;
}

export function LiftButton(target: Target) {
  const consequence = 'It can send orders again, unless another switch covers it.';
  const question = `Lift the switches on ${targetName(target)}?`;
  return <Button label="Lift" question={question} consequence={consequence} path="/v1/unkill" body={target} />;
}

export function CancelAllButton(target: Target) {
  const question = `Cancel all orders of ${targetName(target)}?`;
  const consequence = 'Every working order is canceled. New orders are not blocked.';
  return (
    <Button label="Cancel all" question={question} consequence={consequence} path="/v1/mass-cancel" body={target} />
  );
}

export function CancelButton({ login, orderId, account, side, quantity, symbol, price }: OrderView) {
  const question = `Cancel order ${orderId} of login ${login}?`;
  const consequence = `It is to ${words(side)} ${quantity} ${symbol} at ${price}, for account ${account}.`;
  return (
    <Button label="Cancel" question={question} consequence={consequence} path="/v1/cancel" body={{ login, orderId }} />
  );
}

export function HaltButton({ symbol, isHalted }: { symbol: string; isHalted: boolean }) {
  const consequence = isHalted
    ? "This lifts the operator's halt. Any other halt stays."
    : 'New orders for it, and for what follows it, are rejected. Working orders stay.';
  const verb = isHalted ? 'Resume' : 'Halt';
  const body = { type: verb.toLowerCase(), symbol };
  return (
    <Button label={verb} question={`${verb} ${symbol}?`} consequence={consequence} path="/v1/events" body={body} />
  );
}

export function CheckedButton({ upTo }: { upTo: number }) {
  const consequence = 'Do this once orders and positions agree with the broker. They stay in the history.';
  const question = 'Mark the disputes as checked?';
  return (
    <Button label="Checked" question={question} consequence={consequence} path="/v1/acknowledge" body={{ upTo }} />
  );
}

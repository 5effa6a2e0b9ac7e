import { z } from 'zod';
import type { RiskEngine } from '../../engine/risk-engine.js';
import { hasSwitch, type Switch } from '../../engine/switches.js';
import type { Target, UnkillResult } from '../../wire/admin-api.js';
import { actionResult, target as anyTarget, unkillResult } from '../../wire/admin/actions.js';
import { targetText } from './note-text.js';
import { type Call, done, route } from './route.js';

const MOST_SWITCHES_NAMED = 10;

const target = anyTarget.refine(({ scope, name }) => (scope === 'all') === (name === undefined), {
  path: ['name'],
  error: 'every scope but "all" takes a name',
});

export const SWITCH_ROUTES = [
  route({
    method: 'POST',
    path: '/v1/kill',
    name: 'kill',
    summary: 'Blocks new orders and cancels working ones, or lets through only those that reduce a position.',
    body: target.safeExtend({
      mode: z.enum(['kill', 'reduceOnly']).default('kill'),
      reason: z.string().max(500).default(''),
    }),
    answer: actionResult,
    run(call) {
      const { body, gateway, by } = call;
      const instead = hasSwitch(gateway.engine.ledger.facts, body, ['kill']) ? ', in place of its kill' : '';
      const orders = gateway.engine.switches.set(body, body.mode, by, body.reason);
      const killed = `Killed ${targetText(body)}. ${cancelling(orders)}`;
      return done(
        call,
        body.mode,
        body,
        body.mode === 'kill' ? killed : `Set ${targetText(body)} to reduce only${instead}.`,
      );
    },
  }),
  route({
    method: 'POST',
    path: '/v1/unkill',
    name: 'unkill',
    summary: 'Lifts every switch on the target itself.',
    body: target,
    answer: unkillResult,
    run: unkill,
  }),
  route({
    method: 'POST',
    path: '/v1/mass-cancel',
    name: 'massCancel',
    summary: 'Cancels working orders, without blocking new ones.',
    body: target,
    answer: actionResult,
    run: (call) => done(call, 'massCancel', call.body, cancelling(call.gateway.engine.switches.cancelAll(call.body))),
  }),
];

function cancelling(orders: number): string {
  return `${orders} working ${orders === 1 ? 'order is' : 'orders are'} being canceled.`;
}

function unkill(call: Call<unknown, Target>): UnkillResult {
  const { body, by, gateway } = call;
  const { switches } = gateway.engine;
  // The note comes first, as a loss that still stands sets the kill again at once.
  const wasSet = hasSwitch(gateway.engine.ledger.facts, body);
  if (wasSet) gateway.engine.note({ action: 'unkill', by, ...body });
  switches.lift(body);
  const left = switches.stored();
  const blocking = wasSet
    ? left.filter((set) => set.mode === 'kill' && covers(gateway.engine, set, body))
    : left.filter((set) => overlaps(gateway.engine, set, body));
  const result = [
    wasSet ? `Lifted the switches on ${targetText(body)}.` : `No switch was set on ${targetText(body)}.`,
    ...(left.length > 0
      ? [`Still set: ${[...new Set([...blocking, ...left])].slice(0, MOST_SWITCHES_NAMED).map(switchText).join('; ')}.`]
      : []),
    ...(blocking.some((set) => isSame(set, body))
      ? ['The loss still stands: raise the limit, or set reduce-only.']
      : []),
  ].join(' ');
  if (wasSet) gateway.log.info({ action: 'unkill', by, details: body }, result);
  return { result, stillBlocked: blocking.length > 0 };
}

function switchText(set: Switch): string {
  return `${set.mode} on ${targetText(set)}${set.reason ? ` (${set.reason})` : ''}`;
}

function isSame(one: Target, other: Target): boolean {
  return one.scope === other.scope && one.name === other.name;
}

/** Whether every order of the inner target is also one of the outer's. */
function covers({ tables }: RiskEngine, outer: Target, inner: Target): boolean {
  if (outer.scope === 'all' || isSame(outer, inner)) return true;
  const isItsOwner = (): boolean => tables.ownerNameOf(tables.accountNames.idOf(inner.name ?? '')) === outer.name;
  return outer.scope === 'owner' && inner.scope === 'account' && isItsOwner();
}

/** Whether an order could be of both. */
function overlaps(engine: RiskEngine, one: Target, other: Target): boolean {
  if (covers(engine, one, other) || covers(engine, other, one)) return true;
  const [login, party] = one.scope === 'login' ? [one, other] : [other, one];
  const accounts = login.scope === 'login' ? engine.settings.routers.get(login.name ?? '')?.accounts : undefined;
  return accounts?.some((name) => covers(engine, party, { scope: 'account', name })) ?? false;
}

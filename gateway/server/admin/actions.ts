import { z } from 'zod';
import { outsideEventSchema, toOutsideEvent } from '../../config/events.js';
import { parseOrExplain } from '../../config/issues.js';
import type { ActionResult, Target } from '../../wire/admin-api.js';
import { InputError } from '../../platform/input-error.js';
import type { Call } from './call.js';

const target = z
  .strictObject({ scope: z.enum(['all', 'owner', 'account', 'login']), name: z.string().optional() })
  .refine(({ scope, name }) => (scope === 'all') === (name === undefined), {
    path: ['name'],
    error: 'every scope but "all" takes a name',
  });

const killBody = target.safeExtend({
  mode: z.enum(['kill', 'reduceOnly']).default('kill'),
  reason: z.string().max(500).default(''),
});

export function parseBody<T>(schema: z.ZodType<T>, { body }: Call): T {
  return parseOrExplain(schema, body, () => '');
}

/** Journals and logs who did it. */
export function done({ gateway, by }: Call, action: string, details: object, result: string): ActionResult {
  gateway.engine.note({ action, by, ...details });
  gateway.log.info({ action, by, details }, result);
  return { result };
}

function describe({ scope, name }: Target): string {
  return scope === 'all' ? 'everything' : `${scope} ${name}`;
}

function cancelling(orders: number): string {
  return `${orders} working ${orders === 1 ? 'order is' : 'orders are'} being canceled.`;
}

export function kill(call: Call): ActionResult {
  const body = parseBody(killBody, call);
  const orders = call.gateway.engine.switches.set(body, body.mode, call.by, body.reason);
  const killed = `Killed ${describe(body)}. ${cancelling(orders)}`;
  return done(call, body.mode, body, body.mode === 'kill' ? killed : `Set ${describe(body)} to reduce only.`);
}

export function unkill(call: Call): ActionResult {
  const body = parseBody(target, call);
  const { switches } = call.gateway.engine;
  const wasSet = switches.lift(body);
  const left = switches.list().map((set) => `${set.mode} on ${describe(set)}${set.reason ? ` (${set.reason})` : ''}`);
  const stillSet = left.length > 0 ? ` Still set: ${left.slice(0, 10).join('; ')}.` : '';
  if (!wasSet) return { result: `No switch was set on ${describe(body)}.${stillSet}` };
  return done(call, 'unkill', body, `Lifted the switches on ${describe(body)}.${stillSet}`);
}

export function massCancel(call: Call): ActionResult {
  const body = parseBody(target, call);
  return done(call, 'massCancel', body, cancelling(call.gateway.engine.switches.cancelAll(body)));
}

export function postEvent(call: Call): ActionResult {
  const { gateway, by } = call;
  const event = toOutsideEvent(parseBody(outsideEventSchema, call));
  const refusal = gateway.feed.apply(event, 'operator', by);
  if (refusal !== undefined) throw new InputError(refusal);
  gateway.log.info({ action: event.type, by, event }, 'operator event');
  if (event.type === 'halt') return { result: `Halted ${event.symbol}.` };
  return { result: event.type === 'resume' ? `Lifted the operator's halt of ${event.symbol}.` : 'Applied.' };
}

export async function reload({ server, gateway, by }: Call): Promise<ActionResult> {
  const result = await server.reload(by);
  gateway.log.info({ action: 'reload', by }, result);
  return { result };
}

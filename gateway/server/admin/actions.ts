import { z } from 'zod';
import { outsideEventSchema, toOutsideEvent } from '../../config/events.js';
import { InputError } from '../../platform/input-error.js';
import { actionResult } from '../../wire/admin/actions.js';
import { Refusal } from '../access/access.js';
import { CHECKED_FACT, openDisputes } from './attention.js';
import { idOf } from './query.js';
import { done, route } from './route.js';

export const ACTION_ROUTES = [
  route({
    method: 'POST',
    path: '/v1/cancel',
    name: 'cancel',
    summary: 'Cancels one working order, and asks again until the venue confirms.',
    body: z.strictObject({ login: z.string(), orderId: z.int().min(1) }),
    answer: actionResult,
    run(call) {
      const { engine } = call.gateway;
      const { login, orderId } = call.body;
      const order = engine.core.findOrder(idOf(engine, 'login', login), orderId);
      if (!order) throw new Refusal(404, `login ${login} has no working order ${orderId}`);
      const account = engine.tables.accountNames.nameOf(order.accountId);
      engine.core.cancelOrder(order);
      const when = engine.conditions.venueConnected
        ? 'is being canceled'
        : 'will be canceled once the venue link is up';
      return done(call, 'cancel', { login, orderId, account }, `Order ${orderId} of login ${login} ${when}.`);
    },
  }),
  route({
    method: 'POST',
    path: '/v1/events',
    name: 'postEvent',
    summary: 'Enters a market or clearing event: a halt, a reference, limits or an exercise.',
    body: outsideEventSchema,
    answer: actionResult,
    run({ gateway, by, body }) {
      const event = toOutsideEvent(body);
      const refusal = gateway.feed.apply(event, 'operator', by);
      if (refusal !== undefined) throw new InputError(refusal);
      gateway.log.info({ action: event.type, by, event }, 'operator event');
      if (event.type === 'halt') return { result: `Halted ${event.symbol}.` };
      return { result: event.type === 'resume' ? `Lifted the operator's halt of ${event.symbol}.` : 'Applied.' };
    },
  }),
  route({
    method: 'POST',
    path: '/v1/acknowledge',
    name: 'acknowledge',
    summary: 'Marks disputes with the venue as checked, so that they no longer ask for attention.',
    body: z
      .strictObject({
        upTo: z.int().min(1).optional().describe('The sequence of the last one that was checked. By default, all.'),
      })
      .default({}),
    answer: actionResult,
    run(call) {
      const { engine } = call.gateway;
      const checked = openDisputes(engine).filter(({ sequence }) => sequence <= (call.body.upTo ?? Infinity));
      const upTo = checked.at(-1)?.sequence;
      if (upTo === undefined) return { result: 'No dispute was waiting.' };
      engine.ledger.facts.set(CHECKED_FACT, upTo);
      const count = checked.length === 1 ? '1 dispute' : `${checked.length} disputes`;
      return done(call, 'acknowledge', { upTo }, `Marked ${count} as checked.`);
    },
  }),
];

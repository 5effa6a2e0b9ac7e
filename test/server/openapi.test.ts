import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { describeApi } from '../../gateway/server/admin/openapi.js';
import { ROUTES } from '../../gateway/server/admin/routes.js';
import { serve } from '../support/process.js';
import { connectRouter } from '../support/sockets.js';

const description = JSON.stringify(describeApi(ROUTES), undefined, 1);

// After a change to a route: npx vitest run test/server/openapi --update
test('the description that ships is the one that the schemas make, and is valid OpenAPI', async () => {
  await expect(`${description}\n`).toMatchFileSnapshot('../../docs/openapi.json');
  expect(await new Validator().validate(JSON.parse(description))).toEqual({ valid: true });
});

test('every route answers as it is described, with no field left out of the description', async () => {
  const gateway = await serve();
  const router = await connectRouter(gateway);
  router.send(router.order('buy', 3, 'EMDH7', '3300.00'), router.order('sell', 1, 'EMDH7', '3300.00'));
  await router.ask(router.order('buy', 1, 'EMDH7', '3300.01'));
  await gateway.call('POST', '/v1/kill', { scope: 'account', name: 'BETA' });
  const target = { scope: 'owner', name: 'BETA' };
  const bodies = {
    kill: target,
    unkill: target,
    massCancel: target,
    cancel: { login: 'router1', orderId: 1 },
    postEvent: { type: 'halt', symbol: 'EMD' },
  };
  for (const { method, path, name, answer } of ROUTES) {
    const url = path.replace('{symbol}', 'EMDH7').replace('{name}', path.includes('logins') ? 'router1' : 'ACME');
    const { status, body } = await gateway.call(method, url, method === 'GET' ? undefined : (bodies[name] ?? {}));
    expect([status, answer.parse(body)], name).toEqual([200, body]);
  }
});

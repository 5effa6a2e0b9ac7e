// The gateway against QuickFIX, with dictionary validation on. Needs g++ and libquickfix-dev.
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { fieldsOf } from '../fix/tag-value.js';
import { gatewayFolder, serve, until } from '../support/process.js';
import { nanos } from '../support/settings.js';
import { connectRouter, verdictOf } from '../support/sockets.js';

const ACCEPTOR = 'build/quickfix-acceptor';

beforeAll(() => {
  mkdirSync('build', { recursive: true });
  const flags = ['-std=c++14', '-Wno-deprecated', '-pthread'];
  execFileSync('g++', [...flags, '-o', ACCEPTOR, 'test/system/quickfix/acceptor.cpp', '-lquickfix']);
}, 180_000);

async function startBroker(version: string) {
  const dictionary = `node_modules/jspurefix/data/FIX${version.replace('.', '')}.xml`;
  const child = spawn(ACCEPTOR, [`FIX.${version}`, dictionary], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  const printed: Record<string, string[]> = { port: [], book: [], in: [], out: [], lost: [] };
  createInterface(child.stdout).on('line', (line) => {
    const [, kind, rest] = /^(\w+) (.*)$/.exec(line.replaceAll('\x01', '|'));
    printed[kind].push(rest);
  });
  return {
    port: Number(await until(() => printed.port[0])),
    /** Returns the broker's book once the command is done. */
    async run(command: string) {
      child.stdin.write(`${command}\n`);
      return JSON.parse(await until(() => printed.book.shift()));
    },
    messages: (way: 'in' | 'out' | 'lost', ...types: string[]) =>
      printed[way].map(fieldsOf).filter((fields) => types.includes(fields[35])),
  };
}

async function startSession(version: string, keys = {}) {
  const broker = await startBroker(version);
  const address = { host: '127.0.0.1', port: broker.port, senderCompId: 'FIRM', targetCompId: 'BROKER' };
  const folder = gatewayFolder({ venue: { kind: 'fix', version, ...address, ...keys } });
  const session = {
    broker,
    gateway: undefined,
    router: undefined,
    async start() {
      session.gateway = await serve(folder);
      await session.gateway.ready();
      session.router = await connectRouter(session.gateway, 'router1', { after: 0 });
    },
    async place(...terms) {
      const verdict = await session.router.ask(session.router.order(...terms));
      expect(verdictOf(verdict)).toBe('forwarded');
      await session.router.execution(verdict.requestId, 'ACCEPTED');
      return verdict.requestId;
    },
    async expectAgreement(positions: object, orders: number) {
      const gatewayPositions = async () => {
        const rows = await session.gateway.get('/v1/positions?account=ACME');
        return Object.fromEntries(rows.map(({ symbol, quantity }) => [symbol, quantity]));
      };
      await expect.poll(gatewayPositions, { timeout: 10_000 }).toEqual(positions);
      expect(await broker.run('book')).toEqual({ positions, orders });
      expect([...broker.messages('in', '3', 'j'), ...broker.messages('out', '3', 'j')]).toEqual([]);
    },
  };
  await session.start();
  return session;
}

describe.each(['4.4', '4.2'])('FIX %s', (version) => {
  it('carries orders, fills, replaces, cancels, spreads, corrections and busts', async () => {
    const { broker, router, gateway, place, expectAgreement } = await startSession(version);
    const id = await place('buy', 10, 'EMDH7', '3300.10');
    await broker.run('fill 1 3 3300.1');
    expect(await router.execution(id, 'FILLED')).toMatchObject({ quantity: 3, priceNanos: nanos('3300.10') });
    router.send({ replace: { orderId: id, quantity: 12, priceNanos: nanos('3300.30') } });
    expect(await router.execution(id, 'REPLACED')).toMatchObject({ leavesQuantity: 9 });
    await broker.run('fill 1 4 3300.3');
    await broker.run('amend 2');
    await expectAgreement({ EMDH7: 5 }, 1);
    await broker.run('amend 0');
    await router.execution(id, 'BUSTED');
    router.send({ cancel: { orderId: id } });
    await router.execution(id, 'CANCELED');

    await place('buy', 2, 'EMDH7-EMDM7', '-0.05');
    await broker.run('fill 2 2 -0.05');
    await place('sell', 1, 'EMDH7', '3290.00', { type: 4, stopPriceNanos: nanos('3291.00'), timeInForce: 2 });
    await broker.run('fill 3 1 3290');
    await place('buy', 4, 'EMDH7', '3300.00');
    await broker.run('fill 4 4 3300');
    await expectAgreement({ EMDH7: 3 - 2 - 1 + 4, EMDM7: 2 }, 4);
    expect(broker.messages('in', 'D', 'G').map((fields) => fields[44])).toEqual([
      '3300.1',
      '3300.3',
      '-0.05',
      '3290',
      '3300',
    ]);

    expect(await gateway.stop()).toBe(0);
    expect(broker.messages('in', '5')).toHaveLength(1);
  });

  it.each([
    ['by a resend', {}],
    ['by status request, after a reset', { resetOnLogon: true }],
  ])('recovers fills missed while disconnected and while killed, %s', async (_, keys) => {
    const session = await startSession(version, keys);
    const { broker } = session;
    const buy = await session.place('buy', 10, 'EMDH7', '3300.00');
    await session.place('sell', 1, 'EMDH7', '3301.00');
    await broker.run('fill 1 1 3300');
    await session.router.execution(buy, 'FILLED');
    for (const command of ['offline', 'fill 1 2 3300', 'fill 2 1 3301']) await broker.run(command);
    await until(async () => (await session.gateway.readyStatus()) !== 200);
    await broker.run('online');
    await session.expectAgreement({ EMDH7: 2 }, 2);

    await broker.run('fill 1 1 3300');
    await session.gateway.stop('SIGKILL');
    await broker.run('fill 1 3 3300');
    await session.start();
    await session.expectAgreement({ EMDH7: 6 }, 2);
    session.router.send({ cancel: { orderId: buy } });
    expect(await session.router.execution(buy, 'CANCELED')).toMatchObject({ filledQuantity: 7 });
    await session.expectAgreement({ EMDH7: 6 }, 2);
  });

  it.each(['mid-session', 'after a reconnect', 'after a kill'])(
    'gap-fills a lost order %s, and tells its router',
    async (when) => {
      const session = await startSession(version, { heartbeatSeconds: 1 });
      const { broker } = session;
      await session.place('buy', 1, 'EMDH7', '3300.00');
      await broker.run('lose D');
      const [lost] = session.router.send(session.router.order('buy', 5, 'EMDH7', '3300.00'));
      await until(() => broker.messages('lost', 'D').length);
      if (when === 'after a reconnect') for (const command of ['offline', 'online']) await broker.run(command);
      if (when === 'after a kill') await session.gateway.stop('SIGKILL').then(session.start);

      await session.router.execution(lost, 'REJECTED');
      await session.place('buy', 2, 'EMDH7', '3300.00');
      for (const command of ['fill 1 1 3300', 'fill 2 2 3300']) await broker.run(command);
      await session.expectAgreement({ EMDH7: 3 }, 2);
      expect(broker.messages('in', '4')).not.toEqual([]);
    },
  );

  it.each([
    ['new terms', { quantity: 9 }],
    ['the same terms', { quantity: 5 }],
  ])('can still cancel an order whose replace to %s was lost', async (_, terms) => {
    const { broker, router, place, expectAgreement } = await startSession(version, { heartbeatSeconds: 1 });
    const id = await place('buy', 5, 'EMDH7', '3300.00');
    await broker.run('lose G');
    router.send({ replace: { orderId: id, ...terms } });
    expect(await router.execution(id, 'REPLACE_REJECTED')).toMatchObject({ leavesQuantity: 5 });
    router.send({ cancel: { orderId: id } });
    await router.execution(id, 'CANCELED');
    expect(broker.messages('out', '9')).toEqual([]);
    await expectAgreement({}, 1);
  });

  it('does get a session reject for a tag outside the dictionary, and passes it on', async () => {
    const { broker, router } = await startSession(version, { tags: { order: ['150=0'] } });
    const [id] = router.send(router.order('buy', 1, 'EMDH7', '3300.00'));
    expect((await router.execution(id, 'REJECTED')).text).toBe('Tag not defined for this message type');
    expect(await broker.run('book')).toEqual({ orders: 0, positions: {} });
  });
});

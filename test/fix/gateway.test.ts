// The real gateway process against a scripted acceptor that echoes little and ignores status requests.
import { once } from 'node:events';
import * as net from 'node:net';
import * as tls from 'node:tls';
import { expect, it, onTestFinished } from 'vitest';
import { certificateFiles, gatewayFolder, serve, until } from '../support/process.js';
import { connectRouter, verdictOf } from '../support/sockets.js';
import { type Fields, fieldsOf, fromBroker, StrictReader } from './tag-value.js';

class Acceptor {
  readonly received: Fields[] = [];
  answersLogon = true;
  resends = true;
  readonly sent: string[] = [];
  private socket: net.Socket;

  async listen(secure?: tls.TlsOptions): Promise<object> {
    const serveSocket = (socket: net.Socket) => this.serve(socket);
    const server = secure ? tls.createServer(secure, serveSocket) : net.createServer(serveSocket);
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as net.AddressInfo;
    return { kind: 'fix', host: '127.0.0.1', port, senderCompId: 'FIRM', targetCompId: 'BROKER' };
  }

  send(fields: string): void {
    this.socket.write(fromBroker(this.sent.push(fields), fields));
  }

  ofType(type: string): Fields[] {
    return this.received.filter((fields) => fields[35] === type);
  }

  nth(type: string, index: number): Promise<Fields> {
    return until(() => this.ofType(type)[index], `message ${index} of type ${type}`);
  }

  private serve(socket: net.Socket): void {
    const reader = new StrictReader();
    this.socket = socket;
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk) => reader.read(chunk).forEach((message) => this.answer(fieldsOf(message))));
  }

  private answer(fields: Fields): void {
    this.received.push(fields);
    if (fields[35] === 'A' && this.answersLogon) this.send('35=A|98=0|108=5');
    if (fields[35] === '1') this.send(`35=0|112=${fields[112]}`);
    if (fields[35] !== '2' || !this.resends) return;
    for (let sequence = Number(fields[7]); sequence <= this.sent.length; sequence++) {
      const original = this.sent[sequence - 1];
      const again = original.startsWith('35=8') ? original : `35=4|123=Y|36=${sequence + 1}`;
      this.socket.write(fromBroker(sequence, `${again}|43=Y|122=20260101-00:00:00`));
    }
  }
}

const productOf = async (gateway) =>
  (await gateway.get('/v1/accounts')).accounts
    .find(({ name }) => name === 'ACME')
    .products.find(({ code }) => code === 'EMD');

it('is ready only after logon, stamps wall time, and answers the right router', async () => {
  const acceptor = new Acceptor();
  acceptor.answersLogon = false;
  const startMs = Date.now();
  const gateway = await serve(gatewayFolder({ venue: await acceptor.listen() }));
  const routers = [await connectRouter(gateway, 'router1'), await connectRouter(gateway, 'router2')];
  const logon = await acceptor.nth('A', 0);
  const stampMs = Date.parse(logon[52].replace(/^(\d{4})(\d\d)(\d\d)-(.*)$/, '$1-$2-$3T$4Z'));
  expect(stampMs >= startMs && stampMs <= Date.now()).toBe(true);
  expect(await gateway.readyStatus()).toBe(503);
  for (const router of routers) {
    expect(verdictOf(await router.ask(router.order('buy', 1, 'EMDH7', '3300.00')))).toBe('VENUE_UNAVAILABLE');
  }

  acceptor.send('35=A|98=0|108=5');
  await gateway.ready();
  for (const router of routers) await router.ask(router.order('buy', 5, 'EMDH7', '3300.10'));
  const [first, second] = [await acceptor.nth('D', 0), await acceptor.nth('D', 1)];
  expect([first[1], second[1], first[44]]).toEqual(['ACME', 'BETA', '3300.1']);
  acceptor.send(`35=j|45=${first[34]}|372=D|380=0|58=No credit`);
  acceptor.send(`35=8|37=B2|11=${second[11]}|150=0`);
  acceptor.send('35=8|37=B2|17=E1|150=F|32=2|31=3300.1');
  expect(await routers[0].execution(2, 'REJECTED')).toMatchObject({ text: 'No credit' });
  expect(await routers[1].execution(2, 'FILLED')).toMatchObject({ quantity: 2, leavesQuantity: 3 });
  expect(await productOf(gateway)).toMatchObject({ position: 0, workingBuy: 0 });
});

it.each(['write', 'fsync'])('counts each fill once across a kill, with durability: %s', async (durability) => {
  const acceptor = new Acceptor();
  const folder = gatewayFolder({ durability, venue: await acceptor.listen() });
  const killed = await serve(folder);
  await killed.ready();
  const router = await connectRouter(killed);
  await router.ask(router.order('buy', 100, 'EMDH7', '3300.00'));
  const order = await acceptor.nth('D', 0);
  const fill = (n: number) => acceptor.send(`35=8|11=${order[11]}|17=E${n}|150=F|32=1|31=3300`);
  for (let n = 0; n < 30; n++) fill(n);
  await router.execution(1, 'FILLED');
  for (let n = 30; n < 50; n++) fill(n);
  await killed.stop('SIGKILL');
  for (let n = 45; n < 60; n++) fill(n);

  const gateway = await serve(folder);
  await gateway.ready();
  expect(await productOf(gateway)).toMatchObject({ position: 60, workingBuy: 40 });
  await acceptor.nth('H', 0);
  expect(acceptor.ofType('D')).toHaveLength(1);
  expect(acceptor.received.map((fields) => Number(fields[34]))).toEqual(acceptor.received.map((_, i) => i + 1));
});

it('releases a gap-filled order, and keeps one that the broker has', async () => {
  const acceptor = new Acceptor();
  const gateway = await serve(gatewayFolder({ venue: { ...(await acceptor.listen()), statusTimeoutMs: 100 } }));
  await gateway.ready();
  const router = await connectRouter(gateway);
  router.send(router.order('buy', 3, 'EMDH7', '3300.00'), router.order('buy', 4, 'EMDH7', '3300.00'));
  await acceptor.nth('D', 1);
  acceptor.send(`35=8|11=${acceptor.ofType('D')[0][11]}|150=0`);
  acceptor.send('35=2|7=1|16=0');
  await router.execution(2, 'REJECTED');
  expect(await productOf(gateway)).toMatchObject({ workingBuy: 3 });
  expect(acceptor.ofType('D')).toHaveLength(2);
});

it('is not ready while a gap stays open, and is again once it is filled', async () => {
  const acceptor = new Acceptor();
  const gateway = await serve(gatewayFolder({ venue: await acceptor.listen() }));
  await gateway.ready();
  acceptor.resends = false;
  acceptor.sent.push('35=0');
  acceptor.send('35=0');
  await until(async () => (await gateway.readyStatus()) === 503);
  acceptor.resends = true;
  await gateway.ready();
  expect(await gateway.metrics()).toContain('tickgate_unmatched_trades_total 0\n');
});

it('speaks TLS with a client certificate, and only to a broker that it trusts', async () => {
  const files = await certificateFiles();
  const acceptor = new Acceptor();
  const [cert, key] = [files['cert.pem'], files['key.pem']];
  const venue = await acceptor.listen({ cert, key, ca: cert, requestCert: true });

  const wary = await serve(gatewayFolder({ venue: { ...venue, tls: true } }));
  expect((await wary.logged('No FIX session')).reason).toMatch(/self.signed/);
  await wary.stop();
  expect(acceptor.received).toEqual([]);

  const keys = { tls: { ca: 'cert.pem', cert: 'cert.pem', key: 'key.pem' }, passwordEnv: 'FIX_PASSWORD' };
  const gateway = await serve(gatewayFolder({ venue: { ...venue, ...keys } }, files), {
    env: { FIX_PASSWORD: 'hunter2' },
  });
  await gateway.ready();
  const router = await connectRouter(gateway);
  await router.ask(router.order('sell', 1, 'EMDH7', '3300.00'));
  acceptor.send(`35=8|11=${(await acceptor.nth('D', 0))[11]}|150=0`);
  await router.execution(1, 'ACCEPTED');
  expect(acceptor.received[0][554]).toBe('hunter2');
  expect(gateway.lines.join()).not.toContain('hunter2');
});

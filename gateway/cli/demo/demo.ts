import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { type Logger, pino } from 'pino';
import { connect } from '../../client/index.js';
import { SystemClock } from '../../platform/clock.js';
import { type GatewayProcess, startProcess } from '../../server/gateway-process.js';
import { InputError } from '../../platform/input-error.js';
import { untilStopped } from '../daemon.js';
import { MadeUpMarket } from './market.js';
import { START, type Tokens, writeConfig } from './setup.js';
import { tour } from './tour.js';
import { trade } from './traders.js';

export interface DemoOptions {
  crash?: boolean;
  speed: string;
  port?: string;
}

const DEFAULT_PORT = '9400';
const STEP_MS = 200;
const ORDERS_PER_STEP = 4;

export async function demo(options: DemoOptions): Promise<never> {
  const speed = options.crash ? Number(options.speed) : 1;
  if (!(speed >= 1 && speed <= 300))
    throw new InputError(`--speed: expected a number from 1 to 300, found "${options.speed}"`);
  const { port = DEFAULT_PORT } = options;
  if (!/^\d{1,5}$/.test(port) || Number(port) >= 0xffff)
    throw new InputError(`--port: expected a whole number from 0 to 65534, found "${port}"`);
  const folder = mkdtempSync(join(tmpdir(), 'tickgate-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const { configPath, tokens } = writeConfig(folder, speed, Number(port));
  const clock = new SystemClock(Date.parse(START));
  const warn = (line: string): void => console.error(`warning: ${(JSON.parse(line) as { msg: string }).msg}`);
  const makeLog = (): Logger => pino({ level: 'warn' }, { write: warn });
  const server = await startProcess({ configPath, clock, makeLog, mayChangePorts: options.port === undefined });
  const market = new MadeUpMarket(server, clock, tokens.feed);
  await market.open();

  console.log('tickgate demo. The market is simulated: the clock, the prices and the venue are all made up.');
  console.log('It is Tuesday 12 January 2027, 08:31 in Chicago, and EMDH7 is offered at 3300.10.\n');
  await tour(await connect({ url: server.ordersUrl, token: tokens.tour }), market);
  const traders = await connect({ url: server.ordersUrl, token: tokens.traders, reconnect: false });
  if (options.crash) market.crash(speed);
  const timer = setInterval(() => {
    market.step();
    for (let i = 0; i < ORDERS_PER_STEP; i++) trade(traders, market);
  }, STEP_MS);
  const stopped = untilStopped();
  invite(server, tokens, options.crash ? speed : undefined);

  await stopped;
  clearInterval(timer);
  await server.stop();
  process.exit(0);
}

function invite({ ordersUrl, adminUrl }: GatewayProcess, tokens: Tokens, crashSpeed: number | undefined): void {
  const script = [relative('.', process.argv[1]), process.argv[1]].sort((a, b) => a.length - b.length)[0];
  const tickgate = `node ${/^[\w./-]+$/.test(script) ? script : `'${script.replaceAll("'", "'\\''")}'`}`;
  const crash = crashSpeed
    ? `A crash is now playing at ${crashSpeed} times normal speed.`
    : `To watch a crash: ${tickgate} demo --crash`;
  console.log(`
The live console:
  ${adminUrl}/#${tokens.operator}

Send your own order, from another terminal in this folder:
  ${tickgate} order buy 1 EMDH7 3300.10 --url ${ordersUrl} --token ${tokens.you}

${crash}
Press Ctrl-C to stop.`);
}

// How long an order waits while the settings or the day change, at 10,000 accounts and 100,000 working orders.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InstrumentKind } from '../../gateway/core/codes.js';
import type { ChangeResult, StatusView } from '../../gateway/wire/admin-api.js';
import { answerOf } from '../answer.js';
import { FUTURES, indexLevel, LIMITS, settingsOf, STANDARD, TRADE_DATE } from '../core/scenario.js';
import { median } from '../percentiles.js';
import type { Processes, Running } from '../sockets/processes.js';
import type { ProbeJob } from './probe.js';

const SIZE = { ...STANDARD, accounts: 10_000, workingOrders: 100_000 };
const ROUNDS = 3;
const BEFORE_THE_CLOSE = '2027-01-12T15:59:54-06:00';
const NEXT_DATE = '2027-01-13';

/** The worst wait in each round: the median and the highest of them. */
export interface Stall {
  usualMs: number;
  worstMs: number;
  /** How long the change took from start to end. */
  tookMs: number;
}

class Desk {
  private readonly written: string;

  private constructor(
    private readonly config: string,
    readonly gateway: Running,
    readonly probe: Pick<Running, 'child'>,
  ) {
    this.written = readFileSync(config, 'utf8');
  }

  static async open(all: Processes, clock?: string): Promise<Desk> {
    const { logins, accounts, owners } = settingsOf(SIZE);
    const files = { references: 'desk-references.csv', positions: 'desk-positions.csv' };
    const config = all.configure({ accounts, owners, ...files }, logins as object);
    writeReferences(config, 0);
    writePositions(config, 0);
    const gateway = await all.gateway(config, { clock });
    // BTIC has closed by the time that the day rolls.
    const instruments = all.instruments.filter(({ kind }) => kind !== InstrumentKind.Btic);
    const job: ProbeJob = { url: gateway.orders, ...SIZE, instruments };
    const desk = new Desk(config, gateway, await all.probe(job));
    await sleep(500);
    await desk.expectOrders(SIZE.workingOrders);
    return desk;
  }

  async call<Answer>(method: string, path: string, body?: object): Promise<Answer> {
    const init = { method, headers: { authorization: 'Bearer operator' }, body: body && JSON.stringify(body) };
    const response = await fetch(this.gateway.admin + path, init);
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return (await response.json()) as Answer;
  }

  async expectOrders(count: number): Promise<void> {
    const { workingOrders } = await this.call<StatusView>('GET', '/v1/status');
    if (workingOrders !== count) throw new Error(`expected ${count} working orders, found ${workingOrders}`);
  }

  /** `prepare` is not timed. */
  async measure(
    action: (round: number) => Promise<unknown>,
    prepare?: (round: number) => void,
    rounds = ROUNDS,
  ): Promise<Stall> {
    const [waits, durations]: number[][] = [[], []];
    for (let round = 1; round <= rounds; round++) {
      prepare?.(round);
      await sleep(100);
      await this.worstWaitMs();
      const startMs = performance.now();
      await action(round);
      durations.push(performance.now() - startMs);
      await sleep(100);
      waits.push(await this.worstWaitMs());
    }
    return { usualMs: median(waits), worstMs: Math.max(...waits), tookMs: median(durations) };
  }

  change(method: string, path: string, body: object, changeCount: number): Promise<void> {
    return this.call<ChangeResult>(method, path, body).then((answer) => {
      if (answer.changeCount !== changeCount)
        throw new Error(`${path}: expected ${changeCount} changes, not ${answer.changeCount}`);
    });
  }

  reloads(changeCount: number, prepare?: (config: string, round: number) => void, only?: string): Promise<Stall> {
    return this.measure(
      () => this.change('POST', '/v1/reload', { only }, changeCount),
      (round) => prepare?.(this.config, round),
    );
  }

  /** Raises each account's three position limits. */
  readonly writeLimits = (config: string, round: number): void => {
    const limit = (more: number): string => `"maxPosition":${LIMITS.maxPosition + more}`;
    writeFileSync(config, this.written.replaceAll(limit(0), limit(round)));
  };

  private worstWaitMs(): Promise<number> {
    this.probe.child.send('report');
    return answerOf(this.probe.child);
  }
}

function writeReferences(config: string, round: number): void {
  const level = indexLevel(SIZE);
  const rows = FUTURES.flatMap((symbol) => [
    [TRADE_DATE, symbol, level, level],
    [NEXT_DATE, symbol, level + round, level],
  ]);
  writeFileSync(
    join(dirname(config), 'desk-references.csv'),
    ['trade_date,symbol,reference_price,index_close', ...rows].join('\n'),
  );
}

function writePositions(config: string, round: number): void {
  const rows = Array.from({ length: SIZE.accounts }, (_, index) => `ACCOUNT${index + 1},EMDH7,${round + 1}`);
  writeFileSync(join(dirname(config), 'desk-positions.csv'), ['account,symbol,quantity', ...rows].join('\n'));
}

export async function duringChanges(all: Processes) {
  const desk = await Desk.open(all);
  const patch = (party: string, body: object): Promise<void> => desk.change('PATCH', `/v1/${party}/limits`, body, 1);
  const stalls = {
    quiet: await desk.measure(() => sleep(3000)),
    reloadUnchanged: await desk.reloads(0),
    reloadAllChanged: await desk.reloads(3 * SIZE.accounts, desk.writeLimits),
    references: await desk.reloads(FUTURES.length, writeReferences, 'references'),
    positions: await desk.reloads(SIZE.accounts, writePositions, 'positions'),
    limitChange: await desk.measure((round) =>
      patch('accounts/ACCOUNT1', { limits: { EMD: { maxPosition: 9000 + round } } }),
    ),
    ownerChange: await desk.measure((round) => patch('accounts/ACCOUNT1', { owner: `owner${round}` })),
  };
  await desk.expectOrders(SIZE.workingOrders);
  await all.kill(desk.probe, desk.gateway);

  const closing = await Desk.open(all, BEFORE_THE_CLOSE);
  const { nowMs } = await closing.call<StatusView>('GET', '/v1/status');
  await sleep(Date.parse(BEFORE_THE_CLOSE) + 5500 - nowMs);
  const dayRoll = await closing.measure(() => sleep(4000), undefined, 1);
  await closing.expectOrders(0);
  await all.kill(closing.probe, closing.gateway);
  return { ...stalls, dayRoll };
}

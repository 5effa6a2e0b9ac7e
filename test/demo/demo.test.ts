import { execSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { freePort, launch, tickgate, until } from '../support/process.js';

async function demo(...args) {
  const run = launch(['demo', ...args]);
  await until(() => run.lines.at(-1)?.includes('Ctrl-C') || run.code !== undefined, 'the demo');
  const [adminUrl, token] = run.lines
    .find((line) => line.includes('/#'))
    .trim()
    .split('/#');
  const status = async () =>
    (await fetch(`${adminUrl}/v1/status`, { headers: { authorization: `Bearer ${token}` } })).json();
  return Object.assign(run, { status });
}

test('the demo gives each verdict in words, its own-order command works as printed, and it stops cleanly', async () => {
  const run = await demo();
  const output = run.lines.join('\n');
  expect(output).toMatch(
    /simulated[^]*forwarded[^]*filled 2 at 3300.10[^]*off tick[^]*below the limit: 3070.80 is below the 7% limit of 3070.90[^]*halted/,
  );
  expect(
    execSync(
      run.lines.find((line) => line.includes(' order buy ')),
      { encoding: 'utf8' },
    ),
  ).toMatch(/forwarded/i);
  expect(await run.stop('SIGINT')).toBe(0);
});

test('demos that start together each get ports of their own', async () => {
  const runs = await Promise.all([demo(), demo(), demo()]);
  const urls = runs.flatMap((run) => run.lines.join('\n').match(/127\.0\.0\.1:\d+/g));
  expect(new Set(urls).size).toBe(6);
  expect(await Promise.all(runs.map((run) => run.stop()))).toEqual([0, 0, 0]);
});

test('--port is taken as given, with the console on the next, and one that is in use is refused', async () => {
  const port = await until(async () => {
    const first = await freePort();
    const run = await demo('--port', String(first)).catch(() => undefined);
    return run?.lines.some((line) => line.includes(`http://127.0.0.1:${first + 1}/#`)) && first;
  });
  expect(await tickgate(['demo', '--port', String(port)])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('in use'),
  });
  expect(await tickgate(['demo', '--port', '65535'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--port'),
  });
});

test('the crash goes down the whole ladder', async () => {
  const run = await demo('--crash', '--speed', '300');
  const limits = new Set();
  await until(
    async () => limits.add((await run.status()).products[0].primary.lower.price).has('2645.30'),
    'the last limit',
  );
  expect([...limits]).toEqual(['3070.90', '2874.50', '2645.30']);
});

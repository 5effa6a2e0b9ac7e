// The package as a user gets it: installed outside the checkout.
import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder, until } from '../support/process.js';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const TEN_MINUTES = 600_000;

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function install(...packages) {
  const folder = scratchFolder({ 'package.json': '{ "private": true, "type": "module" }' });
  run(folder, 'npm', 'install', '--loglevel=error', ...packages);
  return folder;
}

function tarball() {
  const folder = scratchFolder();
  return join(
    folder,
    run(CHECKOUT, 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder)
      .trim()
      .split('\n')
      .at(-1),
  );
}

/** Returns what the demo printed. */
async function expectToWork(folder, ...node) {
  const [command, ...args] = [...node, join(folder, 'node_modules/.bin/tickgate')];
  const verdicts = run(folder, command, ...args, 'replay', '--json', 'node_modules/tickgate/examples/crash-day.jsonl');
  for (const word of ['"forwarded"', '"BELOW_LOWER_LIMIT"', '"HALTED"']) expect(verdicts).toContain(word);

  const demo = spawn(command, [...args, 'demo'], { cwd: folder });
  onTestFinished(() => void demo.kill('SIGKILL'));
  let output = '';
  for (const stream of [demo.stdout, demo.stderr]) stream.on('data', (data) => (output += data));
  await until(() => /Ctrl-C/.test(output) || demo.exitCode !== null, 'the demo');
  for (const words of [/simulated/i, /forwarded/i, /filled/i, /tick/i, /below/i, /halted/i])
    expect(output).toMatch(words);
  demo.kill('SIGTERM');
  expect(await new Promise((resolve) => demo.on('close', resolve))).toBe(0);
  return output;
}

test('from npm pack, with its client and protocol files', { timeout: TEN_MINUTES }, async () => {
  const folder = install(tarball());
  await expectToWork(folder);
  const script = `import 'tickgate/client'; console.log(import.meta.resolve('tickgate/proto/tickgate/v1/order_entry.proto'))`;
  expect(run(folder, 'node', '--input-type=module', '-e', script)).toContain('order_entry.proto');
});

test('from a git URL', { timeout: TEN_MINUTES }, async () => {
  await expectToWork(install(`git+${pathToFileURL(CHECKOUT).href.replace(/\/$/, '')}`));
});

test('on Node 24, where it says once that it is on the slow path', { timeout: TEN_MINUTES }, async () => {
  const binary = `node-${process.platform}-${process.arch}`;
  const node = join(install(`${binary}@24`), 'node_modules', binary, 'bin/node');
  expect(run('.', node, '--version')).toMatch(/^v24\./);
  expect((await expectToWork(install(tarball()), node)).match(/slow JavaScript fallback/g)).toHaveLength(1);
});

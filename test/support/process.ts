// Real processes, run from dist/. Each is ended, and its folder removed, when its test finishes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { generate } from 'selfsigned';
import { onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { baseSettings, MORNING, REFERENCES, tokenOf } from './settings.js';

export const MAIN = fileURLToPath(new URL('../../dist/gateway/cli/main.js', import.meta.url));

/** Each order listener, with the environment that picks it. */
export const BUILDS = [
  ['uWebSockets.js', {}],
  ['the JavaScript fallback', { UWS_USE_FALLBACK: '1' }],
];

export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tickgate-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Polls until the function gives something truthy, and returns that. */
export async function until(find, what = String(find)) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await sleep(10)) {
    const found = await find();
    if (found) return found;
  }
  throw new Error(`gave up waiting for ${what}`);
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A self-signed certificate for 127.0.0.1 and localhost, as files for `scratchFolder`. */
export async function certificateFiles() {
  const altNames = [
    { type: 2, value: 'localhost' },
    { type: 7, ip: '127.0.0.1' },
  ];
  const options = { keyType: 'ec', algorithm: 'sha256', extensions: [{ name: 'subjectAltName', altNames }] };
  const pems = await generate([{ name: 'commonName', value: 'localhost' }], options);
  return { 'cert.pem': pems.cert, 'key.pem': pems.private };
}

/** `shell` is a line of bash to run first, such as a ulimit. */
export function launch(args, { env = {}, cwd = undefined, shell = '' } = {}) {
  const command = [...(shell ? ['bash', '-c', `${shell}; exec "$@"`, '-'] : []), process.execPath, MAIN, ...args];
  const child = spawn(command[0], command.slice(1), { cwd, env: { ...process.env, ...env } });
  const closed = once(child, 'close').then(([code]) => (run.code = code));
  const run = {
    child,
    lines: [],
    stderr: '',
    code: undefined,
    closed,
    /** Returns the exit code. */
    stop: (signal = 'SIGTERM') => (child.kill(signal), closed),
    /** Waits for a log line with this message. */
    logged: (message) =>
      until(() => {
        const line = run.lines.find((each) => each.includes(`"msg":"${message}`));
        if (!line && run.code !== undefined) throw new Error(`exited with ${run.code}: ${run.stderr}`);
        return line && JSON.parse(line);
      }, `the log line "${message}"`),
  };
  createInterface(child.stdout).on('line', (line) => run.lines.push(line));
  child.stderr.on('data', (data) => (run.stderr += data));
  onTestFinished(() => run.stop('SIGKILL').then(() => {}));
  return run;
}

/** Runs a command to its end. */
export async function tickgate(args, options = {}) {
  const run = launch(args, options);
  return { code: await run.closed, stdout: run.lines.join('\n'), lines: run.lines, stderr: run.stderr };
}

/** A folder with tickgate.yaml and references.csv. Top-level keys of `settings` replace those of `baseSettings`. */
export function gatewayFolder(settings = {}, files = {}) {
  return scratchFolder({
    'tickgate.yaml': stringify({ ...baseSettings(), ...settings }),
    'references.csv': REFERENCES,
    ...files,
  });
}

/** Starts `serve` in a folder, again after a stop if need be, and waits until it listens. */
export async function serve(folder = gatewayFolder(), { clock = MORNING, ...options } = {}) {
  const config = join(folder, 'tickgate.yaml');
  const run = launch(['serve', '--config', config, ...(clock ? ['--clock', clock] : [])], options);
  const { orders, admin } = await run.logged('listening');
  const call = async (method, path, body = undefined, login = 'operator') => {
    const headers = { authorization: `Bearer ${tokenOf(login)}` };
    const response = await fetch(admin + path, { method, headers, body: body && JSON.stringify(body) });
    return { status: response.status, body: await response.json() };
  };
  const readyStatus = async () => (await fetch(`${admin}/readyz`)).status;
  return Object.assign(run, {
    folder,
    config,
    ordersUrl: orders,
    adminUrl: admin,
    call,
    get: async (path) => (await call('GET', path)).body,
    readyStatus,
    ready: () => until(async () => (await readyStatus()) === 200, '/readyz'),
    metrics: async () => (await fetch(`${admin}/metrics`)).text(),
  });
}

export async function startVenue(port = 0, args = [], options = {}) {
  const run = launch(['venue', '--listen', `127.0.0.1:${port}`, ...args], options);
  return Object.assign(run, { url: (await run.logged('listening')).url });
}

// Needs Debian's protobuf-compiler, python3-protobuf and python3-websockets.
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder, serve } from '../support/process.js';
import { tokenOf } from '../support/settings.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

test('the Python router trades through the gateway, and carries on from the last request id', async () => {
  const generated = scratchFolder();
  execFileSync('protoc', ['-I', 'proto', `--python_out=${generated}`, 'tickgate/v1/order_entry.proto'], { cwd: ROOT });
  const { ordersUrl } = await serve();
  const env = { ...process.env, PYTHONPATH: generated, TICKGATE_URL: ordersUrl, TICKGATE_TOKEN: tokenOf('router1') };
  const buyAt = (price: string) =>
    spawnSync('/usr/bin/python3', ['examples/router.py', 'EMDH7', price], {
      cwd: ROOT,
      env,
      encoding: 'utf8',
      timeout: 20_000,
    });

  expect(buyAt('3070.90')).toMatchObject({
    stderr: '',
    stdout: '1 forwarded\n1 EXECUTION_KIND_ACCEPTED\n2 forwarded\n1 EXECUTION_KIND_CANCELED\n',
    status: 0,
  });
  expect(buyAt('3070.80')).toMatchObject({ stderr: '', stdout: '3 REJECT_REASON_BELOW_LOWER_LIMIT\n', status: 1 });
});

import { expect, test } from 'vitest';
import { gatewayFolder, tickgate } from '../support/process.js';

test("a file's text cannot control the terminal through an error", async () => {
  const { code, stderr } = await tickgate(['check-config'], { cwd: gatewayFolder({ '\x1b[2J': 1 }) });
  expect(code).toBe(1);
  expect(stderr).toContain('unknown key "\\u001b[2J"');
  expect(stderr).not.toContain('\x1b');
});

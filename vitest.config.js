import { defineConfig } from 'vitest/config';

// Tests under test/system need a Debian program or another Node; each has its own make target.
const system = process.env.SYSTEM_TESTS === '1';

export default defineConfig({
  test: {
    include: [system ? 'test/system/**/*.test.ts' : 'test/**/*.test.ts'],
    exclude: system ? [] : ['test/system/**'],
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});

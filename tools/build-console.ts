// Bundles the console into the one script that its page holds.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const preact = dirname(createRequire(import.meta.url).resolve('preact/package.json'));

await build({
  entryPoints: ['gateway/console/browser/main.tsx'],
  outfile: 'dist/gateway/console/browser.js',
  bundle: true,
  format: 'esm',
  target: 'es2023',
  banner: { js: `/* This script includes Preact.\n\n${readFileSync(join(preact, 'LICENSE'), 'utf8')}*/` },
  logLevel: 'warning',
});

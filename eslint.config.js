import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Imports point inward: each folder of gateway/ may import only the folders listed for it. The core's own compiler
// keeps it to itself and wire/codes.
const basics = ['platform', 'units', 'wire'];
const leaves = [...basics, 'facts', 'rulebook', 'core', 'bridge'];
const engine = [...leaves, 'market', 'risk', 'engine'];
const mayImport = {
  platform: [],
  units: [],
  wire: ['platform', 'units'],
  facts: [],
  bridge: [...basics, 'core'],
  rulebook: basics,
  market: leaves,
  risk: [...leaves, 'market'],
  engine,
  journal: engine,
  venue: engine,
  'market-data': [...leaves, 'market'],
  config: [...engine, 'venue', 'market-data'],
  client: basics,
  console: [...basics, 'client'],
  server: [...engine, 'journal', 'venue', 'market-data', 'config', 'console', 'client'],
};

const layers = Object.entries(mayImport).map(([folder, allowed]) => {
  const forbidden = [...Object.keys(mayImport), 'core', 'cli'].filter(
    (other) => other !== folder && !allowed.includes(other),
  );
  const pattern = { regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'Imports point inward.' };
  return { files: [`gateway/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] } };
});

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['gateway/**/*.{ts,tsx}', 'bench/**/*.ts', 'tools/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      // Codes are read from typed arrays and off the wire as plain numbers, and sizes and tags are const enums too.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      '@typescript-eslint/no-duplicate-enum-values': 'off',
    },
  },
  layers,
  {
    files: ['gateway/{rulebook,market,risk,engine}/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'The engine is given its time.' },
      ],
      'no-restricted-globals': ['error', 'setTimeout', 'setInterval', 'setImmediate', 'console', 'process'],
    },
  },
);

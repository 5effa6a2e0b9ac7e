import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { settingsSchema } from '../../gateway/config/schema.js';
import { BUILT_IN_PRODUCTS } from '../../gateway/rulebook/products.js';

/** Every key below a node of the JSON schema. A name that the user chooses is `*`. */
function keysOf(node, path = []) {
  const forms = [node, ...(node.anyOf ?? node.oneOf ?? [])];
  const children = forms.flatMap(({ properties = {}, additionalProperties: named }) =>
    named ? [['*', named]] : Object.entries(properties),
  );
  const own = { key: path.join('.'), isSection: children.length > 0, fallback: node.fallback };
  return [own, ...children.flatMap(([name, child]) => keysOf(child, [...path, name]))];
}

const keys = keysOf(
  z.toJSONSchema(settingsSchema, {
    io: 'input',
    unrepresentable: 'any',
    // Zod leaves `default` out where a key has a transform.
    override: ({ zodSchema, jsonSchema }) => void (jsonSchema.fallback ??= zodSchema.def.defaultValue),
  }),
);
const fallbackOf = (name) => keys.find(({ key }) => key === name)?.fallback;

const page = readFileSync(new URL('../../docs/configuration.md', import.meta.url), 'utf8');
const rows = page
  .split('\n\n')
  .filter((block) => block.startsWith('| key | meaning | default | unit |'))
  .flatMap((table) => table.trim().split('\n').slice(2))
  .map((line) => {
    const [name, ...cells] = line.split(/ *\| */).slice(1, -1);
    const key = name.replaceAll('`', '').replace(/\b[A-Z]+\b/g, '*');
    return { key, cells, literal: /^`(.+?)`/.exec(cells[1])?.[1] };
  });
const hasRow = (name) => rows.some(({ key }) => key === name);

/** The row of `venue.dropCopy` refers to the order session's keys, which holds only where the defaults agree. */
function isShared({ key, fallback }) {
  const twin = key.replace('venue.dropCopy.', 'venue.');
  return hasRow('venue.dropCopy') && hasRow(twin) && fallbackOf(twin) === fallback;
}

test('every key of the config has a row', () => {
  expect(keys.filter((each) => !each.isSection && !hasRow(each.key) && !isShared(each))).toEqual([]);
});

test('every row is of a key that exists', () => {
  expect(rows.filter((row) => !keys.some(({ key }) => key === row.key))).toEqual([]);
});

test('every row has a meaning, a default and a unit', () => {
  expect(rows.filter(({ cells }) => cells.length !== 3 || cells.includes(''))).toEqual([]);
});

test("a row's default starts with the schema's", () => {
  for (const { key, literal } of rows) {
    const fallback = fallbackOf(key);
    const isEmpty = fallback === undefined || JSON.stringify(fallback) === '[]';
    if (!isEmpty) expect(literal, key).toBe(String(fallback));
  }
});

test("a product key's literal default is EMD's", () => {
  const emd = BUILT_IN_PRODUCTS.find(({ code }) => code === 'EMD');
  for (const { key, literal } of rows) {
    const term = emd[key.replace('products.*.', '')];
    if (literal && term) expect(parse(literal, { schema: 'failsafe' }).toString(), key).toBe(String(term));
  }
});

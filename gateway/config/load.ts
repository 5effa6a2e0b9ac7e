import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Document, isMap, isNode, isScalar } from 'yaml';
import type { Loadable } from '../engine/loading.js';
import { InputError, messageOf } from '../platform/input-error.js';
import type { RiskSettings } from '../risk/settings.js';
import { parseOrExplain } from './issues.js';
import { readPositions } from './positions/file.js';
import { readReferences } from './references-file.js';
import { riskSettingsOf, type Settings, settingsSchema } from './schema.js';
import { MostBytes, readTextFile } from './text-file.js';
import { parseYaml } from './yaml.js';

/** Paths in the settings are as written: resolve them with `pathIn`. */
export interface Config extends Settings {
  /** The config file's own folder. */
  directory: string;
}

/** What a running gateway keeps of it. Its engine has the accounts and the owners. */
export type RunningConfig = Omit<Config, 'accounts' | 'owners'>;

export function loadConfig(path: string, schema = settingsSchema): Config {
  const { document, placeAt } = parseYaml(readTextFile(path, MostBytes.Config), path);
  const settings = parseOrExplain(
    schema,
    valueOf(document, path),
    (keys) => placeAt(offsetOf(document, keys)),
    'sections may be empty',
  );
  return { ...settings, directory: dirname(resolve(path)) };
}

/** A config that was never a file. */
export function configOf(settings: object, directory = '.'): Config {
  return { ...parseOrExplain(settingsSchema, settings, () => 'config'), directory };
}

export function pathIn(config: Pick<Config, 'directory'>, path: string): string {
  return resolve(config.directory, path);
}

export function tlsPathsOf(config: RunningConfig): { cert: string; key: string } | undefined {
  const { tls } = config.listen;
  return tls && { cert: pathIn(config, tls.cert), key: pathIn(config, tls.key) };
}

/** It need not exist yet. */
export function dataDirOf(config: Config): string {
  const path = pathIn(config, config.dataDir);
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory() !== false) return path;
  throw new InputError(`dataDir: expected a directory, but ${path} is a file`);
}

export type AllInputs = Loadable & { risk: RiskSettings };

type Files = Pick<Config, 'directory' | 'products' | 'references' | 'positions' | 'definitions'>;

/** The config's own settings, and the files that it names. */
export async function readAllInputs(config: Config): Promise<AllInputs> {
  return { ...inputsOf(config), ...(await readNamedFiles(config)) };
}

/** All but the definitions. */
export function readInputs(config: Config): Loadable {
  return { ...inputsOf(config), ...readSheets(config) };
}

/** That of definitions may be large, and is read a piece at a time. */
export async function readNamedFiles(files: Files): Promise<Loadable> {
  if (files.definitions === undefined) return readSheets(files);
  const { readDefinitions } = await import('../market-data/definitions-file.js');
  return { definitions: await readDefinitions(pathIn(files, files.definitions), files.products), ...readSheets(files) };
}

function inputsOf(config: Config): AllInputs {
  const { calendar, globexChecks } = config;
  return { risk: riskSettingsOf(config), calendar, globexChecks, references: [], positions: [], definitions: null };
}

function readSheets(files: Files): Loadable {
  const { references, positions, products } = files;
  const warnings: string[] = [];
  return {
    ...(references && { references: readReferences(pathIn(files, references)) }),
    ...(positions && { positions: readPositions(pathIn(files, positions), products, (text) => warnings.push(text)) }),
    warnings,
  };
}

function valueOf(document: Document, path: string): unknown {
  try {
    // Many accounts may share one anchored set of limits.
    return document.toJS({ maxAliasCount: 1_000_000 }) ?? {};
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}`);
  }
}

/** Where the key is written, or the nearest key above it that is. */
function offsetOf(document: Document, keys: readonly PropertyKey[]): number {
  if (keys.length === 0) return 0;
  const parent = document.getIn(keys.slice(0, -1), true);
  const pair = isMap(parent) ? parent.items.find(({ key }) => isScalar(key) && key.value === keys.at(-1)) : undefined;
  return isNode(pair?.key) && pair.key.range ? pair.key.range[0] : offsetOf(document, keys.slice(0, -1));
}

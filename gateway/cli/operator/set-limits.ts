import { stringify } from 'yaml';
import type { ChangeResult } from '../../wire/admin-api.js';
import { InputError } from '../../platform/input-error.js';
import { callAdmin } from './admin.js';
import { ExitCode, exitWith, type RemoteOptions } from './remote.js';
import { print } from './terminal.js';
import { changeLines } from './views.js';

type Settings = Record<string, unknown>;

export async function setLimits(name: string, changes: string[], options: RemoteOptions & { owner?: boolean }) {
  const edits = changes.map(parseChange);
  const path = `/v1/${options.owner ? 'owners' : 'accounts'}/${encodeURIComponent(name)}/limits`;
  const settings = await callAdmin<Settings>(options, 'GET', path);
  if (edits.length === 0) return print(options, settings, stringify(settings).trimEnd().split('\n'));
  const edited = edits.reduce((before, { keys, value }) => withValue(before, keys, value, keys.join('.')), settings);
  const answer = await callAdmin<ChangeResult>(options, 'PUT', path, edited);
  print(options, answer, changeLines(answer));
}

function parseChange(change: string): { keys: string[]; value: unknown } {
  const parts = /^(\w+(?:\.\w+)*)=(.+)$/.exec(change);
  if (!parts) exitWith(ExitCode.Usage, `"${change}" is not a change such as limits.EMD.maxPosition=200`);
  const [, key, text] = parts;
  if (text === 'off') return { keys: key.split('.'), value: undefined };
  // A fraction stays text, as prices are in the config.
  return { keys: key.split('.'), value: /^(-?(0|[1-9]\d*)|true|false|\{\})$/.test(text) ? JSON.parse(text) : text };
}

function withValue(settings: Settings, [key, ...deeper]: string[], value: unknown, whole: string): Settings {
  const current = Object.hasOwn(settings, key) ? settings[key] : undefined;
  // Turning off a misspelt key would report success and leave the limit on.
  if (value === undefined && current === undefined)
    throw new InputError(`${whole} is not set, so it cannot be turned off`);
  if (deeper.length === 0) return { ...settings, [key]: value };
  if (current !== undefined && typeof current !== 'object')
    throw new InputError(`${whole}: ${key} has no keys under it`);
  return { ...settings, [key]: withValue((current ?? {}) as Settings, deeper, value, whole) };
}

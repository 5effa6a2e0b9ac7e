import { type Config, loadConfig, readAllInputs, readNamedFiles } from '../../config/load.js';
import type { Loadable } from '../../engine/loading.js';
import { type Job, type Piece, SECTIONS, type Texts, textsOf } from './messages.js';
import { RELOADABLE_FILES } from './request.js';

const PIECE_CHARACTERS = 24_000;

/** Reads the files, and cuts what differs from the config in force into pieces. It throws if one cannot be used. */
export async function readPieces(job: Job, inForce: Texts): Promise<{ pieces: Piece[]; texts: Texts }> {
  const { config, inputs } = await readAll(job);
  inputs.references &&= inputs.references.filter(({ tradeDate }) => tradeDate >= job.referencesSince);
  const texts = config ? textsOf((section) => Object.entries(config[section] ?? {})) : inForce;

  const sections = SECTIONS.flatMap((section) => {
    const [before, after, entries] = [
      inForce[section],
      texts[section],
      new Map<string, object>(Object.entries(config?.[section] ?? {})),
    ];
    const names = [...new Set([...after.keys(), ...before.keys()])].filter(
      (name) => before.get(name) !== after.get(name),
    );
    return cut(names.map((name): [string, object | undefined] => [name, entries.get(name)])).map((changed) => ({
      section,
      changed,
    }));
  });
  const files = RELOADABLE_FILES.flatMap((file) => cut<object>(inputs[file] ?? []).map((rows) => ({ file, rows })));
  const emptied = Object.fromEntries(RELOADABLE_FILES.map((file) => [file, inputs[file] && []]));
  const reading = {
    config: config && { ...config, logins: {}, accounts: undefined, owners: undefined },
    inputs: { ...inputs, risk: undefined, ...emptied },
  };
  return { pieces: [...sections, ...files, { reading }], texts };
}

async function readAll(job: Job): Promise<{ config?: Config; inputs: Loadable }> {
  if ('files' in job) return { inputs: await readNamedFiles(job.files) };
  const config = loadConfig(job.configPath);
  return { config, inputs: await readAllInputs(config) };
}

function cut<Item>(items: readonly Item[]): Item[][] {
  const pieces: Item[][] = [];
  let characters = Infinity;
  for (const item of items) {
    if (characters >= PIECE_CHARACTERS) {
      pieces.push([]);
      characters = 0;
    }
    pieces[pieces.length - 1].push(item);
    characters += JSON.stringify(item).length;
  }
  return pieces;
}

// What the gateway and its reading process say to each other.
import type { Config, RunningConfig } from '../../config/load.js';
import type { Loadable } from '../../engine/loading.js';
import type { ReloadableFile } from './request.js';

export const SECTIONS = ['logins', 'accounts', 'owners'] as const;

export type Section = (typeof SECTIONS)[number];

/** By section and name, each entry of the config as JSON. */
export type Texts = Record<Section, Map<string, string>>;

export type Job = { referencesSince: string } & (
  { configPath: string } | { files: Pick<Config, 'directory' | 'products' | ReloadableFile> }
);

/** `read` and `more` are each answered with one piece. `applied` says that the config last read is now in force. */
export type Order = { inForce: Texts } | { read: Job } | 'more' | 'applied';

/** Without a config, only some of the files were read. */
export interface Reading {
  config?: RunningConfig;
  inputs: Loadable;
}

/** Each is small enough to take in between two orders. The reading comes last, without what the others have carried. */
export type Piece =
  | { section: Section; changed: [name: string, entry: object | undefined][] }
  | { file: ReloadableFile; rows: object[] }
  | { reading: Reading }
  | { error: string };

export function textsOf(entriesOf: (section: Section) => Iterable<[string, object]>): Texts {
  const texts = (section: Section) =>
    new Map(Array.from(entriesOf(section), ([name, entry]) => [name, JSON.stringify(entry)]));
  return { logins: texts('logins'), accounts: texts('accounts'), owners: texts('owners') };
}

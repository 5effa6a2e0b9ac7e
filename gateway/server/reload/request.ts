export const RELOADABLE_FILES = ['references', 'positions', 'definitions'] as const;

export type ReloadableFile = (typeof RELOADABLE_FILES)[number];

export interface ReloadRequest {
  by: string;
  /** Without it, the config and all its files. */
  only?: readonly ReloadableFile[];
  dryRun?: boolean;
}

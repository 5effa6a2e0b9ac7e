import { InvalidArgumentError } from 'commander';
import { InputError } from '../../platform/input-error.js';
import { RELOADABLE_FILES } from '../../server/reload/request.js';
import type { ChangeResult, StatusView } from '../../wire/admin-api.js';
import { callAdmin } from './admin.js';
import type { RemoteOptions } from './remote.js';
import { print } from './terminal.js';
import { changeLines } from './views.js';

/** `--only` may be repeated, or take a list. */
export function addFiles(text: string, earlier: string[] = []): string[] {
  const files = text.split(',');
  if (files.every((file) => RELOADABLE_FILES.some((known) => known === file))) return [...earlier, ...files];
  throw new InvalidArgumentError(`Expected one of ${RELOADABLE_FILES.join(', ')}.`);
}

export async function reload(options: RemoteOptions & { only?: string[]; dryRun?: boolean }): Promise<void> {
  const { only, dryRun } = options;
  if (only ?? dryRun) await refuseEarlierRelease(options);
  const answer = await callAdmin<ChangeResult>(options, 'POST', '/v1/reload', { only, dryRun });
  print(options, answer, changeLines(answer));
}

/** Between an upgrade and the restart, the gateway may be one that ignores both options and reloads everything. */
async function refuseEarlierRelease(options: RemoteOptions): Promise<void> {
  const { attention } = await callAdmin<Partial<StatusView>>(options, 'GET', '/v1/status');
  if (attention === undefined)
    throw new InputError(
      'nothing was reloaded: the running gateway is an earlier release, without --only or --dry-run',
    );
}

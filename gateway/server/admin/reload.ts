import { z } from 'zod';
import { changeResult } from '../../wire/admin/actions.js';
import { RELOADABLE_FILES } from '../reload/request.js';
import { refuseNearMisses, route } from './route.js';

const file = z.enum(RELOADABLE_FILES);

const options = z.looseObject({
  only: z
    .union([file, z.array(file).min(1)], { error: `expected ${RELOADABLE_FILES.join(', ')} or a list of them` })
    .optional()
    .describe('Reads just these files, and leaves the config and the limits that were set at run time alone.'),
  dryRun: z.boolean().default(false).describe('Lists what would change, and changes nothing.'),
});

export const RELOAD_ROUTE = route({
  method: 'POST',
  path: '/v1/reload',
  name: 'reload',
  summary: 'Reads the config and its files again, and applies all of it or none.',
  body: z.preprocess((body) => body ?? {}, options),
  answer: changeResult,
  async run({ server, gateway, by, body: { only, dryRun, ...others } }) {
    refuseNearMisses(Object.keys(others));
    const answer = await server.reloader.reload({ by, only: only && [...new Set([only].flat())], dryRun });
    if (!dryRun) gateway.log.info({ action: 'reload', by }, answer.result);
    return answer;
  },
});

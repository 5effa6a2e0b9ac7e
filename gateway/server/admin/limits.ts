// Reading and changing an account's or owner's limits while the gateway runs.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { parseOrExplain } from '../../config/issues.js';
import { accountSchema, inconsistencies, ownerSchema } from '../../config/risk.js';
import type { Limits, Party } from '../../engine/changed-limits.js';
import type { RiskEngine } from '../../engine/risk-engine.js';
import { InputError } from '../../platform/input-error.js';
import { filtered, type Work } from '../../platform/work.js';
import type { AccountSettings, RiskSettings } from '../../risk/settings.js';
import type { LimitsResult } from '../../wire/admin-api.js';
import { limitsResult } from '../../wire/admin/actions.js';
import { Refusal } from '../access/access.js';
import { changeText } from '../settings/changes.js';
import { differenceOf, record } from '../settings/record.js';
import { changeWarnings } from '../settings/warnings.js';
import { idOf } from './query.js';
import { type Call, done, type Route, route } from './route.js';

const query = z.object({
  dryRun: z.stringbool().default(false).describe('With `true`, lists what would change, and changes nothing.'),
  ifVersion: z.string().optional().describe("A dry run's `version`. If the limits have changed since, it is a 409."),
});

type LimitsCall = Call<z.output<typeof query>>;

export const LIMIT_ROUTES = [...routesOf('account', accountSchema), ...routesOf('owner', ownerSchema)];

function routesOf(scope: Party['scope'], schema: z.ZodType<Limits>): Route[] {
  const [path, noun] = [`/v1/${scope}s/{name}/limits`, scope === 'account' ? 'AccountLimits' : 'OwnerLimits'];
  const change = (call: LimitsCall, edit: (before: Limits) => Limits): Promise<LimitsResult> =>
    call.server.slicer.runAlone(changeLimits(call, { scope, name: call.parameter }, edit));
  return [
    route({
      ...{ method: 'GET', path, name: `get${noun}`, answer: schema },
      summary: `The ${scope}'s limits in force, as its entry in the config would have them.`,
      run: ({ gateway, parameter }) => limitsOf(gateway.engine, { scope, name: parameter }),
    }),
    route({
      ...{ method: 'PUT', path, name: `put${noun}`, query, body: schema, answer: limitsResult },
      summary: `Replaces the ${scope}'s limits until the next full reload.`,
      run: (call) => change(call, () => call.body),
    }),
    route({
      ...{ method: 'PATCH', path, name: `patch${noun}`, query, answer: limitsResult },
      summary: `Changes some of the ${scope}'s limits until the next full reload.`,
      body: z.looseObject({}).describe('The keys to change, nested as for PUT. `null` removes one (RFC 7396).'),
      run: (call) => change(call, (before) => parseOrExplain(schema, patched(before, call.body), () => '')),
    }),
  ];
}

function limitsOf(engine: RiskEngine, { scope, name }: Party): Limits {
  idOf(engine, scope, name);
  const limits = scope === 'owner' ? (engine.settings.owners.get(name) ?? {}) : engine.settings.accounts.get(name);
  if (limits === undefined) throw new Refusal(404, `there is no account named "${name}"`);
  return limits;
}

function patched(before: unknown, patch: unknown, path: string[] = []): unknown {
  if (typeof patch !== 'object' || patch === null || Array.isArray(patch)) return patch;
  const after = new Map<string, unknown>(Object.entries(typeof before === 'object' ? { ...before } : {}));
  for (const [key, value] of Object.entries(patch)) {
    // Removing a misspelt key would report success and leave the limit on.
    if (value === null && after.get(key) === undefined) throw new InputError(`${[...path, key].join('.')} is not set`);
    if (value === null) after.delete(key);
    else after.set(key, patched(after.get(key), value, [...path, key]));
  }
  return Object.fromEntries(after);
}

function* changeLimits(call: LimitsCall, party: Party, edit: (before: Limits) => Limits): Work<LimitsResult> {
  const { engine, config } = call.gateway;
  const { scope, name } = party;
  const before = limitsOf(engine, party);
  const version = createHash('sha256').update(JSON.stringify(before)).digest('hex').slice(0, 16);
  if ((call.query.ifVersion ?? version) !== version)
    throw new Refusal(409, `the limits of ${scope} ${name} have changed since this was reviewed; review it again`);
  // Leaving the owner out keeps it, so that a change of limits cannot take an account out from under its owner's.
  const after = { ...('limits' in before && { owner: before.owner }), ...edit(before) };
  const [issue] = inconsistencies(yield* surroundings(engine.settings, party, after), config.products);
  if (issue?.path.length === 2 && scope === 'account')
    throw new InputError(
      `${name} is the last account of owner ${issue.path[1]}, which has limits: move it in the config`,
    );
  if (issue) throw new InputError(`${issue.path.join('.')}: ${issue.message}`);

  const difference = differenceOf(engine.ledger.facts, scope, name, after) ?? { ...party, value: after, changes: [] };
  const { changes } = difference;
  const warnings = yield* changeWarnings(engine, [difference]);
  const said = (text: string): string => [text, ...warnings.map((warning) => `Warning: ${warning}.`)].join(' ');
  const listed = { changes: changes.map(changeText), changeCount: changes.length, warnings, version };
  if (call.query.dryRun)
    return { result: said(`Dry run: the limits of ${scope} ${name} are as they were.`), ...listed };

  const result = said(`Changed the limits of ${scope} ${name}.`);
  yield* engine.changeLimits(party, after, () => {
    if (changes.length > 0) record(engine.ledger.facts, difference);
    done(call, 'setLimits', { [scope]: name, before, after, changes }, result);
  });
  return { result, ...listed };
}

/** The changed party with as much of the settings as it could disagree with. */
function* surroundings(settings: RiskSettings, { scope, name }: Party, limits: Limits): Work<RiskSettings> {
  const ownerOf = (account: string, { owner = account }: AccountSettings): string => owner;
  const accountsOf = (owner: string) => filtered(settings.accounts, (entry) => ownerOf(...entry) === owner);
  const routers = new Map<string, never>();
  if (scope === 'owner')
    return { routers, accounts: new Map(yield* accountsOf(name)), owners: new Map([[name, limits]]) };

  const account = limits as AccountSettings;
  const [from, to] = [ownerOf(name, settings.accounts.get(name) ?? account), ownerOf(name, account)];
  const staying = from === to ? [] : (yield* accountsOf(from)).filter(([other]) => other !== name).slice(0, 1);
  const owners = [from, to].flatMap((owner) =>
    settings.owners.has(owner) ? [[owner, settings.owners.get(owner) ?? {}] as const] : [],
  );
  return { routers, accounts: new Map([[name, account], ...staying]), owners: new Map(owners) };
}

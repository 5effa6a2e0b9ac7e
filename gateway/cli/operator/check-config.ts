import { mappingFaults } from '../../config/fix-mappings.js';
import { type Config, dataDirOf, loadConfig, pathIn, readAllInputs, tlsPathsOf } from '../../config/load.js';
import { settingsSchema } from '../../config/schema.js';
import { readTextFile } from '../../config/text-file.js';
import type { Loadable } from '../../engine/loading.js';
import { productViews } from '../../market/views.js';
import { readTls } from '../../server/listeners/listener.js';
import { dateOfDay } from '../../units/days.js';
import { InputError } from '../../platform/input-error.js';
import { Replayer } from '../replay/replayer.js';
import { ExitCode } from './remote.js';
import { type OutputOptions, print } from './terminal.js';

const PRODUCT_LIMITS = ['maxOrderQuantity', 'maxOrderNotional', 'maxPosition', 'maxOpenOrders', 'priceCollar'] as const;
const MONEY_LIMITS = ['creditLimit', 'dailyLossLimit'] as const;

const strictSchema = settingsSchema.superRefine(
  (settings, context) => mappingFaults(settings).forEach((fault) => context.addIssue({ code: 'custom', ...fault })),
  { when: ({ issues }) => issues.length === 0 },
);

export async function checkConfig(path: string, options: OutputOptions & { strict?: boolean }): Promise<void> {
  let warnings: string[];
  try {
    const config = loadConfig(path, strictSchema);
    checkPaths(config);
    warnings = [
      ...gatewayWarnings(config),
      ...accountWarnings(config),
      ...fileWarnings(config, await readAllInputs(config)),
    ];
  } catch (error) {
    if (options.json && error instanceof InputError) print(options, { valid: false, error: error.message }, []);
    throw error;
  }
  const count = warnings.length === 1 ? '1 warning' : `${warnings.length || 'no'} warnings`;
  print(options, { valid: true, warnings }, [
    ...warnings.map((text) => `warning: ${text}`),
    `${path} is valid, with ${count}.`,
  ]);
  if (options.strict && warnings.length > 0) process.exitCode = ExitCode.Refused;
}

/** Throws where `serve` would. */
function checkPaths(config: Config): void {
  const { venue } = config;
  for (const files of ['tls' in venue && venue.tls, 'dropCopy' in venue && venue.dropCopy?.tls]) {
    if (typeof files !== 'object') continue;
    for (const file of [files.ca, files.cert, files.key]) if (file !== undefined) readTextFile(pathIn(config, file));
  }
  const tls = tlsPathsOf(config);
  if (tls) readTls(tls);
  dataDirOf(config);
}

function* gatewayWarnings({ feed, venue, listen, logins }: Config): Generator<string> {
  const hasRole = (wanted: string) => Object.values(logins).some(({ role }) => role === wanted);
  if (venue.kind === 'simulator') yield 'the venue is the simulator, so no order reaches an exchange';
  if (listen.allowPlaintext && !listen.tls) yield 'listen.allowPlaintext lets tokens cross the network unencrypted';
  if (feed.staleAfterMs === 0) yield 'feed.staleAfterMs is 0, so orders go on while the market feed is silent';
  else if (!hasRole('feed') && !feed.databento)
    yield 'no login has the role feed, so every order will get STALE_MARKET_DATA';
  const sessions = venue.kind === 'fix' ? [venue, venue.dropCopy] : [];
  const secrets = sessions.flatMap((session) => [session?.usernameEnv, session?.passwordEnv]);
  for (const name of new Set([feed.databento?.keyEnv, venue.kind === 'websocket' && venue.tokenEnv, ...secrets]))
    if (name && !process.env[name]) yield `${name} is not set here, and serve needs it`;
  if (!hasRole('router')) yield 'no login has the role router, so nobody can send an order';
  if (!hasRole('operator')) yield 'no login has the role operator, so nobody can use the kill switch';
  for (const [name, { role, accounts }] of Object.entries(logins)) {
    if (role === 'router' && accounts.length === 0) yield `logins.${name} has no accounts to trade`;
  }
}

function* accountWarnings({ accounts = {}, owners, logins }: Config): Generator<string> {
  const unthrottled = new Set(Object.values(logins).flatMap((login) => (login.throttle ? [] : login.accounts)));
  for (const [name, account] of Object.entries(accounts)) {
    const owner = owners[account.owner ?? name] as (typeof owners)[string] | undefined;
    const off: string[] = MONEY_LIMITS.filter((key) => (account[key] ?? owner?.[key]) === undefined);
    if (!account.throttle && unthrottled.has(name)) off.push('throttle');
    if (off.length > 0) yield `accounts.${name} leaves off ${off.join(', ')}`;
    if (Object.keys(account.limits).length === 0) yield `accounts.${name} may trade no product`;
    for (const [code, limits] of Object.entries(account.limits)) {
      const missing = PRODUCT_LIMITS.filter((key) => limits[key] === undefined);
      if (missing.length > 0) yield `accounts.${name}.limits.${code} leaves off ${missing.join(', ')}`;
    }
  }
}

/** The files go into a real engine, so whatever would stop the gateway from starting is found here. */
function* fileWarnings(config: Config, inputs: Loadable): Generator<string> {
  const { market, warnings } = new Replayer(config, inputs, Date.now()).engine;
  yield* warnings;
  yield* market.differences().map(({ text }) => `MISMATCH: ${text}`);
  if (config.feed.databento) return;
  const traded = new Set(Object.values(config.accounts ?? {}).flatMap(({ limits }) => Object.keys(limits)));
  const missing = productViews(market).filter(({ code, primary }) => traded.has(code) && primary.missingReference);
  if (missing.length === 0) return;
  const symbols = [...new Set(missing.map(({ primary }) => primary.symbol))].join(', ');
  yield `${symbols}: no reference gives limits at this time of ${dateOfDay(market.tradeDay)}, unless the feed supplies one`;
}

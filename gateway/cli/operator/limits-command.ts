import type { Command } from 'commander';
import type { LimitsView } from '../../wire/admin-api.js';
import { callAdmin } from './admin.js';
import { symbol } from './arguments.js';
import type { LimitsOptions } from './offline-limits.js';
import { ExitCode, exitWith, remoteCommand } from './remote.js';
import { print } from './terminal.js';
import { limitsLines } from './views.js';

const HELP = `
It asks the running gateway, unless an offline option is given, or --config without a token.

Examples:
  tickgate limits EMDH7
  tickgate limits EMDH7 --config tickgate.yaml --at 2027-02-16T09:00:00-06:00
  tickgate limits EMDH7 --reference-price 3300.10 --index-close 3274.30 --at 2027-02-16T09:00:00-06:00`;

const NEEDED =
  "Daily limits need a reference price and an index close, and after 15:00 the next day's too. " +
  "Quarterly limits need a settlement and the quarter's average.";

export function addLimitsCommand(program: Command): void {
  remoteCommand(program, 'limits')
    .description("show an instrument's limits for the day, with the arithmetic and the rule numbers")
    .argument('<symbol>', 'such as EMDH7', symbol)
    .optionsGroup('Offline:')
    .option('--offline', "work from --config's references, without a gateway")
    .option('--at <iso-time>', 'the time, with its offset (default: now)')
    .option('--reference-price <price>', "the month's reference price")
    .option('--index-close <price>', 'the previous close of the index')
    .option('--settlement <price>', 'the previous settlement')
    .option('--quarter-average <price>', "for quarterly limits, the quarter's average close")
    .optionsGroup('Options:')
    .addHelpText('after', HELP)
    .action(async (symbol: string, options: LimitsOptions) => {
      if (!isOffline(options)) {
        const view = await callAdmin<LimitsView>(options, 'GET', `/v1/limits/${encodeURIComponent(symbol)}`);
        return print(options, view, limitsLines(view));
      }
      const view = (await import('./offline-limits.js')).offlineLimits(symbol, options);
      const caveat = 'Computed offline, without the halts and ladder steps that a running gateway knows of.';
      const hint = view.instrument.missingReference ? [NEEDED] : [];
      print(options, view, [...limitsLines(view), ...hint, caveat]);
    });
}

function isOffline(options: LimitsOptions): boolean {
  const { offline, at, referencePrice, indexClose, settlement, quarterAverage, config, url } = options;
  const asked = [offline, at, referencePrice, indexClose, settlement, quarterAverage].some(
    (value) => value !== undefined,
  );
  if (asked && url !== undefined) exitWith(ExitCode.Usage, '--url cannot be used with the offline options');
  const hasToken = Boolean(options.token ?? options.tokenFile ?? process.env.TICKGATE_TOKEN);
  return asked || (config !== undefined && url === undefined && !hasToken);
}

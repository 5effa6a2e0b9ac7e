import type { Command } from 'commander';
import type { ActionResult, Target, UnkillResult } from '../../wire/admin-api.js';
import { callAdmin } from './admin.js';
import { orderId, symbol } from './arguments.js';
import { addFiles, reload } from './reload.js';
import { ExitCode, exitWith, remoteCommand, type RemoteOptions } from './remote.js';
import { print } from './terminal.js';

interface TargetOptions extends RemoteOptions {
  account?: string;
  owner?: string;
  login?: string;
  all?: boolean;
}

export function addControlCommands(program: Command): void {
  const halts = { halt: 'stop new orders in an instrument or a product', resume: "lift an operator's halt" };
  for (const [type, description] of Object.entries(halts)) {
    remoteCommand(program, type)
      .description(description)
      .argument('<symbol>', 'an instrument such as EMDH7, or a product code such as EMD', symbol)
      .action((symbol: string, options: RemoteOptions) => act(options, '/v1/events', { type, symbol }));
  }

  targetCommand(program, 'kill')
    .description('block new orders and cancel working ones')
    .option('--reduce-only', 'instead, let through only orders that reduce a position')
    .option('--reason <text>', 'for the journal and the console')
    .action((options: TargetOptions & { reduceOnly?: boolean; reason?: string }) => {
      const mode = options.reduceOnly ? 'reduceOnly' : 'kill';
      return act(options, '/v1/kill', { ...targetOf(options), mode, reason: options.reason });
    });

  targetCommand(program, 'unkill')
    .description('lift a kill switch, reduce-only mode or the guard on repeated orders')
    .addHelpText(
      'after',
      '\nIt exits 1 if the target is still killed, or if the switch that bears on it is on another target.',
    )
    .action((options: TargetOptions) => act(options, '/v1/unkill', targetOf(options)));

  remoteCommand(program, 'cancel')
    .description('cancel one working order')
    .argument('<login>', 'the router that sent it')
    .argument('<order-id>', 'as tickgate orders lists it', orderId)
    .action((login: string, orderId: number, options: RemoteOptions) => act(options, '/v1/cancel', { login, orderId }));

  targetCommand(program, 'mass-cancel')
    .description('cancel working orders, without blocking new ones')
    .action((options: TargetOptions) => act(options, '/v1/mass-cancel', targetOf(options)));

  remoteCommand(program, 'set-limits')
    .description("change an account's or an owner's limits, all at once or not at all")
    .argument('<name>', 'the account')
    .argument('[changes...]', 'KEY=VALUE with a key of the config, or KEY=off; with none, shows the settings')
    .option('--owner', 'the name is an owner')
    .addHelpText(
      'after',
      '\nExample:\n  tickgate set-limits ACME limits.EMD.maxPosition=200 limits.EMD.priceCollar=off',
    )
    .action(async (name: string, changes: string[], options: RemoteOptions & { owner?: boolean }) => {
      const { setLimits } = await import('./set-limits.js');
      await setLimits(name, changes, options);
    });

  remoteCommand(program, 'reload')
    .description("read the config and its files again, which puts the file's limits back")
    .option('--only <file>', 'read just references, positions or definitions, and leave the limits alone', addFiles)
    .option('--dry-run', 'list what would change, and change nothing')
    .action(reload);

  remoteCommand(program, 'acknowledge')
    .description('mark the disputes with the venue as checked, so that status no longer lists them')
    .action((options: RemoteOptions) => act(options, '/v1/acknowledge'));
}

async function act(options: RemoteOptions, path: string, body?: object): Promise<void> {
  const answer = await callAdmin<Partial<UnkillResult> & ActionResult>(options, 'POST', path, body);
  print(options, answer, [answer.result]);
  if (answer.stillBlocked) process.exitCode = ExitCode.Refused;
}

function targetCommand(program: Command, name: string): Command {
  const collect = (value: string, earlier: string | undefined) =>
    earlier === undefined ? value : exitWith(ExitCode.Usage, `${name} takes one target at a time`);
  return remoteCommand(program, name)
    .optionsGroup('Target (exactly one):')
    .option('--account <name>', 'one account', collect)
    .option('--owner <name>', 'every account of an owner', collect)
    .option('--login <name>', 'one router', collect)
    .option('--all', 'the whole gateway')
    .optionsGroup('Options:');
}

function targetOf(options: TargetOptions): Target {
  const scopes = (['account', 'owner', 'login', 'all'] as const).filter((scope) => options[scope] !== undefined);
  if (scopes.length !== 1) exitWith(ExitCode.Usage, 'give exactly one of --account, --owner, --login and --all');
  const [scope] = scopes;
  return scope === 'all' ? { scope } : { scope, name: options[scope] };
}

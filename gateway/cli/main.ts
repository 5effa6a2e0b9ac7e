#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { InputError } from '../platform/input-error.js';
import { VERSION } from '../platform/version.js';
import type { AuditOptions } from './audit/audit.js';
import type { DemoOptions } from './demo/demo.js';
import type { FeedOptions } from './feed.js';
import { addOperatorCommands } from './operator/index.js';
import { remoteCommand } from './operator/remote.js';
import { printable } from './operator/terminal.js';
import type { ReplayOptions } from './replay/replay.js';
import type { ServeOptions } from './serve.js';
import type { VenueCommandOptions } from './venue.js';

const collect = (value: string, before: string[] = []): string[] => [...before, value];

// Each command loads its own code, so that --help and the small commands start quickly.
const program = new Command('tickgate')
  .description('A pre-trade risk gateway for CME equity index futures and options.')
  .version(VERSION)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

program
  .command('demo')
  .description('run the gateway on a simulated market, send it a few orders, and stay up')
  .option('--crash', 'then play a crash, to watch in the console')
  .option('--speed <times>', 'how much faster than life the crash plays', '20')
  .option(
    '--port <port>',
    'take orders on this port, with the console on the next (default: 9400, or any that is free)',
  )
  .action(async (options: DemoOptions) => (await import('./demo/demo.js')).demo(options));

program
  .command('serve')
  .description('run the gateway')
  .requiredOption('--config <file>', 'the YAML config')
  .option('--clock <iso-time>', 'start a simulated clock at this time; only on loopback')
  .action(async (options: ServeOptions) => {
    // Unheard, a SIGHUP would end the process. One that comes before the config is read needs nothing done.
    process.on('SIGHUP', () => {});
    await (await import('./serve.js')).serve(options);
  });

program
  .command('venue')
  .description('run the simulator as a separate process, for the websocket venue link')
  .option('--listen <host:port>', 'where to listen', '127.0.0.1:9500')
  .option('--tls-cert <file>', 'serve TLS with this certificate')
  .option('--tls-key <file>', "the certificate's key")
  .addHelpText('after', '\nIf TICKGATE_VENUE_TOKEN is set, the gateway must send it as its bearer token.')
  .action(async (options: VenueCommandOptions) => (await import('./venue.js')).venue(options));

program
  .command('replay')
  .description('run a file of events through the core, with no network and no venue')
  .argument('[events.jsonl]', 'one JSON event a line')
  .option('--market <file>', 'merge in a DBN file of market data, compressed or not; repeat for more', collect)
  .option('--config <file>', 'take accounts, products and references from this config')
  .option('--json', 'print one JSON line for each order, cancel and replace')
  .action(async (path: string | undefined, options: ReplayOptions, command: Command) => {
    if (path === undefined && !options.market) command.error('error: give a file of events, or --market, or both');
    await (await import('./replay/replay.js')).replay(path, options);
  });

remoteCommand(program, 'feed', 'orders')
  .description("play recorded market data into a running gateway, with a feed login's token")
  .argument('<files...>', 'DBN files, compressed or not')
  .option('--speed <times>', 'how much faster than life, or max', '1')
  .action(async (paths: string[], options: FeedOptions) => (await import('./feed.js')).feed(paths, options));

program
  .command('audit')
  .description('export the journal: who sent what, the verdict, and the band and status at that instant')
  .addOption(
    new Option('--config <file>', 'read the data directory of this config (default: tickgate.yaml)').conflicts(
      'dataDir',
    ),
  )
  .option('--data-dir <directory>', 'read this data directory')
  .addOption(new Option('--format <format>', 'how to write it').choices(['jsonl', 'csv']).default('jsonl'))
  .addOption(new Option('--json', 'the same as --format jsonl').implies({ format: 'jsonl' }))
  .addOption(new Option('--csv', 'the same as --format csv').implies({ format: 'csv' }))
  .option('--from <iso-time>', 'from this time, or from the start of this date in Chicago')
  .option('--to <iso-time>', 'up to and not including this time, or to the end of this date')
  .option('--account <name>', "only this account, with its owner's limits and switches")
  .option('--login <name>', 'only this login')
  .option('--order <id>', 'only this order')
  .option('--facts', 'also list each change of stored state, such as instrument listings')
  .action(async (options: AuditOptions) => (await import('./audit/audit.js')).audit(options));

addOperatorCommands(program);

// A reader such as `head` that has seen enough is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  const isSystemError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof InputError || isSystemError)) throw error;
  const message = error.message.split('\n').map(printable).join('\n');
  // Output that is still on its way to a pipe is let out first.
  process.stderr.write(`tickgate: ${message}\n`, () => process.stdout.write('', () => process.exit(1)));
}

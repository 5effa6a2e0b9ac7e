import type { Command } from 'commander';
import { type OutputOptions, print } from './terminal.js';

export function addSetupCommands(program: Command): void {
  program
    .command('init')
    .description('write a working config, fresh tokens and a references file')
    .argument('[directory]', 'where; nothing in it is overwritten', '.')
    .option('--json', 'print JSON')
    .action(async (directory: string, options: OutputOptions) => (await import('./init.js')).init(directory, options));

  program
    .command('token')
    .description('make a fresh token, and its hash for the config')
    .option('--json', 'print JSON')
    .action(async (options: OutputOptions) => {
      const { hashToken, newToken } = await import('../../server/access/tokens.js');
      const token = newToken();
      const tokenSha256 = hashToken(token);
      print(options, { token, tokenSha256 }, [`token: ${token}`, `tokenSha256: "${tokenSha256}"`]);
    });

  program
    .command('check-config')
    .description('check a config and the files that it names, and warn of limits left off')
    .argument('[file]', 'the config', 'tickgate.yaml')
    .option('-c, --config <file>', 'the same, as serve takes it')
    .option('--strict', 'exit with 1 if there is a warning')
    .option('--json', 'print JSON')
    .action(async (file: string, options: OutputOptions & { config?: string; strict?: boolean }) => {
      await (await import('./check-config.js')).checkConfig(options.config ?? file, options);
    });
}

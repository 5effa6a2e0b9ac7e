import { type Command, Option } from 'commander';
import type { StatusView } from '../../wire/admin-api.js';
import { callAdmin, query } from './admin.js';
import { wholeNumber } from './arguments.js';
import { accountLines, fillLines, historyLines, orderLines, positionLines, rejectionLines } from './listings.js';
import { remoteCommand, type RemoteOptions } from './remote.js';
import { print } from './terminal.js';
import { statusLines } from './views.js';

type Filters = Record<string, string | number | undefined>;

export function addViewCommands(program: Command): void {
  remoteCommand(program, 'status')
    .description("show what needs a person, the gateway's health, each product's band, and the switches in force")
    .action(async (options: RemoteOptions) => {
      const status = await callAdmin<StatusView>(options, 'GET', '/v1/status');
      print(options, status, statusLines(status));
    });

  const only = (what: string): Option => new Option(`--${what} <name>`, `only this ${what}`);
  const limit = (): Option => new Option('--limit <count>', 'the most to list').argParser(wholeNumber).default(100);
  const sorts = ['utilization', 'name', 'position', 'orders', 'margin', 'profit'];
  const states = ['sent', 'working', 'replacing', 'canceling'];

  listing(program, 'accounts', 'list accounts, those nearest to a limit first', accountLines, [
    new Option('--search <text>', "only those with this in their name or their owner's"),
    only('owner'),
    new Option('--sort <figure>', 'by name, or by the largest of a figure').choices(sorts),
    new Option('--order <direction>', 'which way to sort').choices(['ascending', 'descending']),
    limit(),
  ]);
  listing(program, 'positions', 'list positions', positionLines, [only('account')]);
  listing(program, 'orders', 'list working orders', orderLines, [
    ...[only('account'), only('login')],
    new Option('--state <state>', 'only orders in this state').choices(states),
    limit(),
  ]);
  listing(program, 'fills', "list today's fills, the newest first", fillLines, [
    only('account'),
    only('login'),
    limit(),
  ]);
  listing(program, 'rejections', 'list the latest rejections, and why', rejectionLines, [
    only('account'),
    only('login'),
    limit(),
  ]);
  listing(program, 'history', 'list who did what lately', historyLines, [
    only('account'),
    only('owner'),
    only('login'),
    limit(),
  ]);
}

/** The command has the name of its route, and each filter that of its parameter. */
function listing<View>(
  program: Command,
  name: string,
  description: string,
  linesOf: (view: View) => string[],
  filters: Option[],
): void {
  const command = remoteCommand(program, name).description(description);
  for (const filter of filters) command.addOption(filter);
  command.action(async (options: RemoteOptions & Filters) => {
    const parameters = Object.fromEntries(filters.map((filter) => [filter.name(), options[filter.name()]]));
    const view = await callAdmin<View>(options, 'GET', `/v1/${name}${query(parameters)}`);
    print(options, view, linesOf(view));
  });
}

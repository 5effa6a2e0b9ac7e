import { type Command, Option } from 'commander';
import type { OrdersView, PositionView, StatusView } from '../../wire/admin-api.js';
import { callAdmin, query } from './admin.js';
import { wholeNumber } from './arguments.js';
import { remoteCommand, type RemoteOptions } from './remote.js';
import { print } from './terminal.js';
import { orderLines, positionLines, statusLines } from './views.js';

interface Filter extends RemoteOptions {
  account?: string;
  state?: string;
  limit?: number;
}

export function addViewCommands(program: Command): void {
  remoteCommand(program, 'status')
    .description("show the gateway's health, each product's band, and the halts and kill switches in force")
    .action(async (options: RemoteOptions) => {
      const status = await callAdmin<StatusView>(options, 'GET', '/v1/status');
      print(options, status, statusLines(status));
    });

  remoteCommand(program, 'positions')
    .description('list positions')
    .option('--account <name>', 'only this account')
    .action(async ({ account, ...options }: Filter) => {
      const positions = await callAdmin<PositionView[]>(options, 'GET', `/v1/positions${query({ account })}`);
      print(options, positions, positionLines(positions));
    });

  const states = ['sent', 'working', 'replacing', 'canceling'];
  remoteCommand(program, 'orders')
    .description('list working orders')
    .option('--account <name>', 'only this account')
    .addOption(new Option('--state <state>', 'only orders in this state').choices(states))
    .option('--limit <count>', 'the most to list', wholeNumber, 100)
    .action(async ({ account, state, limit, ...options }: Filter) => {
      const orders = await callAdmin<OrdersView>(options, 'GET', `/v1/orders${query({ account, state, limit })}`);
      print(options, orders, orderLines(orders));
    });
}

import { Argument, type Command, Option } from 'commander';
import type { Order } from '../../client/index.js';
import { symbol, wholeNumber } from './arguments.js';
import { ExitCode, exitWith, remoteCommand } from './remote.js';
import type { OrderOptions } from './send-order.js';

const HELP = `
Examples:
  tickgate order buy 1 EMDH7 3300.10
  tickgate order sell 2 "EMDH7 C3300" 41.25 --time-in-force ioc
  tickgate order sell 1 EMDH7 --market --stop 3250

Use a router login of its own: connecting takes over from any program that is using the same one. Unless that login
has cancelOnDisconnect: false, an order that rests is canceled when the command ends.`;

export function addOrderCommand(program: Command): void {
  const timesInForce = ['day', 'gtc', 'ioc', 'fok'];
  remoteCommand(program, 'order', 'orders')
    .description('send one order, and print its verdict and what the venue did')
    .addArgument(new Argument('<side>', 'which way').choices(['buy', 'sell']))
    .argument('<quantity>', 'contracts', wholeNumber)
    .argument('<symbol>', 'such as EMDH7 or EMDH7-EMDM7', symbol)
    .argument('[price]', 'the limit price')
    .option('--account <name>', "the account (default: the login's, if it has only one)")
    .option('--market', 'no limit price: the gateway gives the order a protection price')
    .option('--stop <price>', 'the price that triggers the order')
    .addOption(new Option('--time-in-force <time>', 'how long it works').choices(timesInForce).default('day'))
    .option('--wait <ms>', 'how long to wait for the order to end', wholeNumber, 300)
    .addHelpText('after', HELP)
    .action(
      async (
        side: Order['side'],
        quantity: number,
        symbol: string,
        price: string | undefined,
        options: OrderOptions,
      ) => {
        const { market = false, stop: stopPrice, timeInForce } = options;
        // A forgotten price must not become a market order.
        if (market === (price !== undefined)) exitWith(ExitCode.Usage, 'give either a price or --market');
        const type = stopPrice === undefined ? (market ? 'market' : 'limit') : market ? 'stop' : 'stopLimit';
        const { sendOrder } = await import('./send-order.js');
        await sendOrder({ side, quantity, symbol, price, type, stopPrice, timeInForce }, options);
      },
    );
}

import type { Command } from 'commander';
import { addControlCommands } from './control-commands.js';
import { addLimitsCommand } from './limits-command.js';
import { addOrderCommand } from './order-command.js';
import { addSetupCommands } from './setup-commands.js';
import { addViewCommands } from './view-commands.js';

/** Each command imports what it needs when it runs, so that --help stays quick. */
export function addOperatorCommands(program: Command): void {
  addSetupCommands(program.commandsGroup('Setting up:'));
  addLimitsCommand(program.commandsGroup('Looking:'));
  addViewCommands(program);
  addOrderCommand(program.commandsGroup('Acting on a running gateway:'));
  addControlCommands(program);
}

import { z } from 'zod';

export const target = z.strictObject({
  scope: z.enum(['all', 'owner', 'account', 'login']),
  name: z.string().optional().describe('Every scope but `all` takes one.'),
});

export const switchMode = z
  .enum(['kill', 'reduceOnly', 'repeatGuard'])
  .describe('`kill` blocks new orders and cancels working ones. Only the gateway sets `repeatGuard`.');

export const actionResult = z.object({ result: z.string().describe('What was done, in plain words.') });

export const unkillResult = actionResult.extend({
  stillBlocked: z
    .boolean()
    .describe('The target is killed all the same, or the switch that bears on it is on another.'),
});

export const changeResult = actionResult.extend({
  changes: z.array(z.string()).describe('A line for each change, up to 1,000 of them.'),
  changeCount: z.int(),
  warnings: z.array(z.string()),
});

export const limitsResult = changeResult.extend({
  version: z.string().describe('Stands for the limits as they were before.'),
});

export type LimitsResult = z.infer<typeof limitsResult>;
export type Target = z.infer<typeof target>;
export type SwitchMode = z.infer<typeof switchMode>;
export type ActionResult = z.infer<typeof actionResult>;
export type UnkillResult = z.infer<typeof unkillResult>;
export type ChangeResult = z.infer<typeof changeResult>;

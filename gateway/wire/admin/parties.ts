import { z } from 'zod';
import { switchMode } from './actions.js';

const use = z
  .object({ used: z.number(), limit: z.number().optional() })
  .meta({ id: 'Use', description: 'How much of a limit is taken. An absent limit is off.' });

const mode = switchMode.optional().describe('The strictest switch on it, on its owner or on everything.');
const total = z.int().describe('How many match, on all pages.');

const standing = {
  name: z.string(),
  mode,
  utilization: z.number().describe('The largest share taken of any limit; 1 is all of it.'),
  creditDollars: use,
  dailyLossDollars: use.describe('Negative for a profit.'),
  hasChangedLimits: z.boolean().describe("Its limits were set at run time, and a full reload puts the file's back."),
};

export const accountView = z
  .object({
    ...standing,
    owner: z.string(),
    isRemoved: z.boolean().describe('It has left the config, and may trade nothing.'),
    workingOrders: z.int(),
    products: z.array(
      z.object({
        code: z.string(),
        position: z.number().describe('Contracts, net over all months. Negative is short.'),
        workingBuy: z.number(),
        workingSell: z.number(),
        worstCase: use.describe("The larger side's position if all of that side's orders fill."),
        openOrders: use,
      }),
    ),
  })
  .meta({ id: 'Account' });

export const ownerView = z
  .object({
    ...standing,
    accounts: z.int(),
    families: z.array(
      z.object({
        code: z.string(),
        position: z.number().describe('Net E-minis over all its accounts. Negative is short.'),
        worstCase: use.describe("Against the exchange's position limit."),
      }),
    ),
  })
  .meta({ id: 'Owner' });

export const loginView = z
  .object({ name: z.string(), mode, connected: z.boolean(), accounts: z.int() })
  .meta({ id: 'Login', description: 'A router.' });

export const accountsView = z.object({ total, accounts: z.array(accountView) });
export const ownersView = z.object({ total, owners: z.array(ownerView) });
export const loginsView = z.object({ total, logins: z.array(loginView) });

export type Use = z.infer<typeof use>;
export type AccountView = z.infer<typeof accountView>;
export type OwnerView = z.infer<typeof ownerView>;
export type LoginView = z.infer<typeof loginView>;
export type AccountsView = z.infer<typeof accountsView>;
export type OwnersView = z.infer<typeof ownersView>;
export type LoginsView = z.infer<typeof loginsView>;

import { Refusal } from '../access/access.js';
import { ACCOUNT_ROUTES } from './accounts.js';
import { ACTION_ROUTES } from './actions.js';
import { FILLS_ROUTE } from './fills.js';
import { HISTORY_ROUTE } from './history.js';
import { LIMIT_ROUTES } from './limits.js';
import { LISTING_ROUTES } from './listings.js';
import { LOGIN_ROUTES } from './logins.js';
import { DESCRIPTION_ROUTE } from './openapi.js';
import { OWNER_ROUTES } from './owners.js';
import { RELOAD_ROUTE } from './reload.js';
import type { Route } from './route.js';
import { STATUS_ROUTE } from './status.js';
import { SWITCH_ROUTES } from './switches.js';

export const ROUTES: readonly Route[] = [
  ...[STATUS_ROUTE, ...ACCOUNT_ROUTES, ...OWNER_ROUTES, ...LOGIN_ROUTES, ...LISTING_ROUTES, FILLS_ROUTE, HISTORY_ROUTE],
  ...[...SWITCH_ROUTES, ...ACTION_ROUTES, ...LIMIT_ROUTES, RELOAD_ROUTE, DESCRIPTION_ROUTE],
];

/** A path's only parameter is its third part, as in /v1/accounts/{name}. */
function patternOf(path: string): string {
  return path.replace(/^(\/[^/]*\/[^/]*\/)[^/]*/, '$1*');
}

const PATTERNS = ROUTES.map(({ path }) => patternOf(path));

export function findRoute(method: string, path: string): { route: Route; parameter: string } {
  const pattern = patternOf(path);
  const routes = ROUTES.filter((_, index) => PATTERNS[index] === pattern);
  if (routes.length === 0) throw new Refusal(404, 'there is no such route');
  const route = routes.find((each) => each.method === method);
  if (!route) throw new Refusal(405, `this route takes ${routes.map((each) => each.method).join(' or ')}`);
  try {
    return { route, parameter: decodeURIComponent(path.split('/')[3] ?? '') };
  } catch {
    throw new Refusal(400, 'the path is not properly percent-encoded');
  }
}

import type { AccountsView, AccountView, RejectionView, SwitchView, Use } from '../../wire/admin-api.js';
import { killButton, liftButton, targetName } from './actions.js';
import { chicagoTime, dollars, el, whole, words } from './dom.js';

const MODES = { kill: 'killed', reduceOnly: 'reduce only', repeatGuard: 'repeat guard' };
const REJECTIONS_SHOWN = 8;

function table(headings: string[], rows: (Node | string)[][], whenEmpty: string): HTMLElement {
  if (rows.length === 0) return el('p.empty', whenEmpty);
  const head = el('thead', el('tr', ...headings.map((heading) => el('th', heading))));
  return el('table', head, el('tbody', ...rows.map((cells) => el('tr', ...cells.map((cell) => el('td', cell))))));
}

function shareOf({ used, limit = Infinity }: Use): number {
  return used <= 0 ? 0 : Math.min(1, used / limit);
}

function meter(use: Use, text: string, limitText: (limit: number) => string): HTMLElement {
  const share = shareOf(use);
  const bar = el(`i.${share >= 0.9 ? 'bad' : share >= 0.7 ? 'warn' : 'good'}`);
  bar.style.width = `${(100 * share).toFixed(1)}%`;
  const limit = el('span.dim', use.limit === undefined ? 'no limit' : `of ${limitText(use.limit)}`);
  return el('div.meter', el('span', text, ' ', limit), el('b', bar));
}

/** The product that is nearest to its limit. */
function positionMeter({ products }: AccountView): HTMLElement | string {
  const [nearest] = products.toSorted(
    (a, b) => shareOf(b.worstCase) - shareOf(a.worstCase) || b.worstCase.used - a.worstCase.used,
  );
  return nearest ? meter(nearest.worstCase, `${nearest.code} ${whole(nearest.worstCase.used)}`, whole) : '';
}

export function accountsTable({ accounts, total }: AccountsView, mayAct: boolean): HTMLElement[] {
  const rows = accounts
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map((account) => {
      const { name, mode, creditDollars: credit, dailyLossDollars: loss } = account;
      return [
        el('span', el('strong', name), ' ', mode && el('span.pill.bad', MODES[mode])),
        positionMeter(account),
        meter(credit, dollars(credit.used), dollars),
        meter(loss, dollars(-loss.used), (limit) => dollars(-limit)),
        killButton('Kill', { scope: 'account', name }, mayAct && mode !== 'kill'),
      ];
    });
  const more =
    total > accounts.length ? [el('p.empty', `The ${accounts.length} nearest to a limit, of ${whole(total)}.`)] : [];
  return [table(['Account', 'Worst-case position', 'Margin', "Today's profit", ''], rows, 'No accounts.'), ...more];
}

export function switchesTable(switches: SwitchView[], mayAct: boolean): HTMLElement {
  const rows = switches.map((set) => [
    el('span', el('span.pill.bad', MODES[set.mode]), ' ', targetName(set)),
    `${set.by} at ${chicagoTime(set.sinceMs)}${set.reason ? `: ${set.reason}` : ''}`,
    el(set.unconfirmedCancels > 0 ? 'strong.bad' : 'span', whole(set.unconfirmedCancels)),
    liftButton(set, mayAct),
  ]);
  return table(['Switch', 'Set by', 'Unconfirmed cancels', ''], rows, 'No kill switch is set.');
}

export function rejectionsTable(rejections: RejectionView[]): HTMLElement {
  const rows = rejections
    .slice(0, REJECTIONS_SHOWN)
    .map(({ atMs, login, account, side, quantity, symbol, reason, explanation }) => [
      el('span.dim', chicagoTime(atMs)),
      account ?? login,
      symbol === undefined ? '' : `${words(side ?? '')} ${quantity ?? ''} ${symbol}`,
      el('span.why', el('strong', words(reason)), ' ', el('span.dim', explanation)),
    ]);
  return table(['Time', 'Account', 'Order', 'Why'], rows, 'Nothing has been rejected.');
}

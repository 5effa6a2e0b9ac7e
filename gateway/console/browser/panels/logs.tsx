import type { HistoryEntry, RejectionView } from '../../../wire/admin-api.js';
import { type Parameters, queryOf } from '../api.js';
import { useDesk } from '../desk.js';
import { chicagoTime, timeSeenFrom, words } from '../format.js';
import { Panel } from '../parts/table.js';
import { here, Link, NameLink } from '../place.js';
import { usePolled } from '../polling.js';

const REJECTIONS_SHOWN = 6;
const HISTORY_SHOWN = { usually: 10, atMost: 200 };

export function Rejections({ filter }: { filter?: Parameters }) {
  const polled = usePolled<RejectionView[]>(`/v1/rejections${queryOf({ ...filter, limit: REJECTIONS_SHOWN })}`);
  return (
    <Panel id="rejections" head="Recent rejections" polled={polled}>
      {(rejections) => (
        <ol class="log">
          {rejections.length === 0 && <p class="empty">Nothing has been rejected lately.</p>}
          {rejections.map(({ atMs, login, account, side, quantity, symbol, reason, explanation }) => (
            <li>
              <time>{chicagoTime(atMs)}</time>
              <p>
                <NameLink scope={account ? 'account' : 'login'} name={account ?? login} />{' '}
                {symbol && `${words(side ?? '')} ${quantity ?? ''} ${symbol}`} <strong>{words(reason)}</strong>{' '}
                <span class="dim">{explanation}</span>
              </p>
            </li>
          ))}
        </ol>
      )}
    </Panel>
  );
}

export function History({ filter }: { filter?: Parameters }) {
  const { nowMs } = useDesk().status;
  const limit = here().history ? HISTORY_SHOWN.atMost : HISTORY_SHOWN.usually;
  return (
    <Panel
      id="history"
      head="History"
      polled={usePolled<HistoryEntry[]>(`/v1/history${queryOf({ ...filter, limit })}`, 3000)}
    >
      {(entries) => (
        <ol class="log">
          {entries.length === 0 && <p class="empty">Nothing has been done lately.</p>}
          {entries.map(({ atMs, by, text }) => (
            <li>
              <time>{timeSeenFrom(nowMs, atMs)}</time>
              <p>
                <strong>{by}</strong> {text}
              </p>
            </li>
          ))}
          {!here().history && entries.length === limit && <Link to={{ ...here(), history: 'all' }}>Earlier</Link>}
        </ol>
      )}
    </Panel>
  );
}

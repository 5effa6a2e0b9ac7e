// The page of one account, owner or login.
import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import type { AccountView, LoginView, OwnerView } from '../../../wire/admin-api.js';
import { pathOf } from '../api.js';
import { useDesk } from '../desk.js';
import { dollars, figure } from '../format.js';
import { Parties } from '../panels/directory.js';
import { LimitsPanel } from '../panels/limits.js';
import { History, Rejections } from '../panels/logs.js';
import { Fills, Orders, Positions } from '../panels/trading.js';
import { CancelAllButton, KillButton, ReduceOnlyButton } from '../parts/buttons.js';
import { Meter, Pills, Profit, Quantity } from '../parts/gauges.js';
import { type Column, Panel, Table } from '../parts/table.js';
import { Link, NameLink } from '../place.js';
import { type Polled, usePolled } from '../polling.js';

const EXPOSURE: Column<AccountView['products'][number]>[] = [
  { title: 'Product', cell: ({ code }) => code },
  { title: 'Net position', cell: ({ position }) => <Quantity value={position} /> },
  {
    title: 'Buying / selling',
    cell: ({ workingBuy, workingSell }) => `${figure(workingBuy)} / ${figure(workingSell)}`,
  },
  { title: 'If one side all fills', cell: ({ worstCase }) => <Meter use={worstCase} /> },
  { title: 'Working orders', cell: ({ openOrders }) => <Meter use={openOrders} /> },
];

const FAMILIES: Column<OwnerView['families'][number]>[] = [
  { title: 'Family', cell: ({ code }) => code },
  { title: 'Net E-minis', cell: ({ position }) => <Quantity value={position} /> },
  {
    title: "If one side all fills, against the exchange's limit",
    kind: 'wide',
    cell: ({ worstCase }) => <Meter use={worstCase} />,
  },
];

export function AccountPage({ name }: { name: string }) {
  const polled = usePolled<AccountView>(pathOf('account', name));
  const [subject, filter] = [{ scope: 'account', name } as const, { account: name }];
  return (
    <Page
      {...subject}
      polled={polled}
      summary={(account) => (
        <>
          <Money {...account}>
            <div>
              <dt>Owner</dt>
              <dd>
                <NameLink scope="owner" name={account.owner} />
              </dd>
            </div>
          </Money>
          <Table columns={EXPOSURE} rows={account.products} whenEmpty="It may trade no product." />
        </>
      )}
      side={
        <>
          {polled.data?.isRemoved === false && <LimitsPanel {...subject} />}
          <History filter={filter} />
          <Rejections filter={filter} />
        </>
      }
    >
      <Positions account={name} />
      <Orders {...subject} />
      <Fills {...subject} />
      <Parties kind="logins" head="Logins that may use it" filter={filter} />
    </Page>
  );
}

export function OwnerPage({ name }: { name: string }) {
  return (
    <Page
      scope="owner"
      name={name}
      polled={usePolled<OwnerView>(pathOf('owner', name))}
      summary={(owner) => (
        <>
          <Money {...owner} />
          <Table columns={FAMILIES} rows={owner.families} whenEmpty="No exposure." />
        </>
      )}
      side={
        <>
          <LimitsPanel scope="owner" name={name} />
          <History filter={{ owner: name }} />
        </>
      }
    >
      <Parties kind="accounts" head="Its accounts" filter={{ owner: name }} />
    </Page>
  );
}

export function LoginPage({ name }: { name: string }) {
  return (
    <Page
      scope="login"
      name={name}
      polled={usePolled<LoginView>(pathOf('login', name))}
      summary={({ connected, accounts }) => (
        <p>
          It is {connected ? 'connected' : 'not connected'}. Accounts that it may use: {figure(accounts)}.
        </p>
      )}
      side={
        <>
          <History filter={{ login: name }} />
          <Rejections filter={{ login: name }} />
        </>
      }
    >
      <Orders scope="login" name={name} />
      <Fills scope="login" name={name} />
    </Page>
  );
}

interface PageProps<View> {
  scope: 'account' | 'owner' | 'login';
  name: string;
  polled: Polled<View>;
  summary: (view: View) => ComponentChildren;
  side: ComponentChildren;
  children: ComponentChildren;
}

function Page<View extends Pick<LoginView, 'mode'>>({ scope, name, polled, summary, side, children }: PageProps<View>) {
  const { switches } = useDesk().status;
  const has = (mode: string): boolean =>
    switches.some((set) => set.scope === scope && set.name === name && set.mode === mode);
  useEffect(() => scrollTo(0, 0), []);
  const head = (
    <>
      <h2>
        <Link to={{ list: `${scope}s` }}>All {scope}s</Link> / {name} <Pills {...polled.data} />
      </h2>
      {polled.data && (
        <div class="buttons">
          <CancelAllButton scope={scope} name={name} />
          {(has('kill') || !has('reduceOnly')) && <ReduceOnlyButton scope={scope} name={name} />}
          {!has('kill') && <KillButton scope={scope} name={name} />}
        </div>
      )}
    </>
  );
  return (
    <div class="columns">
      <div>
        <Panel id="party" head={head} polled={polled}>
          {summary}
        </Panel>
        {polled.data && children}
      </div>
      <div>{polled.data && side}</div>
    </div>
  );
}

function Money({
  creditDollars,
  dailyLossDollars,
  children,
}: (AccountView | OwnerView) & { children?: ComponentChildren }) {
  return (
    <dl class="fields money">
      <div>
        <dt>Today's profit</dt>
        <dd>
          <Profit loss={dailyLossDollars} />
        </dd>
      </div>
      <div>
        <dt>Margin</dt>
        <dd>
          <Meter use={creditDollars} format={dollars} />
        </dd>
      </div>
      {children}
    </dl>
  );
}

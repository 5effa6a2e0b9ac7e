// Every account, owner and login, found and sorted by the gateway a page at a time.
import type { ComponentChildren } from 'preact';
import type { AccountView, LoginView, OwnerView, Target } from '../../../wire/admin-api.js';
import { type Parameters, queryOf } from '../api.js';
import { dollars, figure } from '../format.js';
import { KillButton } from '../parts/buttons.js';
import { Holdings, Meter, Pills, Profit, Utilization } from '../parts/gauges.js';
import { type Column, pageOf, Pager, Panel, Table } from '../parts/table.js';
import { go, here, Link, NameLink } from '../place.js';
import { usePolled } from '../polling.js';

const PAGE_SIZE = 50;

type Named = Pick<LoginView, 'name' | 'mode'>;

function killColumn(scope: Target['scope']): Column<Named> {
  return {
    title: '',
    kind: 'action',
    cell: ({ name, mode }) => mode !== 'kill' && <KillButton scope={scope} name={name} />,
  };
}

function nameCell(scope: string, party: Named, below?: ComponentChildren) {
  return (
    <>
      <strong>
        <NameLink scope={scope} name={party.name} />
      </strong>{' '}
      <Pills {...party} />
      {below}
    </>
  );
}

const STANDING: Column<AccountView | OwnerView>[] = [
  { title: 'Limits used', sort: 'utilization', cell: ({ utilization }) => <Utilization share={utilization} /> },
  { title: 'Margin', sort: 'margin', cell: ({ creditDollars }) => <Meter use={creditDollars} format={dollars} /> },
  { title: "Today's profit", sort: 'profit', cell: ({ dailyLossDollars }) => <Profit loss={dailyLossDollars} /> },
];

const ownerLine = ({ name, owner }: AccountView) =>
  owner !== name && (
    <div class="dim">
      owner <NameLink scope="owner" name={owner} />
    </div>
  );

const ACCOUNTS: Column<AccountView>[] = [
  { title: 'Account', sort: 'name', kind: 'wide', cell: (account) => nameCell('account', account, ownerLine(account)) },
  { title: 'Position', sort: 'position', cell: ({ products }) => <Holdings products={products} /> },
  { title: 'Orders', sort: 'orders', cell: ({ workingOrders }) => figure(workingOrders) },
  ...STANDING,
  killColumn('account'),
];

const OWNERS: Column<OwnerView>[] = [
  { title: 'Owner', sort: 'name', kind: 'wide', cell: (owner) => nameCell('owner', owner) },
  { title: 'Position in E-minis', sort: 'position', cell: ({ families }) => <Holdings products={families} /> },
  { title: 'Accounts', sort: 'accounts', cell: ({ accounts }) => figure(accounts) },
  ...STANDING,
  killColumn('owner'),
];

const LOGINS: Column<LoginView>[] = [
  { title: 'Login', kind: 'wide', cell: (login) => nameCell('login', login) },
  {
    title: 'Connected',
    cell: ({ connected }) => <span class={connected ? 'good' : 'dim'}>{connected ? 'yes' : 'no'}</span>,
  },
  { title: 'Accounts', cell: ({ accounts }) => figure(accounts) },
  killColumn('login'),
];

const COLUMNS = { accounts: ACCOUNTS, owners: OWNERS, logins: LOGINS };
const TITLES = { accounts: 'Accounts', owners: 'Owners', logins: 'Logins' };

type Kind = keyof typeof COLUMNS;

export function Directory() {
  const { list, search = '' } = here();
  const kinds = Object.keys(COLUMNS) as Kind[];
  const kind = kinds.find((each) => each === list) ?? 'accounts';
  const head = (
    <>
      <h2 class="tabs">
        {kinds.map((each) => (
          <Link to={{ list: each, search }} isCurrent={each === kind}>
            {TITLES[each]}
          </Link>
        ))}
      </h2>
      <input
        type="search"
        aria-label="Search"
        placeholder={kind === 'accounts' ? 'Search by account or owner' : 'Search by name'}
        value={search}
        onInput={({ currentTarget }) => go({ ...here(), search: currentTarget.value, page: undefined }, 'replaceState')}
      />
    </>
  );
  return <Parties key={kind} kind={kind} head={head} filter={{ search }} />;
}

export function Parties({ kind, head, filter }: { kind: Kind; head: ComponentChildren; filter: Parameters }) {
  const [{ sort, order }, page] = [here(), pageOf('page', PAGE_SIZE)];
  const path = `/v1/${kind}${queryOf({ ...filter, sort, order, ...page.parameters })}`;
  return (
    <Panel id={kind} head={head} polled={usePolled<{ total: number } & Record<Kind, Named[]>>(path)}>
      {(view) => (
        <>
          <Table
            columns={COLUMNS[kind] as Column<Named>[]}
            rows={view[kind]}
            keyOf={({ name }) => name}
            whenEmpty={`No ${kind} found.`}
          />
          <Pager {...page} total={view.total} />
        </>
      )}
    </Panel>
  );
}

// An account's or a login's positions, orders and fills.
import type { FillsView, FillView, OrdersView, OrderView, PositionView } from '../../../wire/admin-api.js';
import { queryOf } from '../api.js';
import { chicagoTime, dollars, figure, signed, words } from '../format.js';
import { CancelButton } from '../parts/buttons.js';
import { Quantity } from '../parts/gauges.js';
import { type Column, pageOf, Pager, Panel, Table } from '../parts/table.js';
import { NameLink } from '../place.js';
import { usePolled } from '../polling.js';

const PAGE_SIZE = 25;

interface Subject {
  scope: 'account' | 'login';
  name: string;
}

const POSITIONS: Column<PositionView>[] = [
  { title: 'Contract', cell: ({ symbol, expired }) => (expired ? `${symbol} (expired)` : symbol) },
  {
    title: 'Position',
    cell: ({ quantity }) => (
      <>
        <Quantity value={quantity} /> {quantity < 0 ? 'short' : quantity > 0 ? 'long' : 'flat'}
      </>
    ),
  },
  { title: 'At the start of the day', cell: ({ startOfDay }) => signed(startOfDay) },
  { title: "Today's profit", cell: ({ profitDollars }) => dollars(profitDollars) },
];

export function Positions({ account }: { account: string }) {
  return (
    <Panel id="positions" head="Positions" polled={usePolled<PositionView[]>(`/v1/positions${queryOf({ account })}`)}>
      {(rows) => <Table columns={POSITIONS} rows={rows} whenEmpty="No positions." />}
    </Panel>
  );
}

function terms({ side, quantity, symbol, price }: OrderView | FillView) {
  return (
    <>
      <strong class={side === 'BUY' ? 'long' : 'short'}>
        {words(side)} {figure(quantity)}
      </strong>{' '}
      {symbol}
      {price && ` at ${price}`}
    </>
  );
}

/** An account's page names the login, and a login's the account. */
function otherParty({ scope }: Subject): Column<OrderView | FillView> {
  if (scope === 'login')
    return { title: 'Account', cell: ({ account }) => <NameLink scope="account" name={account} /> };
  return {
    title: 'Login',
    cell: ({ login }) => (login === undefined ? 'entered elsewhere' : <NameLink scope="login" name={login} />),
  };
}

export function Orders(subject: Subject) {
  const page = pageOf('orders', PAGE_SIZE);
  const columns: Column<OrderView>[] = [
    {
      title: 'Order',
      kind: 'wide',
      cell: (order) => (
        <>
          {terms(order)}
          {order.stopPrice && `, stop ${order.stopPrice}`}
        </>
      ),
    },
    { title: 'Filled', cell: ({ filled }) => figure(filled) },
    {
      title: 'State',
      cell: ({ state, timeInForce }) => (
        <>
          <span class={state === 'canceling' ? 'warn' : undefined}>{state}</span>, {words(timeInForce)}
        </>
      ),
    },
    otherParty(subject),
    { title: 'Id', cell: ({ orderId }) => orderId },
    { title: '', kind: 'action', cell: (order) => <CancelButton {...order} /> },
  ];
  const path = `/v1/orders${queryOf({ [subject.scope]: subject.name, ...page.parameters })}`;
  return (
    <Panel id="orders" head="Working orders" polled={usePolled<OrdersView>(path)}>
      {({ orders, total }) => (
        <>
          <Table
            columns={columns}
            rows={orders}
            keyOf={({ orderId, login }) => `${orderId} ${login}`}
            whenEmpty="No working orders."
          />
          <Pager {...page} total={total} />
        </>
      )}
    </Panel>
  );
}

export function Fills(subject: Subject) {
  const page = pageOf('fills', PAGE_SIZE);
  const columns: Column<FillView>[] = [
    {
      title: 'Fill',
      kind: 'wide',
      cell: (fill) => (
        <>
          {terms(fill)}{' '}
          {fill.remarks.map((remark) => (
            <span class="pill warn">{remark}</span>
          ))}
        </>
      ),
    },
    { title: 'Time', cell: ({ atMs }) => (atMs === undefined ? '—' : chicagoTime(atMs)) },
    otherParty(subject),
    { title: 'Order', cell: ({ orderId }) => orderId },
  ];
  const path = `/v1/fills${queryOf({ [subject.scope]: subject.name, ...page.parameters })}`;
  return (
    <Panel id="fills" head="Today's fills" polled={usePolled<FillsView>(path, 2000)}>
      {({ fills, total }) => (
        <>
          <Table columns={columns} rows={fills} whenEmpty="No fills today." />
          <Pager {...page} total={total} />
        </>
      )}
    </Panel>
  );
}

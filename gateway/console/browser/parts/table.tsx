import type { ComponentChildren } from 'preact';
import { Refused } from '../api.js';
import { figure } from '../format.js';
import { here, Link } from '../place.js';
import type { Polled } from '../polling.js';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ComponentChildren;
  /** The API's name for sorting by it. */
  sort?: string;
  /** `wide` takes a whole line on a narrow screen, and `action` holds buttons. */
  kind?: 'wide' | 'action';
}

interface TableProps<Row> {
  columns: Column<Row>[];
  rows: Row[];
  keyOf?: (row: Row) => string;
  whenEmpty: string;
}

/** On a narrow screen each row becomes a card, whose cells carry their titles. */
export function Table<Row>({ columns, rows, keyOf, whenEmpty }: TableProps<Row>) {
  if (rows.length === 0) return <p class="empty">{whenEmpty}</p>;
  return (
    <table>
      <thead>
        <tr>
          {columns.map((column) => (
            <Heading {...column} />
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf?.(row)}>
            {columns.map(({ title, cell, kind }) => (
              <td class={kind} data-title={title}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Heading({ title, sort }: { title: string; sort?: string }) {
  if (sort === undefined) return <th>{title}</th>;
  const place = here();
  const isCurrent = sort === (place.sort ?? 'utilization');
  const usual = sort === 'name' ? 'ascending' : 'descending';
  const ascends = (isCurrent ? (place.order ?? usual) : usual) === 'ascending';
  const order = ascends === isCurrent ? 'descending' : 'ascending';
  return (
    <th class="sorts" aria-sort={isCurrent ? (ascends ? 'ascending' : 'descending') : undefined}>
      <Link to={{ ...place, sort, order, page: undefined }} isCurrent={isCurrent}>
        {title}
      </Link>
    </th>
  );
}

/** The rows of the page that the address gives under this name. */
export function pageOf(name: string, size: number) {
  const page = Math.max(1, Math.floor(Number(here()[name])) || 1);
  return { name, page, parameters: { offset: (page - 1) * size, limit: size } };
}

export function Pager({
  name,
  page,
  parameters: { offset, limit },
  total,
}: ReturnType<typeof pageOf> & { total: number }) {
  if (total <= limit && page === 1) return null;
  const lastPage = Math.max(1, Math.ceil(total / limit));
  return (
    <p class="pager">
      <span class="dim">
        {offset < total && `${figure(offset + 1)} to ${figure(Math.min(total, offset + limit))} of `}
        {figure(total)}
      </span>
      {page > 1 && <Link to={{ ...here(), [name]: Math.min(page - 1, lastPage) }}>Previous</Link>}
      {page < lastPage && <Link to={{ ...here(), [name]: page + 1 }}>Next</Link>}
    </p>
  );
}

interface PanelProps<Data> {
  id: string;
  head: ComponentChildren;
  polled: Polled<Data>;
  children: (data: Data) => ComponentChildren;
}

/** Figures that could not be brought up to date are greyed, and say so. */
export function Panel<Data>({ id, head, polled: { data, error }, children }: PanelProps<Data>) {
  return (
    <section id={id}>
      <header>{typeof head === 'string' ? <h2>{head}</h2> : head}</header>
      {error && (
        <p class="bad" role="alert">
          Not live: {error instanceof Refused ? error.message : 'there was no answer'}.
        </p>
      )}
      {data !== undefined && <div class={error && 'stale'}>{children(data)}</div>}
    </section>
  );
}

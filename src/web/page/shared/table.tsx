import { useState, type ReactNode } from 'react';
import { saveCsv, type Cell } from './download';
import { count, figure, NONE } from './format';
import { graphql, type Operation, type ResultOf, type Variables } from './graphql';
import { Download, Empty, Loaded } from './layout';
import { useQuery } from './query';
import { href, setParams, useRoute } from './route';
import { statesOf, type Scale } from './scale';
import type { PAGE_INFO } from './server';
import { inUnits, titled, type Quantity } from './units';

const PAGE_ROWS = 25;
/** A matrix of more states does not fit beside a chart. */
const STATES_BESIDE_CHART = 5;

export interface Column<T> {
  title: string;
  /** For the CSV, and for the screen unless there is `show`. */
  value?: (row: T) => Cell;
  show?: (row: T) => ReactNode;
  numeric?: boolean;
  csvOnly?: boolean;
  /** With it, the heading sorts the list: it is put in the URL's `orderBy`. */
  orderBy?: string;
}

export const numberColumn = <T,>(
  title: string,
  value: (row: T) => number | null | undefined,
  format = figure,
): Column<T> => ({
  title,
  value,
  show: (row) => format(value(row)),
  numeric: true,
});

/** A metric figure, in the reader's units. */
export const measureColumn = <T,>(
  title: string,
  quantity: Quantity,
  value: (row: T) => number | null | undefined,
  format = figure,
): Column<T> => numberColumn(titled(title, quantity), (row) => inUnits(quantity, value(row)), format);

export const BRIDGE_REF = graphql(`fragment BridgeRef on Bridge { key name }`);

export interface OfBridge {
  bridge: ResultOf<typeof BRIDGE_REF>;
}

/** Names repeat in an inventory, so the key goes with them. */
export const BRIDGE_COLUMNS: Column<OfBridge>[] = [
  {
    title: 'Bridge',
    value: ({ bridge }) => bridge.name,
    show: ({ bridge }) => <a href={href(['bridges', bridge.key])}>{bridge.name}</a>,
  },
  {
    title: 'Key',
    value: ({ bridge }) => bridge.key,
    show: ({ bridge }) => <small className="key">{bridge.key}</small>,
  },
];

interface TableProps<T> {
  title: string;
  columns: readonly Column<T>[];
  rows: readonly T[];
  summary?: ReactNode;
  tools?: ReactNode;
}

function Heading({ title, className, orderBy }: { title: string; className?: string; orderBy?: string }) {
  const { params } = useRoute();
  const isSorted = !!orderBy && params.get('orderBy') === orderBy;
  const isDescending = isSorted && params.get('descending') === 'true';
  const sort = () => setParams({ orderBy, descending: isSorted && !isDescending ? 'true' : null, after: null }, true);
  return (
    <th
      scope="col"
      className={className}
      aria-sort={isSorted ? (isDescending ? 'descending' : 'ascending') : undefined}
    >
      {orderBy ? (
        <button type="button" className="link sorts" onClick={sort}>
          {title}
        </button>
      ) : (
        title
      )}
    </th>
  );
}

export function Table<T>({ title, columns, rows, summary, tools }: TableProps<T>) {
  const shown = columns
    .filter((column) => !column.csvOnly)
    .map((column) => ({ ...column, className: column.numeric ? 'numeric' : undefined }));
  const cellsOf = (row: T) =>
    Object.fromEntries(columns.flatMap(({ title, value }) => (value ? [[title, value(row)] as const] : [])));
  return (
    <div>
      <div className="scrolls" role="group" aria-label={title} tabIndex={0}>
        <table aria-label={title}>
          <thead>
            <tr>
              {shown.map(({ title, className, orderBy }) => (
                <Heading key={title} {...{ title, className, orderBy }} />
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, index) => (
              <tr key={index}>
                {shown.map(({ title, value, show, className }) => (
                  <td key={title} className={className}>
                    {(show ? show(row) : value?.(row)?.toString()) ?? NONE}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="bar foot">
        <div className="tools muted">{summary}</div>
        <div className="tools">
          <button onClick={() => saveCsv(title, rows.map(cellsOf))} aria-label={`${title}: these rows as CSV`}>
            These rows as CSV
          </button>
          {tools}
        </div>
      </div>
    </div>
  );
}

interface MatrixTableProps {
  title: string;
  matrix: readonly number[][];
  scale: Scale;
  /** The headings of the rows' states, and of the columns'. */
  from: string;
  to: string;
}

export function MatrixTable({ title, matrix, scale, from, to }: MatrixTableProps) {
  const states = statesOf(scale);
  return (
    <div className={states.length > STATES_BESIDE_CHART ? 'whole-row' : undefined}>
      <Table<number>
        title={title}
        summary={title}
        rows={states.map((_, state) => state)}
        columns={[
          { title: from, value: (row) => states[row].label },
          ...scale.states.map((name, column) => numberColumn<number>(`${to} ${name}`, (row) => matrix[row][column])),
        ]}
      />
    </div>
  );
}

export interface Paging {
  first?: number | null;
  after?: string | null;
}

export interface PagedProps<T, V> extends Pick<TableProps<NoInfer<T>>, 'title' | 'columns'> {
  /** Takes `$first` and `$after`. Its connection is aliased `list`, at the top or in a field aliased `owner`. */
  query: Operation<Listing<T>, V> & NoInfer<keyof Paging extends keyof V ? unknown : never>;
  variables: Variables<V>;
  empty: ReactNode;
  /** Where a print of every row is to be had. */
  whole?: string;
  /** The server's table of every row. */
  allRowsUrl?: string;
  /** The URL parameter of the cursor, where a view has several lists. */
  cursor?: string;
  pollWhile?: (row: NoInfer<T>) => boolean;
}

interface Page<T> {
  list: { nodes: T[]; totalCount: number; pageInfo: ResultOf<typeof PAGE_INFO> };
}

export type Listing<T> = Page<T> | { owner: Page<T> | null };

export function PagedTable<T, V>({
  query,
  variables,
  empty,
  allRowsUrl,
  cursor = 'after',
  pollWhile,
  whole,
  ...table
}: PagedProps<T, V>) {
  const after = useRoute().params.get(cursor);
  // Cursors only lead forward, so the way back is known for pages reached from here.
  const [before] = useState(new Map<string | null, string | null>());
  const listIn = (data: Listing<T>) => ('owner' in data ? data.owner : data)?.list;
  const page = useQuery<Listing<T>, V>(
    query,
    { ...variables, first: PAGE_ROWS, after },
    (data) => !!pollWhile && !!listIn(data)?.nodes.some(pollWhile),
  );
  const turnTo = (to?: string | null) => setParams({ [cursor]: to });

  return (
    <Loaded query={page}>
      {(data) => {
        const list = listIn(data);
        if (!list?.totalCount) return <Empty>{empty}</Empty>;
        const { endCursor, hasNextPage } = list.pageInfo;
        function next() {
          if (page.stale) return;
          before.set(endCursor, after);
          turnTo(endCursor);
        }
        const isPart = !!after || hasNextPage;
        const summary = isPart ? (
          <>
            <button disabled={!after} onClick={() => turnTo(before.get(after))}>
              {!after || before.has(after) ? 'Previous' : 'First'}
            </button>
            <button disabled={!hasNextPage} onClick={next}>
              Next
            </button>
            {list.nodes.length} of {count(list.totalCount, 'row')}
          </>
        ) : (
          count(list.totalCount, 'row')
        );
        const tools = allRowsUrl && <Download url={allRowsUrl}>Full table as CSV</Download>;
        return (
          <>
            {isPart && (
              <p className="notice in-print">
                <strong>This list is not whole:</strong> it shows {list.nodes.length} of {count(list.totalCount, 'row')}
                . {whole}
              </p>
            )}
            <Table {...table} rows={list.nodes} summary={summary} tools={tools} />
          </>
        );
      }}
    </Loaded>
  );
}

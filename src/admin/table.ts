import type { LoadContext, Renderable } from '../index.js';
import { wordFor } from '../words/index.js';
import { parseUrl, withContent, withParams } from './content.js';
import { cellContent } from './table-cells.js';
import { loadRows } from './table-rows.js';
import {
  type Column,
  columnsOf,
  queryOf,
  type TableOptions,
  type TableQuery,
} from './table-state.js';

const classOf = <Row>({ align, secondary, wrap }: Column<Row>): string =>
  [align && 'text-end', secondary && 'd-none d-md-table-cell', wrap && 'text-break']
    .filter(Boolean)
    .join(' ');

function TableRow<Row>(columns: Column<Row>[], row: Row): Renderable {
  const cells = columns.map((column) =>
    withContent(cellContent(column, row), {
      template: 'admin/table-cell',
      data: { classes: classOf(column) },
    }),
  );
  return withContent(cells, { name: 'Row', template: 'admin/table-row' });
}

async function resultsOf<Row>(table: TableOptions<Row>, asked: TableQuery, context: LoadContext) {
  const { url, prefix = '' } = table;
  let query = asked;
  let { rows, total } = await loadRows(table, query, context);
  const pages = Math.max(1, Math.ceil(total / query.limit));
  // Rows may have gone since the link was made.
  if (query.offset > 0 && query.offset >= total) {
    query = { ...query, offset: (pages - 1) * query.limit };
    ({ rows, total } = await loadRows(table, query, context));
  }
  const page = query.offset / query.limit + 1;
  const link = (to: number, sort?: string): string =>
    withParams(url, {
      [`${prefix}page`]: to > 1 ? to : undefined,
      ...(sort && { [`${prefix}sort`]: sort }),
    });

  const headers = columnsOf(table).map((column) => {
    const direction =
      query.sort === column.key ? (query.descending ? 'descending' : 'ascending') : undefined;
    const href =
      column.sortable === false
        ? undefined
        : link(1, direction === 'ascending' ? `-${column.key}` : column.key);
    return { label: column.label, classes: classOf(column), direction, href };
  });
  const isNarrowed = query.search !== '' || Object.keys(query.filters).length > 0;
  const { searchParams } = parseUrl(url);
  const state = [...new Set(searchParams.keys())]
    .filter((name) => name !== `${prefix}page`)
    .map((name) => [name, searchParams.getAll(name)]);
  return {
    rows,
    headers,
    prefix,
    label: table.label,
    empty: isNarrowed
      ? wordFor(context.locals, 'Nothing matches.')
      : (table.empty ?? wordFor(context.locals, 'Nothing here yet.')),
    range: { from: query.offset + 1, to: query.offset + rows.length, total, page, pages },
    previous: page > 1 ? link(page - 1) : undefined,
    next: page < pages ? link(page + 1) : undefined,
    csv: table.csv && withParams(table.csv, Object.fromEntries(state)),
    refreshSeconds: table.refreshSeconds,
  };
}

function toolbarOf<Row>(table: TableOptions<Row>, query: TableQuery): object {
  const { id, label, prefix = '', searchable = true } = table;
  const filters = (table.filters ?? []).map(({ key, options, ...rest }) => ({
    ...rest,
    name: prefix + key,
    options: options.map((option) => ({
      ...option,
      isChosen: String(option.value) === query.filters[key],
    })),
  }));
  const own = [`${prefix}q`, `${prefix}page`, ...filters.map(({ name }) => name)];
  const kept = [...parseUrl(table.url).searchParams]
    .filter(([name]) => !own.includes(name))
    .map(([name, value]) => ({ name, value }));
  return { results: id, label, prefix, searchable, search: query.search, filters, kept };
}

/** A table that is searched, sorted and paged on the server, with its state in the URL. */
export function DataTable<Row>(table: TableOptions<Row>): Renderable {
  const query = queryOf(table);
  const columns = columnsOf(table);
  // The toolbar stays out of the fragment, so that typing is not interrupted.
  const results: Renderable<{ rows: readonly Row[] }> = {
    name: 'Results',
    id: table.id,
    template: 'admin/table-results',
    data: (context) => resultsOf(table, query, context),
    aggregate: 'array',
    children: ({ rows }) => rows.map((row) => TableRow(columns, row)),
  };
  return {
    name: 'Table',
    template: 'admin/table',
    scripts: ['admin/swap.js'],
    data: toolbarOf(table, query),
    children: [results],
  };
}

import type { LoadContext, Locals, Renderable } from '../../index.js';
import { wordFor } from '../../support/words/index.js';
import { shownFigure } from '../../values/datum/show.js';
import { spreadable } from '../spreadable.js';
import { linkTo, withParams } from '../urls.js';
import { matchingRows } from './array.js';
import { type Body, buildBody, columnClasses, fillGap } from './body.js';
import { bulkFormId, rowKey } from './bulk.js';
import { isFixed } from './filters.js';
import { loadPage, slicePage, watchRows } from './rows.js';
import {
  fixedState,
  loadState,
  type TableOptions,
  type TablePage,
  type TableState,
} from './state.js';
import { filterPickers, toolbarData } from './toolbar.js';

/** A URL with the table's search, filters and order. */
function withState<Row>(target: string, { url, table }: TableState<Row>): string {
  const names = [...new Set(url.searchParams.keys())];
  const state = names
    .filter((name) => name !== `${table.prefix ?? ''}page`)
    .map((name) => [name, url.searchParams.getAll(name)]);
  return withParams(target, Object.fromEntries(state));
}

function bulkData<Row>(state: TableState<Row>, rows: readonly Row[], hasOtherPages: boolean) {
  const { id, bulk } = state.table;
  if (!bulk) return undefined;
  const form = bulkFormId(id);
  return {
    form,
    action: bulk.action ? withState(bulk.action, state) : withParams(state.url, {}),
    actions: bulk.actions.map((action, index) => ({ ...action, dialog: `${form}-${index}` })),
    keys: JSON.stringify(rows.map((row) => rowKey(bulk, row))),
    offersAll: hasOtherPages && !state.filters.some(({ isIgnored }) => isIgnored),
  };
}

function resultsData<Row>(
  state: TableState<Row>,
  loaded: TablePage<Row> & { offset: number },
  context: LoadContext,
) {
  const { table, query, url, columns } = state;
  const { prefix = '' } = table;
  const { rows, offset, capped, total: counted } = loaded;
  const to = offset + rows.length;
  const isCapped = Boolean(capped) && (rows.length >= query.limit || to < counted);
  const total = capped ? Math.max(counted, to) : counted;
  const page = offset / query.limit + 1;
  const pages = Math.max(1, Math.ceil(total / query.limit));
  const link = (number: number, sort?: string): string => {
    const params = new URLSearchParams(url.search);
    if (number > 1) params.set(`${prefix}page`, String(number));
    else params.delete(`${prefix}page`);
    if (sort) params.set(`${prefix}sort`, sort);
    return linkTo(url.pathname, params);
  };

  const headers = columns.map((column) => {
    const direction =
      query.sort === column.key ? (query.descending ? 'descending' : 'ascending') : undefined;
    const href =
      column.sortable === false
        ? undefined
        : link(1, direction === 'ascending' ? `-${column.key}` : column.key);
    return { label: column.label, classes: columnClasses(column), direction, href };
  });
  const isNarrowed = query.search !== '' || Object.keys(query.filters).length > 0 || query.ranges;
  const { locals } = context;
  const { _Array, cellNodes, gaps } = buildBody(state, rows, locals);
  const atLeast = (count: number): string | number =>
    isCapped ? `${shownFigure(count, locals)}+` : count;
  return {
    _Array,
    cellNodes,
    gaps,
    rows,
    headers,
    prefix,
    label: table.label,
    empty: isNarrowed
      ? wordFor(locals, 'Nothing matches.')
      : (table.empty ?? wordFor(locals, 'Nothing here yet.')),
    range: { from: offset + 1, to, total, page, pages },
    counts: { total: atLeast(total), pages: atLeast(pages) },
    previous: page > 1 ? link(page - 1) : undefined,
    next: page < pages || isCapped ? link(page + 1) : undefined,
    csv: table.csv && withState(table.csv, state),
    bulk: bulkData(state, rows, isCapped || total > rows.length),
    refreshSeconds: table.refreshSeconds,
  };
}

const Results = <Row>(
  { bulk }: TableOptions<Row>,
  id: string | undefined,
  data: Renderable<Body>['data'],
): Renderable<Body> => ({
  name: 'Results',
  id,
  template: 'admin/table-results',
  scripts: bulk && ['admin/confirm.js', 'admin/bulk.js'],
  data,
  children: ({ cellNodes }) => cellNodes,
  aggregate: fillGap,
});

/** The table that a template calls. It waits for nothing and is no fragment, so its links load the page. */
export function PlainTable<Row>(table: TableOptions<Row>): Renderable {
  const { id, rows, filters = [], refreshSeconds } = table;
  if (!Array.isArray(rows) || !filters.every(isFixed) || refreshSeconds) {
    throw new TypeError(
      'in a template, a table takes an array of `rows`, and neither loads filters nor refreshes. ' +
        'Declare any other as a child, and print it with {{render Table}}.',
    );
  }
  if (!Array.isArray(table.columns))
    throw new TypeError('it needs `columns`, a list of keys or columns.');
  const results = Results(table, undefined, (context) => {
    const state = fixedState(table, context);
    const page = slicePage(matchingRows(rows, state, context.locals), state.query);
    return { ...resultsData(state, page, context), id };
  });
  return {
    name: 'Table',
    template: 'admin/table',
    data: (context: LoadContext) => ({
      ...toolbarData(fixedState(table, context), context.locals),
      results: undefined,
    }),
    children: [results],
  };
}

/** Filters that load need a render, so a table that has any has no such data. */
function plainToolbarData<Row>(table: TableOptions<Row>): object {
  if (!(table.filters ?? []).every(isFixed)) return {};
  const context = { locals: {}, signal: new AbortController().signal };
  return toolbarData(fixedState(table, context), context.locals);
}

/**
 * A table that is searched, filtered, sorted and paged on the server, with its state in the URL.
 *
 * @example
 * DataTable({ id: 'users', label: 'Users', url: request.url, columns: ['name', 'email'], rows: users });
 */
export function DataTable<Row>(table: TableOptions<Row>): Renderable {
  watchRows(table);
  // Its parts share what the filters load. Each render has locals of its own.
  const states = new WeakMap<Locals, Promise<TableState<Row>>>();
  function stateFor(context: LoadContext): Promise<TableState<Row>> {
    const state = states.get(context.locals) ?? loadState(table, context);
    states.set(context.locals, state);
    return state;
  }
  // The toolbar stays out of the fragment, so that typing is not interrupted.
  const results = Results(table, table.id, async (context) => {
    const state = await stateFor(context);
    return resultsData(state, await loadPage(state, context), context);
  });
  return {
    name: 'Table',
    template: 'admin/table',
    scripts: ['admin/swap.js'],
    data: spreadable(
      async (context) => toolbarData(await stateFor(context), context.locals),
      () => plainToolbarData(table),
    ),
    children: [results, ...filterPickers(table, stateFor)],
  };
}

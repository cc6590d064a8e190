import type { LoadContext } from '../../index.js';
import { settled } from '../../support/promises.js';
import type { Content } from '../content.js';
import { humanize } from '../labels.js';
import { searchText } from '../options.js';
import { parseUrl } from '../urls.js';
import type { Tone } from '../widgets/tone.js';
import { type Filter, type FilterState, fixedFilter, loadFilter, type Range } from './filters.js';

export interface Column<Row> {
  /** Names the column in the URL, and the field that it shows unless `value` says otherwise. */
  key: string;
  /** Default: made from the key. */
  label?: string;
  /** The plain value: for CSV, for sorting and searching an array, and for the cell if there is no `cell`. */
  value?(row: Row): unknown;
  cell?(row: Row): Content;
  /** What to sort an array by, if not the value. */
  rank?(row: Row): unknown;
  /** Default: true. */
  sortable?: boolean;
  /** Set to false to leave it out of the CSV. */
  exported?: boolean;
  align?: 'end';
  /** Hide it on narrow screens. */
  secondary?: boolean;
  /** Let long words, such as URLs, break anywhere. */
  wrap?: boolean;
}

/** What the URL asks for. `sort` is always a sortable column's key, and a filter one of its options. */
export interface TableQuery {
  search: string;
  sort: string | undefined;
  descending: boolean;
  filters: Record<string, string>;
  /** The date and number filters that are set, if any is. */
  ranges?: Record<string, Range>;
  offset: number;
  limit: number;
  /** Set when all the rows are read, batch by batch. `after` is the last row of the batch before. */
  batch?: { after: unknown };
}

export interface TablePage<Row> {
  rows: readonly Row[];
  /** How many rows match, on all pages. */
  total: number;
  /** The count stopped at `total`, and more may match. */
  capped?: boolean | undefined;
}

/** All the rows, which the table then searches, sorts and pages; or one page of them, with a driver's count. */
type Loaded<Row> =
  readonly Row[] | { rows: readonly Row[]; total: number | bigint | string; capped?: boolean };

export type TableRows<Row> =
  | readonly Row[]
  | ((query: TableQuery, context: LoadContext) => Loaded<Row> | PromiseLike<Loaded<Row>>);

export interface Bulk<Row> {
  /** The field that tells a row from the others, or a function that does. */
  key: string | ((row: Row) => string | number | bigint);
  /** What a screen reader calls a row's tick. Default: its key. */
  title?(row: Row): string;
  /** Where it posts, with the table's search and filters. Default: the page's own URL. */
  action?: string;
  /** With a `question`, a dialog asks first. */
  actions: ReadonlyArray<{
    key: string;
    text: string;
    question?: string;
    detail?: string;
    tone?: Tone;
  }>;
}

export interface TableOptions<Row> {
  /** The id of the fragment that holds the rows. */
  id: string;
  /** What the rows are, such as "Users". */
  label: string;
  /** The page's URL, which holds the table's state. */
  url: string | URL;
  /** A string stands for `{ key }`. */
  columns: ReadonlyArray<Column<NoInfer<Row>> | string>;
  rows: TableRows<Row>;
  /** The key to sort by at first, with a `-` before it to descend. */
  sort?: string;
  /** Default: true. */
  searchable?: boolean;
  filters?: readonly Filter[];
  /** Lets people tick rows and act on them. `readBulk` reads what they post. */
  bulk?: Bulk<NoInfer<Row>>;
  /** Default: 25. */
  pageSize?: number;
  /** What to say when there are no rows at all. */
  empty?: string;
  /** Where `tableCsv` answers. The link there carries the search, filters and sorting. */
  csv?: string;
  /** Reloads the rows this often. */
  refreshSeconds?: number;
  /** Goes before the names of its URL parameters, for pages with several tables. */
  prefix?: string;
}

function normalizeColumns<Row>({
  columns,
}: TableOptions<Row>): (Column<Row> & { label: string })[] {
  return columns.map((given) => {
    const column = typeof given === 'string' ? { key: given } : given;
    // A spread would give each a shape of its own, which is slow to read for every cell.
    return Object.assign({}, column, { label: column.label ?? humanize(column.key) });
  });
}

export const cellValue = <Row>(column: Column<Row>, row: Row): unknown =>
  column.value
    ? settled(column.value(row), "A column's `value`")
    : (row as Record<string, unknown>)[column.key];

/** A table as one request's URL has set it. */
export interface TableState<Row> {
  readonly table: TableOptions<Row>;
  readonly url: URL;
  readonly columns: ReadonlyArray<Column<Row> & { label: string }>;
  readonly filters: readonly FilterState[];
  readonly query: TableQuery;
  /** One of its own URL parameters, or `''`. */
  param(name: string): string;
}

export async function loadState<Row>(
  table: TableOptions<Row>,
  context: LoadContext,
): Promise<TableState<Row>> {
  const asked = readUrl(table);
  const filters = (table.filters ?? []).map((filter) => loadFilter(filter, asked.param, context));
  return buildState(table, asked, await Promise.all(filters));
}

/** The same, for a table whose filters have nothing to load. */
export function fixedState<Row>(table: TableOptions<Row>, context: LoadContext): TableState<Row> {
  const asked = readUrl(table);
  const filters = (table.filters ?? []).map((filter) => fixedFilter(filter, asked.param, context));
  return buildState(table, asked, filters);
}

function readUrl<Row>(table: TableOptions<Row>): Pick<TableState<Row>, 'url' | 'param'> {
  const url = parseUrl(table.url);
  return { url, param: (name) => url.searchParams.get((table.prefix ?? '') + name) ?? '' };
}

function buildState<Row>(
  table: TableOptions<Row>,
  { url, param }: Pick<TableState<Row>, 'url' | 'param'>,
  filters: FilterState[],
): TableState<Row> {
  const columns = normalizeColumns(table);
  const asked = param('sort').replace(/^-/, '');
  const isSortable = columns.some(({ key, sortable = true }) => sortable && key === asked);
  const sort = isSortable ? param('sort') : table.sort;
  const page = /^[1-9]\d{0,8}$/.test(param('page')) ? Number(param('page')) : 1;
  const limit = table.pageSize ?? 25;
  const ranges = filters.flatMap(({ filter, range }) => (range ? [[filter.key, range]] : []));
  const query = {
    search: table.searchable === false ? '' : searchText(param('q')),
    sort: sort?.replace(/^-/, ''),
    descending: sort?.startsWith('-') ?? false,
    filters: Object.fromEntries(
      filters.flatMap(({ filter, chosen }) => (chosen === undefined ? [] : [[filter.key, chosen]])),
    ),
    ...(ranges.length > 0 && { ranges: Object.fromEntries(ranges) }),
    offset: (page - 1) * limit,
    limit,
  };
  return { table, url, columns, filters, query, param };
}

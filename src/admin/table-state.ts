import type { LoadContext } from '../index.js';
import { type Content, parseUrl } from './content.js';
import type { Option } from './search.js';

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
  offset: number;
  limit: number;
}

export interface TablePage<Row> {
  rows: readonly Row[];
  /** How many rows match, on all pages. */
  total: number;
}

/** All the rows, which the table then searches, sorts and pages; or one page of them, with a driver's count. */
type Loaded<Row> = readonly Row[] | { rows: readonly Row[]; total: number | bigint | string };

export type TableRows<Row> =
  | readonly Row[]
  | ((query: TableQuery, context: LoadContext) => Loaded<Row> | PromiseLike<Loaded<Row>>);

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
  /** Lists to choose from. Over an array, `key` names the column or field that must equal the choice. */
  filters?: ReadonlyArray<{ key: string; label: string; all: string; options: readonly Option[] }>;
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

const MAX_SEARCH = 200;
const HALF_CHARACTER = /\p{Surrogate}$/u;

export const labelOf = (key: string): string =>
  key
    .replace(/([a-z])([A-Z])|[_-]/g, (_, a = '', b = '') => `${a} ${b.toLowerCase()}`)
    .replace(/^./, (char) => char.toUpperCase());

export function columnsOf<Row>({
  columns,
}: TableOptions<Row>): (Column<Row> & { label: string })[] {
  return columns.map((given) => {
    const column = typeof given === 'string' ? { key: given } : given;
    return { ...column, label: column.label ?? labelOf(column.key) };
  });
}

export const cellValue = <Row>(column: Column<Row>, row: Row): unknown =>
  column.value ? column.value(row) : (row as Record<string, unknown>)[column.key];

export function queryOf<Row>(table: TableOptions<Row>): TableQuery {
  const { searchParams } = parseUrl(table.url);
  const param = (name: string): string => searchParams.get((table.prefix ?? '') + name) ?? '';
  const isSortable = (sort: string): boolean =>
    columnsOf(table).some(({ key, sortable = true }) => sortable && key === sort.replace(/^-/, ''));
  const sort = isSortable(param('sort')) ? param('sort') : table.sort;
  const chosen = (table.filters ?? []).filter(({ key, options }) =>
    options.some(({ value }) => String(value) === param(key)),
  );
  const page = /^[1-9]\d{0,8}$/.test(param('page')) ? Number(param('page')) : 1;
  const limit = table.pageSize ?? 25;
  return {
    search:
      table.searchable === false
        ? ''
        : param('q').trim().slice(0, MAX_SEARCH).replace(HALF_CHARACTER, ''),
    sort: sort?.replace(/^-/, ''),
    descending: sort?.startsWith('-') ?? false,
    filters: Object.fromEntries(chosen.map(({ key }) => [key, param(key)])),
    offset: (page - 1) * limit,
    limit,
  };
}

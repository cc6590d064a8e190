import { csv } from '../http/index.js';
import type { LoadContext, Locals } from '../index.js';
import {
  cellValue,
  columnsOf,
  queryOf,
  type TableOptions,
  type TablePage,
  type TableQuery,
} from './table-state.js';

const collator = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });

const isMissing = (value: unknown): boolean =>
  value === null || value === undefined || value === '';

function compare(a: unknown, b: unknown): number {
  if (typeof a === 'string' || typeof b === 'string') return collator.compare(String(a), String(b));
  return Number((a as number) > (b as number)) - Number((a as number) < (b as number));
}

const folded = (value: unknown): string =>
  String(value instanceof Date ? value.toJSON() : (value ?? ''))
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase();

function pageOfArray<Row>(
  table: TableOptions<Row>,
  all: readonly Row[],
  query: TableQuery,
): TablePage<Row> {
  const columns = columnsOf(table);
  const search = folded(query.search);
  const rows = all.filter(
    (row) =>
      Object.entries(query.filters).every(([key, choice]) =>
        [cellValue({ key }, row)].flat().map(String).includes(choice),
      ) &&
      (search === '' || columns.some((column) => folded(cellValue(column, row)).includes(search))),
  );
  const column = columns.find(({ key }) => key === query.sort);
  if (column) {
    rows.sort((first, second) => {
      const [a, b] = [first, second].map((row) =>
        column.rank ? column.rank(row) : cellValue(column, row),
      );
      // Empty cells go last in both directions.
      return (
        Number(isMissing(a)) - Number(isMissing(b)) || compare(a, b) * (query.descending ? -1 : 1)
      );
    });
  }
  return { rows: rows.slice(query.offset, query.offset + query.limit), total: rows.length };
}

export async function loadRows<Row>(
  table: TableOptions<Row>,
  query: TableQuery,
  context: LoadContext,
): Promise<TablePage<Row>> {
  const loaded = typeof table.rows === 'function' ? await table.rows(query, context) : table.rows;
  return 'total' in loaded ? loaded : pageOfArray(table, loaded, query);
}

/** A download of every row that the table's search and filters match, in its order. */
export async function tableCsv<Row>(
  table: TableOptions<Row>,
  { locals = {}, signal }: { locals?: Locals; signal?: AbortSignal } = {},
): Promise<Response> {
  const query = { ...queryOf(table), offset: 0, limit: Number.MAX_SAFE_INTEGER };
  const { rows } = await loadRows(table, query, {
    locals,
    signal: signal ?? new AbortController().signal,
  });
  const columns = columnsOf(table).filter(({ exported = true }) => exported);
  const records = rows.map((row) => columns.map((column) => cellValue(column, row)));
  return csv([columns.map(({ label }) => label), ...records], {
    bom: true,
    download: true,
    name: `${table.label}.csv`,
  });
}

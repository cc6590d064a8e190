import { csv } from '../http/index.js';
import type { LoadContext, Locals } from '../index.js';
import { columnValue, searchedIn } from './table-cells.js';
import {
  cellValue,
  columnsOf,
  queryOf,
  type TableOptions,
  type TablePage,
  type TableQuery,
} from './table-state.js';
import { isChoice, sortedBy } from './values/compare.js';
import { exporter } from './values/export.js';
import { numberOf } from './values/number.js';
import { searchFor } from './values/search.js';
import { shownText } from './values/show.js';

function filterFor<Row>(table: TableOptions<Row>, key: string, chosen: string) {
  const options = table.filters?.find((filter) => filter.key === key)?.options ?? [];
  const choice = options.find(({ value }) => String(value) === chosen)?.value ?? chosen;
  const column = columnsOf(table).find((each) => each.key === key);
  return (row: Row): boolean => {
    const isField = isChoice(cellValue({ key }, row), choice);
    if (!column?.value) return isField;
    const value = column.value(row);
    // The column may show a name for the code that the field and the options hold.
    return (
      isChoice(value, choice) || (isField && !options.some((other) => isChoice(value, other.value)))
    );
  };
}

function pageOfArray<Row>(
  table: TableOptions<Row>,
  all: readonly Row[],
  { search, filters, sort, descending, offset, limit }: TableQuery,
  locals: Locals,
): TablePage<Row> {
  const columns = columnsOf(table);
  const tests = Object.entries(filters).map(([key, chosen]) => filterFor(table, key, chosen));
  if (search !== '') tests.push(searchFor(search, searchedIn(columns, locals), locals));
  let rows = all.filter((row) => tests.every((test) => test(row)));
  const column = columns.find(({ key }) => key === sort);
  if (column) {
    const rankOf = (row: Row): unknown =>
      column.rank ? column.rank(row) : columnValue(column, row, locals);
    rows = sortedBy(rows, rankOf, { descending, locals });
  }
  return { rows: rows.slice(offset, offset + limit), total: rows.length };
}

export async function loadRows<Row>(
  table: TableOptions<Row>,
  query: TableQuery,
  context: LoadContext,
): Promise<TablePage<Row>> {
  const loaded = typeof table.rows === 'function' ? await table.rows(query, context) : table.rows;
  if (!('total' in loaded)) return pageOfArray(table, loaded, query, context.locals);
  // A SUM over no rows is NULL.
  const total = numberOf(loaded.total ?? loaded.rows.length);
  if (total >= 0) return { rows: loaded.rows, total };
  const given = shownText(loaded.total, context.locals);
  throw new TypeError(`The \`total\` of the table "${table.id}" must be a count, not ${given}.`);
}

/** A download of every row that the table's search and filters match, in its order. */
export async function tableCsv<Row>(
  table: TableOptions<Row>,
  { locals: given, signal }: { locals?: Locals; signal?: AbortSignal } = {},
): Promise<Response> {
  // Formats are remembered by the locals, and the caller may change its own.
  const locals = { ...given };
  const query = { ...queryOf(table), offset: 0, limit: Number.MAX_SAFE_INTEGER };
  const { rows } = await loadRows(table, query, {
    locals,
    signal: signal ?? new AbortController().signal,
  });
  const columns = columnsOf(table).filter(({ exported = true }) => exported);
  const write = exporter(locals);
  const records = rows.map((row) =>
    columns.map((column) => write(columnValue(column, row, locals))),
  );
  return csv([columns.map(({ label }) => label), ...records], {
    bom: true,
    download: true,
    name: `${table.label}.csv`,
  });
}

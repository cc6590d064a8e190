import type { LoadContext } from '../../index.js';
import { ignore, isThenable } from '../../support/promises.js';
import { toNumber } from '../../values/datum/convert.js';
import { shownText } from '../../values/datum/show.js';
import { matchingRows } from './array.js';
import type { TableOptions, TablePage, TableQuery, TableState } from './state.js';

/** Rows may come from a query that was not awaited, or from `ids.map(async …)`. */
async function awaited<Row>(given: readonly Row[]): Promise<readonly Row[]> {
  const rows = await given;
  return isThenable(rows[0]) ? Promise.all(rows) : rows;
}

/** Node ends the process if such a promise rejects before the table loads. Its error still comes out then. */
export function watchRows<Row>({ rows }: TableOptions<Row>): void {
  const given: unknown = Object(rows).rows ?? rows;
  for (const one of Array.isArray(given) && isThenable(given[0]) ? given : [given])
    if (one instanceof Promise) one.catch(ignore);
}

/** A page that the table's function gave; or, if it has them all, every row that matches. */
async function load<Row>(
  state: TableState<Row>,
  query: TableQuery,
  context: LoadContext,
): Promise<TablePage<Row> | { matching: readonly Row[] }> {
  const { table } = state;
  const loaded = await (typeof table.rows === 'function' ? table.rows(query, context) : table.rows);
  if (!('total' in loaded))
    return { matching: matchingRows(await awaited(loaded), state, context.locals) };
  const [rows, count] = await Promise.all([awaited(loaded.rows), loaded.total]);
  // A SUM over no rows is NULL.
  const total = toNumber(count ?? rows.length);
  if (total >= 0) return { rows, total, capped: loaded.capped };
  const given = shownText(count, context.locals);
  throw new TypeError(`The \`total\` of the table "${table.id}" must be a count, not ${given}.`);
}

const lastOffset = (total: number, limit: number): number =>
  Math.max(0, Math.ceil(total / limit) - 1) * limit;

/** The page that is asked for, or the last one if rows have gone since the link was made. */
export async function loadPage<Row>(
  state: TableState<Row>,
  context: LoadContext,
): Promise<TablePage<Row> & { offset: number }> {
  const { limit } = state.query;
  let { offset } = state.query;
  let page = await load(state, state.query, context);
  if ('total' in page && offset > 0 && offset >= page.total && !(page.capped && page.rows.length)) {
    offset = lastOffset(page.total, limit);
    page = await load(state, { ...state.query, offset }, context);
  }
  if ('total' in page) return { rows: page.rows, total: page.total, capped: page.capped, offset };
  return slicePage(page.matching, { offset, limit });
}

export function slicePage<Row>(
  matching: readonly Row[],
  { offset: asked, limit }: Pick<TableQuery, 'offset' | 'limit'>,
): TablePage<Row> & { offset: number } {
  const total = matching.length;
  const offset = Math.min(asked, lastOffset(total, limit));
  return { rows: matching.slice(offset, offset + limit), total, offset };
}

export interface Batch<Row> {
  readonly rows: readonly Row[];
  readonly isLast: boolean;
}

export const BATCH_SIZE = 1000;

/** Every row that matches, in at least one batch. Each is loaded when it is asked for. */
export async function* loadBatches<Row>(
  state: TableState<Row>,
  limit: number,
  context: LoadContext,
): AsyncGenerator<Batch<Row>, void> {
  let offset = 0;
  let after: Row | undefined;
  for (let isLast = false; !isLast; ) {
    context.signal.throwIfAborted();
    const page = await load(state, { ...state.query, offset, limit, batch: { after } }, context);
    if ('total' in page) {
      offset += page.rows.length;
      after = page.rows.at(-1);
      isLast = page.rows.length === 0 || (offset >= page.total && !page.capped);
      yield { rows: page.rows, isLast };
      continue;
    }
    for (; !isLast; offset += limit) {
      isLast = offset + limit >= page.matching.length;
      yield { rows: page.matching.slice(offset, offset + limit), isLast };
    }
  }
}

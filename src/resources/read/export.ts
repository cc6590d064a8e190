// Reads every row of a list, with little in memory whatever the number and the size of the rows.
import { sql } from 'kysely';
import type { TableQuery } from '../../admin/index.js';
import { ignore, nextTurn } from '../../support/promises.js';
import type { Visit } from '../context.js';
import type { Column } from '../database/schema.js';
import { attributeOf, type Resource } from '../model/resource.js';
import { cellOf, cellsOf, joinCells, joinedCells, type Row } from '../row.js';
import { buildCriteria, buildOrder, type ListOrder } from './criteria.js';
import { openCursor, openPackedCursor, type Selection, selectRows } from './gate.js';
import { SMALL_VALUE, WHOLE } from './records.js';
import { allOf, at, inBatches, matching } from './sql.js';

const BATCH_BYTES = 4 * 2 ** 20;
const MAX_ROWS = 2000;
/** Without a key, each batch costs a sort of the whole table. */
const MAX_ROWS_WITHOUT_KEY = 16_000;
const KEYS_AT_ONCE = 100_000;
/** As one text, these take about 10 MB. */
const INTEGER_KEYS_AT_ONCE = 2 ** 20;
/** The first read of a row takes only this much of each value, and learns its size. */
const FIRST_READ = { text: 500, binary: 250 };

type Wanted = Pick<Selection, 'columns' | 'data'> & { columns: Column[] };
type Query = Selection & { order: ListOrder };

/** Some rows in their order, and the position of the first among all. */
interface Batch {
  rows: Row[];
  offset: number;
}

type Limited = Selection & { limit: number };

async function readMany(visit: Visit, resource: Resource, selection: Limited): Promise<Row[]> {
  const cursor =
    (await openPackedCursor(visit, resource, selection)) ??
    (await openCursor(visit, resource, selection));
  return cursor.take(Infinity);
}

async function* byKeyset(visit: Visit, resource: Resource, query: Query, size: number) {
  const { column, descending } = query.order.byKey as NonNullable<ListOrder['byKey']>;
  for (let [where, offset] = [query.where, 0]; ; offset += size) {
    const rows = await readMany(visit, resource, { ...query, where, limit: size });
    yield { rows, offset };
    if (rows.length < size) return;
    const last = visit.site.dialect.values.literal(column, `${cellOf(rows.at(-1) as Row, column)}`);
    where = allOf([query.where, sql`${at(column)} ${sql.raw(descending ? '<' : '>')} ${last}`]);
  }
}

async function* byOffset(visit: Visit, resource: Resource, query: Query, size: number) {
  for (let offset = 0; ; offset += size) {
    const rows = await readMany(visit, resource, { ...query, offset, limit: size });
    yield { rows, offset };
    if (rows.length < size) return;
  }
}

/** Reads a batch again: by its keys if it has them, and otherwise by its position. */
async function reread(visit: Visit, resource: Resource, query: Query, { rows, offset }: Batch) {
  const { key } = resource;
  const read = query.extent === WHOLE ? selectRows : readMany;
  const tuples = rows.map((row) => cellsOf(row, key));
  if (key.length === 0 || tuples.some((cells) => cells.includes(null)))
    return read(visit, resource, { ...query, offset, limit: rows.length });
  const { columns, data, extent } = query;
  const byKey = new Map<string, Row>();
  for (const some of inBatches(tuples, key)) {
    const selection = {
      where: matching(visit, key, some),
      columns,
      data,
      extent,
      limit: 2 * some.length,
    };
    for (const row of await read(visit, resource, selection)) byKey.set(joinedCells(row, key), row);
  }
  return tuples.map((cells) => byKey.get(joinCells(cells))).filter((row) => row !== undefined);
}

/** Sorts only the keys, and many at a time, so that the table is not sorted for each batch. */
async function* bySortedKeys(visit: Visit, resource: Resource, query: Query, size: number) {
  const { key } = resource;
  const slice = { ...query, columns: key, data: 'none' } as const;
  const packed = key.length === 1 && key[0]?.range ? INTEGER_KEYS_AT_ONCE : KEYS_AT_ONCE;
  for (let offset = 0, isLast = false; !isLast; ) {
    const found = await openPackedCursor(visit, resource, { ...slice, offset, limit: packed });
    const keys =
      found ?? (await openCursor(visit, resource, { ...slice, offset, limit: KEYS_AT_ONCE }));
    isLast = keys.count < (found ? packed : KEYS_AT_ONCE);
    for (let rows = keys.take(size); rows.length > 0; offset += rows.length, rows = keys.take(size))
      yield { rows: await reread(visit, resource, query, { rows, offset }), offset };
  }
}

/** Asks for each item while the one before is being used, so that a server and this process work at once. */
async function* oneAhead<Item>(items: AsyncIterator<Item>): AsyncGenerator<Item> {
  for (let next = await items.next(); !next.done; ) {
    const coming = items.next();
    coming.catch(ignore);
    await nextTurn();
    yield next.value;
    next = await coming;
  }
}

function missingBytes({ cut, deferred }: Row): number {
  let sum = 0;
  for (const size of [...(cut?.values() ?? []), ...(deferred?.values() ?? [])]) sum += size;
  return sum;
}

/** Splits a batch by the size of its rows, and reads those whole that had a large value. */
async function* completed(visit: Visit, resource: Resource, query: Query, { rows, offset }: Batch) {
  const whole = { ...query, extent: WHOLE, data: query.data === 'none' ? 'none' : 'all' } as const;
  for (let [start, end] = [0, 0]; start < rows.length; start = end) {
    let bytes = 0;
    for (; end < rows.length && end - start < MAX_ROWS; end++) {
      const row = rows[end] as Row;
      const more = row.cut || row.deferred ? missingBytes(row) : 0;
      if (bytes > 0 && bytes + more > BATCH_BYTES) break;
      bytes += more;
    }
    const some = rows.slice(start, end);
    yield bytes === 0
      ? some
      : await reread(visit, resource, whole, { rows: some, offset: offset + start });
  }
}

export async function* readEveryRow(
  visit: Visit,
  resource: Resource,
  asked: TableQuery,
  wanted: Wanted,
): AsyncGenerator<Row[]> {
  const { where } = await buildCriteria(visit, resource, asked);
  const order = await buildOrder(visit, resource, asked);
  if (order.terms.length === 0)
    order.terms = wanted.columns
      .filter((column) => attributeOf(resource, column).kind.isSortable)
      .map((column) => at(column));
  const query = { ...wanted, where, order, extent: FIRST_READ };
  const countLong = (columns: Column[]): number => columns.filter((it) => it.isUnbounded).length;
  const rowBytes =
    50 * wanted.columns.length +
    FIRST_READ.text * countLong(wanted.columns) +
    (wanted.data === 'none' ? 0 : SMALL_VALUE * countLong(resource.table.columns));
  const hasKey = resource.key.length > 0;
  const size = hasKey
    ? Math.min(MAX_ROWS, Math.ceil(BATCH_BYTES / rowBytes))
    : Math.min(MAX_ROWS_WITHOUT_KEY, Math.ceil((4 * BATCH_BYTES) / rowBytes));
  const batches = (order.byKey ? byKeyset : hasKey ? bySortedKeys : byOffset)(
    visit,
    resource,
    query,
    size,
  );
  for await (const batch of visit.site.dialect.supports.isRemote ? oneAhead(batches) : batches)
    yield* completed(visit, resource, query, batch);
}

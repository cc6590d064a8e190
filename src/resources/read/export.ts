// Reads every row of a list, with little in memory whatever the number and the size of the rows.
import { sql } from 'kysely';
import type { TableQuery } from '../../admin/index.js';
import type { Visit } from '../context.js';
import type { Column } from '../database/schema.js';
import { attributeOf, type Resource } from '../model/resource.js';
import { keyOf } from '../paths.js';
import { cellOf, type Row } from '../row.js';
import { buildCriteria, buildOrder, type ListOrder } from './criteria.js';
import { type Selection, selectKeys, selectRecords, selectRows } from './gate.js';
import { SMALL_VALUE, WHOLE } from './records.js';
import { allOf, at } from './sql.js';

const BATCH_BYTES = 4 * 2 ** 20;
const MAX_ROWS = 2000;
/** Without a key, each batch costs a sort of the whole table. */
const MAX_ROWS_WITHOUT_KEY = 16_000;
const KEYS_AT_ONCE = 100_000;
/** The first read of a row takes only this much of each value, and learns its size. */
const FIRST_READ = { text: 500, binary: 250 };

type Wanted = Pick<Selection, 'columns' | 'data'> & { columns: Column[] };
type Query = Selection & { order: ListOrder };

/** Some rows in their order, and the position of the first among all. */
interface Batch {
  rows: Row[];
  offset: number;
}

async function* byKeyset(visit: Visit, resource: Resource, query: Query, size: number) {
  const { column, descending } = query.order.byKey as NonNullable<ListOrder['byKey']>;
  for (let [where, offset] = [query.where, 0]; ; offset += size) {
    const rows = await selectRows(visit, resource, { ...query, where, limit: size });
    yield { rows, offset };
    if (rows.length < size) return;
    const last = visit.site.dialect.values.literal(column, `${cellOf(rows.at(-1) as Row, column)}`);
    where = allOf([query.where, sql`${at(column)} ${sql.raw(descending ? '<' : '>')} ${last}`]);
  }
}

async function* byOffset(visit: Visit, resource: Resource, query: Query, size: number) {
  for (let offset = 0; ; offset += size) {
    const rows = await selectRows(visit, resource, { ...query, offset, limit: size });
    yield { rows, offset };
    if (rows.length < size) return;
  }
}

/** Reads some rows again: by their keys if they have them, and otherwise by their position. */
async function reread(
  visit: Visit,
  resource: Resource,
  query: Query,
  keys: (string | undefined)[],
  offset: number,
): Promise<Row[]> {
  if (keys.includes(undefined))
    return selectRows(visit, resource, { ...query, offset, limit: keys.length });
  const { columns, data, extent } = query;
  const rows = await selectKeys(visit, resource, keys as string[], { columns, data, extent });
  const byKey = new Map(rows.map((row) => [keyOf(resource, row), row]));
  return keys.flatMap((key) => byKey.get(key) ?? []);
}

/** Sorts only the keys, and many at a time, so that the table is not sorted for each batch. */
async function* bySortedKeys(visit: Visit, resource: Resource, query: Query, size: number) {
  for (let offset = 0; ; offset += KEYS_AT_ONCE) {
    const slice = {
      ...query,
      columns: resource.key,
      data: 'none',
      offset,
      limit: KEYS_AT_ONCE,
    } as const;
    const keys = await selectRecords(visit, resource, slice).then(({ records, read }) =>
      records.map((record) => keyOf(resource, read(record))),
    );
    for (let start = 0; start < keys.length; start += size) {
      const some = keys.slice(start, start + size);
      yield {
        rows: await reread(visit, resource, query, some, offset + start),
        offset: offset + start,
      };
    }
    if (keys.length < KEYS_AT_ONCE) return;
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
    if (bytes === 0) yield some;
    else
      yield await reread(
        visit,
        resource,
        whole,
        some.map((row) => keyOf(resource, row)),
        offset + start,
      );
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
  const batches = order.byKey ? byKeyset : hasKey ? bySortedKeys : byOffset;
  for await (const batch of batches(visit, resource, query, size))
    yield* completed(visit, resource, query, batch);
}

// Reads every row of a list, with little in memory whatever the number and the size of the rows.
import { sql } from 'kysely';
import type { TableQuery } from '../../admin/index.js';
import { ignore, nextTurn } from '../../support/promises.js';
import type { Visit } from '../context.js';
import type { Column } from '../database/schema.js';
import { attributeOf, type Resource } from '../model/resource.js';
import { cellOf, cellsOf, type Row } from '../row.js';
import { buildCriteria, buildOrder, type ListOrder } from './criteria.js';
import { openCursor, openPackedCursor, type Selection } from './gate.js';
import { type Cursor, SMALL_VALUE, WHOLE } from './records.js';
import { allOf, at, inBatches, matching } from './sql.js';

const BATCH_BYTES = 4 * 2 ** 20;
/** Each query to a server costs a wait, so it is asked for more than a database in this process is. */
const MAX_ROWS = { remote: 10_000, local: 2000 };
/** Without a key, each batch costs a sort of the whole table. */
const MAX_ROWS_WITHOUT_KEY = 16_000;
const KEYS_AT_ONCE = 100_000;
/** As one text, these take about 10 MB. */
const INTEGER_KEYS_AT_ONCE = 2 ** 20;
/** Rows are made so few at a time that they are gone before the garbage collector has to move them. */
const ROWS_AT_ONCE = 200;
/** The first read of a row takes only this much of each value, and learns its size. */
const FIRST_READ = { text: 500, binary: 250 };

type Wanted = Pick<Selection, 'columns' | 'data'> & { columns: Column[] };

interface Export {
  visit: Visit;
  resource: Resource;
  query: Selection & { order: ListOrder };
  /** How many rows one query may give. */
  size: number;
}

/** Some rows in their order, and the position of the first among all. */
interface Batch {
  cursor: Cursor;
  offset: number;
}

async function open({ visit, resource, query }: Export, part: Partial<Selection>): Promise<Cursor> {
  const selection = { ...query, ...part };
  const packed = query.extent !== WHOLE && (await openPackedCursor(visit, resource, selection));
  return packed || openCursor(visit, resource, selection);
}

/** A query for some of the rows, and the position of its first among all. */
type Part = [selection: Partial<Selection>, offset: number];

/** How to read some rows again, in the same order: by their keys if they have them, and otherwise by position. */
function planReread(job: Export, rows: Row[], offset: number): Part[] {
  const { key } = job.resource;
  const tuples = rows.map((row) => cellsOf(row, key));
  if (key.length === 0 || tuples.some((cells) => cells.includes(null)))
    return [[{ offset, limit: rows.length }, offset]];
  return inBatches(tuples, key, job.size).map((some, index, [first = []]) => [
    // Without a limit, a database may drop the order of a subquery.
    { where: matching(job.visit, key, some), limit: 2 * some.length },
    offset + index * first.length,
  ]);
}

/** It takes a plan and not the rows, which would otherwise be held while it waits. */
async function* openEach(job: Export, parts: Part[]): AsyncGenerator<Batch> {
  for (const [selection, offset] of parts) yield { cursor: await open(job, selection), offset };
}

/** In the order of an integer key, each batch starts after the last. In any other, it skips rows. */
async function* byPosition(job: Export): AsyncGenerator<Batch> {
  const { visit, query, size } = job;
  const { byKey } = query.order;
  for (let offset = 0, part: Partial<Selection> = {}; ; offset += size) {
    const cursor = await open(job, { ...part, limit: size });
    const last = cursor.count === size ? cursor.last() : undefined;
    yield { cursor, offset };
    if (!last) return;
    if (byKey) {
      const { column, descending } = byKey;
      const value = visit.site.dialect.values.literal(column, `${cellOf(last, column)}`);
      part = {
        where: allOf([query.where, sql`${at(column)} ${sql.raw(descending ? '<' : '>')} ${value}`]),
      };
    } else part = { offset: offset + size };
  }
}

/** Sorts only the keys, and many at a time, so that the table is not sorted for each batch. */
async function* bySortedKeys(job: Export): AsyncGenerator<Batch> {
  const { visit, resource, query, size } = job;
  const { key } = resource;
  const slice = { ...query, columns: key, data: 'none' } as const;
  const packed = key.length === 1 && key[0]?.range ? INTEGER_KEYS_AT_ONCE : KEYS_AT_ONCE;
  for (let offset = 0, isLast = false; !isLast; ) {
    const found = await openPackedCursor(visit, resource, { ...slice, offset, limit: packed });
    const keys =
      found ?? (await openCursor(visit, resource, { ...slice, offset, limit: KEYS_AT_ONCE }));
    isLast = keys.count < (found ? packed : KEYS_AT_ONCE);
    for (let done = 0; done < keys.count; done += size)
      yield* openEach(job, planReread(job, keys.take(size), offset + done));
    offset += keys.count;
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
  if (cut) for (const size of cut.values()) sum += size;
  if (deferred) for (const size of deferred.values()) sum += size;
  return sum;
}

/** Splits some rows by their size, and reads those whole that had a large value. */
async function* completed(job: Export, rows: Row[], offset: number): AsyncGenerator<Row[]> {
  const data = job.query.data === 'none' ? 'none' : 'all';
  const whole: Export = { ...job, query: { ...job.query, extent: WHOLE, data } };
  for (let [start, end] = [0, 0]; start < rows.length; start = end) {
    let bytes = 0;
    for (; end < rows.length; end++) {
      const more = missingBytes(rows[end] as Row);
      if (bytes > 0 && bytes + more > BATCH_BYTES) break;
      bytes += more;
    }
    const some = rows.slice(start, end);
    if (bytes === 0) yield some;
    else
      for await (const { cursor } of openEach(whole, planReread(whole, some, offset + start)))
        yield cursor.take(Infinity);
  }
}

function batchSize({ key, table }: Resource, { columns, data }: Wanted, isRemote: boolean): number {
  const countLong = (all: Column[]): number => all.filter(({ isUnbounded }) => isUnbounded).length;
  const rowBytes =
    (data === 'none' ? 50 : 200) * columns.length +
    FIRST_READ.text * countLong(columns) +
    (data === 'none' ? 0 : SMALL_VALUE * countLong(table.columns));
  return key.length > 0
    ? Math.min(MAX_ROWS[isRemote ? 'remote' : 'local'], Math.ceil(BATCH_BYTES / rowBytes))
    : Math.min(MAX_ROWS_WITHOUT_KEY, Math.ceil((4 * BATCH_BYTES) / rowBytes));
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
  const { isRemote } = visit.site.dialect.supports;
  const job = { visit, resource, query, size: batchSize(resource, wanted, isRemote) };
  const hasKey = resource.key.length > 0;
  const batches = hasKey && !order.byKey ? bySortedKeys(job) : byPosition(job);
  // Without a key, reading rows again costs a sort, so that is done for more at a time.
  const step = hasKey ? ROWS_AT_ONCE : 10 * ROWS_AT_ONCE;
  for await (const { cursor, offset } of isRemote ? oneAhead(batches) : batches)
    for (let done = 0; done < cursor.count; done += step)
      yield* completed(job, cursor.take(step), offset + done);
}

// Every read of a table's rows is made here. So `scope`, `can` and hidden columns bind all of them.
import { type SelectQueryBuilder, sql } from 'kysely';
import type { Visit } from '../context.js';
import type { Data, QueryOptions, Tables } from '../database/database.js';
import type { Deadline } from '../database/deadline.js';
import type { Extent } from '../database/dialect.js';
import { findCause, markAsDatabaseError } from '../database/errors.js';
import type { Cell, Column, Sql } from '../database/schema.js';
import { callHook } from '../hooks.js';
import { attributesIn, isShown, type Resource } from '../model/resource.js';
import type { Permission } from '../options.js';
import { parseKey } from '../paths.js';
import { Refusal } from '../refusal.js';
import { cellOf, cellsOf, type Row } from '../row.js';
import { allowed } from './access.js';
import {
  aliasAt,
  type Cursor,
  guardDeferred,
  LISTED,
  PAGE,
  type Projection,
  readCells,
  rowReader,
  selectCells,
  selectList,
  unpack,
} from './records.js';
import { allOf, at, inBatches, matching } from './sql.js';

export interface Order {
  join?: Sql | undefined;
  terms: Sql[];
}

export interface Selection {
  where: Sql;
  /** Default: all that may be shown. */
  columns?: Column[] | undefined;
  order?: Order;
  limit?: number;
  offset?: number;
  /** Default: enough for a list. */
  extent?: Extent;
  /** Default: `small` if `can` or `title` will be given the rows. */
  data?: Projection['data'] | undefined;
  /** Leaves out the rows to which the user lacks this right. */
  right?: Permission | undefined;
  /** In a transaction, keeps others from changing the rows until it ends. */
  locks?: boolean;
  /** Reads past the scope, and hidden columns too. It is for checking a write, and never for showing. */
  isUnrestricted?: boolean;
}

/** The table, as far as it exists for the user. */
export function sourceOf(visit: Visit, { table, options, attributes }: Resource): Sql {
  const { site, user } = visit;
  if (table.failure) throw markAsDatabaseError(new Error(table.failure));
  if (!options.scope) return table.id;
  const from = table.isQualified ? table.name : table.id.as(table.name);
  const all = site.database.kysely.selectFrom(from as string) as SelectQueryBuilder<
    Tables,
    string,
    object
  >;
  const scoped = callHook(visit, `${table.name}.scope`, () => {
    const query = options.scope?.(all, user) as typeof all;
    if (typeof query?.clearSelect === 'function') return query;
    throw new TypeError(
      `resources.${table.name}.scope must return the query, and cannot be async.`,
    );
  });
  const name = sql.id(table.isQualified ? table.name.replace(/^.*?\./, '') : table.name);
  // By name, since `*` leaves out invisible columns and the rowid.
  const columns = attributes.map(
    ({ column: { id, lacksCollation } }) =>
      sql`${name}.${id}${sql.raw(lacksCollation ? ' collate binary' : '')} as ${id}`,
  );
  const rows = scoped.clearSelect().select(sql.join(columns) as never);
  if (!scoped.toOperationNode().joins) return sql`${rows}`;
  // A join may give a row several times.
  if (table.key.length === 0)
    return sql`${site.dialect.supports.hasDistinctOn ? rows.distinctOn(sql`(${name}.*)::text` as never) : rows.distinct()}`;
  const same = allOf(table.key.map((column) => sql`${at(column, 'r')} = ${at(column)}`));
  const own = attributes.map(({ column }) => sql`${at(column)} as ${column.id}`);
  return sql`(select ${sql.join(own)} from ${table.id} t where exists (select 1 from ${rows} r where ${same}))`;
}

/** Gives no rows where a condition holds text that its column's type cannot, such as a key in a URL. */
async function fetchRecords(visit: Visit, query: Sql, options?: QueryOptions): Promise<Data[]> {
  const { db, site } = visit;
  const isUnreadable = (error: unknown) => findCause(site.dialect, error) === 'unreadable';
  try {
    return (await db.query(query, options)).rows;
  } catch (error) {
    if (db.transaction || !isUnreadable(error)) throw error;
    // If it fails with no row read too, the fault is in the query's text and not in the table's.
    if (await db.query(sql`select 1 from (${query}) q limit 0`).then(() => false, isUnreadable))
      return [];
    throw error;
  }
}

const readable = new WeakMap<Resource, Set<Column>>();

/** Those that are shown, those that the options name in a list or a title, and those that join rows. */
function readableColumns(resource: Resource): Set<Column> {
  const { attributes, list, titleColumns, key } = resource;
  const found =
    readable.get(resource) ??
    new Set([
      ...attributes.filter((it) => isShown(it) || it.column.identifies).map((it) => it.column),
      ...attributesIn(list).map(({ column }) => column),
      ...titleColumns,
      ...key,
      ...resource.table.allReferrers.flatMap(({ targets }) => targets),
    ]);
  readable.set(resource, found);
  return found;
}

export const isAskedAboutRows = ({ options }: Resource): boolean =>
  options.can !== undefined || typeof options.title === 'function';

function project(resource: Resource, selection: Selection): Projection {
  const { extent = LISTED, data = isAskedAboutRows(resource) ? 'small' : 'none' } = selection;
  const open = readableColumns(resource);
  const asked = [...(selection.columns ?? open)].filter(
    (column) => selection.isUnrestricted || open.has(column),
  );
  // A driver may round these, and they are mended from their cells.
  const integers = data === 'none' ? [] : resource.table.columns.filter(({ range }) => range);
  return { columns: [...new Set([...asked, ...integers])], extent, data };
}

/** Locks rows until the transaction ends, and gives how many, unless the database has no such locks. */
export async function lockRows(visit: Visit, { table }: Resource, where: Sql) {
  const { db, site } = visit;
  if (!db.transaction || !site.dialect.supports.locksRows || table.isView || !table.can.update)
    return undefined;
  return (await db.query(sql`select 1 from ${table.id} t where ${where} for update`)).rows.length;
}

/** More would pass SQLite's limit on the depth of an expression. */
const MAX_PACKED = 200;

function buildQuery(
  visit: Visit,
  resource: Resource,
  selection: Selection,
  projection: Projection,
) {
  const { where, order, limit, offset = 0 } = selection;
  const source = selection.isUnrestricted ? resource.table.id : sourceOf(visit, resource);
  return sql`select ${selectList(visit.site, resource, projection)}
    from ${source} t ${order?.join ?? sql``} where ${where}
    ${order?.terms.length ? sql`order by ${sql.join(order.terms)}` : sql``}
    ${sql.raw(limit === undefined ? '' : `limit ${limit} offset ${offset}`)}`;
}

export async function openCursor(
  visit: Visit,
  resource: Resource,
  selection: Selection,
): Promise<Cursor> {
  if (selection.locks) await lockRows(visit, resource, selection.where);
  const projection = project(resource, selection);
  const query = buildQuery(visit, resource, selection, projection);
  const records = await fetchRecords(visit, query, { hasPlugins: projection.data !== 'none' });
  const read = rowReader(visit.site, resource, projection);
  return {
    count: records.length,
    take: (count) => records.splice(0, count).map(read),
    last: () => read(records.at(-1) as Data),
  };
}

/** The same for many rows, as one text. It gives nothing if they cannot be read in that way. */
export async function openPackedCursor(
  visit: Visit,
  resource: Resource,
  selection: Selection,
): Promise<Cursor | undefined> {
  const { pack, quote } = visit.site.dialect.values;
  const projection = { ...project(resource, selection), isPacked: true };
  const { columns, data } = projection;
  if (data !== 'none' || columns.length === 0 || columns.length > MAX_PACKED) return undefined;
  const values = columns.map((_column, index) => sql.raw(quote(aliasAt(index))));
  const query = pack(values, sql`(${buildQuery(visit, resource, selection, projection)}) q`);
  const [found] = await visit.db.query(query).then(
    ({ rows }) => rows,
    // Read one by one, the rows show whether a filter or a value is at fault.
    (error) => (findCause(visit.site.dialect, error) === 'unreadable' ? [] : Promise.reject(error)),
  );
  return found && unpack(found.packed, Number(found.n), columns);
}

export async function selectRows(
  visit: Visit,
  resource: Resource,
  selection: Selection,
): Promise<Row[]> {
  const rows = (await openCursor(visit, resource, selection)).take(Infinity);
  return selection.right ? allowed(visit, resource, selection.right, rows) : rows;
}

/** The rows that hold any of many lists of values. */
export async function selectMatching(
  visit: Visit,
  resource: Resource,
  columns: Column[],
  tuples: Cell[][],
  selection: Partial<Selection> = {},
): Promise<Row[]> {
  const found: Row[][] = [];
  for (const some of inBatches(tuples, columns)) {
    const own = matching(visit, columns, some);
    const where = selection.where ? allOf([own, selection.where]) : own;
    found.push(await selectRows(visit, resource, { ...selection, where }));
  }
  return found.flat();
}

/** The rows with some keys, as URLs and forms write them. */
export function selectKeys(
  visit: Visit,
  resource: Resource,
  keys: string[],
  selection?: Partial<Selection>,
): Promise<Row[]> {
  const tuples = keys.map((key) => parseKey(resource, key)).filter((cells) => cells !== undefined);
  return selectMatching(visit, resource, resource.key, tuples, selection);
}

/** What to select of rows that hooks, actions or `pages` may be given. */
export function forHooks(resource: Resource): Pick<Selection, 'data'> {
  const { beforeSave, afterSave, afterDelete, pages, actions } = resource.options;
  return { data: (beforeSave ?? afterSave ?? afterDelete ?? pages ?? actions) && 'small' };
}

/** In an untyped column of SQLite, 1 and '1' are two keys with one text. Neither is taken. */
export async function findRow(
  visit: Visit,
  resource: Resource,
  key: string,
): Promise<Row | undefined> {
  const selection = { ...forHooks(resource), extent: PAGE, locks: true };
  const rows = await selectKeys(visit, resource, [key], selection);
  return rows.length === 1 ? rows[0] : undefined;
}

const MAX_LOADED = 64 * 2 ** 20;

/** Gives rows their large values, for a hook. Past a limit, reading one is refused instead. */
export async function loadDeferred(visit: Visit, resource: Resource, rows: Row[]): Promise<void> {
  const { key } = resource;
  let room = MAX_LOADED;
  for (const row of rows) {
    if (!row.deferred) continue;
    for (const size of row.deferred.values()) room -= size;
    if (key.length > 0 && (room >= 0 || rows.length === 1)) {
      const where = matching(visit, key, [cellsOf(row, key)]);
      const [whole] = await selectRows(visit, resource, { where, columns: [], data: 'all' });
      if (whole) Object.assign(row, { data: whole.data, deferred: undefined });
    } else {
      const message = visit.site.say('These rows are too large to change at once. Choose fewer.');
      guardDeferred(row, () => new Refusal(422, message));
    }
  }
}

export interface Tally {
  where: Sql;
  /** It looks at no more rows than this. */
  limit: number;
  /** The columns that `figure` reads. */
  columns?: Column[];
  /** An aggregate to work out beside the count. */
  figure?: Sql;
  isUnrestricted?: boolean;
  deadline?: Deadline;
}

export async function countRows(visit: Visit, resource: Resource, tally: Tally) {
  const { where, limit, columns = [], figure = sql`0`, deadline } = tally;
  const source = tally.isUnrestricted ? resource.table.id : sourceOf(visit, resource);
  const selected = [...new Set(columns)].map((column) => sql`${at(column)} as ${column.id}`);
  const [found] = await fetchRecords(
    visit,
    sql`select count(*) as n, ${figure} as figure from (select ${selected.length > 0 ? sql.join(selected) : sql`1 as one`}
      from ${source} t where ${where} limit ${sql.lit(limit)}) t`,
    { deadline },
  );
  return { count: Number(found?.n ?? 0), figure: Number(found?.figure ?? 0) };
}

/** The first of the different values that a column holds. */
export async function selectDistinct(
  visit: Visit,
  resource: Resource,
  column: Column,
  { where, limit }: Pick<Tally, 'where' | 'limit'>,
): Promise<string[]> {
  const records = await fetchRecords(
    visit,
    sql`select ${sql.raw(`${selectCells(visit.site, [column], LISTED)}`)} from (select distinct ${at(column)} as ${column.id}
      from ${sourceOf(visit, resource)} t where ${where} order by 1 limit ${sql.lit(limit)}) t`,
  );
  const rows = records.map((record) => readCells(record, [column]));
  return rows.flatMap((row) => (!row.cut && cellOf(row, column)) || []);
}

const TESTS_AT_ONCE = 100;

/** For each list of values, those that the row which it finds really holds, as `'ann'` may find `'Ann'`. */
export async function selectSpellings(
  visit: Visit,
  resource: Resource,
  columns: Column[],
  tuples: Cell[][],
): Promise<(Cell[] | undefined)[]> {
  const { site } = visit;
  const found: (Cell[] | undefined)[] = [];
  for (let start = 0; start < tuples.length; start += TESTS_AT_ONCE) {
    const some = tuples.slice(start, start + TESTS_AT_ONCE);
    const alias = (index: number): string => aliasAt(columns.length + index);
    const tests = some.map(
      (cells, index) =>
        sql`case when ${matching(visit, columns, [cells])} then 1 end as ${sql.raw(site.dialect.values.quote(alias(index)))}`,
    );
    const records = await fetchRecords(
      visit,
      sql`select ${sql.raw(`${selectCells(site, columns, LISTED)}`)}, ${sql.join(tests)}
        from ${sourceOf(visit, resource)} t where ${matching(visit, columns, some)}`,
    );
    for (const index of some.keys()) {
      const record = records.find((each) => each[alias(index)] !== null);
      found.push(record && cellsOf(readCells(record, columns), columns));
    }
  }
  return found;
}

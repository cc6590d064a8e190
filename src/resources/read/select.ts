import { type SelectQueryBuilder, sql } from 'kysely';
import { decode, isBinary } from '../database/encoding.js';
import { violationIn } from '../database/failures.js';
import type { Cell, Column, Sql } from '../database/schema.js';
import type { Data, Resource, Tables } from '../model/resource.js';
import { parseKey } from '../paths.js';
import { markAsData } from '../values/typed.js';
import type { Row, Visit } from '../visit.js';

export const NEVER = sql`1 = 0`;

export const allOf = (conditions: Sql[]): Sql =>
  conditions.length === 0 ? sql`1 = 1` : sql`(${sql.join(conditions, sql` and `)})`;

export const anyOf = (conditions: Sql[]): Sql =>
  conditions.length === 0 ? NEVER : sql`(${sql.join(conditions, sql` or `)})`;

/** A query calls the table that it reads `t`, and one that this points to `r`. */
export const at = (column: Column, alias: 't' | 'r' = 't'): Sql =>
  sql`${sql.raw(alias)}.${column.id}`;

/** The table, as far as it exists for the user. */
export function sourceOf({ db, user }: Visit, { table, options }: Resource): Sql {
  if (!options.scope) return table.id;
  const from = table.isQualified ? table.name : table.id.as(table.name);
  const all = db.selectFrom(from as string) as SelectQueryBuilder<Tables, string, object>;
  const scoped = options.scope(all, user) as typeof all;
  if (typeof scoped?.clearSelect !== 'function')
    throw new TypeError(
      `resources.${table.name}.scope must return the query, and cannot be async.`,
    );
  const name = table.isQualified ? table.name.replace(/^.*?\./, '') : table.name;
  const rows = scoped.clearSelect().select(sql`${sql.id(name)}.*` as never);
  if (!scoped.toOperationNode().joins) return sql`${rows}`;
  // A join may give a row several times.
  if (table.key.length === 0) return sql`${rows.distinct()}`;
  const same = allOf(table.key.map((column) => sql`${at(column, 'r')} = ${at(column)}`));
  return sql`(select * from ${table.id} t where exists (select 1 from ${rows} r where ${same}))`;
}

/** Rows whose columns hold one of some lists of values. NULL matches nothing. */
export function matching(visit: Visit, columns: Column[], tuples: Cell[][], reach = at): Sql {
  const among = (column: Column, cells: (Cell | undefined)[]): Sql => {
    // Digits need no parameters, a thousand of which take longer to compile than to run.
    if (
      column.kind === 'integer' &&
      cells.length > 0 &&
      cells.every((cell) => /^-?\d{1,18}$/.test(`${cell}`))
    )
      return sql`${reach(column)} in (${sql.raw(cells.join())})`;
    const values = cells.flatMap((cell) =>
      typeof cell === 'string' ? visit.site.dialect.candidates(column, cell) : [],
    );
    return values.length === 0 ? NEVER : sql`${reach(column)} in (${sql.join(values)})`;
  };
  if (columns.length === 1) return among(columns[0] as Column, [...new Set(tuples.flat())]);
  return anyOf(
    tuples.map((cells) => allOf(columns.map((column, index) => among(column, [cells[index]])))),
  );
}

/** Keeps a query within every database's limits on parameters and depth. */
export function inBatches<Item>(items: Item[], size = 500): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

export interface Selection {
  where: Sql;
  /** Default: all. */
  columns?: Column[] | undefined;
  order?: { join?: Sql | undefined; terms: Sql[] };
  limit?: number;
  offset?: number;
  /** Takes all of binary data. */
  isWhole?: boolean;
  /** Default: if the resource needs it. */
  hasData?: boolean;
  ignoresScope?: boolean;
  /** In a transaction, keeps others from changing the rows until it ends. */
  locks?: boolean;
}

/** Gives no rows where the condition holds text that its column's type cannot. */
export async function fetchRows(visit: Visit, query: Sql, hasPlugins = false): Promise<Data[]> {
  try {
    return (await query.execute(hasPlugins ? visit.db : visit.db.withoutPlugins())).rows as Data[];
  } catch (error) {
    const isBadText = /^(?:22(?:P02|00[378]|021)|ER_CANT_AGGREGATE_\w+)$/.test(Object(error).code);
    if (isBadText && violationIn(visit.site.dialect, error) && !visit.db.isTransaction) return [];
    throw error;
  }
}

const aliases: string[] = [];
const aliasAt = (index: number): string => {
  aliases[index] ??= `~${index}`;
  return aliases[index];
};

const compiled = new WeakMap<Column, Map<string, string>>();

/** The list that selects some columns for `rowOf`. Without `alias`, they are those of the table being written. */
export function encoded(
  { site: { dialect }, db }: Visit,
  columns: Column[],
  alias?: 't',
  isWhole = false,
): Sql {
  const texts = columns.map((column, index) => {
    const known = compiled.get(column) ?? new Map<string, string>();
    const variant = `${alias} ${isWhole}`;
    if (!known.has(variant)) {
      const expression = dialect.encode(
        column,
        alias ? at(column) : column.id,
        isWhole || column.identifies,
      );
      compiled.set(column, known.set(variant, expression.compile(db.withoutPlugins()).sql));
    }
    return `${known.get(variant)} as ${dialect.quote(aliasAt(index))}`;
  });
  return sql.raw(texts.join(', ') || '1');
}

export function rowOf(record: Data, columns: Column[], hasData = false): Row {
  const row: Row = { cells: new Map(), data: {} };
  for (const [index, column] of columns.entries()) {
    const value = record[aliasAt(index)];
    row.cells.set(column, decode(value));
    if (isBinary(value)) row.binary = (row.binary ?? new Set()).add(column);
  }
  if (!hasData) return row;
  row.data = Object.fromEntries(Object.entries(record).filter(([name]) => !/^~\d+$/.test(name)));
  for (const [{ name, kind }, cell] of row.cells) {
    // A rounded key would send a hook to another row.
    const isRounded =
      kind === 'integer' &&
      typeof row.data[name] === 'number' &&
      !Number.isSafeInteger(row.data[name]);
    if (isRounded && /^-?\d+$/.test(`${cell}`)) row.data[name] = BigInt(`${cell}`);
  }
  markAsData(row.data);
  return row;
}

/** Keeps only what `take` makes of each row. */
export async function selectEach<Taken>(
  visit: Visit,
  resource: Resource,
  selection: Selection,
  take: (row: Row) => Taken,
): Promise<Taken[]> {
  const { table } = resource;
  const { where, order, limit, offset = 0, hasData = resource.needsData } = selection;
  const integers = hasData ? table.columns.filter(({ kind }) => kind === 'integer') : [];
  const columns = [...new Set([...(selection.columns ?? table.columns), ...integers])];
  if (selection.locks && visit.db.isTransaction && visit.site.dialect.name !== 'sqlite')
    await fetchRows(visit, sql`select 1 from ${table.id} t where ${where} for update`);

  const query = sql`select ${encoded(visit, columns, 't', selection.isWhole)}${sql.raw(hasData ? ', t.*' : '')}
    from ${selection.ignoresScope ? table.id : sourceOf(visit, resource)} t ${order?.join ?? sql``} where ${where}
    ${order?.terms.length ? sql`order by ${sql.join(order.terms)}` : sql``}
    ${limit === undefined ? sql`` : sql`limit ${sql.lit(limit)} offset ${sql.lit(offset)}`}`;
  return (await fetchRows(visit, query, hasData)).map((record) =>
    take(rowOf(record, columns, hasData)),
  );
}

export const selectRows = (
  visit: Visit,
  resource: Resource,
  selection: Selection,
): Promise<Row[]> => selectEach(visit, resource, selection, (row) => row);

/** The rows that hold any of many lists of values. */
export async function selectMatching(
  visit: Visit,
  resource: Resource,
  columns: Column[],
  tuples: Cell[][],
  selection: Partial<Selection> = {},
): Promise<Row[]> {
  const found: Row[][] = [];
  for (const some of inBatches(tuples, columns.length === 1 ? 1000 : 200)) {
    const where = allOf([
      matching(visit, columns, some),
      ...(selection.where ? [selection.where] : []),
    ]);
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

/** In an untyped column of SQLite, 1 and '1' are two keys with one text. Neither is taken. */
export async function findRow(
  visit: Visit,
  resource: Resource,
  key: string,
): Promise<Row | undefined> {
  const rows = await selectKeys(visit, resource, [key], { locks: true });
  return rows.length === 1 ? rows[0] : undefined;
}

/** Counts no further than `limit`. */
export async function countRows(
  visit: Visit,
  source: Sql,
  where: Sql,
  limit: number,
): Promise<number> {
  const [found] = await fetchRows(
    visit,
    sql`select count(*) as n from (select 1 as one from ${source} t where ${where} limit ${sql.lit(limit)}) counted`,
  );
  return Number(found?.n ?? 0);
}

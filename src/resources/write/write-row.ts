import { sql } from 'kysely';
import type { Cell, Column, Sql } from '../database/schema.js';
import type { Data } from '../model/resource.js';
import { encoded, fetchRows, matching, rowOf, selectRows } from '../read/select.js';
import { Refusal } from '../refusal.js';
import { parseTime, storedTime } from '../values/time.js';
import { assignedValue, typedValue } from '../values/typed.js';
import { cellsOf, type Row, type Visit } from '../visit.js';
import { addError } from './editor.js';
import type { Change } from './plan-row.js';
import { explained, workOf } from './violations.js';

type Writes = Map<Column, Cell | Sql>;

const jsonOf = (column: Column, value: unknown): unknown =>
  column.kind === 'json' ? JSON.stringify(value) : undefined;

/** What the person changed, and then what `beforeSave` did. */
async function writesOf(visit: Visit, change: Change): Promise<Writes> {
  const { editor, before, cells } = change;
  const { options, table } = editor.resource;
  const { dialect } = visit.site;
  const writes: Writes = new Map(cells);
  if (!options.beforeSave) return writes;
  const after: Data = { ...before?.data };
  for (const [column, cell] of cells) after[column.name] = typedValue(column, cell, dialect);
  const given = table.columns.map((column) => [
    after[column.name],
    jsonOf(column, after[column.name]),
  ]);
  await options.beforeSave({ ...workOf(visit, change), before: before?.data, after });
  for (const [index, column] of table.columns.entries()) {
    const value = after[column.name];
    if (Object.is(value, given[index]?.[0]) && jsonOf(column, value) === given[index]?.[1])
      continue;
    if (value === undefined) writes.delete(column);
    else writes.set(column, assignedValue(column, value, dialect));
  }
  return writes;
}

const sqlOf = ({ site }: Visit, column: Column, value: Cell | Sql): Sql =>
  typeof value === 'string' ? site.dialect.value(column, value) : (value ?? sql`null`);

/** The key that was written, where it is known. */
const keyAfter = (key: Column[], writes: Writes, otherwise: (column: Column) => Cell): Cell[] =>
  key.map((column) => {
    const value = writes.get(column);
    return typeof value === 'string' ? value : otherwise(column);
  });

async function update(
  visit: Visit,
  { editor }: Change,
  before: Row,
  writes: Writes,
): Promise<Cell[]> {
  const { table, key } = editor.resource;
  const sets = [...writes].map(
    ([column, value]) => sql`${column.id} = ${sqlOf(visit, column, value)}`,
  );
  const where = matching(visit, key, [cellsOf(before, key)], ({ id }) => id);
  if (sets.length > 0)
    await sql`update ${table.id} set ${sql.join(sets)} where ${where}`.execute(
      visit.db.withoutPlugins(),
    );
  return keyAfter(key, writes, (column) => before.cells.get(column) ?? null);
}

/** SQLite's `current_timestamp` is text of one spelling, whatever the column's other rows hold. */
async function respellDefaults(visit: Visit, columns: Column[], writes: Writes): Promise<void> {
  for (const column of columns) {
    const { fallback = '', spelling, kind } = column;
    const isOwnSpelling = spelling !== undefined || kind === 'instant';
    if (!isOwnSpelling || writes.has(column) || !/current_|'now'|\(\s*\)/i.test(fallback)) continue;
    const [found] = await fetchRows(visit, sql`select (${sql.raw(fallback)}) as time`);
    const time = parseTime(`${found?.time}`);
    if (time) writes.set(column, storedTime(column, time));
  }
}

async function insert(visit: Visit, change: Change, writes: Writes): Promise<Cell[]> {
  const { table, key } = change.editor.resource;
  const { dialect, say } = visit.site;
  const db = visit.db.withoutPlugins();
  if (dialect.name === 'sqlite') await respellDefaults(visit, table.columns, writes);
  const values = [...writes].map(([column, value]) => sqlOf(visit, column, value));
  const given = sql`(${sql.join([...writes.keys()].map(({ id }) => id))}) values (${sql.join(values)})`;
  if (dialect.canReturn()) {
    const rest = writes.size === 0 && dialect.name !== 'mysql' ? sql`default values` : given;
    const returned = encoded(visit, key);
    const { rows } = await sql<Data>`insert into ${table.id} ${rest} returning ${returned}`.execute(
      db,
    );
    return rows[0] ? cellsOf(rowOf(rows[0], key), key) : [];
  }
  const unknown = key.filter(
    (column) => !column.isSerial && typeof writes.get(column) !== 'string',
  );
  if (unknown.length > 0)
    throw new Refusal(422, addError({}, change, unknown, say('This field is required.')));
  await sql`insert into ${table.id} ${given}`.execute(db);
  const { rows } = await sql<Data>`select concat(last_insert_id()) as id`.execute(db);
  return keyAfter(key, writes, () => `${rows[0]?.id}`);
}

export const reread = async (
  visit: Visit,
  { editor: { resource } }: Change,
  key: Cell[],
  ignoresScope: boolean,
): Promise<Row | undefined> =>
  (
    await selectRows(visit, resource, { where: matching(visit, resource.key, [key]), ignoresScope })
  )[0];

/** Inserts or updates one row, and gives it as it then is. */
export async function writeRow(visit: Visit, change: Change): Promise<Row> {
  const writes = await writesOf(visit, change);
  try {
    const key = await (change.before
      ? update(visit, change, change.before, writes)
      : insert(visit, change, writes));
    const after = await reread(visit, change, key, true);
    if (after) return after;
    throw new Refusal(
      422,
      addError({}, change, change.editor.resource.key, visit.site.say('This value is not valid.')),
    );
  } catch (error) {
    throw explained(visit, error, change, [...writes.keys()]);
  }
}

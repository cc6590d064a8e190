// The statements that write. Each checks how many rows it touched.
import { sql } from 'kysely';
import type { Visit } from '../context.js';
import { runOn } from '../database/database.js';
import { decode } from '../database/encoding.js';
import type { Cell, Column, Sql } from '../database/schema.js';
import type { Resource } from '../model/resource.js';
import { countRows } from '../read/gate.js';
import { readCells, selectCells, WHOLE } from '../read/records.js';
import { inBatches, matching } from '../read/sql.js';
import { Refusal, sharedKey } from '../refusal.js';
import { cellsOf } from '../row.js';
import { blame, type Change, type Write } from './change-set.js';

/** What to write. A hook may give SQL of its own. */
export type Assignments = Map<Column, Cell | Sql>;

export const skipped = ({ site }: Visit, change: Change): Refusal =>
  new Refusal(403, blame(change, [], site.say('The database does not allow this change.')));

const ambiguous = (visit: Visit, change: Change): Refusal =>
  new Refusal(409, blame(change, [], sharedKey(visit).message));

const toSql = ({ site }: Visit, column: Column, value: Cell | Sql): Sql =>
  typeof value === 'string' ? site.dialect.values.literal(column, value) : (value ?? sql`null`);

const byKey = (visit: Visit, { key }: Resource, keys: Cell[][]): Sql =>
  matching(visit, key, keys, ({ id }) => id);

async function opening(visit: Visit, { type, resource }: Write, assignments: Assignments) {
  const { session } = visit.site.dialect;
  return (
    (await session.opening?.(runOn(visit.db), type, resource.table, assignments)) ?? sql.raw(type)
  );
}

/** The key that was written, where it is known. */
const keyAfter = (key: Column[], assignments: Assignments, otherwise: Cell[]): Cell[] =>
  key.map((column, index) => {
    const value = assignments.get(column);
    return typeof value === 'string' ? value : (otherwise[index] ?? null);
  });

/** Gives the row's key afterwards, and whether the database says that it changed the row. */
export async function updateRow(visit: Visit, write: Write, key: Cell[], assignments: Assignments) {
  const { resource } = write;
  if (assignments.size === 0) return { key, isWritten: true };
  const sets = [...assignments].map(
    ([column, value]) => sql`${column.id} = ${toSql(visit, column, value)}`,
  );
  const { numAffectedRows = 1n } = await visit.db.query(
    sql`${await opening(visit, write, assignments)} ${resource.table.id} set ${sql.join(sets)} where ${byKey(visit, resource, [key])}`,
  );
  if (numAffectedRows > 1n) throw ambiguous(visit, write);
  const isWritten = numAffectedRows > 0n;
  return { key: isWritten ? keyAfter(resource.key, assignments, key) : key, isWritten };
}

/** Where an insert cannot return its row, a key that the database makes up is asked for first. */
async function evaluateDefault({ site, db }: Visit, column: Column): Promise<Cell> {
  const encoded = site.dialect.values.encode(column, sql`made`, WHOLE);
  const made = sql`(select ${sql.raw(`${column.defaultSql}`)} as made limit 1) once`;
  return decode((await db.query(sql`select ${encoded} as made from ${made}`)).rows[0]?.made);
}

/** Gives the new row's key. */
export async function insertRow(visit: Visit, write: Write, given: Assignments): Promise<Cell[]> {
  const { site, db } = visit;
  const { table, key } = write.resource;
  const { supports, session } = site.dialect;
  const missing = table.columns.filter((column) => !given.has(column));
  const defaults = await session.defaults?.(runOn(db), missing);
  const assignments: Assignments = new Map([...given, ...(defaults ?? [])]);
  const returnsKey = supports.returnsRows && !table.divertsInserts;
  for (const column of returnsKey ? [] : key)
    if (!assignments.has(column) && column.defaultSql !== undefined)
      assignments.set(column, await evaluateDefault(visit, column));
  const names = [...assignments.keys()].map(({ id }) => id);
  const values = [...assignments].map(([column, value]) => toSql(visit, column, value));
  const insert = sql`${await opening(visit, write, assignments)} into ${table.id} ${
    names.length > 0
      ? sql`(${sql.join(names)}) values (${sql.join(values)})`
      : sql.raw(supports.defaultRow)
  }`;
  if (returnsKey) {
    const returned = sql.raw(`${selectCells(site, key, WHOLE, { isAliased: false })}`);
    const [record] = (await db.query(sql`${insert} returning ${returned}`)).rows;
    if (!record) throw skipped(visit, write);
    return cellsOf(readCells(record, key), key);
  }
  const unknown = key.filter((it) => typeof assignments.get(it) !== 'string');
  const isNumbered = !supports.returnsRows && unknown.every(({ isSerial }) => isSerial);
  if (unknown.length > 0 && !isNumbered)
    throw new Refusal(422, blame(write, unknown, site.say('This field is required.')));
  await db.query(insert);
  if (unknown.length === 0) return keyAfter(key, assignments, []);
  const [found] = (await db.query(sql`select concat(last_insert_id()) as id`)).rows;
  return keyAfter(
    key,
    assignments,
    key.map(() => `${found?.id}`),
  );
}

/** Deletes some rows of one table. `first` is the change of the first of them. */
export async function deleteRows(visit: Visit, first: Change, keys: Cell[][]): Promise<void> {
  const { resource } = first;
  for (const some of inBatches(keys, resource.key, 10_000)) {
    const remaining = {
      where: matching(visit, resource.key, some),
      isUnrestricted: true,
      limit: 1,
    };
    const { numAffectedRows = 0n } = await visit.db.query(
      sql`delete from ${resource.table.id} where ${byKey(visit, resource, some)}`,
    );
    if (numAffectedRows > some.length) throw ambiguous(visit, first);
    // The count leaves out a row that went by the cascade of another, but also one that was kept.
    if (numAffectedRows < some.length && (await countRows(visit, resource, remaining)).count > 0)
      throw skipped(visit, first);
  }
}

import { sql } from 'kysely';
import type { Visit } from '../context.js';
import type { Cell, Column, Reference, Sql } from '../database/schema.js';
import { cellsOf, type Row } from '../row.js';

export const ALWAYS = sql`1 = 1`;
export const NEVER = sql`1 = 0`;

export const allOf = (conditions: Sql[]): Sql =>
  conditions.length === 0 ? ALWAYS : sql`(${sql.join(conditions, sql` and `)})`;

export const anyOf = (conditions: Sql[]): Sql =>
  conditions.length === 0 ? NEVER : sql`(${sql.join(conditions, sql` or `)})`;

/** A query calls the table that it reads `t`, and one that this points to `r`. */
export type Alias = 't' | 'r';

export const at = (column: Column, alias: Alias = 't'): Sql =>
  sql`${sql.raw(alias)}.${column.id}${sql.raw(column.lacksCollation ? ' collate binary' : '')}`;

const INTEGER = /^-?\d{1,18}$/;

/** Rows whose columns hold one of some lists of values. NULL matches nothing. */
export function matching(
  visit: Visit,
  columns: Column[],
  tuples: Cell[][],
  reach: (column: Column, index: number) => Sql = (column) => at(column),
): Sql {
  const among = (index: number, cells: (Cell | undefined)[]): Sql => {
    const column = columns[index] as Column;
    // Digits need no parameters, a thousand of which take longer to compile than to run.
    if (column.range && cells.length > 0 && cells.every((cell) => INTEGER.test(`${cell}`)))
      return sql`${reach(column, index)} in (${sql.raw(cells.join())})`;
    const values = [...new Set(cells)].flatMap((cell) =>
      typeof cell === 'string' ? visit.site.dialect.values.candidates(column, cell) : [],
    );
    return values.length === 0 ? NEVER : sql`${reach(column, index)} in (${sql.join(values)})`;
  };
  if (columns.length === 1)
    return among(
      0,
      tuples.map(([cell]) => cell),
    );
  return anyOf(
    tuples.map((cells) => allOf(columns.map((_column, index) => among(index, [cells[index]])))),
  );
}

/** Rows whose foreign key points to one of some parents. It compares them as the database does. */
export function pointingTo(visit: Visit, reference: Reference, parents: Row[]): Sql {
  const { columns, targets } = reference;
  const tuples = parents.map((parent) => cellsOf(parent, targets));
  return matching(visit, columns, tuples, (column, index) =>
    visit.site.dialect.values.pointer(column, targets[index] as Column, at(column)),
  );
}

/** Keeps a query within every database's limits on parameters and depth. */
export function inBatches<Item>(items: Item[], columns: Column[], most = 2000): Item[][] {
  const size = columns.length === 1 ? most : 200;
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

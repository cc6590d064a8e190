import { type Kysely, sql } from 'kysely';
import type { Dialect, Query } from './dialect.js';
import { mysql } from './mysql.js';
import { postgres } from './postgres.js';
import type { Column, ConstraintFacts, Reference, Sql, Table, TableFacts } from './schema.js';
import { choicesIn, mentionedIn } from './sql-text.js';
import { sqlite } from './sqlite.js';

/** The application's Kysely, or a transaction of it, whose tables are only known at run time. */
export type Database = Kysely<Record<string, Record<string, unknown>>>;

/** By what it compiles, since drivers and bundlers give their classes any names. */
function dialectOf(db: Database): Dialect {
  const probe = sql`${sql.id('a')}${1}`.compile(db.withoutPlugins()).sql;
  const make = { '"a"?': sqlite, '"a"$1': postgres, '`a`?': mysql }[probe];
  if (!make) throw new TypeError('`db` must be a Kysely for SQLite, PostgreSQL, MySQL or MariaDB.');
  return make();
}

/** The schema that `db.withSchema` chose. */
function schemaOf(db: Database): string | undefined {
  const [from] = db.selectFrom('a').toOperationNode().from?.froms ?? [];
  return (from as { table?: { schema?: { name: string } } }).table?.schema?.name;
}

const NAMES_AT_ONCE = 500;

/** What the application's plugins, such as CamelCasePlugin, make of the database's names. */
async function namesInCode(
  db: Database,
  dialect: Dialect,
  all: string[],
): Promise<Map<string, string>> {
  const names = [...new Set(all)];
  const found = new Map<string, string>();
  for (let start = 0; start < names.length; start += NAMES_AT_ONCE) {
    const some = names.slice(start, start + NAMES_AT_ONCE).filter((name) => name !== '__proto__');
    const aliases = some.map((name, index) => `${index} as ${dialect.quote(name)}`);
    const { rows } = await sql.raw<object>(`select ${aliases}`).execute(db);
    for (const [name, index] of Object.entries(rows[0] ?? {})) {
      const sqlName = `${some[Number(index)]}`;
      if (name !== sqlName.trim()) found.set(sqlName, name);
    }
  }
  return found;
}

/** SQLite and MySQL keep a name in a constraint as it was written, in any case. */
const named = <Item extends { sqlName: string }>(items: Item[], name: string): Item | undefined =>
  items.find(({ sqlName }) => sqlName === name) ??
  items.find(({ sqlName }) => sqlName.toLowerCase() === name.toLowerCase());

const columnsOf = (
  table: Table,
  { columns, definition = '' }: Partial<ConstraintFacts>,
): Column[] =>
  columns?.flatMap((name) => named(table.columns, name) ?? []) ??
  mentionedIn(definition, table.columns);

function tableOf(facts: TableFacts, dialect: Dialect, inCode: (name: string) => string): Table {
  const { schema, sqlName, isView, isQualified = false } = facts;
  const id = (...names: (string | undefined)[]): Sql =>
    sql.raw(names.flatMap((name) => (name === undefined ? [] : dialect.quote(name))).join('.'));
  const table: Table = {
    name: (isQualified ? `${inCode(`${schema}`)}.` : '') + inCode(sqlName),
    sqlName,
    id: id(schema, sqlName),
    isQualified,
    isView,
    columns: facts.columns.map((column) => ({
      ...column,
      name: inCode(column.sqlName),
      id: id(column.sqlName),
      identifies: false,
    })),
    key: [],
    constraints: [],
    references: [],
    referrers: [],
  };
  for (const constraint of facts.constraints) {
    const { name, rule, definition = '' } = constraint;
    const columns = columnsOf(table, constraint);
    table.constraints.push({ name, rule, columns });
    if (rule === 'primary' && columns.length === constraint.columns?.length) table.key = columns;
    const [column] = columns;
    if (rule !== 'check' || column?.kind !== 'text' || columns.length > 1) continue;
    if (/^json_valid\([^()]*\)$/i.test(definition)) column.kind = 'json';
    else column.choices ??= choicesIn(definition);
  }
  for (const column of table.key) column.identifies = true;
  return table;
}

function link(from: Table, to: Table, constraint: ConstraintFacts): void {
  const columns = columnsOf(from, constraint);
  const targets = constraint.target?.columns.length ? columnsOf(to, constraint.target) : to.key;
  const isKnown = from.references.some(
    (other) =>
      other.to === to &&
      other.columns.length === columns.length &&
      other.columns.every((it) => columns.includes(it)),
  );
  if (isKnown || columns.length === 0 || targets.length !== columns.length) return;
  const rule = constraint.onDelete?.toLowerCase() ?? '';
  const onDelete = rule === 'cascade' ? rule : rule.startsWith('set') ? 'unlink' : 'refuse';
  const reference: Reference = { from, columns, to, targets, onDelete };
  from.references.push(reference);
  to.referrers.push(reference);
  for (const column of [...columns, ...targets]) column.identifies = true;
}

/** No schema says whether text that takes no NULL may be empty, but its rows do. */
async function learnBlanks(query: Query, { id, isView, columns }: Table): Promise<void> {
  const texts = columns.filter((it) => it.kind === 'text' && !it.isNullable && !it.identifies);
  for (const column of texts) column.holdsBlank = column.choices?.includes('') ?? false;
  const free = texts.filter(({ choices }) => !choices);
  if (isView || free.length === 0) return;
  const lengths = free.map((it, index) => sql`length(${it.id}) as ${sql.raw(`c${index}`)}`);
  // A table that cannot be read says so on its own pages, and must not keep the others from starting.
  const rows = await query<Record<string, unknown>>(
    sql`select ${sql.join(lengths)} from ${id} limit 100`,
  ).catch(() => []);
  for (const [index, column] of free.entries())
    column.holdsBlank = rows.some((row) => `${row[`c${index}`]}` === '0');
}

export async function readCatalogue(db: Database): Promise<{ dialect: Dialect; tables: Table[] }> {
  const dialect = dialectOf(db);
  const bare = db.withoutPlugins();
  const query = async <Row>(text: Sql) => (await text.execute(bare)).rows as Row[];
  const all = (await dialect.readTables(query, schemaOf(db))).filter(
    ({ columns }) => columns.length > 0,
  );
  const names = await namesInCode(
    db,
    dialect,
    all.flatMap(({ schema, sqlName, columns }) => [
      schema ?? sqlName,
      sqlName,
      ...columns.map((it) => it.sqlName),
    ]),
  );
  const tables = new Map(
    all.map((facts) => [facts, tableOf(facts, dialect, (name) => names.get(name) ?? name)]),
  );
  for (const [facts, table] of tables) {
    for (const constraint of facts.constraints) {
      const { target } = constraint;
      const to =
        target &&
        named(
          all.filter(({ schema }) => schema === target.schema),
          target.table,
        );
      if (to) link(table, tables.get(to) as Table, constraint);
    }
  }
  for (const table of tables.values()) await learnBlanks(query, table);
  return { dialect, tables: [...tables.values()] };
}

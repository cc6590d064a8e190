import { sql } from 'kysely';
import { type Database, runWith } from './database.js';
import type { Run } from './dialect.js';
import type {
  Column,
  ColumnFacts,
  ConstraintFacts,
  Reference,
  Sql,
  Table,
  TableFacts,
} from './schema.js';
import { choicesIn, mentionedIn } from './sql-text.js';

/** The schema that `db.withSchema` chose. */
function chosenSchema({ kysely }: Database): string | undefined {
  const [from] = kysely.selectFrom('a').toOperationNode().from?.froms ?? [];
  return (from as { table?: { schema?: { name: string } } }).table?.schema?.name;
}

export const markSchema = (database: Database, run: Run): Promise<string> =>
  database.dialect.markSchema(run, chosenSchema(database));

const NAMES_AT_ONCE = 500;

/** What the application's plugins, such as CamelCasePlugin, make of the database's names. */
async function readNamesInCode(
  { kysely, dialect }: Database,
  all: string[],
): Promise<Map<string, string>> {
  const names = [...new Set(all)];
  const found = new Map<string, string>();
  for (let start = 0; start < names.length; start += NAMES_AT_ONCE) {
    const some = names.slice(start, start + NAMES_AT_ONCE).filter((name) => name !== '__proto__');
    const aliases = some.map((name, index) => `${index} as ${dialect.values.quote(name)}`);
    const { rows } = await sql.raw<object>(`select ${aliases}`).execute(kysely);
    for (const [name, index] of Object.entries(rows[0] ?? {})) {
      const sqlName = `${some[Number(index)]}`;
      if (name !== sqlName.trim()) found.set(sqlName, name);
    }
  }
  return found;
}

/** SQLite and MySQL keep a name in a constraint as it was written, in any case. */
const findNamed = <Item extends { sqlName: string }>(items: Item[], name: string) =>
  items.find(({ sqlName }) => sqlName === name) ??
  items.find(({ sqlName }) => sqlName.toLowerCase() === name.toLowerCase());

const findColumns = (
  table: Table,
  { columns, definition = '' }: Pick<ConstraintFacts, 'columns' | 'definition'>,
): Column[] =>
  columns?.flatMap((name) => findNamed(table.columns, name) ?? []) ??
  mentionedIn(definition, table.columns);

function addConstraint(table: Table, facts: ConstraintFacts): void {
  const { name, rule, definition = '', partition } = facts;
  const columns = findColumns(table, facts);
  table.constraints.push({ name, rule, columns });
  if (partition) return;
  if (rule === 'primary' && columns.length === facts.columns?.length) table.key = columns;
  const [column] = columns;
  if (rule !== 'check' || column?.category !== 'text' || columns.length > 1) return;
  if (/^\(?json_valid\([^()]*\)\)?$/i.test(definition)) column.category = 'json';
  else column.choices ??= choicesIn(definition);
}

function buildTable(
  facts: TableFacts,
  quote: (name: string) => string,
  inCode: (name: string) => string,
): Table {
  const { schema, sqlName, isQualified, implicitKey, can } = facts;
  const id = (...names: (string | undefined)[]): Sql =>
    sql.raw(names.flatMap((name) => (name === undefined ? [] : quote(name))).join('.'));
  const buildColumn = (column: ColumnFacts): Column => ({
    ...column,
    name: inCode(column.sqlName),
    id: id(column.sqlName),
    identifies: false,
  });
  const table: Table = {
    ...facts,
    name: (isQualified ? `${inCode(`${schema}`)}.` : '') + inCode(sqlName),
    id: id(schema, sqlName),
    can: can ?? { insert: true, update: true, delete: true },
    columns: facts.columns.map(buildColumn),
    implicitKey: implicitKey && buildColumn(implicitKey),
    key: [],
    constraints: [],
    references: [],
    referrers: [],
    allReferrers: [],
  };
  for (const constraint of facts.constraints) addConstraint(table, constraint);
  for (const column of table.key) column.identifies = true;
  return table;
}

function findFate(rule: string | undefined, columns: Column[]): Reference['onDelete'] {
  if (rule === 'cascade') return rule;
  const hasDefault = columns.some(({ defaultSql = 'null' }) => !/^null\b/i.test(defaultSql));
  if (rule === 'set default' && hasDefault) return 'reset';
  const takesNull = columns.length === 0 || columns.some(({ isNullable }) => isNullable);
  return rule?.startsWith('set') && takesNull ? 'unlink' : 'refuse';
}

function addReference(from: Table, to: Table, facts: ConstraintFacts): void {
  const { target, partition } = facts;
  const columns = findColumns(from, facts);
  const targets = target?.columns.length ? findColumns(to, target) : to.key;
  const onDelete = findFate(facts.onDelete?.toLowerCase(), columns);
  const isReadable = columns.length > 0 && targets.length === columns.length;
  if (!isReadable) {
    to.allReferrers.push({ from, columns: [], to, targets: [], onDelete });
    return;
  }
  const reference: Reference = { from, columns, to, targets, onDelete };
  if (partition ?? target?.partition)
    reference.partitions = { from: partition, to: target?.partition };
  const isKnown = from.references.some(
    (other) =>
      other.to === to &&
      other.columns.length === columns.length &&
      other.columns.every((column) => columns.includes(column)),
  );
  if (isKnown) return;
  to.allReferrers.push(reference);
  if (from.isOutside || to.isOutside || reference.partitions) return;
  from.references.push(reference);
  to.referrers.push(reference);
  for (const column of [...columns, ...targets]) column.identifies = true;
  // The database would number it if it were left out, and so point it to some row.
  for (const column of columns) if (column.isSerial) column.defaultSql = undefined;
  for (const column of columns) column.isSerial = false;
}

/** No schema says whether text that takes no NULL may be empty, but its rows do. */
async function learnBlanks(run: Run, { id, isView, isOutside, columns }: Table): Promise<void> {
  const texts = columns.filter((it) => it.category === 'text' && !it.isNullable && !it.identifies);
  for (const column of texts) column.holdsBlank = column.choices?.includes('') ?? false;
  const free = texts.filter(({ choices }) => !choices);
  if (isView || isOutside || free.length === 0) return;
  const lengths = free.map(
    (column, index) => sql`length(substr(${column.id}, 1, 1)) as ${sql.raw(`c${index}`)}`,
  );
  // A table that cannot be read says so on its own pages, and must not keep the others from starting.
  const rows = await run(sql`select ${sql.join(lengths)} from ${id} limit 100`).catch(() => []);
  for (const [index, column] of free.entries())
    column.holdsBlank = rows.some((row) => `${row[`c${index}`]}` === '0');
}

/** The tables and views, with their foreign keys followed in both directions. */
export async function readCatalogue(database: Database): Promise<Table[]> {
  const { dialect, bare } = database;
  const all = await dialect.readTables(chosenSchema(database));
  const names = await readNamesInCode(
    database,
    all.flatMap(({ schema, sqlName, columns }) => [
      schema ?? sqlName,
      sqlName,
      ...columns.map((column) => column.sqlName),
    ]),
  );
  const inCode = (name: string): string => names.get(name) ?? name;
  const tables = new Map(
    all.map((facts) => [facts, buildTable(facts, dialect.values.quote, inCode)]),
  );
  for (const [facts, table] of tables) {
    for (const constraint of facts.constraints) {
      const { target } = constraint;
      if (!target) continue;
      const to = findNamed(
        all.filter(({ schema }) => schema === target.schema),
        target.table,
      );
      if (to) addReference(table, tables.get(to) as Table, constraint);
    }
  }
  for (const table of tables.values()) await learnBlanks(runWith(bare), table);
  return [...tables.values()];
}

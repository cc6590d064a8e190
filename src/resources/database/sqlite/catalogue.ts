import { sql } from 'kysely';
import type { Run } from '../dialect.js';
import {
  type Category,
  type ColumnFacts,
  type ConstraintFacts,
  rangeOfBits,
  type TableFacts,
} from '../schema.js';
import { quoted } from '../sql-text.js';
import { errors } from './errors.js';
import { learnHabits } from './habits.js';
import { findLimitations } from './limitations.js';

const CATEGORIES: [RegExp, Category][] = [
  [/^bool/, 'boolean'],
  [/^(?:datetime|timestamp)/, 'datetime'],
  [/^date/, 'date'],
  [/^time/, 'time'],
  [/^json/, 'json'],
  [/(?<!po)int(?!erval)/, 'integer'],
  [/char|clob|text|string|uuid|guid|enum|^any$|^$/, 'text'],
  [/blob|binary/, 'binary'],
  [/real|floa|doub/, 'float'],
  [/^(?:dec|num|money)/, 'decimal'],
];

interface ColumnInfo {
  name: string;
  type: string;
  notnull: number;
  dflt_value: string | null;
  pk: number;
  hidden: number;
}

function describeColumn(info: ColumnInfo): ColumnFacts {
  const type = info.type.toLowerCase();
  const category = CATEGORIES.find(([pattern]) => pattern.test(type))?.[1] ?? 'unknown';
  const [size, scale] = type.match(/\d+(?=[\d\s,]*\))/g)?.map(Number) ?? [];
  return {
    sqlName: info.name,
    type,
    category,
    isNullable: !Number(info.notnull) && !Number(info.pk),
    defaultSql: /^null$/i.test(info.dflt_value ?? 'null') ? undefined : (info.dflt_value as string),
    isComputed: Number(info.hidden) > 1,
    isUnbounded: ['text', 'json', 'binary', 'unknown'].includes(category),
    ...(category === 'text' && { length: size }),
    ...(category === 'decimal' && size !== undefined && { precision: size, scale: scale ?? 0 }),
    ...(category === 'float' && scale !== undefined && { precision: size, scale }),
    ...(category === 'integer' && { range: rangeOfBits(64) }),
  };
}

const TOKEN = /--.*|\/\*[\s\S]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|[\p{L}\d_$]+|[()]/gu;

/** No pragma lists checks, so they are read from the statement that made the table. */
function parseChecks(statement: string): ConstraintFacts[] {
  const tokens = [...statement.matchAll(TOKEN)];
  return tokens.flatMap(([token], index) => {
    const open = tokens[index + 1];
    if (token.toLowerCase() !== 'check' || open?.[0] !== '(') return [];
    let depth = 0;
    const close = tokens.slice(index + 1).find(([mark]) => {
      depth += Number(mark === '(') - Number(mark === ')');
      return depth === 0;
    });
    const definition = statement.slice(open.index + 1, close?.index).trim();
    const isNamed = tokens[index - 2]?.[0].toLowerCase() === 'constraint';
    const name = isNamed ? `${tokens[index - 1]?.[0]}` : definition;
    // An error gives an unquoted name, and of an expression that starts with one, only that.
    return { name: name.replace(/^["`[](.*?)["`\]].*/s, '$1'), rule: 'check' as const, definition };
  });
}

async function readForeignKeys(run: Run, table: string): Promise<ConstraintFacts[]> {
  type Part = Record<'id' | 'table' | 'from' | 'on_delete', string> & { to: string | null };
  const parts = await run<Part>(
    sql`select * from pragma_foreign_key_list(${table}) order by id desc, seq`,
  );
  return [...new Set(parts.map(({ id }) => id))].map((id) => {
    const own = parts.filter((part) => part.id === id);
    const { table, on_delete } = own[0] as Part;
    const target = { table, columns: own.flatMap(({ to }) => to ?? []) };
    const columns = own.map(({ from }) => from);
    return { name: '', rule: 'foreign', columns, target, onDelete: on_delete };
  });
}

/** Also notes on each column the collation by which its unique index compares it. */
async function readUniques(run: Run, table: string, columns: ColumnFacts[]) {
  type Part = Record<'index' | 'origin' | 'coll', string> & Record<'name' | 'sql', string | null>;
  const parts = await run<Part>(
    sql`select i.name as "index", i.origin, m.sql, x.name, x.coll
        from pragma_index_list(${table}) i join pragma_index_xinfo(i.name) x left join sqlite_master m on m.name = i.name
        where i."unique" and x."key" order by i.origin = 'c' desc, x.seqno`,
  );
  for (const { name, coll } of parts) {
    const column = columns.find(({ sqlName }) => sqlName === name);
    if (column?.category === 'text' && /^(?:binary|nocase|rtrim)$/i.test(coll))
      column.collation = coll;
  }
  const names = new Set(parts.filter(({ origin }) => origin !== 'pk').map(({ index }) => index));
  return [...names].map((name): ConstraintFacts => {
    const own = parts.filter(({ index }) => index === name);
    const definition = own[0]?.sql?.replace(/^[^(]*/, '');
    return {
      name,
      rule: 'unique',
      definition: definition ?? `${own.map((it) => quoted(`${it.name}`))}`,
    };
  });
}

function describeRowId(columns: ColumnFacts[]): ColumnFacts | undefined {
  const sqlName = ['rowid', '_rowid_', 'oid'].find((name) =>
    columns.every((column) => column.sqlName.toLowerCase() !== name),
  );
  if (!sqlName) return undefined;
  const info = { name: sqlName, type: 'integer', notnull: 1, dflt_value: null, pk: 1, hidden: 0 };
  return { ...describeColumn(info), isSerial: true, isComputed: true, isImplicit: true };
}

type Listed = { name: string; type: string; wr: number; sql: string; triggers: string | null };

/** A trigger's event. A statement in its body would be `delete from`. */
const ON_DELETE = /\bdelete\s+on\b/i;

async function readTable(run: Run, listed: Listed): Promise<TableFacts> {
  const { name } = listed;
  const infos = await run<ColumnInfo>(
    sql`select * from pragma_table_xinfo(${name}) where hidden <> 1`,
  );
  const key = infos.filter(({ pk }) => Number(pk)).sort((a, b) => Number(a.pk) - Number(b.pk));
  const hasRowId = listed.type === 'table' && !Number(listed.wr);
  const isRowId = hasRowId && key.length === 1 && /^integer$/i.test(`${key[0]?.type}`);
  const columns = infos.map((info) => ({
    ...describeColumn(info),
    isSerial: isRowId && info === key[0],
  }));
  const table: TableFacts = {
    sqlName: name,
    isView: listed.type === 'view',
    hasTriggers: listed.triggers !== null,
    hasDeleteTriggers: ON_DELETE.test(listed.triggers ?? ''),
    resolvesConflicts: /\bon\s+conflict\b/i.test(listed.sql),
    implicitKey: hasRowId ? describeRowId(columns) : undefined,
    columns,
    constraints: [
      { name: '', rule: 'primary', columns: key.map((info) => info.name) },
      ...(await readForeignKeys(run, name)),
      ...(await readUniques(run, name, columns)),
      ...parseChecks(listed.sql),
    ],
  };
  await findLimitations(run, table);
  return table;
}

export async function readTables(run: Run): Promise<TableFacts[]> {
  const listed = await run<Listed>(
    sql`select l.name, l.type, l.wr, m.sql,
          (select group_concat(sql, ' ') from sqlite_master where type = 'trigger' and tbl_name = l.name collate nocase) as triggers
        from pragma_table_list l join sqlite_master m on m.name = l.name and m.type <> 'trigger'
        where l.schema = 'main' and l.type <> 'shadow' and substr(l.name, 1, 7) <> 'sqlite_' order by l.name`,
  );
  const tables: TableFacts[] = [];
  for (const each of listed) {
    // Such as a view over a dropped table, or a table of an extension that is not loaded.
    const failed = (error: Error): TableFacts => {
      if (errors.cause(error) === 'outage') throw error;
      return {
        sqlName: each.name,
        isView: true,
        columns: [],
        constraints: [],
        failure: error.message,
      };
    };
    tables.push(await readTable(run, each).catch(failed));
  }
  await learnHabits(run, tables);
  // With them off, nothing would follow a deleted row, so such a delete is refused.
  const [{ foreign_keys: areKept = 1 } = {}] = await run(sql`pragma foreign_keys`);
  if (!Number(areKept))
    for (const constraint of tables.flatMap((it) => it.constraints))
      constraint.onDelete = 'restrict';
  return tables;
}

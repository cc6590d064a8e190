import { sql } from 'kysely';
import type { Dialect, Query, Violation } from './dialect.js';
import { HEX, SHOWN_BYTES } from './encoding.js';
import {
  type ColumnFacts,
  type ConstraintFacts,
  isDated,
  isNumeric,
  type Kind,
  rangeOfBits,
  type TableFacts,
} from './schema.js';
import { hasOtherCase, inBothCases, likePattern, NUMBER, quoted } from './sql-text.js';

const KINDS: [RegExp, Kind][] = [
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

/** Nothing converts what is put in it or compared with it. */
const isUntyped = ({ type }: ColumnFacts): boolean => /^(?:any|blob|)$/.test(type);

interface ColumnInfo {
  name: string;
  type: string;
  notnull: number;
  dflt_value: string | null;
  pk: number;
  hidden: number;
}

function columnOf(info: ColumnInfo): ColumnFacts {
  const type = info.type.toLowerCase();
  const kind = KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'unknown';
  const [size, scale] = type.match(/\d+(?=[\d\s,]*\))/g)?.map(Number) ?? [];
  return {
    sqlName: info.name,
    type,
    kind,
    isNullable: !Number(info.notnull) && !Number(info.pk),
    fallback: /^null$/i.test(info.dflt_value ?? 'null') ? undefined : (info.dflt_value as string),
    isComputed: Number(info.hidden) > 1,
    ...(kind === 'text' && { length: size }),
    ...(kind === 'decimal' && scale !== undefined && { precision: size, scale }),
    ...(kind === 'integer' && { range: rangeOfBits(64) }),
  };
}

const TOKEN = /--.*|\/\*[\s\S]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|[\p{L}\d_$]+|[()]/gu;

/** No pragma lists checks, so they are read from the statement that made the table. */
function checksIn(statement: string): ConstraintFacts[] {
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

async function constraintsOf(query: Query, name: string): Promise<ConstraintFacts[]> {
  type Part = Record<'id' | 'table' | 'from' | 'on_delete', string> & { to: string | null };
  const parts = await query<Part>(
    sql`select * from pragma_foreign_key_list(${name}) order by id desc, seq`,
  );
  const foreign = [...new Set(parts.map(({ id }) => id))].map((id): ConstraintFacts => {
    const own = parts.filter((part) => part.id === id);
    const { table, on_delete } = own[0] as Part;
    const target = { table, columns: own.flatMap(({ to }) => to ?? []) };
    const columns = own.map(({ from }) => from);
    return { name: '', rule: 'foreign', columns, target, onDelete: on_delete };
  });
  const indexes = await query<{ name: string; parts: string }>(
    sql`select i.name, coalesce(substr(m.sql, instr(m.sql, '(')),
          (select group_concat('"' || replace(name, '"', '""') || '"') from pragma_index_info(i.name))) as parts
        from pragma_index_list(${name}) i left join sqlite_master m on m.name = i.name
        where i."unique" and i.origin <> 'pk'`,
  );
  return [
    ...foreign,
    ...indexes.map(({ name, parts }) => ({ name, rule: 'unique' as const, definition: parts })),
  ];
}

const NAMED_LIKE_A_TIME = /(?:_at|_on|[a-z]At|[Dd]ate|[Tt]ime|stamp|created|updated)$/;

const isInDoubt = (column: ColumnFacts): boolean =>
  isDated(column) ||
  column.kind === 'boolean' ||
  (column.kind === 'text' && (isUntyped(column) || NAMED_LIKE_A_TIME.test(column.sqlName)));

/** A declared type binds nothing here: Prisma keeps times as milliseconds, and Rails kept flags as t and f. */
function factsFrom(literals: string[], column: ColumnFacts): Partial<ColumnFacts> {
  const areAll = (pattern: RegExp): boolean =>
    literals.length > 0 && literals.every((literal) => pattern.test(literal));
  if (column.kind === 'boolean') {
    if (areAll(/^'[tf]'$/)) return { flags: ['f', 't'] };
    return areAll(/^'(?:true|false)'$/) ? { flags: ['false', 'true'] } : {};
  }
  if (areAll(NUMBER)) {
    if (!isDated(column)) return { kind: 'decimal' };
    if (areAll(/^\d{1,8}(?:\.|$)/)) return { kind: 'decimal' };
    return {
      kind: 'instant',
      spelling: areAll(/^-?\d{1,10}(?:\.|$)/) ? 'seconds' : 'milliseconds',
    };
  }
  if (!isDated(column) && !NAMED_LIKE_A_TIME.test(column.sqlName)) return {};
  const spelling = areAll(/^'[\d-]{10}T/) ? 'iso' : undefined;
  if (areAll(/^'[\d-]{10}[T ][\d:.]+ ?(?:Z|[+-]\d\d:\d\d)'$/)) return { kind: 'instant', spelling };
  if (areAll(/^'[\d-]{10}[T ][\d:.]+'$/)) return { kind: 'datetime', spelling };
  return column.kind === 'text' && areAll(/^'\d{4}-\d\d-\d\d'$/) ? { kind: 'date' } : {};
}

async function learnFromRows(query: Query, { sqlName, columns }: TableFacts): Promise<void> {
  const doubtful = columns.filter(isInDoubt);
  if (doubtful.length === 0) return;
  const literals = doubtful.map(({ sqlName: name }, index) => {
    const literal = `substr(quote(${quoted(name)}), 1, 40)`;
    return `iif(${literal} glob '*[^ -~]*', '?', ${literal}) as c${index}`;
  });
  const rows = await query<Record<string, string>>(
    sql.raw(`select ${literals} from ${quoted(sqlName)} limit 100`),
  );
  for (const [index, column] of doubtful.entries()) {
    const found = rows
      .map((row) => `${row[`c${index}`]}`)
      .filter((it) => !/^(?:NULL|'')$/.test(it));
    Object.assign(column, factsFrom(found, column));
  }
}

type Listed = { name: string; type: string; wr: number; sql: string };

async function readTable(query: Query, listed: Listed): Promise<TableFacts> {
  const infos = await query<ColumnInfo>(
    sql`select * from pragma_table_xinfo(${listed.name}) where hidden <> 1`,
  );
  const key = infos.filter(({ pk }) => Number(pk)).sort((a, b) => Number(a.pk) - Number(b.pk));
  const isRowId = key.length === 1 && /^integer$/i.test(`${key[0]?.type}`) && !Number(listed.wr);
  const table: TableFacts = {
    sqlName: listed.name,
    isView: listed.type === 'view',
    columns: infos.map((info) => ({ ...columnOf(info), isSerial: isRowId && info === key[0] })),
    constraints: [
      { name: '', rule: 'primary', columns: key.map(({ name }) => name) },
      ...(await constraintsOf(query, listed.name)),
      ...checksIn(listed.sql),
    ],
  };
  await learnFromRows(query, table);
  return table;
}

const RULES: Record<string, Violation['rule']> = {
  UNIQUE: 'unique',
  'FOREIGN KEY': 'foreign',
  CHECK: 'check',
  'NOT NULL': 'required',
};

const blob = (text: string) => sql.raw(`x'${text.slice(2)}'`);

/** SQLite's own reading of a decimal can be off in the last bit. */
const number = (text: string) =>
  /^-?\d+$/.test(text) ? sql`cast(${text} as numeric)` : sql`${Number(text)}`;

export function sqlite(): Dialect {
  let hexLetter = 'u';
  return {
    name: 'sqlite',
    quote: quoted,
    canReturn: () => true,

    async readTables(query) {
      const [{ encoding = '' } = {}] = await query<{ encoding?: string }>(sql`pragma encoding`);
      hexLetter = { 'UTF-16le': 'l', 'UTF-16be': 'g' }[encoding] ?? 'u';
      const listed = await query<Listed>(
        sql`select l.name, l.type, l.wr, m.sql from pragma_table_list l join sqlite_master m on m.name = l.name and m.type <> 'trigger'
            where l.schema = 'main' and l.type <> 'shadow' and substr(l.name, 1, 7) <> 'sqlite_' order by l.name`,
      );
      const tables: TableFacts[] = [];
      for (const each of listed) {
        try {
          tables.push(await readTable(query, each));
        } catch (error) {
          // A view over a dropped table, or a table of an extension that is not loaded.
          if (each.type === 'table') throw error;
        }
      }
      // With them off, nothing would follow a deleted row, so such a delete is refused.
      const [{ foreign_keys: areKept = 1 } = {}] = await query<{ foreign_keys?: number }>(
        sql`pragma foreign_keys`,
      );
      if (!Number(areKept))
        for (const constraint of tables.flatMap((it) => it.constraints))
          constraint.onDelete = 'restrict';
      return tables;
    },

    // libsql cuts text at a NUL, and aborts the process for bytes that are not UTF-8.
    encode: (_column, at, isWhole) => sql`case typeof(${at})
      when 'text' then iif(${at} glob '*[^ -~]*' or length(${at}) < length(cast(${at} as blob)), ${sql.lit(hexLetter)} || hex(${at}), 't' || ${at})
      when 'integer' then 't' || ${at}
      when 'blob' then 'b' || length(${at}) || ':' || hex(${isWhole ? at : sql`substr(${at}, 1, ${sql.lit(SHOWN_BYTES)})`})
      else ${at} end`,

    value(column, text) {
      if (column.kind === 'binary' && HEX.test(text)) return blob(text);
      return isNumeric(column) && NUMBER.test(text) ? number(text) : sql`${text}`;
    },

    candidates: (column, text) => [
      sql`${text}`,
      ...(HEX.test(text) ? [blob(text)] : []),
      ...((isUntyped(column) || column.kind === 'float') && NUMBER.test(text)
        ? [number(text)]
        : []),
    ],

    contains: (at, word) =>
      hasOtherCase(word)
        ? sql`${at} glob ${`*${inBothCases(word, (char) => char.replace(/[*?[]/, '[$&]'))}*`}`
        : sql`${at} like ${likePattern(word)} escape '!'`,

    isTrue: (at) => sql`lower(${at}) not in ('0', 'f', 'false', 'n', 'no', 'off', '')`,

    violation({ code, message }) {
      const [, rule, rest = ''] =
        /(UNIQUE|FOREIGN KEY|CHECK|NOT NULL) constraint failed:? ?(.*)/s.exec(message) ?? [];
      if (code === 'SQLITE_CONSTRAINT_TRIGGER' && !rule) return { rule: 'raised', about: message };
      if (!rule)
        return /datatype mismatch|cannot store \w+ value|malformed JSON/.test(message)
          ? { rule: 'invalid' }
          : undefined;
      const constraint = /^index '(.*)'$/s.exec(rest)?.[1] ?? rest;
      return { rule: RULES[rule] as Violation['rule'], constraint, about: rest };
    },

    isOutage: ({ code, message }) =>
      /^SQLITE_(?:BUSY|LOCKED|IOERR|CANTOPEN|FULL|NOTADB)/.test(`${code}`) ||
      /^(?:database is locked|The database connection is not open)/.test(message),
  };
}

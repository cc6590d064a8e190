import { sql } from 'kysely';
import type { Dialect, Violation } from './dialect.js';
import { HEX, SHOWN_BYTES } from './encoding.js';
import {
  type Column,
  type ColumnFacts,
  type ConstraintFacts,
  type Kind,
  rangeOfBits,
  type Sql,
  type TableFacts,
} from './schema.js';
import { hasOtherCase, inBothCases, likePattern, quoted } from './sql-text.js';

const KINDS: [RegExp, Kind][] = [
  [/^(?:text|varchar|bpchar|citext|name)$/, 'text'],
  [/^int[248]$/, 'integer'],
  [/^(?:numeric|money)$/, 'decimal'],
  [/^float[48]$/, 'float'],
  [/^bool$/, 'boolean'],
  [/^date$/, 'date'],
  [/^time$/, 'time'],
  [/^timestamp$/, 'datetime'],
  [/^timestamptz$/, 'instant'],
  [/^jsonb?$/, 'json'],
  [/^(?:uuid|inet|cidr|macaddr8?|interval|timetz)$/, 'parsed'],
  [/^bytea$/, 'binary'],
];

type ColumnInfo = ColumnFacts & { modifier: number };

function columnOf({ modifier, ...facts }: ColumnInfo): ColumnFacts {
  const { type, choices, fallback } = facts;
  const kind = choices ? 'text' : (KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'unknown');
  const size = modifier - 4;
  return {
    ...facts,
    kind,
    isSerial: facts.isSerial || /^nextval\(/.test(fallback ?? ''),
    ...(kind === 'text' && size > 0 && { length: size }),
    ...(kind === 'integer' && { range: rangeOfBits(8 * Number(type[3])) }),
    ...(kind === 'boolean' && { flags: ['false', 'true'] }),
    ...(type === 'money' && { precision: 19, scale: 2 }),
    // The low 11 bits are a signed scale.
    ...(type === 'numeric' &&
      size > 0 &&
      !(size & 1024) && { precision: size >> 16, scale: size & 1023 }),
  };
}

const namesOf = (table: string, numbers: string): Sql =>
  sql.raw(`(select json_agg(attname order by place) from unnest(${numbers}) with ordinality u(number, place)
    join pg_attribute on attrelid = ${table} and attnum = number)`);

const COLUMNS = sql`select json_agg(json_build_object(
    'sqlName', a.attname, 'type', b.typname, 'modifier', greatest(a.atttypmod, t.typtypmod),
    'isNullable', not (a.attnotnull or t.typnotnull),
    'fallback', coalesce(pg_get_expr(d.adbin, d.adrelid), t.typdefault),
    'isSerial', a.attidentity <> '', 'isComputed', a.attgenerated <> '' or a.attidentity = 'a',
    'choices', (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = b.oid)
  ) order by a.attnum)
  from pg_attribute a
  join pg_type t on t.oid = a.atttypid
  join pg_type b on b.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
  left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
  where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
    and has_column_privilege(c.oid, a.attnum, 'select')`;

const CONSTRAINTS = sql`select json_agg(found) from (
  select json_build_object(
    'name', k.conname, 'columns', ${namesOf('k.conrelid', 'k.conkey')}, 'definition', pg_get_constraintdef(k.oid),
    'rule', case k.contype when 'p' then 'primary' when 'f' then 'foreign' when 'u' then 'unique' else 'check' end,
    'onDelete', case k.confdeltype when 'c' then 'cascade' when 'n' then 'set null' when 'd' then 'set default' end,
    'target', (select json_build_object('schema', nspname, 'table', relname, 'columns', ${namesOf('k.confrelid', 'k.confkey')})
      from pg_class r join pg_namespace s on s.oid = r.relnamespace where r.oid = k.confrelid)) as found
  from pg_constraint k where k.conrelid = c.oid
  union all
  select json_build_object('name', r.relname, 'rule', 'unique', 'definition', substring(pg_get_indexdef(r.oid) from ' USING \\w+ (.*)'))
  from pg_index i join pg_class r on r.oid = i.indexrelid where i.indrelid = c.oid and i.indisunique
) every`;

const RULES: Record<string, Violation['rule']> = {
  23505: 'unique',
  '23P01': 'unique',
  23503: 'foreign',
  23001: 'foreign',
  23514: 'check',
  23502: 'required',
  22001: 'length',
  54000: 'length',
  P0001: 'raised',
};

/** As JSON, a time is ISO 8601 whatever the session's DateStyle. */
function textOf({ kind, type }: Column, at: Sql): Sql {
  if (kind === 'instant')
    return sql`regexp_replace(to_json(${at} at time zone 'UTC') #>> '{}', '([0-9])( BC)?$', '\\1Z\\2')`;
  if (kind === 'date' || kind === 'datetime') return sql`(to_json(${at}) #>> '{}')`;
  return type === 'money' ? sql`${at}::numeric::text` : sql`${at}::text`;
}

function value({ kind, type }: Column, text: string): Sql {
  if (kind === 'binary' && HEX.test(text)) return sql`decode(${text.slice(2)}, 'hex')`;
  return type === 'money' ? sql`${text}::numeric::money` : sql`${text}`;
}

function canHold({ kind, type, range, choices }: Column, text: string): boolean {
  if (range)
    return /^-?\d{1,20}$/.test(text) && BigInt(text) >= range[0] && BigInt(text) <= range[1];
  if (type === 'uuid') return /^[\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(text);
  if (choices && !/^(?:text|varchar|bpchar)$/.test(type)) return choices.includes(text);
  return kind === 'binary' ? HEX.test(text) : !text.includes('\0');
}

export const postgres = (): Dialect => ({
  name: 'postgres',
  quote: quoted,
  canReturn: () => true,

  async readTables(query, schema) {
    const rows = await query<{ json: string }>(sql`
      select json_strip_nulls(json_build_object(
        'schema', n.nspname, 'sqlName', c.relname, 'isView', c.relkind in ('v', 'm'),
        'isQualified', ${schema === undefined ? sql`not pg_table_is_visible(c.oid)` : sql`false`},
        'columns', (${COLUMNS}), 'constraints', (${CONSTRAINTS})))::text as json
      from pg_class c join pg_namespace n on n.oid = c.relnamespace
      where c.relkind in ('r', 'p', 'v', 'm', 'f') and not c.relispartition and has_schema_privilege(n.oid, 'usage')
        and ${schema === undefined ? sql`n.nspname !~ '^(pg_|information_schema$)'` : sql`n.nspname = ${schema}`}
      order by c.relname`);
    return rows.map(({ json }): TableFacts => {
      const table: TableFacts & { columns?: ColumnInfo[]; constraints?: ConstraintFacts[] } =
        JSON.parse(json);
      const columns = ((table.columns ?? []) as ColumnInfo[]).map(columnOf);
      return { ...table, columns, constraints: table.constraints ?? [] };
    });
  },

  encode: (column, at, isWhole) =>
    column.kind === 'binary'
      ? sql`'b' || length(${at}) || ':' || encode(${isWhole ? at : sql`substr(${at}, 1, ${sql.lit(SHOWN_BYTES)})`}, 'hex')`
      : sql`'t' || ${textOf(column, at)}`,

  value,
  candidates: (column, text) => (canHold(column, text) ? [value(column, text)] : []),

  // `ilike` knows only ASCII in the C locale, and refuses a collation that is not deterministic.
  contains: (at, word) =>
    hasOtherCase(word)
      ? sql`${at}::text collate "C" ~ ${inBothCases(word, (char) => char.replace(/[!-/:-@[-`{-~]/, '\\$&'))}`
      : sql`${at}::text collate "C" ilike ${likePattern(word)} escape '!'`,

  isTrue: (at) => sql`${at}::text not in ('0', 'f', 'false', 'n', 'N', 'no', '')`,

  violation({ code = '', constraint, column, message }) {
    const rule = RULES[code] ?? (/^22\w{3}$/.test(code) ? 'invalid' : undefined);
    return (
      rule && { rule, constraint, about: rule === 'raised' ? message : column && quoted(column) }
    );
  },

  isOutage: ({ code, message }) =>
    /^(?:08\w{3}|53\w{3}|57P0\d|57014|55P03|40001|40P01|3D000)$/.test(`${code}`) ||
    /^Connection terminated|is not queryable$|^timeout exceeded when trying to connect/.test(
      message,
    ),
});

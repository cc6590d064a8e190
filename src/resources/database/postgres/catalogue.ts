import { sql } from 'kysely';
import type { Run } from '../dialect.js';
import {
  type Category,
  type ColumnFacts,
  type ConstraintFacts,
  isUnbounded,
  rangeOfBits,
  type Sql,
  type TableFacts,
  type TypeFacts,
} from '../schema.js';
import { PARTITION_KEY } from './errors.js';

const CATEGORIES: [RegExp, Category][] = [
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
  [/^uuid$/, 'uuid'],
  [/^(?:inet|cidr|macaddr8?|interval|timetz)$/, 'parsed'],
  [/^bytea$/, 'binary'],
];

interface TypeInfo {
  id: string;
  name: string;
  cast: string;
  /** Of a domain. */
  base?: string;
  element?: string;
  modifier: number;
  isRequired: boolean;
  defaultSql?: string;
  choices?: string[];
  checks?: { name: string; definition: string }[];
}

const TYPES = sql`select json_strip_nulls(json_build_object(
    'id', t.oid, 'name', t.typname, 'cast', format('%I.%I', n.nspname, t.typname),
    'base', nullif(t.typbasetype, 0), 'element', case when t.typcategory = 'A' then nullif(t.typelem, 0) end,
    'modifier', t.typtypmod, 'isRequired', t.typnotnull, 'defaultSql', t.typdefault,
    'choices', (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = t.oid),
    'checks', case when t.typtype = 'd' then (select json_agg(json_build_object('name', conname, 'definition', pg_get_constraintdef(oid)))
      from pg_constraint where contypid = t.oid and contype = 'c') end
  ))::text as json
  from pg_type t join pg_namespace n on n.oid = t.typnamespace
  where t.oid in (select atttypid from pg_attribute union select typbasetype from pg_type
    union select typelem from pg_type where typelem not in (select reltype from pg_class))`;

/** A type, and then those that it is a domain over. */
function lineage(types: Map<string, TypeInfo>, id: string | undefined): TypeInfo[] {
  const type = id === undefined ? undefined : types.get(id);
  return type ? [type, ...lineage(types, type.base)] : [];
}

function describeType(
  types: Map<string, TypeInfo>,
  id: string,
  given: number,
  name?: string,
): TypeFacts {
  const all = lineage(types, id);
  const [declared, base] = [all[0], all.at(-1)];
  if (!declared || !base) return { type: 'record', category: 'unknown', isUnbounded: true };
  const { name: type, choices } = base;
  const modifier = Math.max(given, ...all.map((each) => each.modifier));
  const size = modifier - 4;
  const category = choices
    ? 'text'
    : (CATEGORIES.find(([pattern]) => pattern.test(type))?.[1] ?? 'unknown');
  const facts: TypeFacts = {
    type,
    category,
    choices,
    isPadded: type === 'bpchar',
    cast: { declared: name ?? declared.cast, base: base.cast, isDomain: declared !== base },
    ...(base.element && { element: describeType(types, base.element, modifier) }),
    ...(category === 'text' && size > 0 && { length: size }),
    ...(category === 'integer' && { range: rangeOfBits(8 * Number(type[3])) }),
    ...(category === 'boolean' && { flags: ['false', 'true'] }),
    ...(type === 'money' && { precision: 19, scale: 2 }),
    // The low 11 bits are a signed scale.
    ...(type === 'numeric' &&
      size > 0 &&
      !(size & 1024) && { precision: size >> 16, scale: size & 1023 }),
  };
  return { ...facts, isUnbounded: isUnbounded(facts) };
}

type ColumnInfo = Omit<ColumnFacts, keyof TypeFacts> & {
  typeId: string;
  typeName: string;
  modifier: number;
};

function describeColumn(
  types: Map<string, TypeInfo>,
  { typeId, typeName, modifier, ...info }: ColumnInfo,
): ColumnFacts {
  const domains = lineage(types, typeId);
  return {
    ...info,
    ...describeType(types, typeId, modifier, typeName),
    isNullable: info.isNullable && !domains.some(({ isRequired }) => isRequired),
    defaultSql: info.defaultSql ?? domains.find((domain) => domain.defaultSql)?.defaultSql,
    isSerial: info.isSerial || /^nextval\(/.test(info.defaultSql ?? ''),
  };
}

const namesOf = (table: string, numbers: string): Sql =>
  sql.raw(`(select json_agg(attname order by place) from unnest(${numbers}) with ordinality u(number, place)
    join pg_attribute on attrelid = ${table} and attnum = number)`);

const COLUMNS = sql`select json_agg(json_build_object(
    'sqlName', a.attname, 'typeId', a.atttypid, 'modifier', a.atttypmod, 'isNullable', not a.attnotnull,
    'typeName', format_type(a.atttypid, a.atttypmod), 'defaultSql', pg_get_expr(d.adbin, d.adrelid),
    'isSerial', a.attidentity <> '', 'isComputed', a.attgenerated <> '' or a.attidentity = 'a',
    'canInsert', has_column_privilege(c.oid, a.attnum, 'insert'),
    'canUpdate', has_column_privilege(c.oid, a.attnum, 'update'),
    'collation', (select format('%s.%I', collnamespace::regnamespace, collname) from pg_collation
      where oid = a.attcollation and not collisdeterministic)
  ) order by a.attnum)
  from pg_attribute a left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
  where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
    and has_schema_privilege(n.oid, 'usage') and has_column_privilege(c.oid, a.attnum, 'select')`;

/** The table and its partitions, whose constraints have names of their own. */
const FAMILY = sql`select c.oid union select relid from pg_partition_tree(c.oid)`;

const partitionOf = (table: string): Sql =>
  sql.raw(
    `case when pg_partition_root(${table}) <> ${table} then coalesce(pg_get_partition_constraintdef(${table}), 'true') end`,
  );

const CONSTRAINTS = sql`select json_agg(found) from (
  select json_build_object(
    'name', k.conname, 'definition', pg_get_constraintdef(k.oid), 'partition', ${partitionOf('k.conrelid')},
    'columns', case when 0 <> all(k.conkey) then ${namesOf('k.conrelid', 'k.conkey')} end,
    'rule', case k.contype when 'p' then 'primary' when 'f' then 'foreign' when 'u' then 'unique' when 'x' then 'exclusion' else 'check' end,
    'onDelete', case k.confdeltype when 'c' then 'cascade' when 'n' then 'set null' when 'd' then 'set default' end,
    'target', (select json_build_object('schema', nspname, 'table', relname,
        'columns', ${namesOf('k.confrelid', 'k.confkey')}, 'partition', ${partitionOf('k.confrelid')})
      from pg_class r join pg_namespace s on s.oid = r.relnamespace
      where k.conparentid = 0 and r.oid = coalesce(pg_partition_root(k.confrelid), k.confrelid))) as found
  from pg_constraint k where k.conrelid in (${FAMILY})
  union all
  select json_build_object('name', r.relname, 'rule', 'unique', 'definition',
    (select string_agg(pg_get_indexdef(r.oid, place, false), ', ') from generate_series(1, i.indnkeyatts) place))
  from pg_index i join pg_class r on r.oid = i.indexrelid where i.indrelid in (${FAMILY}) and i.indisunique
  union all
  select json_build_object('name', ${sql.lit(PARTITION_KEY)}, 'rule', 'check', 'definition', pg_get_partkeydef(c.oid))
  where c.relkind = 'p'
) every`;

function tablesQuery(schema: string | undefined): Sql {
  const isChosen =
    schema === undefined
      ? sql`n.nspname !~ '^(pg_|information_schema$)'`
      : sql`n.nspname = ${schema}::text`;
  // From the chosen tables, to all that a delete can reach.
  return sql`
    with recursive reached(oid) as (
      select c.oid from pg_class c join pg_namespace n on n.oid = c.relnamespace
      where c.relkind in ('r', 'p', 'v', 'm', 'f') and ${isChosen}
      union
      select unnest(array[k.conrelid, pg_partition_root(k.conrelid)::oid]) from pg_constraint k join reached on k.confrelid = reached.oid
    )
    select json_strip_nulls(json_build_object(
      'schema', n.nspname, 'sqlName', c.relname, 'isView', c.relkind in ('v', 'm'), 'isOutside', not (${isChosen}),
      'isQualified', ${schema === undefined ? sql`not pg_table_is_visible(c.oid)` : sql`not (${isChosen})`},
      'hidesRows', row_security_active(c.oid),
      'hasTriggers', c.relhasrules or exists (select from pg_trigger where tgrelid in (${FAMILY}) and not tgisinternal),
      'hasDeleteTriggers', exists (select from pg_rewrite where ev_class = c.oid and ev_type = '4')
        or exists (select from pg_trigger where tgrelid in (${FAMILY}) and not tgisinternal and tgenabled <> 'D' and tgtype & 8 > 0),
      'divertsInserts', exists (select from pg_rewrite where ev_class = c.oid and ev_type = '3' and is_instead)
        or (c.relkind = 'r' and c.relhassubclass and c.relhastriggers),
      'can', json_build_object('insert', has_any_column_privilege(c.oid, 'insert'),
        'update', has_any_column_privilege(c.oid, 'update'), 'delete', has_table_privilege(c.oid, 'delete')),
      'columns', (${COLUMNS}), 'constraints', (${CONSTRAINTS})))::text as json
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.oid in (select oid from reached) and not c.relispartition
    order by c.relname`;
}

type TableInfo = Omit<TableFacts, 'columns' | 'constraints'> & {
  columns?: ColumnInfo[];
  constraints?: ConstraintFacts[];
};

export async function readTables(run: Run, schema: string | undefined): Promise<TableFacts[]> {
  const read = async <Info>(query: Sql): Promise<Info[]> =>
    (await run<{ json: string }>(query)).map(({ json }) => JSON.parse(json));
  const types = new Map((await read<TypeInfo>(TYPES)).map((type) => [type.id, type]));
  const tables = await read<TableInfo>(tablesQuery(schema));
  return tables.map(({ columns = [], constraints = [], ...table }) => {
    const domainChecks = columns.flatMap(({ sqlName, typeId }) =>
      lineage(types, typeId)
        .flatMap(({ checks = [] }) => checks)
        .map((check): ConstraintFacts => ({ ...check, rule: 'check', columns: [sqlName] })),
    );
    return {
      ...table,
      isOutside: table.isOutside || columns.length === 0,
      columns: columns.map((column) => describeColumn(types, column)),
      constraints: [...constraints, ...domainChecks],
    };
  });
}

/** Each row of the catalogue has the number of the transaction that wrote it. */
export async function markSchema(run: Run): Promise<string> {
  const [found] = await run(sql`
    with own as (select oid from pg_class where oid >= 16384 and relpersistence <> 't' and relkind in ('r', 'p', 'v', 'm', 'f'))
    select count(*) || ' ' || coalesce(sum(writer::text::bigint), 0) as mark from (
      select xmin as writer from pg_attribute where attnum > 0 and attrelid in (select oid from own)
      union all select xmin from pg_constraint where conrelid in (select oid from own)
      union all select xmin from pg_trigger where tgrelid in (select oid from own)
      union all select xmin from pg_enum) every`);
  return `${found?.mark}`;
}

import { sql } from 'kysely';
import type { Run } from '../dialect.js';
import {
  type Category,
  type ColumnFacts,
  type ConstraintFacts,
  isUnbounded,
  rangeOfBits,
  type TableFacts,
} from '../schema.js';
import { literalsIn, quoted } from '../sql-text.js';
import { readLinks } from './links.js';
import { asText, string } from './values.js';

const CATEGORIES: [RegExp, Category][] = [
  [/^(?:tinyint|bit)\(1\)/, 'boolean'],
  [/^(?:(?:tiny|small|medium|big)?int|year)\b/, 'integer'],
  [/^decimal/, 'decimal'],
  [/^(?:float|double)/, 'float'],
  [/^(?:(?:var)?char|\w*text|enum)\b/, 'text'],
  [/^datetime/, 'datetime'],
  [/^date/, 'date'],
  [/^timestamp/, 'instant'],
  [/^time/, 'time'],
  [/^json/, 'json'],
  [/^uuid/, 'uuid'],
  [/^(?:inet[46]|set)\b/, 'parsed'],
  [/^(?:\w*blob|\w*binary|bit|geom\w*|vector|(?:multi)?(?:point|linestring|polygon))\b/, 'binary'],
];

const BITS: Record<string, number> = {
  tinyint: 8,
  smallint: 16,
  mediumint: 24,
  int: 32,
  bigint: 64,
};

type Info = Record<string, string>;

/** Text in quotes as standard SQL has it: without a character set, and with a quote doubled. */
const standardLiterals = (expression: string): string =>
  expression.replace(
    /(?:_[a-z\d]+)?'((?:[^'\\]|\\.)*)'/gs,
    (_all, inner) => `'${inner.replaceAll("\\'", "''")}'`,
  );

/** MySQL reports an expression with one more layer of backslashes, and its UTF-8 read as Latin-1. */
function plainExpression(reported: string): string {
  const text = standardLiterals(reported.replace(/\\(.)/gs, '$1'));
  try {
    return decodeURIComponent(
      text.replace(/[%\x80-\xff]/g, (char) => `%${char.charCodeAt(0).toString(16)}`),
    );
  } catch {
    return text;
  }
}

/** MariaDB gives a default as SQL, and MySQL a constant as its bare text. */
function describeDefault(info: Info, isMaria: boolean): string | undefined {
  const given = info.column_default ?? undefined;
  if (isMaria || given === undefined) return given === 'NULL' ? undefined : given;
  if (/DEFAULT_GENERATED/.test(`${info.extra}`)) return plainExpression(given);
  return /^(?:bit|\w*binary)/.test(`${info.column_type}`) ? given : quoted(given, "'");
}

function describeColumn(info: Info, isMaria: boolean): ColumnFacts {
  const { column_name: sqlName = '', column_type: type = '', extra = '', privileges = '' } = info;
  const category = CATEGORIES.find(([pattern]) => pattern.test(type))?.[1] ?? 'unknown';
  const [size, scale] = type.match(/\d+/g)?.map(Number) ?? [];
  const bits = BITS[type.replace(/\W.*/, '')];
  const listed = literalsIn(type).map((literal) => literal.replaceAll('\\\\', '\\'));
  const facts: ColumnFacts = {
    sqlName,
    type,
    category,
    isNullable: info.is_nullable === 'YES',
    defaultSql: describeDefault(info, isMaria),
    isSerial: /auto_increment/.test(extra),
    isComputed: /(?:VIRTUAL|STORED) GENERATED|ROW (?:START|END)/.test(extra),
    canInsert: privileges.includes('insert'),
    canUpdate: privileges.includes('update'),
    ...(/^(?:var)?char/.test(type) && { length: size, isPadded: type.startsWith('char') }),
    ...((category === 'decimal' || (category === 'float' && scale !== undefined)) && {
      precision: size,
      scale,
    }),
    ...(bits && { range: rangeOfBits(bits, /unsigned/.test(type)) }),
    ...(/^enum/.test(type) && { choices: listed }),
    ...(/^set/.test(type) && { members: listed }),
  };
  return { ...facts, isUnbounded: isUnbounded(facts) };
}

function describeKeys(parts: Info[], rules: Info[]): ConstraintFacts[] {
  const found = new Map<string, ConstraintFacts>();
  for (const part of parts) {
    const { constraint_name: name = '', referenced_table_name: to } = part;
    const rule = to ? 'foreign' : name === 'PRIMARY' ? 'primary' : 'unique';
    const constraint = found.get(rule + name) ?? {
      name,
      rule,
      columns: [] as string[],
      ...(to && {
        target: { schema: part.referenced_table_schema, table: to, columns: [] as string[] },
        onDelete: rules.find((each) => each.constraint_name === name)?.delete_rule,
      }),
    };
    constraint.columns?.push(`${part.column_name}`);
    constraint.target?.columns.push(`${part.referenced_column_name}`);
    found.set(rule + name, constraint);
  }
  return [...found.values()];
}

/** Reads one of the information schema's views, and gives its rows by table. */
async function readView(run: Run, view: string, names: string, where: string, schema: string) {
  const columns = names.split(' ').map((name) => sql`${asText(sql.raw(name))} as ${sql.raw(name)}`);
  const order = /^(?:columns|key_column_usage)$/.test(view) ? sql`ordinal_position` : sql`1`;
  const rows = await run<Info>(
    sql`select ${sql.join(columns)} from information_schema.${sql.raw(view)}
        where ${sql.raw(where)} = ${string(schema)} order by ${order}`,
  );
  // Joined here, since the server would compare names without their case, and slowly.
  const [first = ''] = names.split(' ');
  return Object.assign((table: string) => rows.filter((row) => row[first] === table), { rows });
}

async function readSchema(run: Run, schema: string, isMaria: boolean): Promise<TableFacts[]> {
  const read = (view: string, names: string, where = 'table_schema') =>
    readView(run, view, names, where, schema);
  const tables = await read('tables', 'table_name table_type');
  const columns = await read(
    'columns',
    'table_name column_name column_type is_nullable column_default extra privileges generation_expression',
  );
  const keys = await read(
    'key_column_usage',
    'table_name constraint_name column_name referenced_table_schema referenced_table_name referenced_column_name',
  );
  const rules = await read(
    'referential_constraints',
    'table_name constraint_name delete_rule',
    'constraint_schema',
  );
  const checks = await read(
    `check_constraints${isMaria ? '' : ' natural join information_schema.table_constraints'}`,
    'table_name constraint_name check_clause',
    'constraint_schema',
  );
  const triggers = await read(
    'triggers',
    'event_object_table event_manipulation',
    'event_object_schema',
  );

  return tables.rows
    .filter(({ table_type }) => table_type !== 'SEQUENCE')
    .map(({ table_name: sqlName = '', table_type }): TableFacts => {
      const infos = columns(sqlName);
      // MariaDB adds the end of a version's life to each key, and shows only the current versions.
      const versionEnd =
        table_type === 'SYSTEM VERSIONED' &&
        (infos.find((it) => it.generation_expression === 'ROW END')?.column_name ?? 'row_end');
      const readable = infos
        .filter(({ privileges }) => privileges?.includes('select'))
        .map((info) => describeColumn(info, isMaria));
      const [insert, update] = [
        readable.some(({ canInsert }) => canInsert),
        readable.some(({ canUpdate }) => canUpdate),
      ];
      return {
        schema,
        sqlName,
        isView: table_type === 'VIEW',
        isOutside: readable.length === 0,
        hasTriggers: triggers(sqlName).length > 0,
        hasDeleteTriggers: triggers(sqlName).some((it) => it.event_manipulation === 'DELETE'),
        can: { insert, update, delete: true },
        columns: readable,
        constraints: [
          ...describeKeys(
            keys(sqlName).filter(({ column_name }) => column_name !== versionEnd),
            rules(sqlName),
          ),
          ...checks(sqlName).map(({ constraint_name: name = '', check_clause: clause = '' }) => ({
            name,
            rule: 'check' as const,
            definition: isMaria ? standardLiterals(clause) : plainExpression(clause),
          })),
        ],
      };
    });
}

/** MySQL and MariaDB list the right to delete only as grants, which a role may hide. */
async function mayDelete(run: Run, { schema, sqlName }: TableFacts): Promise<boolean> {
  const table = sql.raw(`${quoted(`${schema}`, '`')}.${quoted(sqlName, '`')}`);
  return run(sql`explain delete from ${table} where 0`).then(
    () => true,
    ({ errno }) => errno !== 1142,
  );
}

export async function readTables(
  run: Run,
  chosen: string | undefined,
  isMaria: boolean,
): Promise<TableFacts[]> {
  const { own, schemas, links } = await readLinks(run, chosen, isMaria);
  const tables: TableFacts[] = [];
  for (const schema of schemas)
    for (const table of await readSchema(run, schema, isMaria))
      tables.push(schema === own ? table : { ...table, isOutside: true, isQualified: true });
  for (const table of tables)
    if (table.can && !table.isView && !table.isOutside)
      table.can.delete = await mayDelete(run, table);

  // What is left are the foreign keys of tables that cannot be read.
  for (const { from, to, onDelete } of links) {
    const [schema, sqlName] = from;
    const known = tables.find((table) => table.schema === schema && table.sqlName === sqlName);
    const isListed = known?.constraints.some(({ target }) => target?.table === to[1]);
    // InnoDB spells some letters in a way of its own, and such a name cannot be matched.
    if (isListed || /@/.test(`${from}${to}`)) continue;
    const child = known ?? {
      schema,
      sqlName,
      isView: false,
      isOutside: true,
      columns: [],
      constraints: [],
    };
    if (!known) tables.push(child);
    const target = { schema: to[0], table: to[1], columns: [] };
    child.constraints.push({ name: '', rule: 'foreign', columns: [], target, onDelete });
  }
  return tables;
}

export async function markSchema(run: Run, chosen: string | undefined, isMaria: boolean) {
  const { own, links } = await readLinks(run, chosen, isMaria);
  const [found] = await run(
    sql`select concat(count(*), ' ', coalesce(sum(crc32(concat_ws(' ', hex(table_name), hex(column_name), hex(column_type), hex(is_nullable), hex(column_default)))), 0), ' ',
          (select count(*) from information_schema.triggers where event_object_schema = ${string(own)})) as mark
        from information_schema.columns where table_schema = ${string(own)}`,
  );
  return `${found?.mark} ${links.map((link) => JSON.stringify(link)).sort()}`;
}

import { sql } from 'kysely';
import type { Dialect, Query, Violation } from './dialect.js';
import { HEX, SHOWN_BYTES } from './encoding.js';
import {
  type Column,
  type ColumnFacts,
  type ConstraintFacts,
  isNumeric,
  type Kind,
  rangeOfBits,
  type Sql,
  type TableFacts,
} from './schema.js';
import { likePattern, literalsIn, NUMBER, quoted } from './sql-text.js';

const KINDS: [RegExp, Kind][] = [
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
  [/^(?:uuid|inet[46]|set)\b/, 'parsed'],
  [
    /^(?:\w*blob|\w*binary|bit|geometry\w*|vector|(?:multi)?(?:point|linestring|polygon))\b/,
    'binary',
  ],
];

const BITS: Record<string, number> = {
  tinyint: 8,
  smallint: 16,
  mediumint: 24,
  int: 32,
  bigint: 64,
};

type Info = Record<string, string>;

function columnOf(info: Info, isMaria: boolean): ColumnFacts {
  const { column_name: sqlName = '', column_type: type = '', extra = '' } = info;
  const kind = KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'unknown';
  const [size, scale] = type.match(/\d+/g)?.map(Number) ?? [];
  const bits = BITS[type.replace(/\W.*/, '')];
  const given = info.column_default ?? undefined;
  // MariaDB gives a default as SQL, and MySQL a constant as its bare text.
  const isSql =
    isMaria || given === undefined || /DEFAULT_GENERATED/.test(extra) || /^bit/.test(type);
  return {
    sqlName,
    type,
    kind,
    isNullable: info.is_nullable === 'YES',
    fallback: isSql ? (given === 'NULL' ? undefined : given) : quoted(given, "'"),
    isSerial: /auto_increment/.test(extra),
    isComputed: /(?:VIRTUAL|STORED) GENERATED/.test(extra),
    ...(/^(?:var)?char/.test(type) && { length: size }),
    ...(kind === 'decimal' && { precision: size, scale }),
    ...(bits && { range: rangeOfBits(bits, /unsigned/.test(type)) }),
    ...(/^enum/.test(type) && {
      choices: literalsIn(type).map((it) => it.replaceAll('\\\\', '\\')),
    }),
  };
}

const asText = (at: Sql): Sql => sql`convert(${at} using utf8mb4)`;

async function readTables(
  query: Query,
  schema: string | undefined,
  isMaria: boolean,
): Promise<TableFacts[]> {
  const own = schema === undefined ? sql`database()` : sql`${schema}`;
  // Joined here, since the server would compare names without their case, and slowly.
  const read = async (view: string, names: string, order = 'table_name', by = 'table_schema') => {
    const columns = `table_name ${names}`
      .split(' ')
      .map((name) => sql`${asText(sql.raw(name))} as ${sql.raw(name)}`);
    const rows = await query<Info>(
      sql`select ${sql.join(columns)} from information_schema.${sql.raw(view)} where ${sql.raw(by)} = ${own} order by ${sql.raw(order)}`,
    );
    return (table: string | undefined) =>
      rows.filter((row) => table === undefined || row.table_name === table);
  };
  const tables = await read('tables', 'table_type table_schema');
  const columns = await read(
    'columns',
    'column_name column_type is_nullable column_default extra',
    'ordinal_position',
  );
  const keys = await read(
    'key_column_usage',
    'constraint_name column_name referenced_table_schema referenced_table_name referenced_column_name',
    'ordinal_position',
  );
  const rules = await read(
    'referential_constraints',
    'constraint_name delete_rule',
    undefined,
    'constraint_schema',
  );
  const checks = await read(
    `check_constraints${isMaria ? '' : ' natural join information_schema.table_constraints'}`,
    'constraint_name check_clause',
    undefined,
    'constraint_schema',
  );

  function constraintsOf(table: string): ConstraintFacts[] {
    const found = new Map<string, Required<Pick<ConstraintFacts, 'columns'>> & ConstraintFacts>();
    for (const part of keys(table)) {
      const { constraint_name: name = '', referenced_table_name: to } = part;
      const rule = to ? 'foreign' : name === 'PRIMARY' ? 'primary' : 'unique';
      const constraint = found.get(rule + name) ?? {
        name,
        rule,
        columns: [],
        ...(to && {
          target: { schema: part.referenced_table_schema, table: to, columns: [] as string[] },
          onDelete: rules(table).find((each) => each.constraint_name === name)?.delete_rule,
        }),
      };
      constraint.columns?.push(`${part.column_name}`);
      constraint.target?.columns.push(`${part.referenced_column_name}`);
      found.set(rule + name, constraint);
    }
    const checked = checks(table).map(
      ({ constraint_name: name = '', check_clause: definition }) => ({
        name,
        rule: 'check' as const,
        definition,
      }),
    );
    return [...found.values(), ...checked];
  }

  return tables(undefined)
    .filter(({ table_type }) => table_type !== 'SEQUENCE')
    .map(({ table_name: sqlName = '', table_type, table_schema }) => ({
      schema: table_schema,
      sqlName,
      isView: table_type === 'VIEW',
      columns: columns(sqlName).map((info) => columnOf(info, isMaria)),
      constraints: constraintsOf(sqlName),
    }));
}

const RULES: Record<number, Violation['rule']> = {
  1062: 'unique',
  1586: 'unique',
  1451: 'foreign',
  1452: 'foreign',
  3819: 'check',
  4025: 'check',
  1048: 'required',
  1364: 'required',
  1406: 'length',
  1264: 'invalid',
  1265: 'invalid',
  1292: 'invalid',
  1366: 'invalid',
  3140: 'invalid',
  // Text that the column's character set cannot hold.
  1267: 'invalid',
  1270: 'invalid',
  1271: 'invalid',
  1644: 'raised',
};

const isCounted = (column: Column): boolean => isNumeric(column) || column.kind === 'boolean';

function value(column: Column, text: string): Sql {
  if (column.kind === 'binary' && HEX.test(text)) return sql`unhex(${text.slice(2)})`;
  if (/^timestamp/.test(column.type))
    return sql`convert_tz(${text.replace(/Z$/, '')}, '+00:00', @@session.time_zone)`;
  // In quotes, a long number would be compared as a double.
  return isCounted(column) && NUMBER.test(text) ? sql.raw(text) : sql`${text}`;
}

function textOf({ type }: Column, at: Sql): Sql {
  if (/^timestamp/.test(type))
    return sql`coalesce(concat(convert_tz(${at}, @@session.time_zone, '+00:00'), 'Z'), concat(${at}))`;
  return /^bit/.test(type) ? sql`${at} + 0` : at;
}

export function mysql(): Dialect {
  let isMaria = false;
  return {
    name: 'mysql',
    quote: (name) => quoted(name, '`'),
    canReturn: () => isMaria,

    async readTables(query, schema) {
      const [found] = await query<Info>(sql`select version() as version`);
      isMaria = /mariadb/i.test(`${found?.version}`);
      return readTables(query, schema, isMaria);
    },

    encode: (column, at, isWhole) =>
      column.kind === 'binary'
        ? sql`concat('b', length(${at}), ':', hex(${isWhole ? at : sql`substr(${at}, 1, ${sql.lit(SHOWN_BYTES)})`}))`
        : sql`concat('t', ${asText(textOf(column, at))})`,

    value,

    // The server would take "1abc" for 1.
    candidates(column, text) {
      const pattern =
        column.kind === 'binary' ? HEX : isCounted(column) ? /^-?\d{1,65}(?:\.\d{1,38})?$/ : /^/;
      return pattern.test(text) ? [value(column, text)] : [];
    },

    contains: (at, word) =>
      sql`${asText(at)} collate utf8mb4_unicode_520_ci like ${likePattern(word)} escape '!'`,

    isTrue: (at) => sql`${at} <> 0`,

    violation({ errno = 0, message }) {
      const rule = RULES[errno];
      if (!rule || rule === 'raised') return rule && { rule, about: message };
      const [, key, named, checked] =
        /for key '(.*)'$|CONSTRAINT `(.*?)` |^Check constraint '(.*)' is/s.exec(message) ?? [];
      const [, plain, last] =
        /(?:[Cc]olumn|Field) (?:'(.*)'|`.*`\.(`.*`)) (?:at row|cannot|doesn)/s.exec(message) ?? [];
      return { rule, constraint: key ?? named ?? checked, about: plain ? quoted(plain) : last };
    },

    isOutage: ({ code, errno, message }) =>
      [1040, 1049, 1053, 1205, 1213, 1317, 1927].includes(errno ?? 0) ||
      /^PROTOCOL_(?:CONNECTION_LOST|SEQUENCE_TIMEOUT)/.test(`${code}`) ||
      /in closed state$/.test(message),
  };
}

import { sql } from 'kysely';
import { toHex, toUtf8 } from '../../../support/bytes.js';
import { parseTime } from '../../../values/time.js';
import type { Values } from '../dialect.js';
import { HEX, SEPARATOR } from '../encoding.js';
import { isDated, isNumeric, type Sql, type TypeFacts } from '../schema.js';
import { exactNumber, likePattern, localDate, NUMBER, quoted } from '../sql-text.js';

/**
 * Text as a literal that means the same in every `sql_mode`. A parameter would not: the driver pastes it
 * into the query with backslashes, which NO_BACKSLASH_ESCAPES makes ordinary characters.
 */
export const string = (text: string): Sql =>
  sql.raw(/^[\w .,:+%!/*@-]*$/.test(text) ? `'${text}'` : `_utf8mb4 x'${toHex(toUtf8(text))}'`);

export const asText = (at: Sql): Sql => sql`convert(${at} using utf8mb4)`;

/** The first word of a statement, with a setting that holds for that statement alone. */
export const withSetting = (isMaria: boolean, verb: string, setting: string): Sql =>
  sql.raw(isMaria ? `set statement ${setting} for ${verb}` : `${verb} /*+ set_var(${setting}) */`);

export const isTimestamp = ({ type }: TypeFacts): boolean => type.startsWith('timestamp');

const holdsNumbers = (column: TypeFacts): boolean =>
  isNumeric(column) || column.category === 'boolean';

const isSingle = ({ category, type }: TypeFacts): boolean =>
  category === 'float' && /^float(?!\()/.test(type);

function literal(column: TypeFacts, text: string): Sql {
  if (column.category === 'binary' && HEX.test(text)) return sql.raw(`x'${text.slice(2)}'`);
  if (isTimestamp(column))
    return sql`convert_tz(${string(text.replace(/Z$/, ''))}, '+00:00', @@session.time_zone)`;
  // It is compared as a double, in which 0.1 has other digits.
  if (isSingle(column) && NUMBER.test(text) && Number.isFinite(Math.fround(Number(text))))
    return sql.raw(Math.fround(Number(text)).toExponential());
  // In quotes, a long number would be compared as a double.
  return holdsNumbers(column) && NUMBER.test(text) ? sql.raw(text) : string(text);
}

function plain(column: TypeFacts, at: Sql): Sql {
  // In a temporary table, its text would be cut to 22 characters.
  if (column.category === 'float') return sql`cast(${at} as char(400))`;
  if (!isTimestamp(column)) return column.type.startsWith('bit') ? sql`${at} + 0` : at;
  // By way of the session's zone, the hour that its clocks repeat would be lost.
  const utc = /\([1-6]\)/.test(column.type)
    ? sql`interval unix_timestamp(${at}) * 1000000 microsecond`
    : sql`interval unix_timestamp(${at}) second`;
  return sql`if(unix_timestamp(${at}) > 0, concat(timestamp '1970-01-01 00:00:00' + ${utc}, 'Z'), concat(${at}))`;
}

export const createValues = (isMaria: boolean): Values => ({
  quote: (name) => quoted(name, '`'),
  size: (_column, at) => sql`length(${at})`,
  literal,

  encode(column, at, extent) {
    const start = (length: number): Sql =>
      length === Infinity ? at : sql`substr(${at}, 1, ${sql.lit(length)})`;
    if (column.category === 'binary')
      return sql`concat('b', length(${at}), ':', hex(${start(extent.binary)}))`;
    // The server would write only six of its digits.
    if (isSingle(column)) return sql`concat('f', ${plain(column, sql`${at} + 0e0`)})`;
    const whole = sql`concat('t', ${asText(plain(column, at))})`;
    if (!column.isUnbounded || extent.text === Infinity) return whole;
    return sql`if(length(${at}) > ${sql.lit(extent.text)}, concat('c', length(${at}), ':t', ${asText(start(extent.text))}), ${whole})`;
  },

  pack(values, rows) {
    const each = values.map(
      (it) => sql`coalesce(${it}, ''), _utf8mb4 x'${sql.raw(SEPARATOR.toString(16))}'`,
    );
    return sql`${withSetting(isMaria, 'select', `group_concat_max_len = ${2 ** 26}`)} count(*) as n,
      group_concat(${sql.join(each)} separator '') as packed from ${rows}`;
  },

  // The server would take "1abc" for 1.
  candidates(column, text) {
    if (isDated(column) && !parseTime(text) && !/^0000-00-00[ 0:.]*$/.test(text)) return [];
    const isNumber =
      column.category === 'float'
        ? NUMBER.test(text) && Number.isFinite(Number(text))
        : /^-?\d{1,65}(?:\.\d{1,38})?$/.test(text);
    return isNumber || !holdsNumbers(column) ? [literal(column, text)] : [];
  },

  compare: (column, at, operator, text) => sql`${at} ${sql.raw(operator)} ${literal(column, text)}`,

  pointer: (_column, _target, at) => at,
  sortable: (_column, at) => at,

  contains: (at, word) =>
    sql`${asText(at)} collate utf8mb4_unicode_520_ci like ${string(likePattern(word))} escape '!'`,

  isTrue: (at) => sql`${at} <> 0`,

  driverValue(column, cell) {
    const { category, type } = column;
    if (holdsNumbers(column) && category !== 'decimal')
      return category === 'float' ? Number(cell) : exactNumber(cell);
    if (type === 'json') return JSON.parse(cell);
    return isDated(column) && /^(?:date|time)/.test(type) ? localDate(cell) : cell;
  },
});

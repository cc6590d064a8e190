import { sql } from 'kysely';
import type { Values } from '../dialect.js';
import { HEX, SEPARATOR } from '../encoding.js';
import { isDated, type Sql, type TypeFacts } from '../schema.js';
import { hasOtherCase, inBothCases, likePattern, localDate, quoted } from '../sql-text.js';

/** As JSON, a time is ISO 8601 whatever the session's DateStyle. */
function asText({ category, type }: TypeFacts, at: Sql): Sql {
  if (category === 'instant')
    return sql`regexp_replace(to_json(${at} at time zone 'UTC') #>> '{}', '([0-9])( BC)?$', ${sql.raw(String.raw`E'\\1Z\\2'`)})`;
  if (category === 'date' || category === 'datetime') return sql`(to_json(${at}) #>> '{}')`;
  return type === 'money' ? sql`${at}::numeric::text` : sql`${at}::text`;
}

const size = ({ category }: TypeFacts, at: Sql): Sql =>
  category === 'binary' ? sql`octet_length(${at})` : sql`octet_length(${at}::text)`;

function canHold({ category, type, range, choices }: TypeFacts, text: string): boolean {
  if (range)
    return /^-?\d{1,20}$/.test(text) && BigInt(text) >= range[0] && BigInt(text) <= range[1];
  if (type === 'uuid') return /^[\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(text);
  if (choices && !/^(?:text|varchar|bpchar)$/.test(type)) return choices.includes(text);
  return category === 'binary' ? HEX.test(text) : !text.includes('\0');
}

/** `needsCasts` is for a driver that would itself encode a parameter of any type but text. */
export function createValues(needsCasts: boolean): Values {
  function literal({ category, type, cast }: TypeFacts, text: string): Sql {
    if (category === 'binary' && HEX.test(text)) return sql`decode(${text.slice(2)}, 'hex')`;
    if (type === 'money') return sql`${text}::text::numeric::money`;
    return needsCasts && cast ? sql`${text}::text::${sql.raw(cast.base)}` : sql`${text}`;
  }

  return {
    quote: quoted,
    size,
    literal,

    encode(column, at, extent) {
      const start = (value: Sql, length: number): Sql =>
        length === Infinity ? value : sql`substr(${value}, 1, ${sql.lit(length)})`;
      if (column.category === 'binary')
        return sql`'b' || length(${at}) || ':' || encode(${start(at, extent.binary)}, 'hex')`;
      const text = asText(column, at);
      if (!column.isUnbounded || extent.text === Infinity) return sql`'t' || ${text}`;
      return sql`case when ${size(column, at)} > ${sql.lit(extent.text)}
        then 'c' || ${size(column, at)} || ':t' || ${start(text, extent.text)} else 't' || ${text} end`;
    },

    pack(values, rows) {
      const each = values.map((it) => sql`coalesce(${it}, '') || chr(${sql.lit(SEPARATOR)})`);
      return sql`select count(*) as n, string_agg(${sql.join(each, sql` || `)}, '') as packed from ${rows}`;
    },

    candidates: (column, text) => (canHold(column, text) ? [literal(column, text)] : []),

    compare: (column, at, operator, text) =>
      sql`${at} ${sql.raw(operator)} ${column.range && !canHold(column, text) ? sql`${text}::text::numeric` : literal(column, text)}`,

    pointer(column, { isPadded, collation }, at) {
      const value = isPadded && !column.isPadded ? sql`${at}::bpchar` : at;
      return collation ? sql`${value} collate ${sql.raw(collation)}` : value;
    },

    sortable: (_column, at) => at,

    // `ilike` knows only ASCII in the C locale, and refuses a collation that is not deterministic.
    contains: (at, word) =>
      hasOtherCase(word)
        ? sql`${at}::text collate "C" ~ ${inBothCases(word, (char) => char.replace(/[!-/:-@[-`{-~]/, '\\$&'))}`
        : sql`${at}::text collate "C" ilike ${likePattern(word)} escape '!'`,

    isTrue: (at) => sql`${at}::text not in ('0', 'f', 'false', 'n', 'N', 'no', '')`,

    trial(column, text) {
      const { cast, category } = column;
      const isChecked =
        cast?.isDomain || ['uuid', 'parsed', 'time', 'json', 'unknown'].includes(category);
      if (!cast || !isChecked) return undefined;
      const as = (type: string): Sql =>
        sql`cast(${literal(column, text)} as ${sql.raw(type)})::text`;
      // An `interval day` drops the hours without a word.
      return sql`select nullif(${as(cast.declared)}, ${as(category === 'parsed' ? cast.base : cast.declared)}) as stored`;
    },

    driverValue(column, cell) {
      const { type } = column;
      if (type === 'bool') return /^t/.test(cell);
      if (/^(?:int[24]|float[48])$/.test(type)) return Number(cell);
      if (/^jsonb?$/.test(type)) return JSON.parse(cell);
      return isDated(column) && /^(?:date|time)/.test(type) ? localDate(cell) : cell;
    },
  };
}

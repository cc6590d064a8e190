import { sql } from 'kysely';
import type { Values } from '../dialect.js';
import { HEX, SEPARATOR } from '../encoding.js';
import { isNumeric, type Sql, type TypeFacts } from '../schema.js';
import {
  exactNumber,
  hasOtherCase,
  inBothCases,
  likePattern,
  NUMBER,
  quoted,
} from '../sql-text.js';
import { isCounted, timeText } from '../time-spelling.js';

/** Nothing converts what is put in it or compared with it. */
export const isUntyped = ({ type }: TypeFacts): boolean => /^(?:any|blob|)$/.test(type);

const blob = (text: string): Sql => sql.raw(`x'${text.slice(2)}'`);

/** SQLite's own reading of a decimal can be off in the last bit. */
const number = (text: string): Sql =>
  /^-?\d+$/.test(text) ? sql`cast(${text} as numeric)` : sql`${Number(text)}`;

function literal(column: TypeFacts, text: string): Sql {
  if (column.category === 'binary' && HEX.test(text)) return blob(text);
  return (isNumeric(column) || isCounted(column)) && NUMBER.test(text)
    ? number(text)
    : sql`${text}`;
}

/** A time in any spelling, as a number of days. */
const julianDay = (at: Sql): Sql =>
  sql`iif(typeof(${at}) = 'text', julianday(${at}), julianday(${at} / iif(abs(${at}) < 1e10, 1.0, 1000.0), 'unixepoch'))`;

export function createValues(encoding: string, hasOctetLength: boolean): Values {
  const isUtf8 = encoding === 'UTF-8';
  const hexLetter = sql.lit({ 'UTF-16le': 'l', 'UTF-16be': 'g' }[encoding] ?? 'u');
  const size = (at: Sql): Sql =>
    hasOctetLength ? sql`octet_length(${at})` : sql`length(cast(${at} as blob))`;
  // libsql cuts text at a NUL, and aborts the process for bytes that are not UTF-8.
  const text = (at: Sql): Sql =>
    sql`iif(length(${at}) < ${size(at)} or ${at} glob '*[^ -~]*', ${hexLetter} || hex(${at}), 't' || ${at})`;
  const start = (at: Sql, length: number): Sql =>
    length === Infinity ? at : sql`substr(${at}, 1, ${sql.lit(length)})`;
  const encoder =
    (whole: (at: Sql) => Sql, real: (at: Sql) => Sql): Values['encode'] =>
    ({ isUnbounded }, at, extent) => {
      const cut =
        isUnbounded && extent.text !== Infinity
          ? sql`iif(${size(at)} > ${sql.lit(extent.text)}, 'c' || ${size(at)} || ':' || ${hexLetter} || hex(${start(at, extent.text)}), ${whole(at)})`
          : whole(at);
      return sql`case typeof(${at}) when 'integer' then 't' || ${at} when 'text' then ${cut} when 'real' then ${real(at)}
        when 'blob' then 'b' || length(${at}) || ':' || hex(${start(at, extent.binary)}) end`;
    };

  return {
    quote: quoted,
    size: (_column, at) => size(at),
    literal,

    encode: encoder(text, (at) => at),

    // A packed text is read as bytes, so its values need no check. That would take as long as all the rest.
    encodePacked: encoder(
      isUtf8 ? (at) => sql`'t' || ${at}` : text,
      (at) => sql`'r' || quote(${at})`,
    ),

    pack(values, rows) {
      const each = values.map((it) => sql`coalesce(${it}, '') || char(${sql.lit(SEPARATOR)})`);
      const all = sql`group_concat(${sql.join(each, sql` || `)}, '')`;
      return sql`select count(*) as n, ${isUtf8 ? sql`cast(${all} as blob)` : all} as packed from ${rows}`;
    },

    candidates: (column, text) => [
      sql`${text}`,
      ...(HEX.test(text) ? [blob(text)] : []),
      ...((isUntyped(column) || column.category === 'float') && NUMBER.test(text)
        ? [number(text)]
        : []),
    ],

    compare(column, at, operator, text) {
      // Offsets may differ from row to row.
      const isUneven = column.isMixed || (column.category === 'instant' && !isCounted(column));
      return isUneven
        ? sql`${julianDay(at)} ${sql.raw(operator)} julianday(${timeText(column, text)})`
        : sql`${at} ${sql.raw(operator)} ${literal(column, text)}`;
    },

    pointer(column, target, at) {
      // The text '07' points to the integer 7.
      if (isNumeric(target) && column.category === 'text' && !isUntyped(column))
        return sql`cast(${at} as numeric)`;
      return target.collation ? sql`${at} collate ${sql.raw(target.collation)}` : at;
    },

    sortable: ({ isMixed }, at) => (isMixed ? julianDay(at) : at),

    contains: (at, word) =>
      hasOtherCase(word)
        ? sql`${at} glob ${`*${inBothCases(word, (char) => char.replace(/[*?[]/, '[$&]'))}*`}`
        : sql`${at} like ${likePattern(word)} escape '!'`,

    isTrue: (at) => sql`lower(${at}) not in ('0', 'f', 'false', 'n', 'no', 'off', '')`,

    driverValue(column, cell) {
      const holdsNumbers = isNumeric(column) || isCounted(column) || column.category === 'boolean';
      if (!holdsNumbers || !NUMBER.test(cell)) return cell;
      return column.category === 'float' ? Number(cell) : exactNumber(cell);
    },
  };
}

import type { ColumnFacts } from './schema.js';

const LITERAL = /'(?:[^']|'')*'/g;
const CAST = /::(?:"[^"]*"|[a-z_][\w .]*)(?:\(\d+(?:,\d+)?\))?(?:\[\])?/g;

export const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

export const quoted = (name: string, mark = '"'): string =>
  mark + name.replaceAll(mark, mark + mark) + mark;

const unquoted = (literal: string): string => literal.slice(1, -1).replaceAll("''", "'");

export const literalsIn = (text: string): string[] => (text.match(LITERAL) ?? []).map(unquoted);

/** The columns that some SQL or an error names. */
export function mentionedIn<Column extends ColumnFacts>(
  text: string,
  columns: readonly Column[],
): Column[] {
  const tokens = text.match(
    /'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]']*\]|[\p{L}\d_$]+/gu,
  );
  const names = new Set(
    (tokens ?? []).map((token) =>
      (/^["`[]/.test(token) ? token.slice(1, -1).replace(/(["`])\1/g, '$1') : token).toLowerCase(),
    ),
  );
  return columns.filter(({ sqlName }) => names.has(sqlName.toLowerCase()));
}

/** The values that a check lists, if that is all that it does. */
export function choicesIn(check: string): string[] | undefined {
  const outline = check
    .replace(LITERAL, '?')
    .replace(CAST, '')
    .replace(/"[^"]*"|`[^`]*`/g, 'name')
    .replace(/[\s()[\]]+/g, ' ')
    .trim();
  const isList = /^(?:check )?\w+ (?:in|= any array) \?(?: ?, ?\?)*$/i.test(outline);
  return isList && !check.includes('\\') ? literalsIn(check) : undefined;
}

/** A default's value, if it is a constant. */
export function parseConstant(defaultSql: string | undefined): string | undefined {
  const [, text, bare] =
    /^\(?(?:b?('(?:[^'\\]|'')*')(?:::[^']*)?|(-?\d+(?:\.\d+)?|true|false))\)?$/i.exec(
      defaultSql ?? '',
    ) ?? [];
  return text === undefined ? bare?.toLowerCase() : unquoted(text);
}

/** For `like … escape '!'`. A backslash would mean different things to different servers. */
export const likePattern = (word: string): string => `%${word.replace(/[!%_]/g, '!$&')}%`;

/** Whether a word has letters whose case a database may not know. */
export const hasOtherCase = (word: string): boolean =>
  /[^\0-\x7f]/.test(word) && word.toLowerCase() !== word.toUpperCase();

/** A pattern with both cases of each letter in brackets. */
export const inBothCases = (word: string, escaped: (char: string) => string): string =>
  Array.from(word, (char) => {
    const cases = new Set([char, char.toLowerCase(), char.toUpperCase()]);
    const single = [...cases].filter((each) => [...each].length === 1);
    return single.length > 1 ? `[${single.join('')}]` : escaped(char);
  }).join('');

/** A number as a driver gives it, or a bigint where that would be rounded. */
export const exactNumber = (cell: string): number | bigint =>
  /^-?\d+$/.test(cell) && !Number.isSafeInteger(Number(cell)) ? BigInt(cell) : Number(cell);

/** pg and mysql2 read a time without a zone in the process's. */
export const localDate = (cell: string): Date =>
  new Date(cell.length === 10 ? `${cell}T00:00` : cell.replace(' ', 'T'));

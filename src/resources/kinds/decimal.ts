import {
  canonicalDecimal,
  decimalMark,
  exactDouble,
  formatDecimal,
  isDecimal,
  plainNotation,
} from '../../values/decimal.js';
import type { Column } from '../database/schema.js';
import { type Kind, type Parsed, plain, type Setting } from './kind.js';

const MAX_DIGITS = 2000;
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;

/** A typed number in plain notation, without the zeros that say nothing. */
export function readDigits(typed: string, { locale }: Setting): string | undefined {
  // Where the comma groups thousands, the form leaves it in.
  const text =
    decimalMark(locale) === '.' && GROUPED.test(typed) ? typed.replaceAll(',', '') : typed;
  if (text.length > MAX_DIGITS || !isDecimal(text) || /e[+-]?\d{4}/i.test(text)) return undefined;
  return plainNotation(text)
    ?.replace(/(\.\d*[1-9])0+$|\.0*$/, '$1')
    .replace(/^-0$/, '0');
}

export const tooManyDigits = ({ say }: Setting): Parsed => ({
  error: say('This number has more digits than can be stored.'),
});

/** Reads a number that fits its column's precision and scale. */
export function parseDecimal(column: Column, typed: string, setting: Setting): Parsed {
  const { say, locale } = setting;
  const { precision = Infinity, scale } = column;
  const cell = readDigits(typed, setting);
  if (cell === undefined)
    return {
      error: say('Enter a number, such as {example}.', { example: `1234${decimalMark(locale)}5` }),
    };
  const [whole = '', fraction = ''] = cell.replace(/^-?0?/, '').split('.');
  if (scale === 0 && fraction) return { error: say('Enter a whole number.') };
  if (scale !== undefined && fraction.length > scale)
    return { error: say('Enter at most {count} decimal places.', { count: scale }) };
  return whole.length > precision - (scale ?? 0) ? tooManyDigits(setting) : { cell };
}

/** SQLite drops the zeros at a decimal's end, and writes a large one with an exponent. */
function withScale({ scale = 0 }: Column, cell: string): string {
  const text = (cell.includes('e') && isDecimal(cell) && plainNotation(cell)) || cell;
  const point = text.indexOf('.');
  const missing = point < 0 ? scale : scale - (text.length - point - 1);
  if (missing <= 0 || !/^-?\d+(?:\.\d+)?$/.test(text)) return text;
  return text + (point < 0 ? '.' : '') + '0'.repeat(missing);
}

export const decimal: Kind = {
  ...plain,
  claims: ({ column }) => column.category === 'decimal',
  align: 'end',

  show: ({ column }, cell, { locale }) =>
    column.identifies ? cell : formatDecimal(withScale(column, cell), locale),
  export: ({ column }, cell) => withScale(column, cell),
  edit: ({ column }, cell) => withScale(column, cell),
  control: () => ({ type: 'number' }),

  parse({ column }, typed, setting) {
    const read = parseDecimal(column, typed, setting);
    if ('error' in read || setting.dialect.supports.hasDecimals) return read;
    // It is kept as a 64-bit integer if it is one, and otherwise as a double.
    const isKept = /^-?\d{1,18}$/.test(read.cell) || exactDouble(read.cell) !== undefined;
    return isKept ? read : tooManyDigits(setting);
  },

  isSame: (_field, given, stored) =>
    isDecimal(stored) && canonicalDecimal(given) === canonicalDecimal(stored),

  toSchema: (_field, cell) => [Number(cell), cell, ...(/^-?\d+$/.test(cell) ? [BigInt(cell)] : [])],

  search: (_field, at, word, { dialect, locale }) =>
    dialect.values.contains(at, word.replace(decimalMark(locale), '.')),

  filter: {
    type: 'number',
    where: ({ column }, at, { range: { from, to } = {} }, { dialect: { values } }) => [
      ...(from === undefined ? [] : [values.compare(column, at, '>=', from)]),
      ...(to === undefined ? [] : [values.compare(column, at, '<=', to)]),
    ],
  },
};

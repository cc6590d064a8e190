import { exactDouble, formatDecimal, plainNotation } from '../../values/decimal.js';
import { decimal, parseDecimal, tooManyDigits } from './decimal.js';
import { type Kind, plain } from './kind.js';

/** Written out, a number with a larger exponent would be a wall of zeros. */
const SMALL_EXPONENT = /e[+-]?0*[0-3]?\d$/i;

export const float: Kind = {
  ...decimal,
  claims: ({ column }) => column.category === 'float',

  show: ({ column }, cell, { locale }) =>
    column.identifies || (/e/i.test(cell) && !SMALL_EXPONENT.test(cell))
      ? cell
      : formatDecimal(plainNotation(cell) ?? cell, locale),
  export: plain.export,
  edit: plain.edit,

  parse({ column }, typed, setting) {
    const read = parseDecimal(column, typed, setting);
    if ('error' in read) return read;
    const value = exactDouble(read.cell);
    return value === undefined ? tooManyDigits(setting) : { cell: String(value) };
  },

  isSame: (_field, given, stored) => Number(given) === Number(stored),
};

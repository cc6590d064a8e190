import { decimal, readDigits } from './decimal.js';
import { type Kind, plain } from './kind.js';

export const integer: Kind = {
  ...decimal,
  claims: ({ column }) => column.category === 'integer',

  // Without separators, since whole numbers are often ids and years.
  show: plain.show,
  export: plain.export,
  edit: plain.edit,

  parse({ column: { range } }, typed, setting) {
    const { say } = setting;
    const cell = readDigits(typed, setting);
    if (cell === undefined || cell.includes('.')) return { error: say('Enter a whole number.') };
    if (!range || (BigInt(cell) >= range[0] && BigInt(cell) <= range[1])) return { cell };
    return {
      error: say('Enter a number from {min} to {max}.', { min: `${range[0]}`, max: `${range[1]}` }),
    };
  },

  // A rounded key would send a hook to another row.
  mend: (_field, value, cell) =>
    typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(cell)
      ? BigInt(cell)
      : value,

  // A search for 1 should find row 1, not every row with that digit in its number.
  search: (field, at, word, setting) =>
    field.column.identifies ? undefined : decimal.search(field, at, word, setting),
};

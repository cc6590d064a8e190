import { sql } from 'kysely';
import { parseBoolean } from '../../values/boolean.js';
import { invalid, type Kind, plain } from './kind.js';

/** As a database does, it takes any other number for yes. */
const isYes = (cell: string): boolean => parseBoolean(cell) ?? cell !== '';

export const boolean: Kind = {
  ...plain,
  claims: ({ column }) => column.category === 'boolean',
  isShared: true,

  show: (_field, cell, { say }) =>
    (isYes(cell) ? say('Yes') : say('No')) +
    (/^-?\d+$/.test(cell) && !/^[01]$/.test(cell) ? ` (${cell})` : ''),
  look: (cell) => ({ badge: isYes(cell) ? 'success' : 'secondary' }),
  export: (_field, cell) => (/^[01tf]$/.test(cell) ? String(isYes(cell)) : cell),
  edit: (_field, cell) => (isYes(cell) ? '1' : '0'),

  control: ({ column }, { isLeftToDatabase }, { say }) =>
    column.isNullable || isLeftToDatabase
      ? { options: ['', { value: '1', text: say('Yes') }, { value: '0', text: say('No') }] }
      : { type: 'checkbox', required: false },

  parse({ column: { flags = ['0', '1'] } }, typed, setting) {
    const flag = parseBoolean(typed);
    return flag === undefined ? invalid(setting) : { cell: flags[Number(flag)] as string };
  },

  isSame: (_field, given, stored) => isYes(given) === isYes(stored),
  toSchema: (_field, cell) => [isYes(cell), Number(isYes(cell))],

  filter: {
    type: 'boolean',
    where(_field, at, { choice }, { dialect }) {
      const isTrue = dialect.values.isTrue(at);
      return [choice === 'true' ? isTrue : sql`not (${isTrue})`];
    },
  },
};

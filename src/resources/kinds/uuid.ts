import { type Kind, plain } from './kind.js';

const digits = (cell: string): string => cell.toLowerCase().replace(/[-{}]/g, '');

export const uuid: Kind = {
  ...plain,
  claims: ({ column }) => column.category === 'uuid',
  mayBeSecret: true,
  searching: 'always',

  suggest: ({ column }, isKey) =>
    isKey || /^(?:uu|gu)id$/i.test(column.name) ? crypto.randomUUID() : undefined,

  isSame: (_field, given, stored) => digits(given) === digits(stored),

  // A short word such as "face" would match rows by chance.
  search: (field, at, word, setting) =>
    (field.column.identifies || word.length >= 8) && digits(word).length < 32
      ? plain.search(field, at, word, setting)
      : undefined,
};

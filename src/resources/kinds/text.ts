import type { Column } from '../database/schema.js';
import { spellTime } from '../database/time-spelling.js';
import { type Kind, plain } from './kind.js';

const PROSE =
  /(?:^|[_ ])(?:body|content|description|notes?|comments?|bio|summary|message|text|details)$/i;

const isLong = ({ name, length = 0 }: Column): boolean =>
  length > 500 || PROSE.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'));

const SHORTEST_ID = 20;

export const text: Kind = {
  ...plain,
  claims: ({ column }) => column.category === 'text',
  mayBeSecret: true,
  isText: true,
  searching: 'always',
  room: ({ column }) => (isLong(column) ? 'block' : 'line'),

  control: ({ column }, { value }) =>
    isLong(column) || (typeof value === 'string' && value.length > 200)
      ? { type: 'textarea', attributes: { rows: 4 } }
      : { attributes: { inputmode: /e-?mail/i.test(column.name) ? 'email' : undefined } },

  parse: ({ column: { length = Infinity } }, typed, { say }) =>
    typed.length > length && [...typed].length > length
      ? { error: say('Enter at most {count} characters.', { count: length }) }
      : { cell: typed },

  blank: ({ column }) =>
    column.identifies ? undefined : { cell: '', isEnough: column.holdsBlank === true },

  // Django keeps a UUID in 32 characters, and a cuid or a nanoid takes fewer.
  suggest({ column: { name, length = 36 } }, isKey) {
    if (!isKey || !/^(?:id|uu?id|guid)$/i.test(name) || length < SHORTEST_ID) return undefined;
    const id = crypto.randomUUID();
    return length < id.length ? id.replaceAll('-', '').slice(0, length) : id;
  },

  isSame: ({ column }, given, stored) =>
    column.isPadded ? given.trimEnd() === stored.trimEnd() : given === stored,

  fromHook: (field, value, setting) =>
    value instanceof Date && !setting.dialect.supports.enforcesTypes
      ? spellTime(field.column, value)
      : plain.fromHook(field, value, setting),
};

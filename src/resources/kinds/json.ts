import { isJson, isSameJson } from '../../values/json.js';
import { type Kind, plain } from './kind.js';

export const json: Kind = {
  ...plain,
  claims: ({ column }) => column.category === 'json',
  isSortable: false,
  mayBeSecret: true,
  room: () => 'block',
  look: () => 'code',
  control: () => ({ type: 'textarea', attributes: { rows: 4, spellcheck: 'false' } }),

  parse: (_field, typed, { say }) =>
    isJson(typed) ? { cell: typed } : { error: say('Enter valid JSON.') },

  isSame: (_field, given, stored) =>
    given === stored || (isJson(stored) && isSameJson(given, stored)),
  fromHook: (_field, value) => (typeof value === 'string' ? value : JSON.stringify(value)),
  toSchema: (_field, cell) => [JSON.parse(cell), cell],
};

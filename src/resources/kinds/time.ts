import { parseDuration } from '../../values/time.js';
import { type Kind, plain } from './kind.js';

/** A time of day, or in MySQL a duration. */
export const time: Kind = {
  ...plain,
  claims: ({ column }) => column.category === 'time',
  control: () => ({ attributes: { placeholder: 'hh:mm' } }),

  parse: (_field, typed, { say }) =>
    /^-?\d{1,3}:[0-5]\d(?::[0-5]\d(?:\.\d+)?)?$/.test(typed)
      ? { cell: typed }
      : { error: say('Enter a time, such as 14:30.') },

  isSame: (_field, given, stored) => parseDuration(given) === parseDuration(stored),
};

import type { Kind } from './kind.js';
import { text } from './text.js';

/** An enum, or text that a check limits to a list. */
export const choice: Kind = {
  ...text,
  claims: ({ column }) => column.choices !== undefined,
  isShared: true,
  room: () => 'figure',
  look: () => ({ badge: undefined }),
  suggest: undefined,

  control: ({ column: { choices = [] } }, { isRequired }) => ({
    options: isRequired ? choices : [...new Set(['', ...choices])],
  }),

  parse: ({ column, options }, typed, { say }) =>
    options.options || column.choices?.includes(typed)
      ? { cell: typed }
      : { error: say('Choose one of the options.') },
};

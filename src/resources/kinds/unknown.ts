import { type Kind, plain } from './kind.js';

/** Any other type. It is shown as the database's text, and edited as that if `fields` asks. */
export const unknown: Kind = {
  ...plain,
  claims: () => true,
  editing: 'on request',
  isSortable: false,
  mayBeSecret: true,
  room: () => 'line',
  searching: 'never',
  search: () => undefined,
  // Only the database knows which texts mean the same.
  isSame: () => true,
};

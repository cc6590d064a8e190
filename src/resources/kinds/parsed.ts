import { type Kind, plain } from './kind.js';

const sorted = (members: string): string =>
  `${[...new Set(members.toLowerCase().split(','))].sort()}`;

/** Text that the database checks and writes in its own way, such as an interval or a network address. */
export const parsed: Kind = {
  ...plain,
  claims: ({ column }) => column.category === 'parsed',
  mayBeSecret: true,
  searching: 'if listed',

  // MySQL may drop what is not a member of a set, where others refuse it.
  isSame: ({ column }, given, stored) => !column.members || sorted(given) === sorted(stored),
};
